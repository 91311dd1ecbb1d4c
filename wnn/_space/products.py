"""Euclidean nearest enemies and balls from matrix products, in NumPy alone.

The product. A squared distance is |a|² + |b|² − 2ab. So with a point a written as the row
(a, |a|², 1) and a point b as the column (−2b, 1, |b|²), one matrix product gives a whole tile of
squared distances. That is quick, above all in single precision, but it rounds badly. The squared
lengths are therefore lowered by more than the rounding can add, which makes each entry a lower
bound, and `_doubt` says how far below the truth it may lie. Only the few pairs that the bounds
leave in doubt are measured directly, so the answers are those of a scan.

Nearest enemies need only the pairs of unlike labels. A first pass notes each point's least bound
in each tile. A second pass returns to the tiles that may hold its nearest enemy, and measures.

Balls need only the pairs of like labels. Each class gets a table of bits, called its holders: the
bit in row i and column j says that the ball around point j holds point i. Eight columns are packed
into a byte, with the first in the highest bit, as `np.packbits` does. So column j is in byte
j // 8, under the mask `_BIT_MASKS[j % 8]`. Between rows of bits, `a & b` is the columns that are
in both, and `a ^ b` is those in which they differ.
"""

import heapq
import math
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

_BITS_PER_BYTE = 8
_BIT_MASKS = np.packbits(np.eye(_BITS_PER_BYTE, dtype=bool))  # 128, 64, ..., 1

# The tables of holders may take this many bits together, which is 640 MiB.
MOST_BITS = 5 * 2**30
# A tile of about this many entries stays in the processor's cache while it is reduced.
_TILE_ENTRIES = 2**18
# A tile of enemies has at least this many points on a side, since small products are slow.
_LEAST_TILE = 512
# There are at most this many tiles on a side, since each point stores a bound for each.
_MOST_TILES = 96
# A thread fills this many columns of holders at a time. It must be a whole number of bytes.
_STRIP_COLUMNS = 2048
# With many features a tile grows up to this many rows, so that its product stays efficient.
_TALL_TILE_ROWS = 1024
# Temporary arrays are cut into blocks as if their rows were this many times as long, to stay small.
_BLOCK_DIVISOR = 8
# Bits are summed in a byte, which can count this many rows.
_ROWS_PER_SUM = 255

# The mean of about this many points is near enough to the centre.
_POINTS_FOR_CENTRE = 1000
# The precision is chosen by how near this many probes lie to their neighbors...
_PROBES = 24
# ...among about this many points...
_POINTS_PROBED = 2000
# ...taking the neighbor of this rank, so that a few repeated rows do not decide it.
_PROBED_RANK = 4
# That squared distance must exceed this share of the squared length, for each rounding.
_SINGLE_PRECISION_SHARE = 1e-5

# An entry is rounded once for each feature, and at most this many times besides.
_EXTRA_ROUNDINGS = 8
# A bound lies below the truth by at most this many slacks, with both points' lengths allowed for.
_SLACKS_OF_DOUBT = 10
# This share of a squared distance covers the distances that tie with it.
_TIE_SHARE = 4e-9
# This share of a squared radius covers its rounding to single precision.
_RADIUS_ROUNDING = 1e-6
# Squares this small may underflow in single precision, so bounds leave this much room.
_UNDERFLOW = 1e-30
_UNDERFLOW_DOUBT = 1e-29


class Products:
    """The points are sorted by class here, and `_rows` leads from a position back to its row."""

    def __init__(self, points: Floats, codes: Ints) -> None:
        self._points = points
        self._rows = np.argsort(codes, kind="stable")
        self._codes = codes[self._rows]
        edges = np.flatnonzero(np.diff(self._codes, prepend=-1, append=-1)).tolist()
        self._classes = [slice(*pair) for pair in pairwise(edges)]
        n, width = points.shape
        # Centred and scaled points have short lengths, which round less and cannot overflow.
        centre = points[:: n // _POINTS_FOR_CENTRE + 1].mean(axis=0)
        self._unit = max(points.max() - centre.min(), centre.max() - points.min()) or 1.0
        kind = np.float32 if self._suits_single_precision(centre) else np.float64
        # The product is out by less than this share of the two squared lengths.
        self._slack = float((width + _EXTRA_ROUNDINGS) * np.finfo(kind).eps)
        left: NDArray[Any] = np.empty((n, width + 2), kind)
        self._left = left
        for part in blocks(n, _BLOCK_DIVISOR * width):
            left[part, :width] = (points[self._rows[part]] - centre) / self._unit
        self._norms = np.einsum("ij,ij->i", left[:, :width], left[:, :width]).astype(float)
        left[:, -2] = self._norms * (1 - 2 * self._slack) - _UNDERFLOW
        left[:, -1] = 1

    def _suits_single_precision(self, centre: Floats) -> bool:
        """Single precision fails where neighbors are far nearer to each other than the centre."""
        some = (self._points[:: len(self._points) // _POINTS_PROBED + 1] - centre) / self._unit
        norms = np.einsum("ij,ij->i", some, some)
        probes = slice(None, None, len(some) // _PROBES + 1)
        squares = norms[probes, None] + norms - 2 * some[probes] @ some.T
        rank = min(_PROBED_RANK, len(some) - 1)
        nearest = np.partition(squares, rank, axis=1)[:, rank]
        needed = _SINGLE_PRECISION_SHARE * (some.shape[1] + _EXTRA_ROUNDINGS) * norms[probes]
        return bool(np.median(nearest - needed) > 0)

    def _right(self, part: slice) -> Any:
        """With these as columns, a product gives |a|² + |b|² − 2ab, less the slack."""
        right = -2 * self._left[part]
        right[:, -2] = 1
        right[:, -1] = self._left[part, -2]
        return right.T

    def _distances(self, first: Ints, second: Ints) -> Floats:
        """The true distances between pairs of positions."""
        found = np.empty(len(first))
        for part in blocks(len(first), _BLOCK_DIVISOR * self._points.shape[1]):
            vectors = self._points[self._rows[first[part]]] - self._points[self._rows[second[part]]]
            found[part] = np.einsum("ij,ij->i", vectors, vectors)
        return np.sqrt(found)

    def nearest_enemies(self, report: ReportFraction = no_report) -> Nearest:
        n = len(self._rows)
        codes = self._codes
        side = max(_LEAST_TILE, n // _MOST_TILES + 1)
        # Per tile and point, a bound on the point's enemies in that tile.
        floors = np.full((math.ceil(n / side), n), np.inf, self._left.dtype)
        found: list[tuple[Ints, Ints, Floats]] = []

        def bounds(rows: Any, part: slice, right: Any) -> Any:
            """A tile of bounds, in which pairs of friends are infinitely far apart."""
            tile = self._left[rows] @ right
            own, other = codes[rows], codes[part]
            if own[0] <= other[-1] and other[0] <= own[-1]:
                shared = slice(*np.searchsorted(own, [other[0], other[-1] + 1]))
                tile[shared][own[shared, None] == other] = np.inf
            return tile

        def sweep(part: slice) -> None:
            """The first pass: fill in `floors`."""
            right = self._right(part)
            for start in range(part.start, n, side):  # Each pair once.
                rows = slice(start, min(n, start + side))
                if codes[part.start] != codes[rows.stop - 1]:
                    tile = bounds(rows, part, right)
                    floors[part.start // side, rows] = tile.min(axis=1)
                    floors[start // side, part] = tile.min(axis=0)

        def settle(part: slice) -> None:
            """The second pass: measure the pairs whose bound is under the point's ceiling."""
            asking = np.flatnonzero(floors[part.start // side] <= ceilings)
            right = self._right(part)
            for some in blocks(len(asking), _BLOCK_DIVISOR * side):
                rows = asking[some]
                near = np.flatnonzero(bounds(rows, part, right) <= ceilings[rows, None])
                first = rows[near // right.shape[1]]
                second = near % right.shape[1] + part.start
                found.append((first, second, self._distances(first, second)))

        with one_blas_thread():
            in_parts(sweep, n, side, report)
            # Ceilings must be finite, or the infinite bounds of friends would pass under them.
            least = np.minimum(floors.min(axis=0), np.finfo(np.float32).max / 2)
            ceilings = (least + self._doubt(np.abs(least))).astype(floors.dtype)
            in_parts(settle, n, side)
        first, second, distances = map(np.concatenate, zip(*found, strict=True))
        rows = self._rows[first]
        radii = np.full(n, np.inf)
        enemies = np.full(n, n)
        np.minimum.at(radii, rows, distances)
        tied = distances * SHRINK <= radii[rows]
        np.minimum.at(enemies, rows[tied], self._rows[second[tied]])
        return Nearest(enemies, radii)

    def _doubt(self, squares: Floats) -> Floats:
        """Per point, how far below the truth a bound may lie, at about this squared distance."""
        rounding = _SLACKS_OF_DOUBT * self._slack * (self._norms + squares)
        return np.asarray(rounding + _TIE_SHARE * squares + _UNDERFLOW_DOUBT)

    def _holders(self, radii: Floats, report: ReportFraction) -> list[Bits]:
        """Per class, a row of bits for each point: the friends whose ball holds it."""
        radii = radii[self._rows]
        squares = (radii / self._unit) ** 2
        # A ball may hold a point whose bound is under the first limit, and does under the second.
        maybe = (squares * (1 + _RADIUS_ROUNDING) + _UNDERFLOW).astype(self._left.dtype)
        surely = (squares - self._doubt(squares)).astype(self._left.dtype)
        sizes = [part.stop - part.start for part in self._classes]
        tables = [np.empty((size, math.ceil(size / _BITS_PER_BYTE)), np.uint8) for size in sizes]
        strips = [
            (at, start) for at, size in enumerate(sizes) for start in range(0, size, _STRIP_COLUMNS)
        ]

        def fill(jobs: slice) -> None:
            for at, start in strips[jobs]:
                first = self._classes[at].start
                size = sizes[at]
                centres = slice(first + start, first + min(size, start + _STRIP_COLUMNS))
                right = self._right(centres)
                height = max(_TILE_ENTRIES // right.shape[1], min(_TALL_TILE_ROWS, right.shape[0]))
                strip = tables[at][:, start // _BITS_PER_BYTE :]
                for top in range(0, size, height):
                    tile = self._left[first + top : first + min(size, top + height)] @ right
                    bits = np.packbits(tile < maybe[centres], axis=1)
                    doubts = bits ^ np.packbits(tile < surely[centres], axis=1)
                    if doubts.any():
                        self._settle_doubts(bits, doubts, first + top, centres.start, radii)
                    strip[top : top + height, : bits.shape[1]] = bits

        with one_blas_thread():
            in_parts(fill, len(strips), 1, report)
        return tables

    def _settle_doubts(
        self, bits: Bits, doubts: Bits, first_point: int, first_ball: int, radii: Floats
    ) -> None:
        """Measure a tile's pairs in doubt, and clear the bits of points outside their balls."""
        rows, byte_columns = np.divmod(np.flatnonzero(doubts), doubts.shape[1])
        pairs, offsets = np.nonzero(np.unpackbits(doubts[rows, byte_columns, None], axis=1))
        rows, byte_columns = rows[pairs], byte_columns[pairs]
        balls = first_ball + _BITS_PER_BYTE * byte_columns + offsets
        outside = self._distances(first_point + rows, balls) >= radii[balls]
        np.bitwise_xor.at(
            bits, (rows[outside], byte_columns[outside]), _BIT_MASKS[offsets[outside]]
        )

    def fullest_balls(
        self, radii: Floats, report: ReportFraction = no_report, copies: Ints | None = None
    ) -> Iterator[tuple[int, Ints]]:
        tables = zip(self._holders(radii, report), self._classes, strict=True)
        covers = [_cover(holders, self._rows[part], copies) for holders, part in tables]
        done = 0
        # A ball covers only its own class, and each class yields its fullest balls first. So
        # merging the classes' covers by size gives the greedy order of the whole sample.
        for _, centre, covered in heapq.merge(*covers, key=lambda ball: (-ball[0], ball[1])):
            done += len(covered)
            report(done / len(self._rows))
            yield centre, covered

    def friendly_reach(self, reach: Floats) -> Reach:
        members = [self._rows[part] for part in self._classes]
        return _BitReach(self._holders(reach, no_report), members, reach)


def _cover(holders: Bits, rows: Ints, copies: Ints | None) -> Iterator[tuple[int, int, Ints]]:
    """The greedy cover of one class: each ball's fullness, centre and newly covered rows."""

    def tally(points: Any) -> Any:
        """How many of these points each ball holds."""
        held = np.unpackbits(holders[points], axis=1, count=len(rows))
        if copies is None:
            return held.sum(axis=0, dtype=np.uint8)
        return np.einsum("i,ij->j", copies[rows[points]], held)

    counts = np.zeros(len(rows), np.int32)
    uncovered = np.arange(len(rows))
    for start in range(0, len(rows), _ROWS_PER_SUM):
        counts += tally(slice(start, start + _ROWS_PER_SUM))
    while len(uncovered):
        centre = int(counts.argmax())
        fullness = int(counts[centre])
        byte_column, offset = divmod(centre, _BITS_PER_BYTE)
        inside = (holders[:, byte_column][uncovered] & _BIT_MASKS[offset]) != 0
        covered = uncovered[inside]
        uncovered = uncovered[~inside]
        for start in range(0, len(covered), _ROWS_PER_SUM):
            counts -= tally(covered[start : start + _ROWS_PER_SUM])
        yield fullness, int(rows[centre]), rows[covered]


class _BitReach(Reach):
    """For a caller who sets each reach to 0 once it is reached, and needs no distances.

    A row of bits is held as one Python integer, so that a single `&` compares a whole class.
    """

    def __init__(self, holders: list[Bits], members: list[Ints], reach: Floats) -> None:
        self._holders, self._members = holders, members
        self._empty_balls = [
            int.from_bytes(np.packbits(reach[rows] > 0).tobytes()) for rows in members
        ]
        places = np.empty((len(reach), 2), np.int64)
        for at, rows in enumerate(members):
            places[rows, 0] = at
            places[rows, 1] = np.arange(len(rows))
        self._classes, self._places = places.T.tolist()

    def sweep(
        self, candidates: Ints, wanted: Bools | None = None
    ) -> Iterator[tuple[int, Ints, Floats]]:
        for candidate in candidates.tolist():
            if wanted is None or wanted[candidate]:
                at = self._classes[candidate]
                row = self._holders[at][self._places[candidate]]
                reached = int.from_bytes(row.tobytes()) & self._empty_balls[at]
                if reached:
                    self._empty_balls[at] ^= reached  # These balls are empty no longer.
                    bits = np.unpackbits(np.frombuffer(reached.to_bytes(len(row)), np.uint8))
                    yield candidate, self._members[at][bits.view(bool).nonzero()[0]], np.empty(0)
