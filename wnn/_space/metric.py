"""Distances between blocks of points."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from wnn._checks import as_points
from wnn._types import Floats

MetricLike = str | Callable[[Floats, Floats], float]

_POWERS = {
    "euclidean": 2.0,
    "l2": 2.0,
    "manhattan": 1.0,
    "cityblock": 1.0,
    "l1": 1.0,
    "chebyshev": np.inf,
    "linf": np.inf,
}
_NAMES = {2.0: "euclidean", 1.0: "manhattan", np.inf: "chebyshev"}
_BLAS_FROM_DIMENSION = 16
_BLOCK_ENTRIES = 1 << 21


def blocks(count: int, width: int) -> Iterator[slice]:
    """Cut `count` rows into blocks whose distances to `width` points take little memory."""
    height = max(1, _BLOCK_ENTRIES // max(1, width))
    for start in range(0, count, height):
        yield slice(start, min(count, start + height))


@dataclass(frozen=True)
class Minkowski:
    power: float

    @property
    def name(self) -> str:
        return _NAMES.get(self.power, "minkowski")

    def to(self, targets: Floats) -> Callable[[Floats], Floats]:
        """A function from points to their distances to `targets`, one row per point."""
        if self.power == 2 and targets.shape[1] >= _BLAS_FROM_DIMENSION:
            return _GramDistances(targets)
        if self.power in _NAMES:
            name = "cityblock" if self.power == 1 else self.name
            return lambda points: cdist(points, targets, name)
        return lambda points: self._any_power(points, targets)

    def _any_power(self, points: Floats, targets: Floats) -> Floats:
        # Dividing by the largest gap first keeps high powers from overflowing or vanishing.
        largest = cdist(points, targets, "chebyshev")
        unit = np.where(largest > 0, largest, 1.0)
        total = np.zeros_like(largest)
        for axis in range(points.shape[1]):
            total += (np.abs(points[:, axis, None] - targets[:, axis]) / unit) ** self.power
        distances: Floats = largest * total ** (1 / self.power)
        return distances


def _squares(vectors: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", vectors, vectors))


class _GramDistances:
    """Euclidean distances through a matrix product, redone directly where digits cancel."""

    def __init__(self, targets: Floats) -> None:
        self._targets = targets
        self._centre = targets.mean(axis=0)
        centred = targets - self._centre
        # With the norms as two more columns, one product gives |a|² + |b|² - 2ab.
        self._factors = np.column_stack([-2 * centred, np.ones(len(targets)), _squares(centred)])

    def __call__(self, points: Floats) -> Floats:
        centred = points - self._centre
        norms = _squares(centred)
        squares: Floats = np.column_stack([centred, norms, np.ones(len(points))]) @ self._factors.T
        doubtful = np.flatnonzero(squares < 2e-3 * norms[:, None])
        rows, columns = np.divmod(doubtful, len(self._targets))
        for part in blocks(len(rows), points.shape[1]):
            gaps = points[rows[part]] - self._targets[columns[part]]
            squares[rows[part], columns[part]] = _squares(gaps)
        return np.sqrt(squares, out=squares)


@dataclass(frozen=True)
class Function:
    function: Callable[[Floats, Floats], float]
    name = "callable"

    def to(self, targets: Floats) -> Callable[[Floats], Floats]:
        def measure(points: Floats) -> Floats:
            distances: Floats = cdist(points, targets, self.function)
            bad = ~(np.isfinite(distances) & (distances >= 0))
            if bad.any():
                raise ValueError(
                    f"The metric returned {distances[bad][0]}; "
                    "distances must be finite and not negative."
                )
            return distances

        return measure


@dataclass(frozen=True, eq=False)
class Precomputed:
    """Distances looked up in a matrix. A "point" is then its row or column number."""

    matrix: Floats
    name = "precomputed"

    def to(self, targets: Floats) -> Callable[[Floats], Floats]:
        columns = targets[:, 0].astype(np.int64)
        return lambda points: self.matrix[np.ix_(points[:, 0].astype(np.int64), columns)]

    def row_points(self) -> Floats:
        return np.arange(len(self.matrix), dtype=np.float64)[:, None]


Metric = Minkowski | Function | Precomputed


def resolve(metric: Any, p: Any, X: Floats) -> tuple[Metric, Floats]:
    """The metric that a caller named, and the points that it measures."""
    if callable(metric):
        return Function(metric), X
    if metric == "precomputed":
        lookup = Precomputed(_checked_matrix(X))
        return lookup, lookup.row_points()
    return minkowski(metric, p), X


def as_queries(Q: Any, metric: Metric, points: Floats) -> tuple[Metric, Floats]:
    """Checked queries, and the metric that measures from them to `points`."""
    queries = as_points(Q, "Q", allow_empty=True)
    width = (metric.matrix if isinstance(metric, Precomputed) else points).shape[1]
    if queries.shape[1] != width:
        raise ValueError(f"Q has {queries.shape[1]} columns, but {width} are expected.")
    if isinstance(metric, Precomputed):
        return Precomputed(queries), Precomputed(queries).row_points()
    return metric, queries


def minkowski(name: Any, p: Any = None) -> Minkowski:
    if name == "minkowski":
        power = 2.0 if p is None else p
        if not isinstance(power, int | float | np.number) or not power >= 1:
            raise ValueError(f"The Minkowski power p must be at least 1, not {p!r}.")
        return Minkowski(float(power))
    if not isinstance(name, str) or name not in _POWERS:
        raise ValueError(
            f"Unknown metric {name!r}. Use euclidean, manhattan, chebyshev, minkowski (with p), "
            "precomputed, or a function of two points."
        )
    if p is not None and p != _POWERS[name]:
        raise ValueError(f"p={p!r} needs metric='minkowski', not {name!r}.")
    return Minkowski(_POWERS[name])


def _checked_matrix(matrix: Floats) -> Floats:
    if matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"A precomputed matrix must be square, but has shape {matrix.shape}.")
    if matrix.min() < 0:
        raise ValueError(f"A precomputed matrix holds a negative distance, {matrix.min():g}.")
    if matrix.diagonal().any():
        raise ValueError("A precomputed matrix must have zeros on its diagonal.")
    if np.array_equal(matrix, matrix.T):
        return matrix
    if not np.allclose(matrix, matrix.T, rtol=1e-6, atol=0):
        raise ValueError("A precomputed matrix must be symmetric.")
    return np.minimum(matrix, matrix.T)
