"""Learn a linear map together with the fit's points and weights.

Learning starts from the given distance, and from columns that are divided by their ranges. If the
trials find a map that beats the given distance, learning goes on from it with all the rows.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from wnn._basics.cores import one_blas_thread
from wnn._basics.types import Floats
from wnn._fit.annealing import compile_kernels
from wnn._fit.kernels import Singles
from wnn._fit.parts import part
from wnn._learning.learner import Learner, fit_as_given
from wnn._learning.scaling import Scaled, proportions, reweighted_share, scale
from wnn._learning.schedule import Span
from wnn._learning.starts import discriminant_start, full_start
from wnn._learning.trials import Plan, Start, Trials
from wnn._learning.tuning import Table
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

# Without a size, the map is learned with the square root of the number of rows as kept points,
_KEPT_PER_CLASS = 2  # or with this many for each class, if that is more.
_FEWEST_IN_PLANE = 12  # A plane is learned with that many for each class, or with this many,
_MOST_PLANE_ROWS = 5000  # on at most this many rows,
_MOST_PLANE_CELLS = 4_000_000  # which hold at most this many cells.

_ALIKE = 0.05  # If the ranges move less than this share of the spread, one start serves for both.
_WIDEST_IDENTITY = 500  # Beyond this many features, the given distance is too large as a map.

_FOR_THE_FIT = Plan(first=0.15, trial=(0.15, 0.1), final=(0.2, 0.5))
_FOR_THE_MAP = Plan(first=0.1, trial=(0.1, 0.05), final=(0.1, 0.02))
_FOR_A_PLANE = Plan(first=0.05, trial=(0.05, 0.05), final=(0.05, 0.02), flattens=True)


class Learning(NamedTuple):
    # Features by rank: the distance from x to p is the length of (x - p) @ map. It is None if the
    # given distance stays, and there are too many features to write that as a map.
    map: Floats | None
    selection: Selection  # the fit's rows and weights under that map
    helped: bool  # False if the given distance stays, or for a plane the start


def learn(
    sample: Sample, run: Run, *, dimensions: int | None = None, weighted: bool = True
) -> Learning:
    """The sample is dense and Euclidean, and has two classes or more."""
    with run.off_the_clock():
        compile_kernels(weighted=weighted)
    if dimensions:
        return _learn_projection(sample, run, dimensions)
    if run.size:
        return _learn(Trials(sample, _FOR_THE_FIT, run.size, weighted), run, effort=1)
    trials = Trials(sample, _FOR_THE_MAP, _ample_size(sample), weighted)
    return _learn(trials, run, effort=1, chooses_size=True)


def learn_map(sample: Sample, run: Run) -> Learning:
    """A map for another method to run under. Less work goes into the selection."""
    with run.off_the_clock():
        compile_kernels(weighted=True)
    trials = Trials(sample, _FOR_THE_MAP, _ample_size(sample), weighted=True)
    return _learn(trials, run, effort=_FOR_THE_MAP.final[-1])


def _ample_size(sample: Sample) -> int:
    return max(_KEPT_PER_CLASS * sample.class_count, int(np.sqrt(len(sample))))


def _learn(trials: Trials, run: Run, *, effort: float, chooses_size: bool = False) -> Learning:
    """`effort` is that of the last fit, if its map is not tuned."""
    sample = trials.sample
    size = None if chooses_size else trials.size
    trying, finishing, sizing = Span(run).split(1, 1, 2 if chooses_size else 0)
    rest = trying.rest()
    scaled = scale(sample.points, trying.report)
    with one_blas_thread():
        best = trials.best(_starts(sample, run, scaled), trying)
        if best is None:
            plain = rest.fitting(size, effort, run.seed)
            selection = fit_as_given(sample, plain, weighted=trials.weighted)
            selection = selection._replace(cut_short=selection.cut_short or rest.cut_short)
            width = len(scaled.factors)
            return Learning(np.eye(width) if width <= _WIDEST_IDENTITY else None, selection, False)
        learner = _learner(trials, best.start, run)
        if not best.is_tuned:
            state = learner.fit(best.state.map, size, effort, rest)
        else:
            state = learner.improve(best.state, trials.plan.final, finishing)
            if chooses_size:
                choosing, improving = sizing.split(3, 1)
                state = learner.fit(state.map, None, 1, choosing)
                state = learner.improve(state, _FOR_THE_FIT.final, improving)
    weights = state.weights if trials.weighted else None
    selection = Selection(state.kept, weights, cut_short=rest.cut_short)
    return Learning(best.start.factors[:, None] * state.map, selection, helped=True)


def _learn_projection(whole: Sample, run: Run, dimensions: int) -> Learning:
    width = whole.points_at([0]).shape[1]
    rows = part(whole.codes, min(_MOST_PLANE_ROWS, _MOST_PLANE_CELLS // width), run.seed)
    sample = whole.only(rows)
    size = run.size or max(_FEWEST_IN_PLANE, _KEPT_PER_CLASS * sample.class_count)
    plan = _FOR_A_PLANE
    trials = Trials(sample, plan, size, weighted=True)
    trying, finishing = Span(run).split(1, 1)
    points, factors = scale(sample.points, trying.report)
    find = partial(discriminant_start, seed=run.seed, rank=dimensions)
    table = Table(points, sample.codes, _counts(sample, run))
    start = Start(table, factors, lambda some: find(points[some], sample.codes[some]))
    learner = _learner(trials, start, run)
    with one_blas_thread():
        best = trials.best_of_one(start, trying)
        if best and best.is_tuned:
            state = learner.improve(best.state, plan.final, finishing)
        else:
            effort = plan.first + sum(plan.trial + plan.final)
            state = learner.fit(start.map(np.arange(len(sample))), size, effort, finishing)
    selection = Selection(rows[state.kept], state.weights)
    return Learning(factors[:, None] * state.map, selection, bool(best and best.is_tuned))


def _learner(trials: Trials, start: Start, run: Run) -> Learner:
    every_row = np.arange(len(trials.sample))
    return Learner(trials.sample, start.table, every_row, run.seed, weighted=trials.weighted)


def _counts(sample: Sample, run: Run) -> Singles:
    class_weights = np.ones(sample.class_count) if run.class_weights is None else run.class_weights
    counts = class_weights[sample.codes]
    return np.asarray(counts / counts.mean(), np.float32)


def _starts(sample: Sample, run: Run, by_range: Scaled) -> list[Start]:
    """The columns in their given proportions, and the columns divided by their ranges."""

    def start(scaled: Scaled, *, is_in_proportion: bool) -> Start:
        map = full_start(scaled.points, sample.codes, run.seed)
        table = Table(scaled.points, sample.codes, _counts(sample, run))
        is_full = map.shape[0] == map.shape[1]
        return Start(table, scaled.factors, lambda _: map, is_in_proportion and is_full)

    stretches = proportions(by_range)
    if reweighted_share(by_range.points, stretches) < _ALIKE:
        return [start(by_range, is_in_proportion=True)]
    given = Scaled(by_range.points * stretches.astype(np.float32), by_range.factors * stretches)
    return [start(given, is_in_proportion=True), start(by_range, is_in_proportion=False)]
