"""Turn what callers pass into arrays, or say what is wrong with it."""

from numbers import Integral, Real
from typing import Any

import numpy as np

from wnn._basics.types import Floats, Ints, Labels

# Squares of larger coordinates overflow.
LARGEST_COORDINATE = 1e150
# scikit-learn's sparse distances take only 32-bit indices.
_LARGEST_SPARSE_INDEX = np.iinfo(np.int32).max


def is_sparse(values: Any) -> bool:
    return hasattr(values, "toarray")


def as_sparse(values: Any, name: str) -> Any:
    """A finite CSR array of floats, which shares nothing with `values`."""
    from scipy.sparse import csr_array

    given = values if is_sparse(values) else as_points(values, name, allow_empty=True)
    if given.ndim != 2 or given.dtype.kind not in "biuf" or (name != "Q" and 0 in given.shape):
        raise ValueError(f"{name} must hold real points, but is {given.dtype} of {given.shape}.")
    matrix = csr_array(given, dtype=np.float64, copy=True)
    matrix.sum_duplicates()
    if max(matrix.nnz, *matrix.shape) <= _LARGEST_SPARSE_INDEX:
        matrix.indices = matrix.indices.astype(np.int32)
        matrix.indptr = matrix.indptr.astype(np.int32)
    if not (np.abs(matrix.data) <= LARGEST_COORDINATE).all():
        raise ValueError(f"{name} holds NaN, infinity, or a value beyond ±{LARGEST_COORDINATE:g}.")
    return matrix


def as_points(values: Any, name: str = "X", *, allow_empty: bool = False) -> Floats:
    """A finite float array of shape (n, d)."""
    if is_sparse(values):
        raise ValueError(f"{name} is sparse; pass a dense array, such as {name}.toarray().")
    try:
        given = np.asarray(values)
        if given.dtype.kind == "c":
            raise TypeError("complex numbers have no order")
        points = np.ascontiguousarray(given, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a table of real numbers: {error}.") from None
    if len(points) == 0 and not allow_empty:
        raise ValueError(f"{name} holds no points.")
    if points.ndim != 2 or points.shape[1] == 0:
        raise ValueError(f"{name} must have shape (points, features), but has {points.shape}.")
    if points.size and not max(-points.min(), points.max()) <= LARGEST_COORDINATE:
        # The comparisons are negated so that NaN, which fails them all, is caught too.
        row, column = np.argwhere(~(np.abs(points) <= LARGEST_COORDINATE))[0]
        fault = _spelled(points[row, column])
        raise ValueError(
            f"{name} holds {fault} in row {row}, column {column}; "
            f"values must be finite and within ±{LARGEST_COORDINATE:g}."
        )
    return points if points.flags.writeable else points.copy()


def _spelled(value: float) -> str:
    if np.isnan(value):
        return "NaN"
    if np.isinf(value):
        return "infinity"
    return f"{value:g}"


def as_labels(values: Any, count: int) -> Labels:
    """One label per point, each keeping its type."""
    kinds = set(map(type, values)) if isinstance(values, list | tuple) else set()
    # NumPy would turn labels of mixed types into text, and tuples into rows.
    if len(kinds) > 1 or tuple in kinds:
        labels = np.fromiter(values, dtype=object, count=len(values))
    else:
        labels = np.asarray(values)
    if labels.ndim == 2 and labels.shape[1] == 1:
        labels = labels[:, 0]
    if labels.ndim != 1:
        raise ValueError(f"y must hold one label per point, but has shape {labels.shape}.")
    if len(labels) != count:
        raise ValueError(f"X has {count} points, but y has {len(labels)} labels.")
    return labels


def class_codes(labels: Labels) -> Ints:
    """Number the classes by first appearance, so that renaming labels changes no result."""
    if labels.dtype == object:
        seen: dict[Any, int] = {}
        try:
            codes = np.array([seen.setdefault(label, len(seen)) for label in labels], np.int64)
        except TypeError as error:
            raise ValueError(f"y holds a label that cannot name a class: {error}.") from None
        classes = list(seen)
    else:
        _, first_rows, inverse = np.unique(labels, return_index=True, return_inverse=True)
        codes = np.argsort(np.argsort(first_rows))[inverse]
        classes = list(labels[np.sort(first_rows)])
    for code, label in enumerate(classes):
        if _is_missing(label):
            raise ValueError(f"y has no label in row {np.argmax(codes == code)}: it is {label}.")
    return codes


def _is_missing(label: Any) -> bool:
    try:
        return label is None or bool(label != label) or label in (np.inf, -np.inf)
    except TypeError:  # pandas.NA refuses to be compared.
        return True


def as_weights(values: Any, count: int) -> Floats:
    """`count` positive, finite weights."""
    try:
        weights = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise ValueError("Weights must be numbers.") from None
    if weights.shape != (count,):
        raise ValueError(f"Expected {count} weights, one per point, not shape {weights.shape}.")
    bad = ~(np.isfinite(weights) & (weights > 0))
    if bad.any():
        raise ValueError(f"Weights must be positive and finite, but one is {weights[bad][0]}.")
    return weights


def as_rows(values: Any, count: int) -> Ints:
    """Distinct row numbers below `count`, at least one."""
    try:
        rows = np.asarray(sorted(values) if isinstance(values, set | frozenset) else values)
    except (TypeError, ValueError):
        raise ValueError("Indices must be a flat list of row numbers.") from None
    if rows.ndim != 1:
        raise ValueError(f"Indices must be a flat list of row numbers, not {values!r:.60}.")
    if len(rows) == 0:
        raise ValueError("Indices are empty: at least one point must be kept.")
    if rows.dtype.kind not in "iu":
        raise ValueError(f"Indices must be whole numbers, not {rows.dtype}.")
    outside = (rows < 0) | (rows >= count)
    if outside.any():
        raise ValueError(f"Index {rows[outside][0]} is no row of these {count} points.")
    distinct, repeats = np.unique(rows, return_counts=True)
    if repeats.max() > 1:
        raise ValueError(f"Index {distinct[repeats.argmax()]} is given more than once.")
    return rows.astype(np.int64)


def whole_number(value: Any, name: str, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def as_size(value: Any, count: int) -> int:
    """A count, or a share of `count` points."""
    if isinstance(value, Integral):
        return whole_number(value, "size", 1)
    if not isinstance(value, Real) or not 0 < float(value) <= 1:
        raise ValueError(f"size must be a count, or a share above 0 and up to 1, not {value!r}.")
    return max(1, round(float(value) * count))


def positive_number(value: Any, name: str, *, or_zero: bool = False) -> float:
    if isinstance(value, Real) and (float(value) > 0 or (or_zero and value == 0)):
        return float(value)
    kind = "zero or a positive number" if or_zero else "a positive number"
    raise ValueError(f"{name} must be {kind}, not {value!r}.")
