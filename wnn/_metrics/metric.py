"""The metrics that callers name, and the points that each one measures."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from wnn._basics.checks import as_points, as_sparse, is_sparse
from wnn._basics.types import Floats
from wnn._metrics.learned import Learned, is_learned
from wnn._metrics.minkowski import Minkowski, blocks, cdist
from wnn._metrics.named import NAMES, Named
from wnn._metrics.sparse import Sparse

__all__ = ["Minkowski", "blocks"]

MetricLike = str | Callable[[Floats, Floats], float]

_POWERS = {
    "euclidean": 2.0,
    "l2": 2.0,
    "manhattan": 1.0,
    "cityblock": 1.0,
    "l1": 1.0,
    "chebyshev": np.inf,
    "linf": np.inf,
    "infinity": np.inf,
    "nan_euclidean": 2.0,  # No value is missing here.
}
# Relative to a matrix's largest distance, this much is taken for rounding.
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Function:
    """Distances from the caller's own function of two points."""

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


Metric = Minkowski | Named | Function | Precomputed | Sparse | Learned
# Under these a "point" is a row number, and points have no mean.
BY_ROW = (Precomputed, Sparse)


def _row_points(count: int) -> Floats:
    return np.arange(count, dtype=np.float64)[:, None]


def resolve(metric: Any, p: Any, X: Any, name: str = "X") -> tuple[Metric, Floats]:
    """The metric that a caller named, and the checked points that it measures."""
    if is_learned(metric):
        raise ValueError(
            'Only condense and the classifier can learn a metric, so "learned" cannot be used '
            "here. Their model holds the map, and predicts under it."
        )
    is_built_in = not callable(metric) and metric != "precomputed"
    if is_sparse(X) and is_built_in:
        matrix = as_sparse(X, name)
        base = Named(metric) if metric in NAMES else minkowski(metric, p)
        return Sparse.of(base, matrix, matrix), _row_points(matrix.shape[0])
    points = as_points(X, name)
    if callable(metric):
        return Function(metric), points
    if metric == "precomputed":
        return Precomputed(_checked_matrix(points)), _row_points(len(points))
    if metric in NAMES:
        return Named.fitted(metric, points), points
    return minkowski(metric, p), points


def as_queries(Q: Any, metric: Metric, points: Any) -> tuple[Metric, Floats, Floats]:
    """Check `Q`. Return a metric from it to `points`, and both in the form that metric takes."""
    sparse = is_sparse(points) or isinstance(metric, Sparse) or is_sparse(Q)
    queries = as_sparse(Q, "Q") if sparse else as_points(Q, "Q", allow_empty=True)
    if isinstance(metric, Sparse):
        points = metric.targets
        metric = metric.base
    width = (metric.matrix if isinstance(metric, Precomputed) else points).shape[1]
    if queries.shape[1] != width:
        raise ValueError(f"Q has {queries.shape[1]} columns, but {width} are expected.")
    if sparse:
        measure = Sparse.of(metric, queries, as_sparse(points, "points"))
        return measure, _row_points(queries.shape[0]), _row_points(points.shape[0])
    if isinstance(metric, Precomputed):
        return Precomputed(queries), _row_points(len(queries)), points
    return metric, queries, points


def minkowski(name: Any, p: Any = None) -> Minkowski:
    if name in ("minkowski", "p"):
        power = 2.0 if p is None else p
        if not isinstance(power, int | float | np.number) or not power >= 1:
            raise ValueError(f"The Minkowski power p must be at least 1, not {p!r}.")
        return Minkowski(float(power))
    if not isinstance(name, str) or name not in _POWERS:
        raise ValueError(
            f"Unknown metric {name!r}. Use euclidean, manhattan, chebyshev, minkowski (with p), "
            f"{', '.join(NAMES)}, learned, precomputed, or a function of two points."
        )
    if p is not None and p != _POWERS[name]:
        raise ValueError(f"p={p!r} needs metric='minkowski', not {name!r}.")
    return Minkowski(_POWERS[name])


def _checked_matrix(matrix: Floats) -> Floats:
    """A new array, since a result measures later, when the caller may have changed this one."""
    if matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"A precomputed matrix must be square, but has shape {matrix.shape}.")
    rounding = _ROUNDING * matrix.max()
    noise = max(np.abs(matrix.diagonal()).max(), -matrix.min())
    if matrix.min() < -rounding:
        raise ValueError(f"A precomputed matrix holds a negative distance, {matrix.min():g}.")
    if noise > rounding:
        raise ValueError("A precomputed matrix must have zeros on its diagonal.")
    if not np.array_equal(matrix, matrix.T):
        if not np.allclose(matrix, matrix.T, rtol=_ROUNDING, atol=rounding):
            raise ValueError("A precomputed matrix must be symmetric.")
        matrix = np.minimum(matrix, matrix.T)
    # The diagonal and any negative entries show how large the rounding errors are. Entries
    # no larger than that are taken for zero.
    return np.where(matrix > noise, matrix, 0.0)
