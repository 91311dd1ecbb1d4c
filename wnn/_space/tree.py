"""Answers from a compiled k-d tree: for many points in few dimensions."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from wnn._basics.cores import cores, in_parts
from wnn._basics.types import Bools, Floats, Ints
from wnn._space import kd_cover, kd_nodes, kd_queries, kd_voronoi
from wnn._space.index import (
    ANY_CLASS,
    OTHER_CLASSES,
    Index,
    Nearest,
    Reach,
    ReportFraction,
    Voronoi,
    no_report,
)

# A thread takes this many queries at a time: enough to repay the call, few enough to report often.
_QUERIES_PER_CALL = 16_384
# A smaller batch is shared among the cores too, in parts that still repay starting a thread.
_FEWEST_QUERIES_PER_THREAD = 2_048
# A smaller tree answers such a batch in less time than a thread may wait for a busy core.
_FEWEST_POINTS_TO_SHARE = 2_000
# Where each query asks for several neighbors, a thread finds about this many at a time.
_NEIGHBORS_PER_CALL = 4 * _QUERIES_PER_CALL
# From this many queries, sorting them by place saves more than it costs.
_FEWEST_QUERIES_TO_SORT = 4_096
# A grid of this side numbers its cells in 16 bits, which NumPy sorts in linear time.
_GRID_SIDE = 256

# The first three nodes of every tree that is split at all.
_ROOT = 0
_LEFT_HALF = 1
_RIGHT_HALF = 2


class Tree(Index):
    def __init__(self, points: Floats, codes: Ints, power: float) -> None:
        self.nodes = kd_nodes.build(points, codes, power)
        self.codes = codes

    @cached_property
    def places(self) -> Ints:
        """Where each row lies in tree order."""
        places = np.empty_like(self.nodes.rows)
        places[self.nodes.rows] = np.arange(len(places))
        return places

    def maxima(self, ordered_values: Floats) -> Floats:
        """Each node's largest value, of values that are given in tree order."""
        maxima = np.empty(len(self.nodes.links))
        kd_nodes.node_maxima(self.nodes.links, ordered_values, maxima)
        return maxima

    def nearest(
        self,
        queries: Floats,
        weights: Floats | None = None,
        among: int = ANY_CLASS,
        codes: Ints | None = None,
        report: ReportFraction = no_report,
    ) -> Nearest:
        count = len(queries)
        rows = self.nodes.rows
        ordered = np.ones(len(rows)) if weights is None else weights[rows]
        heaviest = self.maxima(ordered)
        classes = np.zeros(count, np.int64) if codes is None else codes
        found = Nearest(np.empty(count, np.int64), np.empty(count))

        def search(part: slice) -> None:
            task = (queries[part], classes[part], among, found.rows[part], found.distances[part])
            kd_queries.nearest(*self.nodes, ordered, heaviest, *task)

        threads = cores() if len(rows) >= _FEWEST_POINTS_TO_SHARE else 1
        share = max(_FEWEST_QUERIES_PER_THREAD, math.ceil(count / threads))
        in_parts(search, count, min(share, _QUERIES_PER_CALL), report)
        return found

    def nearest_by_place(self, queries: Floats, weights: Floats) -> Nearest:
        """`nearest`, with near queries taken together, since they walk the same nodes."""
        if len(queries) < _FEWEST_QUERIES_TO_SORT:
            return self.nearest(queries, weights)
        order = self._grid_cells(queries).argsort(kind="stable")
        ordered = self.nearest(queries.take(order, axis=0), weights)
        found = Nearest(np.empty_like(ordered.rows), np.empty_like(ordered.distances))
        found.rows[order] = ordered.rows
        found.distances[order] = ordered.distances
        return found

    def _grid_cells(self, queries: Floats) -> NDArray[np.uint16]:
        """Each query's cell in a grid over the first two axes of the tree's box."""
        cells = np.zeros(len(queries), np.uint16)
        for axis, (low, high) in enumerate(self.nodes.boxes[_ROOT].T[:2]):
            shares = (queries[:, axis].clip(low, high) - low) / ((high - low) or 1.0)
            cells = cells * _GRID_SIDE + (shares * (_GRID_SIDE - 1)).astype(np.uint16)
        return cells

    def nearest_few(self, queries: Floats, count: int, weights: Floats | None = None) -> Nearest:
        ordered = self._ones if weights is None else weights[self.nodes.rows]
        heaviest = self._ones if weights is None else self.maxima(ordered)
        found = Nearest(np.empty((len(queries), count), np.int64), np.empty((len(queries), count)))

        def search(part: slice) -> None:
            task = (queries[part], found.rows[part], found.distances[part])
            kd_queries.nearest_few(*self.nodes, ordered, heaviest, *task)

        in_parts(search, len(queries), _NEIGHBORS_PER_CALL // count + 1)
        return found

    @cached_property
    def _ones(self) -> Floats:
        """Unit weights, enough for the points or for the nodes."""
        return np.ones(max(len(self.nodes.rows), len(self.nodes.links)))

    def nearest_enemies(self, report: ReportFraction = no_report) -> Nearest:
        # In tree order, one query after another walks the same nodes, which stay in the cache.
        found = self.nearest(
            self.nodes.points, None, OTHER_CLASSES, self.codes[self.nodes.rows], report
        )
        return Nearest(found.rows[self.places], found.distances[self.places])

    def ball(self, row: int, radius: float) -> Ints:
        found = np.empty(len(self.places), np.int64)
        count = kd_queries.ball(*self.nodes, self.places[row], radius, found)
        return np.sort(found[:count])

    def reach(self, reach: Floats) -> Reach:
        return _TreeReach(self, reach)

    def voronoi(self) -> Voronoi:
        return _TreeVoronoi(self)

    def fullest_balls(
        self, radii: Floats, report: ReportFraction = no_report, copies: Ints | None = None
    ) -> Iterator[tuple[int, Ints]]:
        return kd_cover.fullest_balls(self.nodes, radii, report, copies)


class _TreeVoronoi(Voronoi):
    def __init__(self, tree: Tree) -> None:
        super().__init__(tree.nodes.rows)
        self._tree = tree
        self._longest = np.full(len(tree.nodes.links), np.inf)
        self._helper = ThreadPoolExecutor(1)  # Its thread ends when this object goes.

    def _offer(self, sites: Ints, positions: Ints | None = None) -> None:
        tree = self._tree
        offered = (tree.nodes.points[tree.places[sites]], sites, tree.codes[sites])
        record = (self._longest, self.nearest, self.owners, self.to_owners)

        def claim(top: int) -> None:
            kd_voronoi.claim(tree.nodes, top, *offered, *record)

        if len(self.rows) <= _QUERIES_PER_CALL or cores() == 1:
            return claim(_ROOT)
        other_half = self._helper.submit(claim, _RIGHT_HALF)  # The halves share no points.
        claim(_LEFT_HALF)
        return other_half.result()


class _TreeReach(Reach):
    def __init__(self, tree: Tree, reach: Floats) -> None:
        longest = tree.maxima(reach[tree.nodes.rows])
        self._state = (*tree.nodes, tree.places, reach, longest)
        self._all = np.ones(len(reach), bool)
        self._found = np.empty(len(reach), np.int64)
        self._distances = np.empty(len(reach))

    def sweep(
        self, candidates: Ints, wanted: Bools | None = None
    ) -> Iterator[tuple[int, Ints, Floats]]:
        state = (*self._state, candidates, self._all if wanted is None else wanted)
        found = self._found
        distances = self._distances
        position = -1
        while True:
            position, count = kd_queries.next_reaching(*state, position + 1, found, distances)
            if not count:
                return
            yield int(candidates[position]), found[:count], distances[:count]
