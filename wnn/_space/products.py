"""Euclidean nearest enemies and balls from matrix products, in NumPy alone.

Enemies need only the pairs of unlike labels, and balls only those of like labels. A product, in
single precision where that will do, gives a tile of lower bounds on squared distances, which is
reduced while it is in the cache. Only the few pairs that a bound leaves in doubt are measured.
"""

import heapq
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wnn._basics.cores import in_parts, one_blas_thread
from wnn._basics.ties import SHRINK
from wnn._basics.types import Bools, Floats, Ints
from wnn._metrics.minkowski import blocks
from wnn._space.index import Nearest, Reach, ReportFraction, no_report

Bits = NDArray[np.uint8]

MOST_BITS = 5 << 30
_TILE_ENTRIES, _LEAST_TILE, _MOST_TILES = 1 << 18, 512, 96
_PROBES = 24
# A byte can count this many rows.
_ROWS_PER_SUM = 255


class Products:
    """Points stand class by class here. `_rows` leads back to their rows."""

    def __init__(self, points: Floats, codes: Ints) -> None:
        self._points, self._rows = points, np.argsort(codes, kind="stable")
        self._codes = codes[self._rows]
        edges = np.flatnonzero(np.diff(self._codes, prepend=-1, append=-1)).tolist()
        self._classes = [slice(*pair) for pair in pairwise(edges)]
        n, width = points.shape
        centre = points[:: n // 1000 + 1].mean(axis=0)
        self._unit = max(points.max() - centre.min(), centre.max() - points.min()) or 1.0
        kind = np.float32 if self._suits_single_precision(centre) else np.float64
        # The product is out by less than this share of the two squared lengths.
        self._slack = float((width + 8) * np.finfo(kind).eps)
        left: NDArray[Any] = np.empty((n, width + 2), kind)
        self._left = left
        for part in blocks(n, 8 * width):
            left[part, :width] = (points[self._rows[part]] - centre) / self._unit
        self._norms = np.einsum("ij,ij->i", left[:, :width], left[:, :width]).astype(float)
        left[:, -2], left[:, -1] = self._norms * (1 - 2 * self._slack) - 1e-30, 1

    def _suits_single_precision(self, centre: Floats) -> bool:
        """Not where neighbors are far nearer to each other than to the centre."""
        some = (self._points[:: len(self._points) // 2000 + 1] - centre) / self._unit
        norms = np.einsum("ij,ij->i", some, some)
        probes = slice(None, None, len(some) // _PROBES + 1)
        squares = norms[probes, None] + norms - 2 * some[probes] @ some.T
        nearest = np.partition(squares, min(4, len(some) - 1), axis=1)[:, min(4, len(some) - 1)]
        return bool(np.median(nearest - 1e-5 * (some.shape[1] + 8) * norms[probes]) > 0)

    def _right(self, part: slice) -> Any:
        """With these as columns, a product gives |a|² + |b|² − 2ab, less the slack."""
        right = -2 * self._left[part]
        right[:, -2], right[:, -1] = 1, self._left[part, -2]
        return right.T

    def _distances(self, first: Ints, second: Ints) -> Floats:
        found = np.empty(len(first))
        for part in blocks(len(first), 8 * self._points.shape[1]):
            gaps = self._points[self._rows[first[part]]] - self._points[self._rows[second[part]]]
            found[part] = np.einsum("ij,ij->i", gaps, gaps)
        return np.sqrt(found)

    def nearest_enemies(self, report: ReportFraction = no_report) -> Nearest:
        n, codes = len(self._rows), self._codes
        side = max(_LEAST_TILE, n // _MOST_TILES + 1)
        # Per tile and point, a bound on the point's enemies in that tile.
        floors = np.full((-(-n // side), n), np.inf, self._left.dtype)
        found: list[tuple[Ints, Ints, Floats]] = []

        def bounds(rows: Any, part: slice, right: Any) -> Any:
            tile = self._left[rows] @ right
            own, other = codes[rows], codes[part]
            if own[0] <= other[-1] and other[0] <= own[-1]:
                shared = slice(*np.searchsorted(own, [other[0], other[-1] + 1]))
                tile[shared][own[shared, None] == other] = np.inf
            return tile

        def sweep(part: slice) -> None:
            right = self._right(part)
            for start in range(part.start, n, side):  # Each pair once.
                rows = slice(start, min(n, start + side))
                if codes[part.start] != codes[rows.stop - 1]:
                    tile = bounds(rows, part, right)
                    floors[part.start // side, rows] = tile.min(axis=1)
                    floors[start // side, part] = tile.min(axis=0)

        def settle(part: slice) -> None:
            asking = np.flatnonzero(floors[part.start // side] <= ceilings)
            right = self._right(part)
            for some in blocks(len(asking), 8 * side):
                rows = asking[some]
                near = np.flatnonzero(bounds(rows, part, right) <= ceilings[rows, None])
                first, second = rows[near // right.shape[1]], near % right.shape[1] + part.start
                found.append((first, second, self._distances(first, second)))

        with one_blas_thread():
            in_parts(sweep, n, side, report)
            least = np.minimum(floors.min(axis=0), np.finfo(np.float32).max / 2)
            ceilings = (least + self._doubt(np.abs(least))).astype(floors.dtype)
            in_parts(settle, n, side)
        first, second, distances = map(np.concatenate, zip(*found, strict=True))
        rows, radii, enemies = self._rows[first], np.full(n, np.inf), np.full(n, n)
        np.minimum.at(radii, rows, distances)
        tied = distances * SHRINK <= radii[rows]
        np.minimum.at(enemies, rows[tied], self._rows[second[tied]])
        return Nearest(enemies, radii)

    def _doubt(self, squares: Floats) -> Floats:
        """Per point, how far below the truth a bound may lie, at about this squared distance."""
        return np.asarray(10 * self._slack * (self._norms + squares) + 4e-9 * squares + 1e-29)

    def _holders(self, radii: Floats, report: ReportFraction) -> list[Bits]:
        """Per class, a row of bits for each point: the friends whose ball holds it."""
        radii = radii[self._rows]
        squares = (radii / self._unit) ** 2
        limits = (squares * (1 + 1e-6) + 1e-30, squares - self._doubt(squares))
        maybe, surely = (limit.astype(self._left.dtype) for limit in limits)
        sizes = [part.stop - part.start for part in self._classes]
        tables = [np.empty((size, -(-size // 8)), np.uint8) for size in sizes]
        strips = [(at, start) for at, size in enumerate(sizes) for start in range(0, size, 2048)]

        def fill(jobs: slice) -> None:
            for at, start in strips[jobs]:
                first, size = self._classes[at].start, sizes[at]
                centres = slice(first + start, first + min(size, start + 2048))
                right = self._right(centres)
                height = max(_TILE_ENTRIES // right.shape[1], min(1024, right.shape[0]))
                for top in range(0, size, height):
                    tile = self._left[first + top : first + min(size, top + height)] @ right
                    bits = np.packbits(tile < maybe[centres], axis=1)
                    doubts = bits ^ np.packbits(tile < surely[centres], axis=1)
                    if doubts.any():
                        rows, places = np.divmod(np.flatnonzero(doubts), doubts.shape[1])
                        pairs, offsets = np.nonzero(
                            np.unpackbits(doubts[rows, places, None], axis=1)
                        )
                        rows, places = rows[pairs], places[pairs]
                        balls = centres.start + 8 * places + offsets
                        out = self._distances(first + top + rows, balls) >= radii[balls]
                        masks = (128 >> offsets[out]).astype(np.uint8)
                        np.bitwise_xor.at(bits, (rows[out], places[out]), masks)
                    tables[at][top : top + height, start // 8 :][:, : bits.shape[1]] = bits

        with one_blas_thread():
            in_parts(fill, len(strips), 1, report)
        return tables

    def fullest_balls(
        self, radii: Floats, report: ReportFraction = no_report
    ) -> Iterator[tuple[int, Ints]]:
        tables = zip(self._holders(radii, report), self._classes, strict=True)
        covers, done = [_cover(holders, self._rows[part]) for holders, part in tables], 0
        # Classes cover themselves, each in falling order, so their orders only need merging.
        for centre, covered in heapq.merge(*covers, key=lambda ball: (-len(ball[1]), ball[0])):
            done += len(covered)
            report(done / len(self._rows))
            yield centre, covered

    def friendly_reach(self, reach: Floats) -> Reach:
        members = [self._rows[part] for part in self._classes]
        return _BitReach(self._holders(reach, no_report), members, reach)


def _cover(holders: Bits, rows: Ints) -> Iterator[tuple[int, Ints]]:
    def tally(points: Any) -> Any:
        return np.unpackbits(holders[points], axis=1, count=len(rows)).sum(axis=0, dtype=np.uint8)

    counts, uncovered = np.zeros(len(rows), np.int32), np.arange(len(rows))
    for start in range(0, len(rows), _ROWS_PER_SUM):
        counts += tally(slice(start, start + _ROWS_PER_SUM))
    while len(uncovered):
        centre = int(counts.argmax())
        inside = holders[:, centre >> 3][uncovered] & (128 >> (centre & 7)) != 0
        covered, uncovered = uncovered[inside], uncovered[~inside]
        for start in range(0, len(covered), _ROWS_PER_SUM):
            counts -= tally(covered[start : start + _ROWS_PER_SUM])
        yield int(rows[centre]), rows[covered]


class _BitReach(Reach):
    """For a caller who sets each reach to 0 once it is met, and needs no distances."""

    def __init__(self, holders: list[Bits], members: list[Ints], reach: Floats) -> None:
        self._holders, self._members = holders, members
        self._unmet = [int.from_bytes(np.packbits(reach[rows] > 0).tobytes()) for rows in members]
        places = np.empty((len(reach), 2), np.int64)
        for at, rows in enumerate(members):
            places[rows, 0], places[rows, 1] = at, np.arange(len(rows))
        self._classes, self._places = places.T.tolist()

    def sweep(
        self, candidates: Ints, wanted: Bools | None = None
    ) -> Iterator[tuple[int, Ints, Floats]]:
        for candidate in candidates.tolist():
            if wanted is None or wanted[candidate]:
                at = self._classes[candidate]
                row = self._holders[at][self._places[candidate]]
                if met := int.from_bytes(row.tobytes()) & self._unmet[at]:
                    self._unmet[at] ^= met
                    bits = np.unpackbits(np.frombuffer(met.to_bytes(len(row)), np.uint8))
                    yield candidate, self._members[at][bits.view(bool).nonzero()[0]], np.empty(0)
