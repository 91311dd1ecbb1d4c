"""The protocol of the paper's large trial."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wnn._basics.checks import as_labels, as_points, class_codes, whole_number
from wnn._basics.types import Floats, Ints, Labels
from wnn._condensing.condense import condense
from wnn._condensing.methods import find_method
from wnn._metrics.learned import is_learned
from wnn.experiments._repeats import ReportStage, map_figures, repeat, spreads

PAPER_METHODS = ("1nn", "mss", "rss", "wnn-greedy")
_TRAINING_SHARE = 0.7  # as in the paper


def split(n: int, seed: int, number: int = 0) -> tuple[Ints, Ints]:
    if n < 4:
        raise ValueError(f"A 70/30 split needs at least 4 points, not {n}.")
    rows = np.random.default_rng([seed, number]).permutation(n)
    cut = round(_TRAINING_SHARE * n)
    return rows[:cut], rows[cut:]


def split_trial(
    X: Any,
    y: Any,
    methods: Sequence[str] = PAPER_METHODS,
    splits: int = 10,
    seed: int = 0,
    progress: ReportStage = None,
    **options: Any,
) -> dict[str, Any]:
    """Condense 70% of the points and test on the rest, over random splits.

    `options` go to `wnn.condense`. One that only some of the methods heed goes to those alone.
    Under "methods", the result has each method's "error", "size" and "share_kept" as a "mean", an
    "sd" and the "values", and whether it was "consistent". Under `metric="learned"` each split
    learns from its own 70% alone, and there are also the "map_numbers"; the "share_stored" of the
    training rows' numbers, which counts the map's; and whether learning "helped", as 1 or 0.

    Examples
    --------
    >>> import wnn
    >>> iris = wnn.datasets.load("iris")
    >>> split_trial(iris.X, iris.y, ["1nn"], splits=2)["methods"]["1nn"]["share_kept"]
    {'mean': 1.0, 'sd': 0.0, 'values': [1.0, 1.0]}
    """
    if options.get("metric") == "precomputed":
        raise ValueError("A trial needs points to split, not a precomputed matrix.")
    points = as_points(X)
    labels = as_labels(y, len(points))
    class_codes(labels)
    parts = [
        split(len(points), whole_number(seed, "seed"), number)
        for number in range(whole_number(splits, "splits", 1))
    ]
    inputs = [
        (points, labels, *part, method, _options_for(method, methods, options))
        for method in methods
        for part in parts
    ]
    found = iter(repeat(_one_split, inputs, methods, "Condensing the splits", progress))
    results = {}
    for method in methods:
        figures, consistent = zip(*(next(found) for _ in parts), strict=True)
        results[method] = {**spreads(figures), "consistent": all(consistent)}
    return {"n": len(points), "splits": splits, "methods": results}


def _options_for(method: str, methods: Sequence[str], options: dict[str, Any]) -> dict[str, Any]:
    """Leave out what is meant for the other methods. `condense` warns of what none heeds."""
    heeded_by_any = {name for each in methods for name in find_method(each).heeds}
    for_others = heeded_by_any - set(find_method(method)._heeds_under(options.get("metric")))
    return {name: value for name, value in options.items() if name not in for_others}


def _one_split(
    X: Floats, y: Labels, train: Ints, test: Ints, method: str, options: dict[str, Any]
) -> tuple[dict[str, float], bool]:
    result = condense(X[train], y[train], method, **options)
    figures = {
        "error": float(np.mean(result.predict(X[test]) != y[test])),
        "size": len(result.indices),
        "share_kept": len(result.indices) / len(train),
    }
    if is_learned(options.get("metric")):
        figures |= map_figures(result)
    return figures, result.consistent
