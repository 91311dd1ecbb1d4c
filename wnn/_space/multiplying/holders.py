"""Tables of holders, in which the bit in row i and column j says that ball j holds point i."""

from collections.abc import Callable

import numpy as np

from wnn._basics.cores import in_parts, one_blas_thread
from wnn._basics.types import Floats, Ints
from wnn._space.multiplying.bounds import Bounds
from wnn._space.multiplying.lanes import LANES
from wnn._space.multiplying.tiles import STRIP_COLUMNS, Tiles, Words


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
        """Fill each table, for its points and the centres of its balls."""
        strips = [
            (table, points, centres[start : start + STRIP_COLUMNS], start // LANES)
            for table, points, centres in orders
            for start in range(0, len(centres), STRIP_COLUMNS)
        ]

        def fill_strips(jobs: slice) -> None:
            for strip in strips[jobs]:
                self._fill_strip(*strip)

        with one_blas_thread():
            in_parts(fill_strips, len(strips), 1, report)

    def _fill_strip(self, table: Words, points: Ints, centres: Ints, first_word: int) -> None:
        limits = self._maybe[centres], self._surely[centres]
        for rows, columns in self._tiles.mark(points, centres, *limits, table, first_word):
            balls = centres[columns]
            outside = self._bounds.distances(points[rows], balls) >= self._radii[balls]
            words, bits = np.divmod(columns[outside], LANES)
            places = rows[outside] * table.shape[1] + first_word + words
            np.subtract.at(table.ravel(), places, (1 << bits).astype(np.uint32))
