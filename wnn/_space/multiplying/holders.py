"""Tables of holders, in which the bit in row i and column j says that ball j holds point i."""

from collections.abc import Callable

import numpy as np

from wnn._basics.cores import in_parts, one_blas_thread
from wnn._basics.types import Floats, Ints
from wnn._space.multiplying.bounds import Bounds
from wnn._space.multiplying.lanes import LANES
from wnn._space.multiplying.tiles import STRIP_COLUMNS, CompiledTiles, Tiles, Words


class Holders:
    """The balls of these `radii`, one for each position."""

    def __init__(self, bounds: Bounds, tiles: Tiles, radii: Floats) -> None:
        self._bounds = bounds
        self._tiles = tiles
        self._radii = radii
        squares = (radii / bounds.unit) ** 2
        # A ball may hold a point whose bound is under the first limit, and does under the second.
        self._maybe = bounds.above(squares)
        self._surely = (squares - bounds.doubt(squares)).astype(self._maybe.dtype)

    def fill(
        self,
        orders: list[tuple[Words, Ints, Ints]],
        report: Callable[[float], None] = lambda _: None,
    ) -> None:
        """Fill each table of zeros, for its points and the centres of its balls."""
        strips = [
            (table, points, centres, start)
            for table, points, centres in orders
            for start in range(0, len(centres), STRIP_COLUMNS)
        ]

        def fill_strips(jobs: slice) -> None:
            for strip in strips[jobs]:
                self._fill_strip(*strip)

        with one_blas_thread():
            in_parts(fill_strips, len(strips), 1, report)

    def _fill_strip(self, table: Words, points: Ints, centres: Ints, start: int) -> None:
        strip = centres[start : start + STRIP_COLUMNS]
        first_word = start // LANES
        if points is centres and isinstance(self._tiles, CompiledTiles):
            # Each pair is multiplied once: earlier strips fill in this one's earlier rows.
            table, points = table[start:], points[start:]
            limits = self._maybe[points], self._surely[points]
            doubts = self._tiles.mark_both_ways(points, len(strip), *limits, table, first_word)
            first_mirrored = len(strip)
        else:
            limits = self._maybe[strip], self._surely[strip]
            doubts = self._tiles.mark(points, strip, *limits, table, first_word)
            first_mirrored = len(points)
        for rows, columns in doubts:
            distances = self._bounds.distances(points[rows], strip[columns])
            outside = distances >= self._radii[strip[columns]]
            _clear(table, rows[outside], start + columns[outside])
            outside = (rows >= first_mirrored) & (distances >= self._radii[points[rows]])
            _clear(table, columns[outside], start + rows[outside])


def _clear(table: Words, rows: Ints, columns: Ints) -> None:
    """Clear these distinct bits. Subtracting is far quicker here than `np.bitwise_and.at`."""
    words, bits = np.divmod(columns, LANES)
    places = rows * table.shape[1] + words
    flat = table.ravel()
    np.subtract.at(flat, places, flat[places] & (1 << bits).astype(np.uint32))
