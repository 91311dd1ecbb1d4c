"""The protocol of the paper's large trial."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from wnn._basics.checks import as_labels, as_points, class_codes, whole_number
from wnn._basics.types import Ints
from wnn._comparing.runs import Score
from wnn._comparing.splits import split_at
from wnn._comparing.trials import Trial, options_for
from wnn._metrics.learned import is_learned
from wnn.experiments._repeats import ReportStage, map_figures, scores_of, spreads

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
    trials = [
        Trial(partial(split_at, points, labels, *part), name, options_for(name, methods, options))
        for name in methods
        for part in parts
    ]
    found = iter(scores_of(trials, "Condensing the splits", progress))
    results = {}
    for method in methods:
        scores = [next(found) for _ in parts]
        figures = [_figures(score, len(parts[0][0]), options.get("metric")) for score in scores]
        consistent = all(score.consistent for score in scores)
        results[method] = {**spreads(figures), "consistent": consistent}
    return {"n": len(points), "splits": splits, "methods": results}


def _figures(score: Score, training_count: int, metric: Any) -> dict[str, float]:
    figures = {"error": score.error, "size": score.size, "share_kept": score.size / training_count}
    return figures | map_figures(score) if is_learned(metric) else figures
