"""Which rows repeat one another, and which share a location.

Equal rows are copies of one point: every distance to them is the same, so one can stand for all.
Rows share a location if their distance is zero. Under cosine, say, they need not be equal for that.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from wnn._basics.types import Bools, Floats, Ints
from wnn._metrics.metric import Metric, Minkowski, Precomputed, blocks
from wnn._metrics.sparse import Sparse

# Passes over the rows take blocks this many times smaller than usual, which stay in the cache.
_CACHE_BLOCK_DIVISOR = 32
# Two coordinates differ by so little that the square vanishes only if one is nearer 0 than this.
_TINY_COORDINATE = 1e-140
# A large odd number. Multiplying by it spreads a number's low bits over all 64.
_SPREADER = np.uint64(0x9E3779B97F4A7C15)
_HALF_WORD_BITS = np.uint64(32)


class Repeats:
    """Rows grouped into distinct points, which are numbered in the order of their first rows.

    Attributes
    ----------
    firsts : per point, its first row.
    point_of : per row, its point.
    """

    def __init__(self, firsts: Ints, point_of: Ints) -> None:
        self.firsts = firsts
        self.point_of = point_of

    @classmethod
    def none(cls, count: int) -> "Repeats":
        rows = np.arange(count)
        return cls(rows, rows)

    @classmethod
    def of_keys(cls, keys: Ints) -> "Repeats":
        """Rows with equal keys are one point. Keys are row numbers, or others as small."""
        rows = np.arange(len(keys))
        first_with_key = np.full(keys.max(initial=0) + 1, len(keys))
        np.minimum.at(first_with_key, keys, rows)
        leaders = first_with_key[keys]
        is_first = leaders == rows
        return cls(rows[is_first], (np.cumsum(is_first) - 1)[leaders])

    @classmethod
    def find(cls, points: Floats, metric: Metric) -> "Repeats":
        if isinstance(metric, Sparse):
            return cls.of_keys(_sparse_leaders(metric.targets)[points[:, 0].astype(np.int64)])
        if isinstance(metric, Precomputed):
            return cls.of_keys(_dense_leaders(metric.matrix)[points[:, 0].astype(np.int64)])
        return cls.of_keys(_dense_leaders(points))

    @property
    def exist(self) -> bool:
        return len(self.firsts) < len(self.point_of)

    @cached_property
    def copies(self) -> Ints:
        """Per point, how many rows it has."""
        return np.bincount(self.point_of)

    @cached_property
    def _by_point(self) -> Ints:
        return np.argsort(self.point_of, kind="stable")

    @cached_property
    def _starts(self) -> Ints:
        return np.cumsum(self.copies) - self.copies

    def only(self, rows: Ints) -> "Repeats":
        """The repeats among these rows, which are numbered anew."""
        return Repeats.of_keys(self.point_of[rows]) if self.exist else Repeats.none(len(rows))

    def rows_of(self, point: int) -> Ints:
        """Ascending."""
        start = self._starts[point]
        return self._by_point[start : start + self.copies[point]]

    def next_row_of(self, point: int, after: int) -> int:
        if not self.exist:
            return point
        rows = self.rows_of(point)
        return int(rows[rows.searchsorted(after, side="right")])

    def rows_of_all(self, points: Ints, most: int | None = None) -> Ints:
        """The rows of these points, or only the first few of each, point by point."""
        counts = self.copies[points] if most is None else np.minimum(self.copies[points], most)
        shifts = self._starts[points] - (np.cumsum(counts) - counts)
        positions: Ints = np.repeat(shifts, counts) + np.arange(counts.sum())
        return self._by_point[positions]

    def first_few(self, most: int) -> Ints:
        """The rows, ascending, that are among the first `most` of their point."""
        if not self.exist:
            return self.firsts
        return np.sort(self.rows_of_all(np.arange(len(self.firsts)), most))


def locations(points: Floats, metric: Metric) -> tuple[Ints, bool]:
    """For each distinct point, the first one at its location; and whether locations may touch.

    Two locations touch if their distance is zero all the same: it is too small to measure, or the
    metric's zeros are not transitive.
    """
    places = np.arange(len(points))
    if isinstance(metric, Minkowski):
        parts = blocks(len(points), _CACHE_BLOCK_DIVISOR * points.shape[1])
        return places, any(_has_tiny_coordinate(points[part]) for part in parts)
    may_touch = False
    measure = metric.to(points)
    for part in blocks(len(points), len(points)):
        together = measure(points[part]) == 0
        together[np.arange(len(together)), places[part]] = True
        if np.count_nonzero(together) > len(together):
            places[part] = together.argmax(axis=1)
            apart = places[part, None] != places[: part.stop]
            may_touch |= bool((together[:, : part.stop] & apart).any())
    return places, may_touch


def outvoted(places: Ints, codes: Ints) -> Ints:
    """Rows whose label is not their location's majority label; a tie goes to the earliest."""
    shared = np.flatnonzero(np.bincount(places)[places] > 1)
    if len(shared) == 0:
        return shared
    # One number stands for each pair of a location and a label.
    ballots = places[shared] * (codes.max() + 1) + codes[shared]
    _, first, votes = np.unique(ballots, return_index=True, return_counts=True)
    first_rows = shared[first]
    ranked = first_rows[np.lexsort((first_rows, -votes))]
    contested, winners = np.unique(places[ranked], return_index=True)
    winning_code = np.empty(len(places), np.int64)
    winning_code[contested] = codes[ranked[winners]]
    return np.extract(codes[shared] != winning_code[places[shared]], shared)


def _has_tiny_coordinate(points: Floats) -> bool:
    return bool(np.count_nonzero(np.abs(points) < _TINY_COORDINATE) > np.count_nonzero(points == 0))


def _dense_leaders(table: Floats) -> Ints:
    """For each row, the first that equals it."""
    if _all_differ(table[:, 0]):
        return np.arange(len(table))
    width = _CACHE_BLOCK_DIVISOR * table.shape[1]
    # A hash is a row's bits, as 32-bit whole numbers, times random factors. A product of floats
    # might round equal rows differently. Adding zero turns −0 into 0.
    factors = np.random.default_rng(0).integers(2**62, size=2 * table.shape[1])
    words = (
        np.add(table[part], 0.0, order="C").view(np.int32) for part in blocks(len(table), width)
    )
    hashes = np.concatenate([block @ factors for block in words])
    return _leaders(hashes, lambda rows, others: (table[rows] != table[others]).any(axis=1), width)


def _sparse_leaders(matrix: Any) -> Ints:
    """For each row, the first that equals it. A stored zero counts as no entry."""
    entries = _mixed(_mixed(matrix.data.view(np.uint64)) + matrix.indices.astype(np.uint64))
    entries[matrix.data == 0] = 0
    sums = np.concatenate([np.zeros(1, np.uint64), np.cumsum(entries)])

    def differ(rows: Ints, others: Ints) -> Bools:
        return np.asarray(np.diff((matrix[rows] != matrix[others]).indptr) > 0)

    return _leaders(np.diff(sums[matrix.indptr]), differ, 1 + matrix.nnz // matrix.shape[0])


def _mixed(words: Any) -> Any:
    """Each 64-bit word, scrambled so that sums of different words seldom agree."""
    for _ in range(2):
        words = (words ^ (words >> _HALF_WORD_BITS)) * _SPREADER
    return words


def _all_differ(values: Any) -> bool:
    ranked = np.sort(values)
    return bool((ranked[1:] != ranked[:-1]).all())


def _leaders(hashes: Any, differ: Callable[[Ints, Ints], Bools], width: int) -> Ints:
    """For each row, the first that equals it. Only rows that share a hash are compared."""
    leaders = np.arange(len(hashes))
    pending = leaders[:0] if _all_differ(hashes) else leaders.copy()
    while len(pending):
        _, firsts, groups = np.unique(hashes[pending], return_index=True, return_inverse=True)
        leaders[pending] = pending[firsts][groups]
        followers = pending[leaders[pending] != pending]
        is_unlike = np.empty(len(followers), bool)
        for part in blocks(len(followers), width):
            is_unlike[part] = differ(followers[part], leaders[followers[part]])
        pending = followers[is_unlike]
    return leaders
