"""Finds the empty balls that hold a candidate, from tables of holders that are made as needed.

A table covers only a class's next few candidates, and only its balls that are still empty. Both
dwindle as points are kept, so most pairs are never multiplied.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wnn._basics.types import Bools, Floats, Ints
from wnn._space.index import Reach
from wnn._space.multiplying import kernels
from wnn._space.multiplying.holders import Holders
from wnn._space.multiplying.kernels import NO_TABLE
from wnn._space.multiplying.tiles import Words, pack, unpack, word_count

# A class's table has room for this many candidates, or for as many as make...
_LEAST_BATCH = 512
# ...this many pairs, which repay the preparing of a table.
_PAIRS_PER_BATCH = 2**22


class BitReach(Reach):
    """For a caller who sets each reach to 0 once it is reached, and needs no distances."""

    def __init__(
        self, holders: Holders, rows: Ints, classes: list[slice], reach: Floats, compiled: bool
    ) -> None:
        self._holders = holders
        self._rows = rows
        self._classes = classes
        self._reach = reach
        self._next_reaching: Any = kernels.next_reaching if compiled else _next_reaching
        self._positions = np.empty_like(rows)
        self._positions[rows] = np.arange(len(rows))
        sizes = np.array([part.stop - part.start for part in classes])
        lengths = np.array([word_count(size) for size in sizes])
        self._small_classes = np.flatnonzero(sizes**2 <= _PAIRS_PER_BATCH).tolist()
        self._class_at = np.repeat(np.arange(len(classes)), sizes)
        # Each class has a place of its own in each of the next three arrays.
        self._table_starts = np.cumsum([0, *(sizes * lengths)])
        self._empty_starts = np.cumsum([0, *lengths])
        self._words = np.empty(self._table_starts[-1], np.uint32)
        self._empty = np.empty(self._empty_starts[-1], np.uint32)
        self._balls = np.empty_like(rows)
        # Per row: where its holders start, their length, and its class's start in the other two.
        self._layout = np.full((len(rows), 4), NO_TABLE)
        self._reached = np.empty_like(rows)
        self._everyone = np.ones(len(rows), bool)

    def sweep(
        self, candidates: Ints, wanted: Bools | None = None
    ) -> Iterator[tuple[int, Ints, Floats]]:
        wanted = self._everyone if wanted is None else wanted
        state = (wanted, self._words, self._layout, self._empty, self._balls, self._reached)
        no_distances = np.empty(0)
        turn = 0
        while True:
            turn, count = self._next_reaching(candidates, turn, *state)
            if count == 0:
                return
            if count == NO_TABLE:
                self._make_table(candidates[turn:], wanted, alone=len(candidates) == 1)
            else:
                yield int(candidates[turn]), self._reached[:count], no_distances
                turn += 1

    def _make_table(self, coming: Ints, wanted: Bools, alone: bool) -> None:
        """Replace the table of the class of the first of the `coming` candidates."""
        at = self._class_at[self._positions[coming[0]]]
        if at in self._small_classes:
            # A small class gets one table for good, and making them together keeps all cores busy.
            orders = [self._whole_table(each) for each in self._small_classes]
        elif alone:  # Any of its points may come next.
            orders = [self._whole_table(at)]
        else:
            part, centres = self._classes[at], self._empty_balls(at)
            points = self._positions[coming[wanted[coming]]]
            batch = max(_LEAST_BATCH, _PAIRS_PER_BATCH // max(1, len(centres)))
            points = points[self._class_at[points] == at][: min(batch, part.stop - part.start)]
            orders = [self._laid_out(at, points, centres)]
        self._holders.fill(orders)

    def _empty_balls(self, at: int) -> Ints:
        part = self._classes[at]
        return int(part.start) + np.flatnonzero(self._reach[self._rows[part]] > 0)

    def _whole_table(self, at: int) -> tuple[Words, Ints, Ints]:
        points = np.arange(self._classes[at].start, self._classes[at].stop)
        centres = self._empty_balls(at)
        # Given one array for both, `Holders` multiplies each pair only once.
        return self._laid_out(at, points, points if len(centres) == len(points) else centres)

    def _laid_out(self, at: int, points: Ints, centres: Ints) -> tuple[Words, Ints, Ints]:
        """Make room for a class's table, and give the order with which `Holders` fills it."""
        part = self._classes[at]
        length = word_count(len(centres))
        start, first_empty = self._table_starts[at], self._empty_starts[at]
        table = self._words[start : start + len(points) * length].reshape(len(points), length)
        table.fill(0)
        self._empty[first_empty : first_empty + length] = pack(np.ones(len(centres), bool))
        self._balls[part][: len(centres)] = self._rows[centres]
        self._layout[self._rows[part], 0] = NO_TABLE
        self._layout[self._rows[points], 0] = start + length * np.arange(len(points))
        self._layout[self._rows[points], 1:] = length, first_empty, part.start
        return table, points, centres


def _next_reaching(
    candidates: Any, at: int, wanted: Any, words: Any, layout: Any, empty: Any, rows: Any, out: Any
) -> tuple[int, int]:
    """The NumPy twin of the kernel."""
    for turn in range(at, len(candidates)):
        candidate = candidates.item(turn)
        if wanted[candidate]:
            start, length, first_empty, first_ball = layout[candidate].tolist()
            if start == NO_TABLE:
                return turn, NO_TABLE
            waiting = empty[first_empty : first_empty + length]
            reached = words[start : start + length] & waiting
            if np.count_nonzero(reached):
                waiting ^= reached  # These balls are empty no longer.
                found = unpack(reached).view(bool).nonzero()[0]
                out[: len(found)] = rows[first_ball:][found]
                return turn, len(found)
    return len(candidates), 0
