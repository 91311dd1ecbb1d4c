"""Minkowski distances between blocks of points."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from wnn._basics.types import Floats

# Below this share of a point's squared length, a square found by a product has lost its digits.
CANCELLING = 2e-3
_NAMES = {2.0: "euclidean", 1.0: "manhattan", np.inf: "chebyshev"}
# From this many features, a matrix product is quicker than taking differences.
_BLAS_FROM_DIMENSION = 11
# Importing SciPy's distances takes as long as NumPy needs for this many differences.
_DIFFERENCES_BEFORE_SCIPY = 60_000_000
# A call's own overhead, counted in differences.
_DIFFERENCES_PER_CALL = 10_000
# NumPy takes differences in blocks this many times smaller, which stay in the processor's cache.
_CACHE_BLOCK_DIVISOR = 64
# Distances in one block: 16 MB of them.
_BLOCK_ENTRIES = 2**21

# How many differences NumPy has taken in SciPy's place so far.
_differences = 0


def blocks(count: int, width: int) -> Iterator[slice]:
    """Cut `count` rows into blocks whose distances to `width` points take little memory."""
    height = max(1, _BLOCK_ENTRIES // max(1, width))
    for start in range(0, count, height):
        yield slice(start, min(count, start + height))


def cdist(points: Any, targets: Any, name: Any, **options: Any) -> Floats:
    """SciPy's, except that a small Euclidean job does not wait for SciPy to be imported."""
    global _differences
    if name == "euclidean" and "scipy.spatial.distance" not in sys.modules:
        _differences += points.size * len(targets) + _DIFFERENCES_PER_CALL
        if _differences < _DIFFERENCES_BEFORE_SCIPY:
            squares = np.zeros((len(points), len(targets)))
            columns = targets.T.copy()
            for part in blocks(len(points), _CACHE_BLOCK_DIVISOR * len(targets)):
                for axis, column in enumerate(columns):
                    squares[part] += (points[part, axis, None] - column) ** 2
            return np.sqrt(squares, out=squares)
    from scipy.spatial import distance

    return np.asarray(distance.cdist(points, targets, name, **options))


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
        # Dividing by the largest difference first keeps high powers from overflowing or vanishing.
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
        # With the norms as two more columns, one product gives |a|² + |b|² - 2ab.
        # They are filled in place, since the targets may take much of the memory.
        self._factors = np.ones((len(targets), targets.shape[1] + 2))
        for part in blocks(*targets.shape):
            centred = targets[part] - self._centre
            self._factors[part, :-2] = -2 * centred
            self._factors[part, -1] = _squares(centred)

    def __call__(self, points: Floats) -> Floats:
        centred = points - self._centre
        norms = _squares(centred)
        squares: Floats = np.column_stack([centred, norms, np.ones(len(points))]) @ self._factors.T
        doubtful = np.flatnonzero(squares < CANCELLING * norms[:, None])
        rows, columns = np.divmod(doubtful, len(self._targets))
        for part in blocks(len(rows), points.shape[1]):
            differences = points[rows[part]] - self._targets[columns[part]]
            squares[rows[part], columns[part]] = _squares(differences)
        return np.sqrt(squares, out=squares)
