"""The two steps that take turns: choosing points under the map, and tuning the map to them."""

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._fit.fit import wnn_fit
from wnn._learning.schedule import Span
from wnn._learning.starts import full_start, widest
from wnn._learning.tuning import State, Table, tune
from wnn._problem.repeats import Repeats
from wnn._problem.sample import Sample

_BASE_STEPS = 200  # A tuning makes this many steps,
_ROWS_PER_STEP = 20  # and one more for each this many rows,
_MOST_STEPS = 2000  # up to this many. It makes no more than there are rows, or it would overfit.
_TUNING_COST = 0.1  # It takes about as long as a fit of this effort.


class Learner:
    """Works on the table's `rows`, which ascend and hold every class."""

    def __init__(self, sample: Sample, table: Table, rows: Ints, seed: int) -> None:
        self._sample = sample
        self._table = table
        self._rows = rows
        self._seeds = np.random.default_rng(seed)

    def fit(self, map: Floats, size: int | None, effort: float, span: Span) -> State:
        """Choose points afresh."""
        return self._fit(map, size, None, effort, span)

    def refit(self, state: State, effort: float, span: Span) -> State:
        """Choose the points again, going on from those of the state."""
        good_set = (np.searchsorted(self._rows, state.kept), state.weights)
        return self._fit(state.map, len(state.kept), good_set, effort, span)

    def improve(self, state: State, efforts: tuple[float, ...], span: Span) -> State:
        """For each effort, tune and then choose the points again."""
        turns = span.split(*(_TUNING_COST + effort for effort in efforts))
        for effort, turn in zip(efforts, turns, strict=True):
            if turn.seconds_left() > 0:
                tuning, choosing = turn.split(_TUNING_COST, effort)
                state = self.refit(self._tune(state, tuning), effort, choosing)
        return state

    def flattened(self, state: State, effort: float, span: Span) -> State:
        """A rival to the state, of its rank and size: the widest directions of a full map."""
        table = self._table
        size = len(state.kept)
        beginning, tuning, choosing = span.split(effort, _TUNING_COST, effort)
        start = full_start(table.points, table.codes, self._seed())
        full = self._tune(self.fit(start, size, effort, beginning), tuning)
        map = widest(table.points[self._rows], full.map, state.map.shape[1])
        return self.fit(map, size, effort, choosing)

    def mistakes(self, state: State, rows: Ints) -> float:
        """How much the rows that the state gets wrong count together."""
        mapped = self._mapped(state.map, np.concatenate([state.kept, rows]))
        kept, asked = np.split(np.arange(len(mapped)), [len(state.kept)])
        winners = mapped.winners(kept, state.weights, asked)
        return float(self._table.counts[rows] @ (mapped.codes[winners] != mapped.codes[asked]))

    def _tune(self, state: State, span: Span) -> State:
        count = len(self._rows)
        steps = min(_MOST_STEPS, count, _BASE_STEPS + count / _ROWS_PER_STEP)
        steps *= span.run.effort or 1
        return tune(self._table, self._rows, state, steps, self._seed(), span.pace())

    def _fit(
        self,
        map: Floats,
        size: int | None,
        good_set: tuple[Ints, Floats] | None,
        effort: float,
        span: Span,
    ) -> State:
        mapped = self._mapped(map, self._rows)
        found = wnn_fit(mapped, span.fitting(size, effort, self._seed()), good_set)
        assert found.weights is not None
        return State(map, self._rows[found.rows], found.weights)

    def _mapped(self, map: Floats, rows: Ints) -> Sample:
        sample = self._sample
        points = (self._table.points @ map.astype(np.float32))[rows].astype(float)
        taken = (sample.codes[rows], sample.labels[rows], sample.metric, sample.given_rows[rows])
        return Sample(points, Repeats.none(len(rows)), *taken)

    def _seed(self) -> int:
        return int(self._seeds.integers(np.iinfo(np.int32).max))
