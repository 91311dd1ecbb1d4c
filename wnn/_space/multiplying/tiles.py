"""The two things that are done with a tile of bounds: taking its least, and marking it in bits.

Column j of a table of bits is bit j % 32 of word j // 32, counted from the lowest.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wnn._basics.types import Ints
from wnn._space.multiplying import kernels
from wnn._space.multiplying.bounds import Bounds
from wnn._space.multiplying.lanes import LANES

Words = NDArray[np.uint32]
# Batches of pairs, each as its row and its column within a tile.
Pairs = Iterator[tuple[Ints, Ints]]

# A thread marks this many columns at a time. It must be a whole number of words.
STRIP_COLUMNS = 1024
# With many features a tile grows up to this many rows, so that its product stays efficient.
_TALL_TILE_ROWS = 1024
# Doubts are handed over this many words at a time, so that their pairs take little memory.
_WORDS_PER_BATCH = 2**13
# Lanes load quickest from addresses that are a multiple of this many bytes.
_CACHE_LINE = 64
_NO_LIMITS = np.empty(0, np.float32)


def word_count(columns: int) -> int:
    return math.ceil(columns / LANES)


def pack(flags: Any) -> Words:
    """Rows of flags as rows of words."""
    packed = np.zeros((*flags.shape[:-1], word_count(flags.shape[-1])), np.uint32)
    octets = np.packbits(flags, axis=-1, bitorder="little")
    packed.view(np.uint8)[..., : octets.shape[-1]] = octets
    return packed


def unpack(words: Words) -> NDArray[np.uint8]:
    return np.unpackbits(words.view(np.uint8), axis=-1, bitorder="little")


class Tiles:
    """In NumPy, with tiles of about `entries` entries. The `codes` of the positions ascend."""

    def __init__(self, bounds: Bounds, codes: Ints, entries: int) -> None:
        self._bounds = bounds
        self._codes = codes
        self._entries = entries

    def least(self, part: slice, side: int) -> tuple[Any, Any]:
        """The least bounds between enemies, with `part` as columns and all from it on as rows.

        The first array has one for each row. The second has one for each tile and column.
        """
        n = len(self._codes)
        columns = np.arange(part.start, part.stop)
        right = self._bounds.right(columns)
        starts = range(part.start, n, side)
        by_row = np.full(n - part.start, np.inf, right.dtype)
        by_column = np.full((len(starts), len(columns)), np.inf, right.dtype)
        for at, start in enumerate(starts):
            rows = slice(start, min(n, start + side))
            if self._codes[part.start] != self._codes[rows.stop - 1]:
                tile = self._bounds.left[rows] @ right
                self._part_friends(tile, rows, columns)
                by_row[at * side : (at + 1) * side] = tile.min(axis=1)
                by_column[at] = tile.min(axis=0)
        return by_row, by_column

    def _part_friends(self, tile: Any, rows: slice | Ints, columns: Ints) -> None:
        """Put the tile's pairs of friends infinitely far apart."""
        own, other = self._codes[rows], self._codes[columns]
        shared = slice(*np.searchsorted(other, [own[0], own[-1] + 1]))
        tile[:, shared][own[:, None] == other[shared]] = np.inf

    def enemies_under(self, rows: Ints, columns: Ints, ceilings: Any) -> Pairs:
        """The pairs of enemies whose bound is under their column's ceiling. Both lists ascend."""
        table = np.zeros((len(rows), word_count(len(columns))), np.uint32)
        never = np.full_like(ceilings, -np.inf)
        doubts = self._mark(rows, columns, ceilings, never, table, 0, enemies_only=True)
        return _pairs(len(columns), *doubts)

    def mark(
        self, rows: Ints, columns: Ints, maybe: Any, surely: Any, table: Words, first_word: int
    ) -> Pairs:
        """Set the bits of bounds under `maybe`, and give those not under `surely` too."""
        doubts = self._mark(rows, columns, maybe, surely, table, first_word, enemies_only=False)
        return _pairs(len(columns), *doubts)

    def _mark(
        self,
        rows: Ints,
        columns: Ints,
        maybe: Any,
        surely: Any,
        table: Words,
        first_word: int,
        enemies_only: bool,
    ) -> tuple[Ints, Words]:
        """Fill the table from `first_word` on. Gives the words of doubts, after their places."""
        right = self._bounds.right(columns)
        words = word_count(len(columns))
        height = max(self._entries // len(columns), min(_TALL_TILE_ROWS, len(right)))
        places, doubts = [], []
        for top in range(0, len(table), height):
            some = rows[top : top + height]
            tile = self._bounds.left.take(some, axis=0) @ right
            if enemies_only:
                self._part_friends(tile, some, columns)
            marks = pack(tile < maybe)
            table[top : top + height, first_word : first_word + words] = marks
            unsure = (marks if enemies_only else marks ^ pack(tile < surely)).ravel()
            found = np.flatnonzero(unsure != 0)
            places.append(top * words + found)
            doubts.append(unsure[found])
        return np.concatenate(places), np.concatenate(doubts)


class CompiledTiles(Tiles):
    """The same from kernels, for bounds in single precision."""

    def __init__(self, bounds: Bounds, codes: Ints, entries: int) -> None:
        super().__init__(bounds, codes, entries)
        self._lane_codes = codes.astype(np.float32)

    def _panels(self, columns: Ints) -> tuple[Any, Any]:
        """The columns' factors and codes. The last column is repeated to fill its panel."""
        filled = _filled(columns, columns[-1])
        factors = self._bounds.right(filled).T
        memory = np.empty(factors.size + _CACHE_LINE, np.float32)
        start = -memory.ctypes.data % _CACHE_LINE // memory.itemsize
        panels = memory[start : start + factors.size]
        depth = factors.shape[1]
        panels.reshape(-1, depth, LANES)[:] = factors.reshape(-1, LANES, depth).swapaxes(1, 2)
        return panels, self._lane_codes[filled]

    def least(self, part: slice, side: int) -> tuple[Any, Any]:
        left, codes = self._bounds.left[part.start :], self._lane_codes[part.start :]
        panels, column_codes = self._panels(np.arange(part.start, part.stop))
        by_row = np.full(len(left), np.inf, np.float32)
        by_column = np.full((math.ceil(len(left) / side), len(column_codes)), np.inf, np.float32)
        kernels.least_bounds(left, codes, panels, column_codes, side, by_row, by_column)
        return by_row, by_column[:, : part.stop - part.start]

    def mark_both_ways(
        self, rows: Ints, count: int, maybe: Any, surely: Any, table: Words, first_word: int
    ) -> Pairs:
        """As `mark` with the first `count` rows as columns, and with rows and columns swapped."""
        row_limits = (_filled(maybe, -np.inf), _filled(surely, -np.inf))
        columns = (rows[:count], maybe[:count], surely[:count])
        return _pairs(count, *self._mark(rows, *columns, table, first_word, False, row_limits))

    def _mark(
        self,
        rows: Ints,
        columns: Ints,
        maybe: Any,
        surely: Any,
        table: Words,
        first_word: int,
        enemies_only: bool,
        row_limits: tuple[Any, Any] = (_NO_LIMITS, _NO_LIMITS),
    ) -> tuple[Ints, Words]:
        panels, column_codes = self._panels(columns)
        if not enemies_only:
            column_codes[:] = -1  # No row has this code.
        places = np.empty(len(table) * word_count(len(columns)), np.int64)
        doubts = np.empty(len(places), np.uint32)
        left = self._bounds.left.take(rows, axis=0)
        operands = (left, self._lane_codes[rows], panels, column_codes)
        limits = (_filled(maybe, -np.inf), _filled(surely, -np.inf))
        mirror = np.zeros(len(column_codes), np.int32)
        count = kernels.mark_bounds(
            *operands, *limits, table, first_word, row_limits, mirror, places, doubts
        )
        return places[:count], doubts[:count]


def _filled(values: Any, filler: Any) -> Any:
    """The values, and then the filler up to a whole number of words."""
    filled = np.full(word_count(len(values)) * LANES, filler, values.dtype)
    filled[: len(values)] = values
    return filled


def _pairs(columns: int, places: Ints, words: Words) -> Pairs:
    """The row and the column of each bit in these words."""
    for start in range(0, len(words), _WORDS_PER_BATCH):
        batch = slice(start, start + _WORDS_PER_BATCH)
        tile_rows, tile_words = np.divmod(places[batch], word_count(columns))
        at, bits = np.divmod(np.flatnonzero(unpack(words[batch]).view(bool)), LANES)
        yield tile_rows[at], LANES * tile_words[at] + bits
