"""`wnn-fit`: anneal a set of the given size, or of the smallest size that validates well."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from wnn._basics.cores import cores, one_blas_thread
from wnn._basics.types import Bools, Floats, Ints
from wnn._fit.annealing import Annealer, compile_kernels
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

# A move reads every point, so a large sample is fitted on a part.
_MOST_POINTS, _POINTS_PER_KEPT = 30_000, 10
# A move costs about as much as reading its points and this many more.
_MOVE_OVERHEAD, _WORK = 12_000, 2.35e8
_AMPLE_SIZE = 8
_FOLDS, _ENOUGH_VALIDATED = 4, 1_000
_TRIAL_EFFORT, _WARM_HEAT, _TIME_FOR_TRIALS = 0.26, 0.1, 0.65
# Sizes stop growing at this share of the points, or at this many times the best size so far.
_LARGEST_SHARE, _FAR_PAST_BEST = 0.2, 8


def wnn_fit(sample: Sample, run: Run) -> Selection:
    with run.off_the_clock():
        compile_kernels()
    class_weights = np.ones(sample.class_count) if run.class_weights is None else run.class_weights
    rows = _part(sample, run, max(_MOST_POINTS, _POINTS_PER_KEPT * (run.size or 0)))
    with one_blas_thread():
        trial = None if run.size else _validated(sample, run, rows, class_weights)
        size = len(trial[0]) if trial else min(run.size or 1, len(rows))
        # A tiny set falls into ruts, so the moves of an ample one are shared among several starts.
        starts, found = max(1, _AMPLE_SIZE // size), []
        moves = _moves(max(size, _AMPLE_SIZE), len(rows), run.effort or 1) / starts
        for start in range(starts):
            annealer, heat = Annealer(sample, rows, class_weights, run.seed + start), 1.0
            if trial and not start:
                annealer.hold(*trial)
                heat = _WARM_HEAT
            annealer.grow(size, lambda: run.time_spent() < 0.6)
            annealer.anneal(moves, _pace(run, annealer, start, starts), heat)
            found.append(annealer.chosen)
            if run.seconds_left() <= 0:
                break
    return Selection(*_best(found, sample, rows, class_weights))


def _pace(run: Run, annealer: Annealer, start: int, starts: int) -> Callable[[float], float]:
    """Reports one start's progress, and hurries it to end within its part of the time left."""
    begun = run.time_spent()

    def progress(share: float) -> float:
        if run.seconds_left() <= 0:
            return 1
        share = max(share, (starts - start) * (run.time_spent() - begun) / (1 - begun))
        run.report((start + min(share, 1)) / starts, Selection(*annealer.chosen), "fitting")
        return share

    return progress


def _best(
    sets: list[tuple[Ints, Floats]], sample: Sample, rows: Ints, class_weights: Floats
) -> tuple[Ints, Floats]:
    codes = sample.codes[rows]

    def cost(found: tuple[Ints, Floats]) -> float:
        return float(class_weights[codes] @ (sample.codes[sample.winners(*found, rows)] != codes))

    return min(sets, key=cost) if len(sets) > 1 else sets[0]


def _moves(size: int, count: int, effort: float) -> float:
    return effort * min(_WORK / (count + _MOVE_OVERHEAD), 1500 + 400 * size, 500 + 20 * count)


def _places(codes: Ints, seed: int) -> Ints:
    """Each point's place in a shuffle of its class."""
    order = np.lexsort((np.random.default_rng(seed).random(len(codes)), codes))
    places = np.empty(len(codes), np.int64)
    places[order] = np.arange(len(codes)) - np.searchsorted(codes[order], codes[order])
    return places


def _part(sample: Sample, run: Run, most: int) -> Ints:
    """About `most` rows, in proportion to the classes, with at least one of each."""
    quotas = np.ceil(np.bincount(sample.codes) * min(1, most / len(sample)))
    return np.flatnonzero(_places(sample.codes, run.seed) < quotas[sample.codes])


def _sizes(fewest: int, most: int) -> Iterator[int]:
    size = fewest
    while size == fewest or size <= most:
        yield size
        size = size * 2 if size >= 12 else size + max(1, size // 2)


def _validated(sample: Sample, run: Run, rows: Ints, class_weights: Floats) -> tuple[Ints, Floats]:
    """A set of the smallest size whose error, on rows that it was not fitted to, is within one
    standard error of the best size's."""
    # A class's first point is never held out.
    folds = _places(sample.codes[rows], run.seed) % _FOLDS
    folds = np.where(_places(sample.codes[rows], run.seed) == 0, -1, folds)
    used = range(2 if len(rows) * 2 / _FOLDS >= _ENOUGH_VALIDATED else _FOLDS)
    tests = [rows[folds == fold] for fold in used]
    annealers = [Annealer(sample, rows[folds != f], class_weights, run.seed + f) for f in used]
    counts = class_weights[sample.codes[np.concatenate(tests)]]
    sets: list[tuple[Ints, Floats]] = []
    mistakes: list[Bools] = []

    def has_time() -> bool:
        return run.seconds_left() > 0 and run.time_spent() < _TIME_FOR_TRIALS

    most = int(_LARGEST_SHARE * len(rows))
    with ThreadPoolExecutor(min(2, cores())) as pool:
        for size in _sizes(sample.class_count, most):
            moves = _moves(4 * size, len(rows), _TRIAL_EFFORT * (run.effort or 1)) / len(used)
            tasks = [
                pool.submit(_trial, sample, annealer, test, size, moves, has_time)
                for annealer, test in zip(annealers, tests, strict=True)
            ]
            wrong = [task.result() for task in tasks]
            mistakes.append(np.concatenate(wrong))
            sets.append(_best([each.chosen for each in annealers], sample, rows, class_weights))
            best = int(np.argmin(np.array(mistakes) @ counts))
            run.report(
                np.log(size) / np.log(most + size), Selection(*sets[best]), "choosing a size"
            )
            if not has_time() or size >= _FAR_PAST_BEST * max(4, len(sets[best][0])):
                break
    excess = (np.array(mistakes, float) - mistakes[best]) * counts
    return sets[int(np.argmax(excess.sum(axis=1) <= np.sqrt((excess**2).sum(axis=1))))]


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
