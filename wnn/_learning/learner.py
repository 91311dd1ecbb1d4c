"""The two steps that take turns: choosing points under the map, and tuning the map to the points."""

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._fit.fit import wnn_fit
from wnn._learning.schedule import Span
from wnn._learning.tuning import State, Table, tune
from wnn._problem.repeats import Repeats
from wnn._problem.sample import Sample

_FEWEST_STEPS = 200  # A tuning makes this many steps,
_ROWS_PER_STEP = 20  # and one more for each this many rows,
_MOST_STEPS = 2000  # up to this many.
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
        steps = min(_MOST_STEPS, _FEWEST_STEPS + len(self._rows) / _ROWS_PER_STEP)
        steps *= span.run.effort or 1
        turns = span.split(*(_TUNING_COST + effort for effort in efforts))
        for effort, turn in zip(efforts, turns, strict=True):
            if turn.seconds_left() > 0:
                tuning, choosing = turn.split(_TUNING_COST, effort)
                state = tune(self._table, self._rows, state, steps, self._seed(), tuning.pace())
                state = self.refit(state, effort, choosing)
        return state

    def mistakes(self, state: State, rows: Ints) -> float:
        """How much the rows that the state gets wrong count together."""
        mapped = self._mapped(state.map, np.concatenate([state.kept, rows]))
        kept, asked = np.split(np.arange(len(mapped)), [len(state.kept)])
        winners = mapped.winners(kept, state.weights, asked)
        return float(self._table.counts[rows] @ (mapped.codes[winners] != mapped.codes[asked]))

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
