"""The indexes over a model's points, kept from one call to the next."""

import numpy as np

from wnn._basics.types import Bools, Floats, Ints
from wnn._metrics.learned import Learned
from wnn._metrics.metric import Metric, Minkowski
from wnn._space import build_index
from wnn._space.index import Index
from wnn._space.tree import Tree

# From this many points, a scan is slow even for a batch of ten queries.
_LARGE_MODEL_POINTS = 2_000
# A large model that is asked twice is likely to be asked often. We expect this many more distances
# of it, which repays loading the tree's compiled code, though not yet compiling it.
_EXPECTED_DISTANCES = 100_000_000
# One very heavy point makes every node above it worth a visit. So this share of the points, the
# heaviest, gets a class code of its own, and with it a subtree of its own.
_HEAVIEST_SHARE = 0.001


class KeptIndex:
    """Starts as whatever suits the first call, and becomes a tree once a tree pays.

    Threads need no lock. A search changes no index, so at worst two threads each build one.
    """

    def __init__(self, points: Floats, codes: Ints, metric: Metric) -> None:
        self._points = points
        self._codes = codes
        self._metric = metric
        self._index: Index | None = None
        self._expected_queries = 0
        if len(points) >= _LARGE_MODEL_POINTS:
            self._expected_queries = _EXPECTED_DISTANCES // len(points)

    def suited_to(self, query_count: int) -> Index:
        index = self._index
        if isinstance(index, Tree):
            return index
        if index is not None:
            query_count += self._expected_queries
            self._expected_queries = 0
        offered = build_index(self._points, self._codes, self._metric, query_count)
        # A new scan costs nothing until it is used, and the old one has its measure prepared.
        if index is None or isinstance(offered, Tree):
            self._index = index = offered
        return index


class KeptIndexes:
    """An index over all of a model's points, and one over each part that has been searched.

    Under a learned metric they hold the mapped points, and take mapped queries.
    """

    def __init__(self, points: Floats, weights: Floats, metric: Metric) -> None:
        self._given = self._points = points.copy()
        if isinstance(metric, Learned):
            self._points = metric.mapped(points)
            metric = Minkowski(2.0)
        heaviest_of_rest = np.sort(weights)[-1 - int(_HEAVIEST_SHARE * len(weights))]
        self._codes = (weights > heaviest_of_rest).astype(np.int64)
        self._metric = metric
        self._whole = KeptIndex(self._points, self._codes, metric)
        self._parts: dict[bytes, KeptIndex] = {}

    def hold(self, points: Floats) -> bool:
        """Whether these are still the points: a model's arrays can be changed in place."""
        return np.array_equal(points, self._given)

    def over(self, among: Bools | None) -> KeptIndex:
        if among is None:
            return self._whole
        key = np.packbits(among).tobytes()
        if key not in self._parts:
            self._parts[key] = KeptIndex(self._points[among], self._codes[among], self._metric)
        return self._parts[key]
