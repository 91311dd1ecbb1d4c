"""Drives the moves, a few hundredths of a second at a time. The same steps give the same sets."""

from abc import ABC, abstractmethod

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._search import moves
from wnn._search.state import BEST, MOVES, Lists, State, empty_state, with_room

WORK_PER_STEP = 8_000_000  # in list entries read, which takes a few hundredths of a second
_PATIENCE = 250  # After this many moves per kept point without a smaller set, the search is stuck.
_SLACK = 6  # It is then allowed this many more points.
_LAST_MOVE = 2**62  # Stands in for no limit, as a whole number.


class Climb(ABC):
    """Keeps trying to do with one point fewer than `best`, which it found at step `found_at`."""

    def __init__(self, sample: Sample, run: Run, start: Selection) -> None:
        self._sample, self._run = sample, run
        self.best = start
        self.steps = 0
        self.found_at = 0
        self._state: State | None = None
        self._improved_at = 0
        copies = np.ones(len(sample), np.int64) if sample.copies is None else sample.copies
        self._max_errors = run.max_errors if copies.min() <= run.max_errors else 0
        # A point with more copies than there may be errors must be right, however many it has.
        self._errors = np.minimum(copies, min(self._max_errors + 1, int(copies.max())))
        # A class can do without a kept point only if all its rows may be wrong.
        spared = np.cumsum(np.sort(np.bincount(sample.codes, copies))) <= run.max_errors
        self.fewest = max(1, sample.class_count - int(spared.sum()))

    @abstractmethod
    def _prepared(self) -> State:
        """The state, with whatever the next moves need."""

    @abstractmethod
    def _offer(self, rows: Ints, weights: Floats) -> None:
        """Take a smaller set, which the moves hold to be good enough, as the best."""

    @property
    def moves(self) -> int:
        return 0 if self._state is None else int(self._state.counts[MOVES])

    def step(self, until: float = np.inf, work: int = WORK_PER_STEP) -> None:
        """Do this much work, or stop at move number `until`."""
        self.steps += 1
        self._state = state = with_room(self._prepared())
        counts = state.counts
        before = state.counts[BEST]
        last_move = int(min(until + 1, _LAST_MOVE))
        moves.advance(state, last_move, work, self._max_errors, self.fewest)
        size = counts[BEST]
        if size < before:
            self._improved_at = counts[MOVES]
            if size < len(self.best.rows):
                self._offer(state.best_rows[:size].copy(), state.best_weights[:size].copy())
        elif counts[MOVES] - self._improved_at > _PATIENCE * size:
            # Stuck: allow more points for a while, and come down again by another way.
            counts[BEST] = size + _SLACK
            self._improved_at = counts[MOVES]

    def _holding(self, state: State, rows: Ints, weights: Floats) -> State:
        """Keep these rows in an empty state, widening its tables as needed."""
        while len(rows):
            state = with_room(state)
            placed = moves.keep_all(state, rows, weights)
            rows, weights = rows[placed:], weights[placed:]
        state.counts[BEST] = len(self.best.rows) + 1
        state.counts[MOVES] = self.moves
        return state


def compile_moves(sample: Sample, run: Run) -> None:
    """Compile the moves and the index's query, by calling them on next to nothing."""
    with run.off_the_clock():
        sample.index.nearest_few(sample.points[:1], 1)
        if not moves.advance.ready:
            lists = Lists(
                np.zeros((1, 2), np.int64), np.zeros(1, np.uint32), np.zeros(1, np.float32)
            )
            state = empty_state(lists, lists, np.zeros(1), np.zeros(1, np.int64), 0)
            moves.keep_all(state, np.zeros(0, np.int64), np.zeros(0))
            moves.advance(state, 0, 0, 0, 1)
