"""Distances among some of a sample's points, in single precision and at a scale near 1."""

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._fit.kernels import Singles
from wnn._metrics.metric import Minkowski
from wnn._problem.sample import Sample

# In fewer dimensions near points are so near that a product in single precision blurs them.
_PRODUCTS_FROM_DIMENSION = 4
_SAME_PLACE = 1e-6  # Points that are closer than this count as copies of one point.
_DIAMETER = 2  # No distance is larger, since the unit is the farthest one from the first point.


class Distances:
    def __init__(self, sample: Sample, rows: Ints) -> None:
        self._metric = sample.metric
        self._points = sample.points[rows]
        self._to_all = self._metric.to(self._points)
        self._unit = float(self._to_all(self._points[:1]).max()) or 1.0
        self._floors = np.zeros(len(rows), np.float32)
        self._factors = None
        if self._metric == Minkowski(2.0) and self._points.shape[1] >= _PRODUCTS_FROM_DIMENSION:
            # |a - b|² = -2ab + |a|² + |b|², which is one product of two widened matrices.
            scaled = (self._points - np.median(self._points, axis=0)) / self._unit
            squares = (scaled**2).sum(axis=1)
            ones = np.ones(len(rows))
            sides = ([scaled, squares, ones], [-2 * scaled, ones, squares])
            left, right = (np.column_stack(side).astype(np.float32) for side in sides)
            self._factors = left, right, np.ascontiguousarray(right.T)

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
            is_elsewhere = distances > distances[row] + _SAME_PLACE
            self._floors[row] = np.where(is_elsewhere, distances, _DIAMETER).min()
        np.maximum(distances, self._floors[row], out=distances)
        return distances

    def _single(self, distances: Floats) -> Singles:
        return (distances / self._unit).astype(np.float32)


def _roots(squares: Singles) -> Singles:
    return np.sqrt(np.abs(squares, out=squares), out=squares)
