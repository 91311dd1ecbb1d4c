"""Condense some classes only, and keep the others whole: imbalanced-learn's sampling strategy."""

from typing import Any

import numpy as np

from wnn._basics.types import Labels
from wnn._condensing.result import Condensed
from wnn._problem.run import Selection
from wnn._problem.sample import losers

_STRATEGIES = ("all", "auto", "majority", "minority", "not majority", "not minority")


def whole_classes(strategy: Any, y: Labels) -> Labels:
    classes, counts = np.unique(y, return_counts=True)
    if isinstance(strategy, list | tuple | set | np.ndarray):
        if unknown := [label for label in strategy if label not in classes.tolist()]:
            raise ValueError(f"sampling_strategy names {unknown[0]!r}, which is no class in y.")
        return np.setdiff1d(classes, list(strategy))
    if not isinstance(strategy, str) or strategy not in _STRATEGIES:
        raise ValueError(
            f"sampling_strategy must be a list of the classes to condense, or one of "
            f"{', '.join(map(repr, _STRATEGIES))}; not {strategy!r:.60}."
        )
    if strategy == "all":
        return classes[:0]
    named = classes[[counts.argmax() if strategy.endswith("majority") else counts.argmin()]]
    return np.setdiff1d(classes, named) if strategy in ("majority", "minority") else named


def with_whole(result: Condensed, classes: Labels) -> Condensed:
    """The result with every point of these classes, and as consistent as its method aims to be."""
    sample, rows, weights = result._sample, result._kept, result.weights
    is_whole = np.isin(sample.labels, classes)
    added = np.setdiff1d(np.flatnonzero(is_whole), rows)
    rows = np.append(rows, added)
    if result.rule != "nn":
        # At an enemy, an added point then scores no better than any point's friend does.
        served = result._contest[0].distances
        most = 1.0 if result.rule == "bc" else 1.001 * served[np.isfinite(served)].max() or 1.0
        weights = np.append(weights, sample.radii[added] / most)
        return Condensed(sample, Selection(rows, weights), result.rule)
    # The added points may take enemies. Each one's nearest victim is kept too, until none is left.
    while result._aims_at_all:
        friend, enemy = sample.contest(rows)
        wrong = np.setdiff1d(losers(friend, enemy, "nn"), rows)
        if not len(wrong):
            break
        wrong = wrong[np.argsort(enemy.distances[wrong], kind="stable")]
        rows = np.append(rows, wrong[np.unique(enemy.rows[wrong], return_index=True)[1]])
    codes = sample.codes[rows]
    if result._codes is not None:
        first = slice(len(result._kept))
        codes[first] = np.where(is_whole[rows[first]], codes[first], result._codes)
    return Condensed(sample, Selection(rows, codes=codes), "nn")
