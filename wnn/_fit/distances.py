"""Distances among some of a sample's points, in single precision.

The largest distance may be a wild cell's, and say nothing of the others. So the unit and the way
of measuring also heed the spacing: how far a point is from its nearest few neighbors.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wnn._basics.types import Floats, Ints
from wnn._fit.kernels import Singles
from wnn._metrics.metric import Minkowski
from wnn._problem.sample import Sample

# In fewer dimensions near points are so near that a product in single precision blurs them.
_PRODUCTS_FROM_DIMENSION = 4
_BLUR_MARGIN = 3  # A spacing must be this many times what the rounding of a product can add to it.
_MOST_BLURRED = 0.05  # This share of the points may miss that, as a few wild ones do.

_PROBES = 48  # The spacing is measured at this many points,
_PROBED_AMONG = 1500  # among this many,
_SPACING_RANK = 4  # as the distance to this nearest one that is not a copy.

# The kernels multiply and divide distances, which must stay within these bounds, in units.
_NEAREST = 1e-22
_FARTHEST = 1e8
_MOST_SPACINGS_PER_UNIT = 1e15  # This leaves room below the usual spacing, and more above it.

_SAME_PLACE = 1e-6  # Points that are closer than this many units count as copies of one point,
_MOST_NEAR_COPIES = 8  # unless there are more than this many, which makes them a cluster,
_MOST_SHARE_OF_NEAR_COPIES = 0.25  # or more than this share of a small sample.


class Distances:
    """The `rows` must be shuffled, since the first ones stand for all."""

    def __init__(self, sample: Sample, rows: Ints) -> None:
        self._metric = sample.metric
        self._points = sample.points[rows]
        self._to_all = self._metric.to(self._points)
        spacings = _spacings(sample.distances(rows[:_PROBES], rows[:_PROBED_AMONG]))
        farthest = float(self._to_all(self._points[:1]).max()) or 1.0
        self._unit = min(farthest, _MOST_SPACINGS_PER_UNIT * float(np.median(spacings)))
        self._floors = np.zeros(len(rows), np.float32)
        self._factors = None
        if self._metric == Minkowski(2.0) and self._points.shape[1] >= _PRODUCTS_FROM_DIMENSION:
            centred = self._points - np.median(self._points, axis=0)
            if precision := _enough_precision(centred[:_PROBES], spacings):
                bound = _FARTHEST * self._unit
                self._factors = _factors(centred.clip(-bound, bound) / self._unit, precision)

    def between(self, rows: Ints, columns: Ints) -> Singles:
        if self._factors is None:
            return self._single(self._metric.to(self._points[columns])(self._points[rows]))
        return _roots(self._factors[0].take(rows, 0) @ self._factors[1].take(columns, 0).T)

    def from_one(self, row: int) -> Singles:
        """The distances to all points, with the row's own raised to that of its nearest neighbor.

        A kept point would otherwise always get itself right, and be rewarded for fitting noise.
        """
        if self._factors is None:
            distances = self._single(self._to_all(self._points[row : row + 1])[0])
        else:
            distances = _roots(self._factors[0][row] @ self._factors[2])
        if not self._floors[row]:
            self._floors[row] = _nearest_elsewhere(distances, distances[row])
        np.maximum(distances, self._floors[row], out=distances)
        return distances

    def _single(self, distances: Floats) -> Singles:
        return (np.minimum(distances, _FARTHEST * self._unit) / self._unit).astype(np.float32)


def _spacings(distances: Floats) -> Floats:
    """One for each row of `distances`. It is infinite where nearly all points are copies."""
    rank = min(_SPACING_RANK, distances.shape[1]) - 1
    return np.partition(np.where(distances > 0, distances, np.inf), rank, axis=1)[:, rank]


def _enough_precision(centred: Floats, spacings: Floats) -> type | None:
    """The quickest type in which products tell these points from their neighbors, if any does."""
    lengths = np.hypot.reduce(centred, axis=1)
    for precision in (np.float32, np.float64):
        blurs = np.sqrt(np.finfo(precision).eps) * lengths
        if np.mean(spacings < _BLUR_MARGIN * blurs) <= _MOST_BLURRED:
            return precision
    return None


def _factors(points: Floats, precision: type) -> tuple[NDArray[Any], ...]:
    """|a - b|² = -2ab + |a|² + |b|², which is one product of two widened matrices."""
    squares = (points**2).sum(axis=1)
    ones = np.ones(len(points))
    left: NDArray[Any] = np.column_stack([points, squares, ones]).astype(precision)
    right: NDArray[Any] = np.column_stack([-2 * points, ones, squares]).astype(precision)
    return left, right, np.ascontiguousarray(right.T)


def _nearest_elsewhere(distances: Singles, own: float) -> float:
    """The least distance to a point that is no copy. Rounding may leave `own` above zero."""
    is_elsewhere = distances > own + _SAME_PLACE
    differs = distances > own
    near_copies = np.count_nonzero(differs) - np.count_nonzero(is_elsewhere)
    if near_copies > min(_MOST_NEAR_COPIES, _MOST_SHARE_OF_NEAR_COPIES * len(distances)):
        is_elsewhere = differs
    return max(_NEAREST, float(np.where(is_elsewhere, distances, _FARTHEST).min()))


def _roots(squares: NDArray[Any]) -> Singles:
    roots: Singles = np.sqrt(np.abs(squares, out=squares), out=squares)
    return roots.astype(np.float32, copy=False)
