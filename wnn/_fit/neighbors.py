"""Each point's nearest candidates, by the quickest way that measures them well enough.

Euclidean points with many features are measured by matrix products, in single precision and on
their principal components where a trial on a few points allows it. All others go to an index.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wnn._basics.cores import cores, in_parts, one_blas_thread
from wnn._basics.jit import clock
from wnn._basics.types import Floats, Ints
from wnn._metrics.metric import Function, Minkowski, blocks
from wnn._problem.sample import Sample
from wnn._space import build_index
from wnn._space.index import Nearest

# From rows of the sample to their points a, each as (a, |a|², 1).
Widen = Callable[[Ints], NDArray[Any]]

_QUICK_PAIRS = 4_000_000_000  # An effort of 1 searches this many pairs by products or a tree,
_SCANNED_PAIRS = 300_000_000  # or this many by a scan.
_BLOCKS = 128  # A block has one in this many of them,
_ENTRIES_PER_BLOCK = 200_000  # at most this many entries,
_CALLS_PER_BLOCK = 10_000  # and at most this many calls of the caller's own metric.
_MOST_THREADS = 4  # More would leave each too few rows for a quick product.
_TIMED_VOTERS = 1000
_TIMED_CANDIDATES = 4000
_LEAST_SECONDS = 1e-6

_PRODUCTS_FROM_DIMENSION = 6  # With fewer features a tree is quicker.
_COMPONENTS = 192  # Points with over twice this many features may be cut down to these,
_POINTS_FOR_COMPONENTS = 3000  # which are found from this many points,
_MOST_FEATURES_FOR_COMPONENTS = 2000  # unless that would take longer than it saves.
_FARTHEST = 1e8  # Coordinates are clipped to this many units, so that their squares stay finite.
_POINTS_FOR_CENTRE = 500

_PROBES = 48  # A way of measuring is tried on this many points,
_PROBED_AMONG = 1500  # among this many,
_PROBED_NEIGHBORS = 8  # on this many nearest ones.
_MOST_ERROR = 0.05  # It may be off by this share of a distance,
_SHARE_WITHIN_ERROR = 0.9  # for this share of them.
_MOST_ERROR_IN_SPREADS = 0.25  # Components may be off by this share of the distances' spread.
_BLOCK_DIVISOR = 16  # Temporary arrays are cut as if their rows were this many times as long.


class Neighbors:
    """Searches among the sample's `rows`, which must be shuffled: the first ones stand for all."""

    def __init__(self, sample: Sample, rows: Ints) -> None:
        self._sample = sample
        self._rows = rows
        self._widen: Widen | None = None
        is_narrow = sample.points_at(rows[:1]).shape[1] < _PRODUCTS_FROM_DIMENSION
        if sample.metric == Minkowski(2.0) and not is_narrow:
            self._widen = _widening(sample, rows)
        is_quick = self._widen is not None or (isinstance(sample.metric, Minkowski) and is_narrow)
        self.affordable_pairs = _QUICK_PAIRS if is_quick else _SCANNED_PAIRS

    def __len__(self) -> int:
        return len(self._rows)

    def lists(self, voters: int, candidates: int, length: int) -> Iterator[Nearest]:
        """For block after block of the first `voters` points, their `length` nearest among the
        first `candidates`, in no order."""
        search = self._search(candidates, length)
        block = self._block(candidates, length)
        for start in range(0, voters, block):
            yield search(slice(start, min(voters, start + block)))

    def pairs_per_second(self, candidates: int, length: int) -> float:
        voters = min(len(self), self._block(candidates, length))
        if self._widen:  # A small product is about as quick, pair for pair, as a large one.
            candidates = min(candidates, _TIMED_CANDIDATES)
            voters = min(candidates, _TIMED_VOTERS)
            length = min(length, _PROBED_NEIGHBORS)
        search = self._search(candidates, length)
        began = clock()
        search(slice(voters))
        return voters * candidates / max(clock() - began, _LEAST_SECONDS)

    def _block(self, candidates: int, length: int) -> int:
        """So few voters that the clock is read often."""
        if isinstance(self._sample.metric, Function):
            return 1 + _CALLS_PER_BLOCK // candidates
        by_pairs = self.affordable_pairs // _BLOCKS // candidates
        return 1 + min(by_pairs, _ENTRIES_PER_BLOCK // length)

    def _search(self, candidates: int, length: int) -> Callable[[slice], Nearest]:
        sample = self._sample
        rows = self._rows
        widen = self._widen
        if widen is None:
            among = rows[:candidates]
            points = sample.points_at(among)
            index = build_index(points, sample.codes[among], sample.metric, len(rows))
            return lambda part: index.nearest_few(sample.points_at(rows[part]), length)
        group = int(np.sqrt(candidates / length))
        left = widen(rows[:candidates])
        right = _as_columns(left, padding=-candidates % group)

        def search(part: slice) -> Nearest:
            asking = left[part] if part.stop <= candidates else widen(rows[part])
            shape = (len(asking), length)
            found = Nearest(np.empty(shape, np.int64), np.empty(shape))

            def multiply(share: slice) -> None:
                found.rows[share], squares = _least(asking[share] @ right.T, length, group)
                found.distances[share] = np.sqrt(np.abs(squares))

            with one_blas_thread():
                in_parts(multiply, len(asking), -(-len(asking) // min(cores(), _MOST_THREADS)))
            return found

        return search


def _least(table: NDArray[Any], count: int, group: int) -> tuple[Ints, NDArray[Any]]:
    """The columns and values of each row's `count` least entries.

    They all lie in the `count` groups of columns with the least minima, so only those are sorted.
    """
    groups = table.shape[1] // group
    minima = table.reshape(len(table), group, groups).min(axis=1)
    best = np.argpartition(minima, count - 1, axis=1)[:, :count]
    columns = (best[:, None, :] + groups * np.arange(group)[:, None]).reshape(len(table), -1)
    values = table.take(columns + table.shape[1] * np.arange(len(table))[:, None])
    least = np.argpartition(values, count - 1, axis=1)[:, :count]
    return np.take_along_axis(columns, least, axis=1), np.take_along_axis(values, least, axis=1)


def _as_columns(left: NDArray[Any], padding: int = 0) -> NDArray[Any]:
    """|a - b|² is (a, |a|², 1) times (-2b, 1, |b|²). The padding is farther than any point."""
    right = np.zeros((len(left) + padding, left.shape[1]), left.dtype)
    np.multiply(left[:, :-2], -2, out=right[: len(left), :-2])
    right[:, -2] = 1
    right[: len(left), -1] = left[:, -2]
    right[len(left) :, -1] = _FARTHEST**4
    return right


def _widening(sample: Sample, rows: Ints) -> Widen | None:
    """The cheapest way to widen points that passes the trial, if any does."""
    centre = np.median(sample.points_at(rows[:_POINTS_FOR_CENTRE]), axis=0)
    probed = rows[:_PROBED_AMONG]
    truth = sample.distances(rows[:_PROBES], probed)
    truth[truth == 0] = np.inf
    near = np.argsort(truth, axis=1)[:, :_PROBED_NEIGHBORS]
    truth = np.take_along_axis(truth, near, axis=1)
    unit = float(np.median(truth))
    if not np.isfinite(unit):
        return None

    def centred(some: Ints, precision: type) -> NDArray[Any]:
        points: Floats = sample.points_at(some) - centre
        points.clip(-_FARTHEST * unit, _FARTHEST * unit, out=points)
        points /= unit
        return points.astype(precision, copy=False)

    def widened(some: Ints, precision: type, axes: NDArray[Any] | None) -> NDArray[Any]:
        width = len(centre) if axes is None else axes.shape[1]
        left: NDArray[Any] = np.ones((len(some), width + 2), precision)
        for part in blocks(len(some), _BLOCK_DIVISOR * len(centre)):
            points = centred(some[part], precision)
            left[part, :-2] = points if axes is None else points @ axes
            # The whole length counts, as if what the axes leave out were at right angles.
            left[part, -2] = np.einsum("ij,ij->i", points, points)
        return left

    def forms() -> Iterator[tuple[type, NDArray[Any] | None]]:
        is_wide = 2 * _COMPONENTS < len(centre) <= _MOST_FEATURES_FOR_COMPONENTS
        if is_wide and len(rows) >= _POINTS_FOR_COMPONENTS + _PROBED_AMONG:
            # The last points are not probed, so they cannot flatter the trial.
            points = centred(rows[-_POINTS_FOR_COMPONENTS:], np.float64)
            axes = np.linalg.eigh(points.T @ points)[1][:, -_COMPONENTS:]
            yield np.float32, axes.astype(np.float32)
        yield np.float32, None
        yield np.float64, None

    for precision, axes in forms():
        left = widened(probed, precision, axes)
        measured = np.sqrt(np.abs(left[:_PROBES] @ _as_columns(left).T))
        errors = np.abs(np.take_along_axis(measured, near, axis=1) - truth / unit)
        allowed = _MOST_ERROR * truth / unit
        if axes is not None:
            # Where all distances are much alike, a small error is enough to shuffle the lists.
            spread = np.median(np.abs(measured - np.median(measured, axis=1, keepdims=True)))
            allowed = np.minimum(allowed, _MOST_ERROR_IN_SPREADS * spread)
        if np.mean(errors < allowed) >= _SHARE_WITHIN_ERROR:
            return partial(widened, precision=precision, axes=axes)
    return None
