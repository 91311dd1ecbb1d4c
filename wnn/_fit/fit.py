"""The fits: a set of the given size, or of the smallest size that validates well.

A small set is annealed, and a large one is left to `listed.py`.
Without a size, trials grow a set through ever larger sizes, and judge each on rows that it was not
fitted to. The chosen trial's set is then annealed once more, on all the rows.
"""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

import numpy as np

from wnn._basics.cores import cores, one_blas_thread
from wnn._basics.types import Bools, Floats, Ints
from wnn._fit import listed, rivals
from wnn._fit.annealing import Annealer, compile_kernels
from wnn._fit.pacing import Pacer
from wnn._fit.parts import folds_of, part
from wnn._fit.rivals import Kept
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

_MOST_POINTS = 30_000  # A move reads every point, so a larger sample is annealed on this many.

# An effort of 1 is the fewest moves that any of these three limits allows.
_WORK = 2.35e8  # The first is this many points read in all,
_MOVE_OVERHEAD = 12_000  # where a move costs its points and this many more.
_BASE_MOVES_BY_SIZE = 1500  # The second is this many moves,
_MOVES_PER_KEPT = 400  # and this many more for each kept point.
_BASE_MOVES_BY_POINTS = 500  # The third is this many moves,
_MOVES_PER_POINT = 20  # and this many more for each point.

_AMPLE_SIZE = 8  # A set of fewer points is easily stuck, and may be started several times.
_TIME_FOR_GROWING = 0.85  # After this share of the time limit, points join without being fitted.
_WARM_HEAT = 0.1  # A set that is already good starts at this share of the usual temperature.

_FOLDS = 4  # A trial holds out one of this many parts of the rows.
_FEWEST_FOLDS = 2  # Only this many parts are held out in turn,
_ENOUGH_VALIDATED = 1_000  # if they hold this many rows together.
_TRIAL_EFFORT = 0.26  # The trials of one size share this part of the effort
_TRIAL_SIZE_FACTOR = 4  # that a set of this many times their size would get.
_TIME_FOR_TRIALS = 0.65  # They end at this share of the time limit.
_MOST_THREADS = 2  # This many trials run at once.
_SECONDS_PER_WAIT = 0.05  # Waits for them are short, so that reports stay punctual.

_DOUBLING_FROM = 12  # Sizes grow by half up to this many points, and double from there.
_LARGEST_SHARE = 0.2  # They stop at this share of the points,
_FAR_PAST_BEST = 8  # or at this many times the best size so far,
_LEAST_BEST_SIZE = 4  # which counts as at least this, since tiny sets may all be equally bad.


@dataclass(frozen=True)
class _Task:
    """What the stages of one fit share. It is fitted on the sample's `rows`."""

    sample: Sample
    run: Run
    rows: Ints
    class_weights: Floats
    weighted: bool
    pacer: Pacer

    def annealer(self, rows: Ints, number: int) -> Annealer:
        seed = self.run.seed + number
        return Annealer(self.sample, rows, self.class_weights, seed, weighted=self.weighted)

    def best(self, sets: list[Kept]) -> Kept:
        return rivals.best(sets, self.sample, self.rows, self.class_weights)


def wnn_fit(sample: Sample, run: Run, good_set: Kept | None = None) -> Selection:
    """`good_set` is rows and weights to go on from. It settles the size."""
    return _fit(sample, run, good_set, weighted=True)


def nn_fit(sample: Sample, run: Run, good_set: Kept | None = None) -> Selection:
    """`wnn_fit` with every weight at 1."""
    unweighted = good_set and (good_set[0], np.ones(len(good_set[0])))
    return _fit(sample, run, unweighted, weighted=False)._replace(weights=None)


def _fit(sample: Sample, run: Run, good_set: Kept | None, *, weighted: bool) -> Selection:
    size = len(good_set[0]) if good_set else run.size and min(run.size, len(sample))
    if size and listed.suits(sample, size):
        return listed.fit_on_lists(sample, run, size, weighted=weighted, start=good_set)
    with run.off_the_clock():
        compile_kernels(weighted=weighted)
    class_weights = np.ones(sample.class_count) if run.class_weights is None else run.class_weights
    rows = part(sample.codes, _MOST_POINTS, run.seed)
    if good_set:
        rows = np.union1d(rows, good_set[0])
    task = _Task(sample, run, rows, class_weights, weighted, Pacer(run))
    with one_blas_thread():
        if not size:
            good_set = _validated(task)
            size = len(good_set[0])
        found = _annealed(task, size, good_set)
    if task.pacer.cut_short:
        found = rivals.sound(found, size, sample, class_weights, run.seed)
    return Selection(*found, cut_short=task.pacer.cut_short)


def _annealed(task: _Task, size: int, good_set: Kept | None) -> Kept:
    """A tiny set gets the moves of an ample one, shared among several starts."""
    starts = max(1, _AMPLE_SIZE // size)
    moves = _moves(max(size, _AMPLE_SIZE), len(task.rows), task.run.effort or 1) / starts
    found = []
    for start in range(starts):
        if start and not task.pacer.has_time():
            break
        annealer = task.annealer(task.rows, start)
        heat = 1.0
        if good_set and not start:
            annealer.hold(*good_set)
            heat = _WARM_HEAT
        annealer.grow(size, partial(_has_time_to_grow, task, start / starts))
        if annealer.size == size:
            pace = task.pacer.pace(start, starts, partial(_selection_of, annealer))
            annealer.anneal(moves, pace, heat)
        found.append(annealer.chosen)
    return task.best(found)


def _has_time_to_grow(task: _Task, fraction: float) -> bool:
    task.run.report(fraction, None, "fitting")
    return task.pacer.has_time(_TIME_FOR_GROWING)


def _selection_of(annealer: Annealer) -> Selection:
    return Selection(*annealer.chosen)


def _moves(size: int, count: int, effort: float) -> float:
    by_work = _WORK / (count + _MOVE_OVERHEAD)
    by_size = _BASE_MOVES_BY_SIZE + _MOVES_PER_KEPT * size
    by_points = _BASE_MOVES_BY_POINTS + _MOVES_PER_POINT * count
    return effort * min(by_work, by_size, by_points)


def _sizes(fewest: int, most: int) -> Iterator[int]:
    size = fewest
    while size == fewest or size <= most:
        yield size
        size = size * 2 if size >= _DOUBLING_FROM else size + max(1, size // 2)


def _validated(task: _Task) -> Kept:
    """A set of the smallest size whose error, on rows that it was not fitted to, is within one
    standard error of the best size's."""
    sample, run, rows = task.sample, task.run, task.rows
    folds = folds_of(sample.codes[rows], _FOLDS, run.seed)
    few_are_enough = len(rows) * _FEWEST_FOLDS / _FOLDS >= _ENOUGH_VALIDATED
    used = range(_FEWEST_FOLDS if few_are_enough else _FOLDS)
    tests = [rows[folds == fold] for fold in used]
    annealers = [task.annealer(rows[folds != fold], fold) for fold in used]
    counts = task.class_weights[sample.codes[np.concatenate(tests)]]
    sets: list[Kept] = []
    mistakes: list[Bools] = []
    stopped = threading.Event()
    fraction = 0.0
    leader = None

    def has_time() -> bool:
        if stopped.is_set():
            raise CancelledError
        return task.pacer.has_time(_TIME_FOR_TRIALS)

    most = int(_LARGEST_SHARE * len(rows))
    with _trial_threads(stopped) as pool:
        for size in _sizes(sample.class_count, most):
            effort = _TRIAL_EFFORT * (run.effort or 1)
            moves = _moves(_TRIAL_SIZE_FACTOR * size, len(rows), effort) / len(used)
            trials = [
                pool.submit(_trial, sample, annealer, test, size, moves, has_time)
                for annealer, test in zip(annealers, tests, strict=True)
            ]
            while wait(trials, _SECONDS_PER_WAIT).not_done:
                run.report(fraction, leader, "choosing a size")
            wrong = [trial.result() for trial in trials]
            mistakes.append(np.concatenate(wrong))
            sets.append(task.best([each.chosen for each in annealers]))
            best = int(np.argmin(np.array(mistakes) @ counts))
            fraction = np.log(size) / np.log(most + size)
            leader = Selection(*sets[best])
            run.report(fraction, leader, "choosing a size")
            if size >= _FAR_PAST_BEST * max(_LEAST_BEST_SIZE, len(sets[best][0])) or not has_time():
                break
    excess = (np.array(mistakes, float) - mistakes[best]) * counts
    standard_errors = np.sqrt((excess**2).sum(axis=1))
    is_as_good = excess.sum(axis=1) <= standard_errors
    return sets[int(np.argmax(is_as_good))]


@contextmanager
def _trial_threads(stopped: threading.Event) -> Iterator[ThreadPoolExecutor]:
    """A pool that sets `stopped` before it waits for its threads, so that they can end at once."""
    pool = ThreadPoolExecutor(min(_MOST_THREADS, cores()))
    try:
        yield pool
    finally:
        stopped.set()
        pool.shutdown(cancel_futures=True)


def _trial(
    sample: Sample,
    annealer: Annealer,
    test: Ints,
    size: int,
    moves: float,
    has_time: Callable[[], bool],
) -> Bools:
    """Grow the set to this size, and tell which of the `test` rows it gets wrong."""
    annealer.grow(size, has_time)
    annealer.anneal(moves, lambda share: share if has_time() else 1, _WARM_HEAT)
    kept, weights = annealer.chosen
    wrong: Bools = sample.codes[sample.winners(kept, weights, test)] != sample.codes[test]
    return wrong
