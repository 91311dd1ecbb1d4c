"""The fits: anneal a set of the given size, or of the smallest size that validates well.

Without a size, trials grow a set through ever larger sizes, and judge each on rows that it was not
fitted to. The chosen trial's set is then annealed once more, on all the rows.
"""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial

import numpy as np

from wnn._basics.cores import cores, one_blas_thread
from wnn._basics.types import Bools, Floats, Ints
from wnn._fit.annealing import Annealer, compile_kernels
from wnn._fit.parts import folds_of, part
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

_MOST_POINTS = 30_000  # A move reads every point, so a larger sample is fitted on this many,
_POINTS_PER_KEPT = 10  # or on this many for each kept point, if that is more.

# An effort of 1 is the fewest moves that any of these three limits allows.
_WORK = 2.35e8  # The first is this many points read in all,
_MOVE_OVERHEAD = 12_000  # where a move costs its points and this many more.
_BASE_MOVES_BY_SIZE = 1500  # The second is this many moves,
_MOVES_PER_KEPT = 400  # and this many more for each kept point.
_BASE_MOVES_BY_POINTS = 500  # The third is this many moves,
_MOVES_PER_POINT = 20  # and this many more for each point.

_AMPLE_SIZE = 8  # A set of fewer points is easily stuck, and may be started several times.
_TIME_FOR_GROWING = 0.6  # After this share of the time limit, points join without being fitted.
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


def wnn_fit(sample: Sample, run: Run, good_set: tuple[Ints, Floats] | None = None) -> Selection:
    """`good_set` is rows and weights to go on from. It settles the size."""
    return _fit(sample, run, good_set, weighted=True)


def nn_fit(sample: Sample, run: Run, good_set: tuple[Ints, Floats] | None = None) -> Selection:
    """`wnn_fit` with every weight at 1."""
    unweighted = good_set and (good_set[0], np.ones(len(good_set[0])))
    return Selection(_fit(sample, run, unweighted, weighted=False).rows)


def _fit(
    sample: Sample, run: Run, good_set: tuple[Ints, Floats] | None, *, weighted: bool
) -> Selection:
    with run.off_the_clock():
        compile_kernels(weighted=weighted)
    class_weights = np.ones(sample.class_count) if run.class_weights is None else run.class_weights
    rows = part(sample.codes, max(_MOST_POINTS, _POINTS_PER_KEPT * (run.size or 0)), run.seed)
    if good_set:
        rows = np.union1d(rows, good_set[0])
    with one_blas_thread():
        trial = good_set or (
            None if run.size else _validated(sample, run, rows, class_weights, weighted)
        )
        size = len(trial[0]) if trial else min(run.size or 1, len(rows))
        # A tiny set gets the moves of an ample one, shared among several starts.
        starts = max(1, _AMPLE_SIZE // size)
        found = []
        moves = _moves(max(size, _AMPLE_SIZE), len(rows), run.effort or 1) / starts
        for start in range(starts):
            annealer = Annealer(sample, rows, class_weights, run.seed + start, weighted=weighted)
            heat = 1.0
            if trial and not start:
                annealer.hold(*trial)
                heat = _WARM_HEAT
            annealer.grow(size, partial(_has_time_to_grow, run, start / starts))
            annealer.anneal(moves, _pace(run, annealer, start, starts), heat)
            found.append(annealer.chosen)
            if run.seconds_left() <= 0:
                break
    return Selection(*_best(found, sample, rows, class_weights))


def _has_time_to_grow(run: Run, fraction: float) -> bool:
    run.report(fraction, None, "fitting")
    return run.time_spent() < _TIME_FOR_GROWING


def _pace(run: Run, annealer: Annealer, start: int, starts: int) -> Callable[[float], float]:
    """Reports on one start, and hurries it to end within its part of the time left."""
    begun = run.time_spent()

    def pace(share: float) -> float:
        if run.seconds_left() <= 0:
            return 1
        share = max(share, (starts - start) * (run.time_spent() - begun) / (1 - begun))
        run.report((start + min(share, 1)) / starts, Selection(*annealer.chosen), "fitting")
        return share

    return pace


def _best(
    sets: list[tuple[Ints, Floats]], sample: Sample, rows: Ints, class_weights: Floats
) -> tuple[Ints, Floats]:
    """The set whose mistakes on these rows weigh least."""
    codes = sample.codes[rows]

    def cost(found: tuple[Ints, Floats]) -> float:
        return float(class_weights[codes] @ (sample.codes[sample.winners(*found, rows)] != codes))

    return min(sets, key=cost) if len(sets) > 1 else sets[0]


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


def _validated(
    sample: Sample, run: Run, rows: Ints, class_weights: Floats, weighted: bool
) -> tuple[Ints, Floats]:
    """A set of the smallest size whose error, on rows that it was not fitted to, is within one
    standard error of the best size's."""
    folds = folds_of(sample.codes[rows], _FOLDS, run.seed)
    few_are_enough = len(rows) * _FEWEST_FOLDS / _FOLDS >= _ENOUGH_VALIDATED
    used = range(_FEWEST_FOLDS if few_are_enough else _FOLDS)
    tests = [rows[folds == fold] for fold in used]
    annealers = [
        Annealer(sample, rows[folds != f], class_weights, run.seed + f, weighted=weighted)
        for f in used
    ]
    counts = class_weights[sample.codes[np.concatenate(tests)]]
    sets: list[tuple[Ints, Floats]] = []
    mistakes: list[Bools] = []
    stopped = threading.Event()
    fraction = 0.0
    leader = None

    def has_time() -> bool:
        if stopped.is_set():
            raise CancelledError
        return run.seconds_left() > 0 and run.time_spent() < _TIME_FOR_TRIALS

    most = int(_LARGEST_SHARE * len(rows))
    with _trial_threads(stopped) as pool:
        for size in _sizes(sample.class_count, most):
            effort = _TRIAL_EFFORT * (run.effort or 1)
            moves = _moves(_TRIAL_SIZE_FACTOR * size, len(rows), effort) / len(used)
            tasks = [
                pool.submit(_trial, sample, annealer, test, size, moves, has_time)
                for annealer, test in zip(annealers, tests, strict=True)
            ]
            while wait(tasks, _SECONDS_PER_WAIT).not_done:
                run.report(fraction, leader, "choosing a size")
            wrong = [task.result() for task in tasks]
            mistakes.append(np.concatenate(wrong))
            sets.append(_best([each.chosen for each in annealers], sample, rows, class_weights))
            best = int(np.argmin(np.array(mistakes) @ counts))
            fraction = np.log(size) / np.log(most + size)
            leader = Selection(*sets[best])
            run.report(fraction, leader, "choosing a size")
            if not has_time() or size >= _FAR_PAST_BEST * max(_LEAST_BEST_SIZE, len(sets[best][0])):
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
