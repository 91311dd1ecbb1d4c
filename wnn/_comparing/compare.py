"""The front door for comparing methods: check what is asked, and plan the trials."""

import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from wnn._basics.checks import as_size, whole_number
from wnn._basics.types import Ints
from wnn._comparing.comparison import Comparison
from wnn._comparing.data import Data, checked_data
from wnn._comparing.runs import ALL_POINTS, Failure, Outcome, Record, Score
from wnn._comparing.splits import held_out_by_class
from wnn._comparing.trials import Trial, options_for, run_trials
from wnn._condensing.methods import find_method, methods_heeding

_OPTIONS = ("metric", "p", "time_limit", "effort", "max_errors", "class_weight")
# These only bound the work, so it is no fault if none of the methods heeds them.
_BUDGETS = ("time_limit", "effort")
# A plug-in may be random without heeding a seed. It counts as fixed once this many runs agree.
_RUNS_THAT_MUST_AGREE = 3
# More splits hardly narrow an interval, so the luck of the random rows is averaged out within each.
_DRAWS_PER_SPLIT = 5

# A method, with the size that it is asked for, if any.
Entry = tuple[str, float | None]


def compare(
    X: Any,
    y: Any = None,
    methods: str | Sequence[str] = ("wnn-greedy", "fcnn"),
    sizes: float | Iterable[float] | None = None,
    test: Any = None,
    repeats: int = 10,
    seed: int = 0,
    *,
    progress: Callable[[Comparison], None] | None = None,
    **options: Any,
) -> Comparison:
    """Test methods on the same rows, beside all the points and beside as many random rows.

    Each repeat holds out 30% of each class, unless there is a `test` set. The runs go through
    joblib, so `joblib.parallel_config` spreads them over cores or a Dask cluster. A plug-in that
    fails loses only that run.

    Parameters
    ----------
    X : what `condense` takes; or the `Points` of `read_points`, whose filling, categories,
        standardising and components are then learned again from each split's training rows.
    y : the labels, which `Points` have already. If `X` is a DataFrame, this may name the label's
        column, and then its words become categories and its gaps are filled.
    methods : names in `wnn.METHODS`.
    sizes : counts, or shares of the training rows. A method that heeds `size` runs at each.
    test : a pair `(X, y)`, `Points`, or a `Table` or DataFrame with the label's column. Its rows
        are prepared as the training rows were. Under "precomputed" they hold the distances to the
        training rows.
    repeats : how many splits there are. With a test set, only the seeds differ between repeats.
    seed : decides the splits, and a seed of its own for each method in each repeat.
    progress : called after each run with the comparison so far. It may raise to stop the work.
    options : `metric`, `p`, `time_limit`, `effort`, `max_errors` and `class_weight`, as in
        `condense`. Each goes to the methods that heed it.

    Examples
    --------
    >>> import wnn
    >>> iris = wnn.datasets.load("iris")
    >>> comparison = wnn.compare(iris.X, iris.y, ["fcnn", "rss"], repeats=3)
    >>> comparison.runs["method"].unique().tolist()
    ['1nn', 'fcnn', 'rss']
    >>> estimate, low, high = comparison.difference("fcnn", "random")
    >>> low <= estimate <= high
    True
    """
    seed = whole_number(seed, "seed")
    repeats = whole_number(repeats, "repeats", 1)
    _check_options(options)
    data = checked_data(X, y, test, options.get("metric"))
    held_out: tuple[Ints, ...] = ()
    if data.test is None:
        held_out = tuple(held_out_by_class(data.codes, seed, repeat) for repeat in range(repeats))
    test_count = len(held_out[0] if data.test is None else data.test.y)
    training_count = len(data.y) - (test_count if held_out else 0)
    entries = _entries(methods, sizes, training_count)
    record = Record(entries, repeats, training_count, test_count, held_out, data.notes)
    for latest in _growing(record, data, seed, options):
        comparison = Comparison(latest)
        if progress:
            progress(comparison)
    return comparison


def _check_options(options: dict[str, Any]) -> None:
    for name in options:
        if name not in _OPTIONS:
            known = ", ".join(["sizes", "test", "repeats", "seed", "progress", *_OPTIONS])
            raise ValueError(f"compare has no option {name!r}. It takes: {known}.")


def _entries(methods: Any, sizes: Any, training_count: int) -> tuple[Entry, ...]:
    names = list(methods) if _is_list(methods) else [methods]
    if not names:
        raise ValueError("methods is empty: name at least one method to compare.")
    chosen = {method.name: method for method in map(find_method, [ALL_POINTS, *names])}
    if sizes is None:
        return tuple((name, None) for name in chosen)
    asked = _checked_sizes(sizes, training_count)
    if not any("size" in method.heeds for method in chosen.values()):
        heeding = methods_heeding("size")
        raise ValueError(f"None of these methods heeds a size. Leave out sizes, or add: {heeding}.")
    return tuple(
        (name, size)
        for name, method in chosen.items()
        for size in (asked if "size" in method.heeds else [None])
    )


def _is_list(values: Any) -> bool:
    return isinstance(values, Iterable) and not isinstance(values, str)


def _checked_sizes(sizes: Any, training_count: int) -> list[float | None]:
    """The sizes as they were given, less any that repeats another's count."""
    by_count: dict[int, float | None] = {}
    for size in sizes if _is_list(sizes) else [sizes]:
        count = as_size(size, training_count)
        if count > training_count:
            raise ValueError(f"The size {count:,} exceeds the {training_count:,} training rows.")
        by_count.setdefault(count, size.item() if isinstance(size, np.generic) else size)
    if not by_count:
        raise ValueError("sizes is empty. Give at least one size, or leave it out.")
    return list(by_count.values())


def _growing(record: Record, data: Data, seed: int, options: dict[str, Any]) -> Iterator[Record]:
    """The record after each run."""
    for repeats in _stages(record):
        places = [(entry, repeat) for repeat in repeats for entry in record.entries]
        trials = [_trial(record, data, *place, seed, options) for place in places]
        for (entry, repeat), trial, found in zip(places, trials, run_trials(trials), strict=True):
            if isinstance(found, str):
                failure = Failure(*entry, repeat, found)
                record = replace(record, failures=(*record.failures, failure))
            else:
                outcome = Outcome(*entry, repeat, trial.options.get("seed"), *found)
                record = replace(record, outcomes=(*record.outcomes, outcome))
            yield record


def _stages(record: Record) -> list[range]:
    """The repeats that may run together. With a test set, later ones use the scores of earlier."""
    repeats = range(record.repeats)
    if not record.has_test_set:
        return [repeats]
    stages = [repeats[:1], repeats[1:_RUNS_THAT_MUST_AGREE], repeats[_RUNS_THAT_MUST_AGREE:]]
    return [stage for stage in stages if stage]


def _trial(
    record: Record, data: Data, entry: Entry, repeat: int, seed: int, options: dict[str, Any]
) -> Trial:
    name, size = entry
    method = find_method(name)
    own = options_for(name, [each for each, _ in record.entries], options)
    heeds = method._heeds_under(options.get("metric"))
    own = {option: own[option] for option in own if option in heeds or option not in _BUDGETS}
    if size is not None:
        own["size"] = size
    if "seed" in heeds:
        own["seed"] = _seed_for(seed, repeat, name)
    may_be_fixed = record.has_test_set and "seed" not in own
    draws = 0 if name == ALL_POINTS else 1 if record.has_test_set else _DRAWS_PER_SPLIT
    return Trial(
        partial(data.split, record.held_out[repeat] if record.held_out else None),
        name,
        own,
        may_fail=method.plugin,
        # Methods that keep equally many rows meet the same random ones. No name holds a slash.
        random_seeds=[_seed_for(seed, repeat, f"draw/{draw}") for draw in range(draws)],
        known=_fixed_score(record, entry) if may_be_fixed else None,
    )


def _seed_for(seed: int, repeat: int, purpose: str) -> int:
    """It rests on the name, so a method's runs do not depend on which others stand beside it."""
    generator = np.random.default_rng([seed, repeat, zlib.crc32(purpose.encode())])
    return int(generator.integers(2**31))


def _fixed_score(record: Record, entry: Entry) -> Score | None:
    """The score of a method that heeds no seed, if its earlier runs show that it never varies."""
    scores = [each.score for each in record.outcomes if (each.method, each.asked_size) == entry]
    if len(scores) < (_RUNS_THAT_MUST_AGREE if find_method(entry[0]).plugin else 1):
        return None
    first = scores[0]
    agree = all(
        np.array_equal(each.indices, first.indices) and np.array_equal(each.weights, first.weights)
        for each in scores
    )
    return first if agree else None
