"""The one protocol: run a method on a split's training rows, and score it on the test rows."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from wnn._basics.types import Labels
from wnn._comparing.runs import ALL_POINTS, Score
from wnn._comparing.splits import Split
from wnn._condensers.random_rows import random_rows
from wnn._condensing.cautions import FitWarning, gathering
from wnn._condensing.condense import condense
from wnn._condensing.methods import find_method
from wnn._condensing.options import warn_at_caller
from wnn._condensing.result import Condensed
from wnn._condensing.sending import with_plugins
from wnn._metrics.metric import Minkowski, as_queries
from wnn._problem.run import Run
from wnn._problem.sample import Sample
from wnn._space import build_index

# About this many training rows are tried first, since one wrong row shows that a set is not
# consistent. That pays from the number of rows below.
_ROWS_PROBED = 200
_FEWEST_ROWS_TO_PROBE = 2_000


@dataclass(frozen=True, eq=False)
class Trial:
    """One run, in a form that can go to another process.

    Attributes
    ----------
    split : makes the rows when they are needed, so that waiting trials take no memory.
    condenser : is called as `condense` is, with the training rows, `method` and `options`.
    may_fail : a `ValueError` gives its message as the answer, and the other trials go on.
    random_seeds : for each, as many random rows as the method kept are drawn and scored too.
    known : the method's score, if it need not run again.
    """

    split: Callable[[], Split]
    method: str
    options: Mapping[str, Any]
    condenser: Callable[..., Condensed] = condense
    may_fail: bool = False
    random_seeds: Sequence[int] = ()
    known: Score | None = None


class Scores(NamedTuple):
    score: Score
    random: Score | None


def options_for(method: str, methods: Sequence[str], options: Mapping[str, Any]) -> dict[str, Any]:
    """Leave out what is meant for the other methods. `condense` warns of what none heeds."""
    heeded_by_any = {name for each in methods for name in find_method(each).heeds}
    for_others = heeded_by_any - set(find_method(method)._heeds_under(options.get("metric")))
    return {name: value for name, value in options.items() if name not in for_others}


def run_trials(trials: Sequence[Trial]) -> Iterator[Scores | str]:
    """Each trial's scores as they arrive, in order, or else the reason why it failed."""
    methods = dict.fromkeys(trial.method for trial in trials)
    work_for = {method: with_plugins(_run, [method]) for method in methods}
    attempts = in_order((_attempt, (work_for[trial.method], trial)) for trial in trials)
    warned = set()
    for trial, (outcome, cautions) in zip(trials, attempts, strict=True):
        for caution in cautions:  # A method gives each kind once, however often it is run.
            if (trial.method, type(caution)) not in warned:
                warned.add((trial.method, type(caution)))
                warn_at_caller(type(caution)(f"In at least one run, {caution}"))
        yield outcome


def in_order(calls: Iterable[tuple[Callable[..., Any], tuple[Any, ...]]]) -> Iterator[Any]:
    """What each function returns for its arguments, run wherever joblib is told to."""
    from joblib import Parallel, delayed

    try:
        parallel = Parallel(return_as="generator")
    except ValueError:  # The multiprocessing backend hands over everything at the end.
        parallel = Parallel()
    results: Iterable[Any] = parallel(delayed(work)(*arguments) for work, arguments in calls)
    return iter(results)


def _attempt(
    work: Callable[[Trial], Scores], trial: Trial
) -> tuple[Scores | str, list[FitWarning]]:
    with gathering() as cautions:
        return _outcome(work, trial), cautions


def _outcome(work: Callable[[Trial], Scores], trial: Trial) -> Scores | str:
    try:
        return work(trial)
    except ValueError as error:
        if not trial.may_fail:
            raise
        message = str(error)
        return message if trial.method in message else f"{trial.method} failed. {message}"


def _run(trial: Trial) -> Scores:
    split = trial.split()
    if trial.known:
        if not trial.random_seeds:
            return Scores(trial.known, None)
        measure = {name: trial.options[name] for name in ("metric", "p") if name in trial.options}
        sample = condense(split.X, split.y, ALL_POINTS, **measure)._sample
        score = trial.known
    else:
        began = time.perf_counter()
        result = trial.condenser(split.X, split.y, trial.method, **trial.options)
        score = _score(result, split, time.perf_counter() - began)
        sample = result._sample
    if not trial.random_seeds:
        return Scores(score, None)
    return Scores(score, _score_of_random(sample, score.size, trial.random_seeds, split))


def _score_of_random(sample: Sample, size: int, seeds: Sequence[int], split: Split) -> Score:
    """The rows come from the method's own sample, so they share any map that it learned."""

    def drawn(seed: int) -> Condensed:
        return Condensed(sample, random_rows(sample, Run(size=size, seed=seed)), "nn")

    began = time.perf_counter()
    first = drawn(seeds[0])
    score = _score(first, split, time.perf_counter() - began)
    others = [_predictions(drawn(seed), split.test_X) != split.test_y for seed in seeds[1:]]
    return replace(score, is_wrong=np.mean([score.is_wrong, *others], axis=0))


def _score(result: Condensed, split: Split, seconds: float) -> Score:
    learned = result._sample.learned
    return Score(
        result.indices,
        result.weights,
        is_wrong=np.asarray(_predictions(result, split.test_X) != split.test_y),
        consistent=_is_consistent(result),
        seconds=seconds,
        map_numbers=result._map_numbers,
        share_stored=result._share_stored,
        helped=bool(learned and learned.helped),
    )


def _is_whole_sample(result: Condensed) -> bool:
    """Whether it is just the sample's dense points, with their own labels and no weights."""
    sample = result._sample
    is_plain = result.rule == "nn" and result._codes is None and sample.learned is None
    return is_plain and len(result.indices) == len(sample) and isinstance(sample.metric, Minkowski)


def _predictions(result: Condensed, Q: Any) -> Labels:
    """`result.predict`, except that a model of all the points would copy them twice more."""
    if not _is_whole_sample(result):
        return result.predict(Q)
    sample = result._sample
    metric, queries, points = as_queries(Q, sample.metric, sample.points)
    index = build_index(points, np.zeros(len(points), np.int64), metric, len(queries))
    return sample.labels[index.nearest(queries).rows]


def _is_consistent(result: Condensed) -> bool:
    """`result.consistent`, without measuring every row where the answer is plain sooner."""
    sample = result._sample
    if result._codes is not None:
        return result.consistent
    if _is_whole_sample(result) and not sample.may_touch:
        return True
    if len(sample) >= _FEWEST_ROWS_TO_PROBE:
        rows = np.arange(0, len(sample), len(sample) // _ROWS_PROBED)
        winners = sample.winners(result._kept, result.weights, rows)
        if (sample.codes[winners] != sample.codes[rows]).any():
            return False
    return result.consistent
