"""Lower bounds on squared distances, from matrix products, and true distances where they fail.

A squared distance is |a|² + |b|² − 2ab. So with a point a written as the row (a, |a|², 1) and a
point b as the column (−2b, 1, |b|²), one matrix product gives a whole tile of squared distances.
That is quick, above all in single precision, but it rounds badly. The squared lengths are therefore
lowered by more than the rounding can add, which makes each entry a lower bound, and `doubt` says
how far below the truth it may lie.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wnn._basics.types import Floats, Ints
from wnn._metrics.minkowski import Minkowski, blocks, cdist

# Temporary arrays are cut into blocks as if their rows were this many times as long, to stay small.
_BLOCK_DIVISOR = 32
# The median of about this many points is near enough to the centre, and no wild cell moves it.
_POINTS_FOR_CENTRE = 200
# The precision is chosen by how near this many probes lie to their neighbors...
_PROBES = 24
# ...among about this many points...
_POINTS_PROBED = 2000
# ...taking the neighbor of this rank, so that a few repeated rows do not decide it.
_PROBED_RANK = 4
# That squared distance must exceed this share of the squared length, for each rounding...
_SINGLE_PRECISION_SHARE = 1e-5
# ...and this, which is far from underflow. A very wild cell makes all other squares tiny.
_LEAST_SINGLE_SQUARE = 1e-22

# An entry is rounded once for each feature, and at most this many times besides.
_EXTRA_ROUNDINGS = 8
# A bound lies below the truth by at most this many slacks, with both points' lengths allowed for.
_SLACKS_OF_DOUBT = 10
# Squares within this factor of the least normal number may underflow, so bounds leave that room.
_UNDERFLOW_FACTOR = 1e8

# Measuring a pair by itself costs as much as this many entries of a whole tile...
_ENTRIES_PER_PAIR = 8
# ...and one more for this many features, since a wide tile is a product in double precision.
_FEATURES_PER_ENTRY = 16
# Less work than this many entries does not repay the preparing of a tile.
_FEWEST_ENTRIES_FOR_TILE = 10_000
# Up to this many features, a whole tile is measured by differences, which no scale can spoil.
_MOST_FEATURES_BY_DIFFERENCES = 32


class Bounds:
    """Points are named by their position in `rows`, which leads back to their row."""

    def __init__(self, points: Floats, rows: Ints) -> None:
        self._points = points
        self._rows = rows
        n, width = points.shape
        # Centred and scaled points have short lengths, which round less and cannot overflow.
        centre = np.median(points[:: n // _POINTS_FOR_CENTRE + 1], axis=0)
        self.unit = max(points.max() - centre.min(), centre.max() - points.min()) or 1.0
        kind = np.float32 if self._suits_single_precision(centre) else np.float64
        # The product is out by less than this share of the two squared lengths.
        self._slack = float((width + _EXTRA_ROUNDINGS) * np.finfo(kind).eps)
        self._underflow = _UNDERFLOW_FACTOR * float(np.finfo(kind).tiny)
        left: NDArray[Any] = np.empty((n, width + 2), kind)
        self.left = left
        for part in blocks(n, _BLOCK_DIVISOR * width):
            left[part, :width] = (points.take(rows[part], axis=0) - centre) / self.unit
        self._norms = np.einsum("ij,ij->i", left[:, :width], left[:, :width]).astype(float)
        left[:, -2] = self._norms * (1 - 2 * self._slack) - self._underflow
        left[:, -1] = 1

    def _suits_single_precision(self, centre: Floats) -> bool:
        """Single precision fails where neighbors are far nearer to each other than the centre."""
        some = (self._points[:: len(self._points) // _POINTS_PROBED + 1] - centre) / self.unit
        norms = np.einsum("ij,ij->i", some, some)
        probes = slice(None, None, len(some) // _PROBES + 1)
        squares = norms[probes, None] + norms - 2 * some[probes] @ some.T
        rank = min(_PROBED_RANK, len(some) - 1)
        nearest = np.partition(squares, rank, axis=1)[:, rank]
        needed = _SINGLE_PRECISION_SHARE * (some.shape[1] + _EXTRA_ROUNDINGS) * norms[probes]
        return bool(np.median(nearest - needed) > _LEAST_SINGLE_SQUARE)

    def right(self, positions: Ints) -> Any:
        """With these as columns, a product gives |a|² + |b|² − 2ab, less the slack."""
        right = self.left.take(positions, axis=0)
        lengths = right[:, -2].copy()
        right *= -2
        right[:, -2] = 1
        right[:, -1] = lengths
        return right.T

    def doubt(self, squares: Floats) -> Floats:
        """Per point, how far below the truth a bound may lie, at about this squared distance."""
        rounding = self._slack * (self._norms + squares) + self._underflow
        return np.asarray(_SLACKS_OF_DOUBT * rounding)

    def above(self, squares: Floats) -> Any:
        """In the bounds' precision, a little more than these squares, however they round."""
        return (squares * (1 + self._slack) + self._underflow).astype(self.left.dtype)

    def distances(self, first: Ints, second: Ints) -> Floats:
        """The true distances between pairs of positions, which come from one tile."""
        width = self._points.shape[1]
        cost = len(first) * (_ENTRIES_PER_PAIR + width // _FEATURES_PER_ENTRY)
        if cost > _FEWEST_ENTRIES_FOR_TILE:
            tile_rows, tile_columns = _distinct(first), _distinct(second)
            if cost > len(tile_rows) * len(tile_columns):
                tile = self._measure_tile(tile_rows, tile_columns)
                return np.asarray(tile[_ranks(first, tile_rows), _ranks(second, tile_columns)])
        found = np.empty(len(first))
        for part in blocks(len(first), _BLOCK_DIVISOR * width):
            vectors = self._points.take(self._rows[first[part]], axis=0)
            vectors -= self._points.take(self._rows[second[part]], axis=0)
            found[part] = np.einsum("ij,ij->i", vectors, vectors)
        return np.sqrt(found)

    def _measure_tile(self, first: Ints, second: Ints) -> Floats:
        points, targets = self._points[self._rows[first]], self._points[self._rows[second]]
        if points.shape[1] <= _MOST_FEATURES_BY_DIFFERENCES:
            return cdist(points, targets, "euclidean")
        return Minkowski(2.0).to(targets)(points)


def _distinct(positions: Ints) -> Ints:
    """As `np.unique`, without a sort."""
    lowest = positions.min()
    return np.asarray(np.flatnonzero(np.bincount(positions - lowest) > 0) + lowest)


def _ranks(positions: Ints, distinct: Ints) -> Ints:
    ranks = np.empty(distinct[-1] + 1, np.int64)
    ranks[distinct] = np.arange(len(distinct))
    return ranks[positions]
