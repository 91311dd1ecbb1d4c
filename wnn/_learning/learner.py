"""The two steps that take turns: choosing points under the map, and tuning the map to them."""

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._fit.fit import nn_fit, wnn_fit
from wnn._fit.pacing import Pacer
from wnn._learning.schedule import Span
from wnn._learning.starts import full_start, widest
from wnn._learning.tuning import State, Table, tune
from wnn._problem.repeats import Repeats
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

_BASE_STEPS = 200  # A tuning makes this many steps,
_ROWS_PER_STEP = 20  # and one more for each this many rows,
_MOST_STEPS = 2000  # up to this many. It makes no more than there are rows, or it would overfit.
_TUNING_COST = 0.1  # It takes about as long as a fit of this effort.


def fit_as_given(
    sample: Sample, run: Run, good_set: tuple[Ints, Floats] | None = None, *, weighted: bool
) -> Selection:
    """The fit under the sample's own distance."""
    return (wnn_fit if weighted else nn_fit)(sample, run, good_set)


class Learner:
    """Works on the table's `rows`, which ascend and hold every class."""

    def __init__(
        self, sample: Sample, table: Table, rows: Ints, seed: int, *, weighted: bool
    ) -> None:
        self._weighted = weighted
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
            if turn.has_time():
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

    def cost(self, state: State, rows: Ints) -> float:
        return float(self.mistakes(state, rows).sum())

    def mistakes(self, state: State, rows: Ints) -> Floats:
        """For each row, how much it counts if the state gets it wrong, and otherwise 0."""
        mapped = self._mapped(state.map, np.concatenate([state.kept, rows]))
        kept, asked = np.split(np.arange(len(mapped)), [len(state.kept)])
        winners = mapped.winners(kept, state.weights, asked)
        is_wrong = mapped.codes[winners] != mapped.codes[asked]
        return np.where(is_wrong, self._table.counts[rows], 0).astype(float)

    def _tune(self, state: State, span: Span) -> State:
        count = len(self._rows)
        steps = min(_MOST_STEPS, count, _BASE_STEPS + count / _ROWS_PER_STEP)
        steps *= span.run.effort or 1
        pacer = Pacer(span.fitting(None, 1, 0))
        pace = pacer.pace(0, 1, lambda: Selection(state.kept))
        tuned = tune(self._table, self._rows, state, steps, self._seed(), pace, self._weighted)
        span.note(cut_short=pacer.cut_short)
        return tuned

    def _fit(
        self,
        map: Floats,
        size: int | None,
        good_set: tuple[Ints, Floats] | None,
        effort: float,
        span: Span,
    ) -> State:
        mapped = self._mapped(map, self._rows)
        run = span.fitting(size, effort, self._seed())
        found = fit_as_given(mapped, run, good_set, weighted=self._weighted)
        span.note(cut_short=found.cut_short)
        weights = np.ones(len(found.rows)) if found.weights is None else found.weights
        return State(map, self._rows[found.rows], weights)

    def _mapped(self, map: Floats, rows: Ints) -> Sample:
        sample = self._sample
        points = (self._table.points @ map.astype(np.float32))[rows].astype(float)
        taken = (sample.codes[rows], sample.labels[rows], sample.metric, sample.given_rows[rows])
        return Sample(points, Repeats.none(len(rows)), *taken)

    def _seed(self) -> int:
        return int(self._seeds.integers(np.iinfo(np.int32).max))
