"""`wnn-search`: start from the greedy, and keep trying to do with one point fewer.

The moves (`moves.py`) choose both the points and their weights. They work in single precision, on
lists of each point's nearest neighbors. At the end the best set's weights are centred, and the set
is checked against every point in full precision.
"""

import numpy as np

from wnn._basics.jit import clock
from wnn._basics.types import Floats, Ints
from wnn._condensers.greedy import greedy
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._search.centring import centred
from wnn._search.climb import Climb, compile_moves
from wnn._search.neighbors import Neighbors
from wnn._search.state import KEPT, WANTED, State, empty_state

_BASE_MOVES = 40_000  # An effort of 1 is this many moves,
_MOVES_PER_POINT = 10  # and this many more for each point.

# A list of neighbors is as long as the largest of these three asks.
_FEWEST_NEIGHBORS = 64  # points
_CELLS_LISTED = 6  # as many points as this many kept points serve, on average
_AMPLE_ENTRIES = 6_000_000  # its share of this many entries, which are cheap to list

# The greedy's weights grow by one of these factors, which leaves room below the phantom enemy's
# score. More room finds smaller sets, but makes each move less local.
_HEADROOMS = (2.5, 2.0, 1.7, 1.45, 1.25, 1.1)
_SMALL_SET = 500  # Up to this many points, moves are cheap even if they are not local.
_SMALL_SET_HEADROOM = 6.0  # So a small set gets this factor.
_MOST_CLAIMS_PER_POINT = 12  # A larger set gets the first factor that stays within this average,
_AMPLE_CLAIMS = 1_000_000  # or within this many claims in all.
_PROBES = 200  # The claims are estimated on this many points.

# Centring measures every point against every kept one, four times.
_MOST_PAIRS_CENTRED = 50_000_000  # Beyond this many pairs it is left out.
_SECONDS_PER_PAIR = 6e-8  # This estimate sets time aside for it.
_SWEEPS_AS_PAIRS = 600  # Its sweeps cost as much as this many more kept points would.
_CENTRING_TIME_SHARE = 0.2  # It is left out if it would take more of the time limit.

_CHECK_SECONDS = 0.04  # The final check is given this long,
_CHECK_SHARE_OF_GREEDY = 0.4  # and this share of the time that the greedy took.


def wnn_search(sample: Sample, run: Run) -> Selection:
    compile_moves(sample, run)
    climb = FreeClimb(sample, run)
    climb.use_effort(run.effort or (np.inf if np.isfinite(run.seconds_left()) else 1.0))
    return climb.finished()


class FreeClimb(Climb):
    """The search with free weights."""

    def __init__(self, sample: Sample, run: Run) -> None:
        began = clock()
        self._greedy = greedy(sample, run.inner())
        greedy_seconds = clock() - began
        self._seconds_to_check = _CHECK_SECONDS + _CHECK_SHARE_OF_GREEDY * greedy_seconds
        super().__init__(sample, run, self._greedy)
        self._neighbors: Neighbors | None = None

    def use_effort(self, effort: float) -> None:
        run = self._run
        budget = effort * (_BASE_MOVES + _MOVES_PER_POINT * len(self._sample))
        while self.moves < budget and len(self.best.rows) > self.fewest:
            if run.seconds_left() <= self._seconds_to_check + self._seconds_to_centre():
                return
            self.step(budget)
            run.report(max(self.moves / budget, run.time_spent()), self.best, "searching")

    def _seconds_to_centre(self) -> float:
        """0 where centring would take too long, and is left out."""
        pairs = len(self._sample) * (len(self.best.rows) + _SWEEPS_AS_PAIRS)
        seconds = pairs * _SECONDS_PER_PAIR
        most_seconds = _CENTRING_TIME_SHARE * (self._run.time_limit or np.inf)
        affordable = pairs <= _MOST_PAIRS_CENTRED and seconds < most_seconds
        return seconds if affordable else 0.0

    def finished(self) -> Selection:
        """The best set, checked in full precision, with its weights centred."""
        sample = self._sample
        rows = self.best.rows
        weights = self.best.weights
        if self.best is self._greedy and not self.moves:
            return self.best
        assert weights is not None
        choices = [centred(sample, rows, weights)] if self._seconds_to_centre() else []
        for choice in (*choices, weights):
            if sample.row_count(sample.wrong(rows, choice)) <= self._run.max_errors:
                return Selection(rows, choice)
        return self._greedy

    def _offer(self, rows: Ints, weights: Floats) -> None:
        assert self._neighbors is not None
        self.best = Selection(rows, weights * self._neighbors.units[rows])
        self.found_at = self.steps

    def _prepared(self) -> State:
        state, neighbors = self._state, self._neighbors
        if state is None or neighbors is None:
            return self._first_state()
        count = state.counts[WANTED]
        if count:
            neighbors.fetch_around(state.wanted[:count], state.kept[: state.counts[KEPT]])
            state.counts[WANTED] = 0
        return state

    def _first_state(self) -> State:
        sample = self._sample
        run = self._run
        n = len(self._sample)
        cell = n // len(self.best.rows)
        width = min(n, max(_FEWEST_NEIGHBORS, _CELLS_LISTED * cell, _AMPLE_ENTRIES // n))
        rows, weights, reached = self._first_weights()
        # A point that starts heavy needs a longer list. Lengths go by doubling, so that many
        # lists have the same length and can be fetched together.
        doublings = np.ceil(np.log2(np.maximum(1, (reached + 1) / width)))
        widths = np.minimum(n, width * 2**doublings).astype(np.int64)
        self._neighbors = neighbors = Neighbors(sample, width, int(widths.sum()))
        # If all lists together are small, they are fetched now. Otherwise the moves ask for them.
        lists_all = n * width <= 2 * _AMPLE_ENTRIES
        others = np.setdiff1d(np.arange(n), rows) if lists_all else rows[:0]
        listed = np.append(rows, others)
        widths = np.append(widths, np.full(len(others), width))
        for length in np.unique(widths).tolist():
            alike = listed[widths == length]
            size = neighbors.rows_per_fetch * width // length + 1
            for at in range(0, len(alike), size):
                run.report(0.0, self.best, "listing neighbors")
                if run.seconds_left() > 0:
                    neighbors.fetch(alike[at : at + size], length)
        lists = neighbors.lists
        state = empty_state(
            lists, lists, neighbors.ceilings, sample.codes, run.seed, errors=self._errors
        )
        # Single precision absorbs the rounding that scaling or shifting the points brings.
        weights = (weights / neighbors.units[rows]).astype(np.float32).astype(float)
        if run.seconds_left() <= 0:  # Some lists may be missing, so nothing can be kept.
            rows = rows[:0]
        return self._holding(state, rows, weights)

    def _first_weights(self) -> tuple[Ints, Floats, Ints]:
        """The rows to start from, their weights, and how many points each of them claims."""
        sample = self._sample
        n = len(self._sample)
        rows, weights = self._greedy.rows, self._greedy.weights
        given = self._run.start
        assert weights is not None
        if given and given.weights is not None and len(given.rows) < len(rows):
            served = sample.contest(given.rows, given.weights)[0].distances
            farthest = served[np.isfinite(served)].max()
            if farthest > 0:
                rows, weights = given.rows, given.weights * farthest
        if n <= _SMALL_SET:
            return rows, _SMALL_SET_HEADROOM * weights, np.zeros(len(rows), np.int64)
        scores = sample.distances(np.arange(_PROBES) * n // _PROBES, rows) / weights
        most = max(_MOST_CLAIMS_PER_POINT, _AMPLE_CLAIMS / n) * _PROBES
        fitting = (room for room in _HEADROOMS if np.count_nonzero(scores < room) <= most)
        weights = weights * next(fitting, _HEADROOMS[-1])
        balls = map(sample.index.ball, rows.tolist(), weights.tolist())
        return rows, weights, np.fromiter(map(len, balls), np.int64)
