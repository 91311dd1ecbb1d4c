"""Learn a linear map together with the fit's points and weights.

A trial learns without some of the rows, and is compared on them with a fit under the starting map.
If it makes fewer mistakes, learning goes on with all the rows. Otherwise the starting map stays.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from wnn._basics.cores import one_blas_thread
from wnn._basics.types import Floats, Ints
from wnn._fit.annealing import compile_kernels
from wnn._fit.parts import folds_of, part
from wnn._learning.learner import Learner
from wnn._learning.scaling import scale
from wnn._learning.schedule import Span
from wnn._learning.starts import discriminant_start, full_start
from wnn._learning.tuning import State, Table
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

_FOLDS = 4  # A trial holds out one of this many parts of the rows.
_ENOUGH_VALIDATED = 300  # There are trials until they have held out this many rows,
_MOST_TRIALS = 3  # but at most this many.

# Without a size, the map is learned with the square root of the number of rows as kept points,
_KEPT_PER_CLASS = 2  # or with this many for each class, if that is more.
_FEWEST_IN_PLANE = 12  # A plane is learned with that many for each class, or with this many,
_MOST_PLANE_ROWS = 5000  # on at most this many rows,
_MOST_PLANE_CELLS = 4_000_000  # which hold at most this many cells.


class _Plan(NamedTuple):
    """The efforts of the fits, as shares of the run's own."""

    first: float  # of a trial's first fit
    trial: tuple[float, ...]  # of the fit after each of a trial's tunings
    final: tuple[float, ...]  # of the fit after each tuning on all the rows
    flattens: bool = False  # A full map, once flattened, competes with the starting map.


_FOR_THE_FIT = _Plan(first=0.15, trial=(0.15, 0.1), final=(0.2, 0.5))
_FOR_THE_MAP = _Plan(first=0.1, trial=(0.1, 0.05), final=(0.1, 0.02))
_FOR_A_PLANE = _Plan(first=0.05, trial=(0.05, 0.05), final=(0.05, 0.02), flattens=True)


class Learning(NamedTuple):
    map: Floats  # features by rank: the distance from x to p is the length of (x - p) @ map
    selection: Selection  # the fit's rows and weights under that map
    helped: bool  # False if the map is the one that the learning started from


def learn(sample: Sample, run: Run, *, dimensions: int | None = None) -> Learning:
    """The sample is dense and Euclidean, and has two classes or more."""
    if dimensions:
        return _learn_projection(sample, run, dimensions)
    if run.size:
        return _learn(sample, run, _FOR_THE_FIT, run.size)
    return _learn(sample, run, _FOR_THE_MAP, _ample_size(sample), chooses_size=True)


def learn_map(sample: Sample, run: Run) -> Learning:
    """A map for another method to run under. Less work goes into the selection."""
    return _learn(sample, run, _FOR_THE_MAP, _ample_size(sample))


def _ample_size(sample: Sample) -> int:
    return max(_KEPT_PER_CLASS * sample.class_count, int(np.sqrt(len(sample))))


def _learn_projection(sample: Sample, run: Run, dimensions: int) -> Learning:
    width = sample.points_at([0]).shape[1]
    rows = part(sample.codes, min(_MOST_PLANE_ROWS, _MOST_PLANE_CELLS // width), run.seed)
    size = run.size or max(_FEWEST_IN_PLANE, _KEPT_PER_CLASS * sample.class_count)
    found = _learn(sample.only(rows), run, _FOR_A_PLANE, size, dimensions=dimensions)
    selection = found.selection._replace(rows=rows[found.selection.rows])
    return found._replace(selection=selection)


def _learn(
    sample: Sample,
    run: Run,
    plan: _Plan,
    size: int,
    *,
    dimensions: int | None = None,
    chooses_size: bool = False,
) -> Learning:
    with run.off_the_clock():
        compile_kernels()
    trying, finishing, sizing = Span(run).split(1, 1, 2 if chooses_size else 0)
    points, factors = scale(sample.points, trying.report)
    class_weights = np.ones(sample.class_count) if run.class_weights is None else run.class_weights
    counts = class_weights[sample.codes]
    table = Table(points, sample.codes, (counts / counts.mean()).astype(np.float32))
    every_row = np.arange(len(sample))
    learner = Learner(sample, table, every_row, run.seed)
    with one_blas_thread():
        start = _starts(table, run.seed, dimensions)
        trial = _helpful_trial(sample, table, start, plan, size, trying)
        if trial is None:
            rest = Span(run, trying.end)
            effort = 1 if chooses_size else plan.first + sum(plan.trial + plan.final)
            state = learner.fit(start(every_row), None if chooses_size else size, effort, rest)
        else:
            state = learner.improve(trial, plan.final, finishing)
            if chooses_size:
                choosing, improving = sizing.split(3, 1)
                state = learner.fit(state.map, None, 1, choosing)
                state = learner.improve(state, _FOR_THE_FIT.final, improving)
    selection = Selection(state.kept, state.weights)
    return Learning(factors[:, None] * state.map, selection, helped=trial is not None)


def _starts(table: Table, seed: int, dimensions: int | None) -> Callable[[Ints], Floats]:
    """Gives the starting map for some rows. It reads the labels of no others."""
    if dimensions:
        find = partial(discriminant_start, seed=seed, rank=dimensions)
        return lambda rows: find(table.points[rows], table.codes[rows])
    map = full_start(table.points, table.codes, seed)
    return lambda _: map


def _helpful_trial(
    sample: Sample,
    table: Table,
    start: Callable[[Ints], Floats],
    plan: _Plan,
    size: int,
    span: Span,
) -> State | None:
    """What the last trial learned, if the trials together made fewer mistakes for learning."""
    seed = span.run.seed
    folds = folds_of(table.codes, _FOLDS, seed)
    count = min(_MOST_TRIALS, int(np.ceil(_ENOUGH_VALIDATED * _FOLDS / len(folds))))
    learned = None
    gain = 0.0
    for fold, turn in enumerate(span.split(*[1] * count)):
        held_out = np.flatnonzero(folds == fold)
        rows = np.flatnonzero(folds != fold)
        if not len(held_out) or len(rows) <= size or turn.seconds_left() <= 0:
            continue
        learner = Learner(sample, table, rows, seed + fold)
        beginning, flattening, learning, comparing = turn.split(1, 2 * plan.flattens, 3, 1)
        first = learner.fit(start(rows), size, plan.first, beginning)
        begun = first
        if plan.flattens and flattening.seconds_left() > 0:
            # Discriminants see only the classes' means, and so miss a ring or a checkerboard.
            flattened = learner.flattened(first, plan.first, flattening)
            begun = min(first, flattened, key=partial(learner.mistakes, rows=rows))
        learned = learner.improve(begun, plan.trial, learning)
        if learned.map is first.map:  # There was no time to tune it, or only one class is kept.
            return None
        # The rival gets as many moves, or the moves alone would pass for help.
        rival = learner.refit(first, sum(plan.trial), comparing)
        gain += learner.mistakes(rival, held_out) - learner.mistakes(learned, held_out)
    return learned if gain > 0 else None
