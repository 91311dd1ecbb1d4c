"""Euclidean nearest enemies and balls from matrix products.

A product gives lower bounds on squared distances (`bounds`), a tile at a time (`tiles`). Only the
pairs that the bounds leave in doubt are measured, so the answers are those of a scan. NumPy does
the work until compiled loops (`kernels`) repay the wait for them.

Nearest enemies need only the pairs of unlike labels. A first pass notes each point's least bound
in each tile. A second pass returns to the tiles that may hold its nearest enemy, and measures.

Balls need only the pairs of like labels, for which each class gets a table of bits (`holders`).
"""

import math
from collections.abc import Iterator
from itertools import chain, pairwise

import numpy as np

from wnn._basics.cores import in_parts, one_blas_thread
from wnn._basics.types import Floats, Ints
from wnn._space.bit_reach import BitReach
from wnn._space.index import Nearest, Reach, ReportFraction, no_report
from wnn._space.multiplying import kernels
from wnn._space.multiplying.bounds import Bounds
from wnn._space.multiplying.cover import Ball, compiled_cover, cover
from wnn._space.multiplying.enemies import EnemyRecord
from wnn._space.multiplying.holders import Holders
from wnn._space.multiplying.lanes import teach_numba
from wnn._space.multiplying.tiles import STRIP_COLUMNS, CompiledTiles, Tiles, word_count

# The tables of holders may take this many bits together, which is 640 MiB.
MOST_BITS = 5 * 2**30
# A tile of about this many entries stays in the processor's cache while it is reduced.
_TILE_ENTRIES = 2**18
# A tile of enemies has at least this many points on a side, since small products are slow.
_LEAST_TILE = 512
# There are at most this many tiles on a side, since each point stores a bound for each.
_MOST_TILES = 96
# This share of a squared distance covers the distances that tie with it.
_TIE_SHARE = 4e-9
# With more features than this, BLAS multiplies quicker than the kernels.
_MOST_COMPILED_FEATURES = 200
# The kernels save about this long for each entry of the whole matrix of distances.
_SECONDS_SAVED_PER_PAIR = 6e-10
# A method that uses the products loads or compiles this many kernels.
_KERNELS = 3


class Products:
    """The points are sorted by class here, and `_rows` leads from a position back to its row."""

    def __init__(self, points: Floats, codes: Ints) -> None:
        self._rows = np.argsort(codes, kind="stable")
        codes = codes[self._rows]
        edges = np.flatnonzero(np.diff(codes, prepend=-1, append=-1)).tolist()
        self._classes = [slice(*pair) for pair in pairwise(edges)]
        with one_blas_thread():
            self._bounds = Bounds(points, self._rows)
        n, width = points.shape
        self._compiled = (
            self._bounds.left.dtype == np.float32
            and width <= _MOST_COMPILED_FEATURES
            and kernels.least_bounds.pays(n * n * _SECONDS_SAVED_PER_PAIR, kernels=_KERNELS)
        )
        if self._compiled:
            teach_numba()
        tiles = CompiledTiles if self._compiled else Tiles
        self._tiles = tiles(self._bounds, codes, _TILE_ENTRIES)

    def nearest_enemies(self, report: ReportFraction = no_report) -> Nearest:
        n = len(self._rows)
        side = max(_LEAST_TILE, n // _MOST_TILES + 1)
        # Per tile and point, a bound on the point's enemies in that tile.
        floors = np.empty((math.ceil(n / side), n), self._bounds.left.dtype)
        record = EnemyRecord(n)

        def sweep(part: slice) -> None:
            """The first pass: fill in `floors`, taking each pair once."""
            at = part.start // side
            floors[at, part.start :], floors[at:, part] = self._tiles.least(part, side)

        def settle(part: slice) -> None:
            """The second pass: measure the pairs whose bound is under the point's ceiling."""
            others = np.arange(part.start, part.stop)
            asking = np.flatnonzero(floors[part.start // side] < ceilings)
            for start in range(0, len(asking), STRIP_COLUMNS):
                some = asking[start : start + STRIP_COLUMNS]
                for rows, columns in self._tiles.enemies_under(others, some, ceilings[some]):
                    enemies, points = others[rows], some[columns]
                    distances = self._bounds.distances(enemies, points)
                    record.offer(self._rows[points], self._rows[enemies], distances)

        with one_blas_thread():
            in_parts(sweep, n, side, report)
            least = floors.min(axis=0).astype(float)
            squares = np.abs(least)
            margins = self._bounds.doubt(squares) + _TIE_SHARE * squares
            ceilings = self._bounds.above(least + margins)
            in_parts(settle, n, side)
            if record.unsure.any():
                ceilings[~record.unsure[self._rows]] = -np.inf
                in_parts(settle, n, side)
        return Nearest(record.rows, record.radii)

    def _holders(self, radii: Floats) -> Holders:
        return Holders(self._bounds, self._tiles, radii[self._rows])

    def fullest_balls(
        self, radii: Floats, report: ReportFraction = no_report, copies: Ints | None = None
    ) -> Iterator[tuple[int, Ints]]:
        members = [np.arange(part.start, part.stop) for part in self._classes]
        tables = [np.zeros((len(each), word_count(len(each))), np.uint32) for each in members]
        self._holders(radii).fill(list(zip(tables, members, members, strict=True)), report)
        covers: list[list[Ball]] = [[] for _ in tables]
        cover_class = compiled_cover if self._compiled else cover

        def cover_classes(jobs: slice) -> None:
            for at in range(jobs.start, jobs.stop):
                covers[at] = cover_class(tables[at], self._rows[members[at]], copies)

        # NumPy's many small calls would only wait for each other in threads.
        in_parts(cover_classes, len(tables), 1 if self._compiled else len(tables))
        done = 0
        # A ball covers only its own class, and each class lists its fullest balls first. So
        # sorting the classes' covers together gives the greedy order of the whole sample.
        for _, centre, covered in sorted(chain.from_iterable(covers)):
            done += len(covered)
            report(done / len(self._rows))
            yield centre, covered

    def friendly_reach(self, reach: Floats) -> Reach:
        return BitReach(self._holders(reach), self._rows, self._classes, reach, self._compiled)


def compile_kernels() -> None:
    """Run each of the products' loops once, as an installer does, so that they are on disk."""
    kernels.least_bounds.pays(math.inf)
    points = np.random.default_rng(0).normal(size=(1000, 8))
    products = Products(points, (points[:, 0] > 0).astype(np.int64))
    radii = products.nearest_enemies().distances / 2
    list(products.fullest_balls(radii))
    list(products.friendly_reach(radii).sweep(np.arange(len(points))))
