"""Condense some classes only, and keep the others whole: imbalanced-learn's sampling strategy."""

from typing import Any

import numpy as np

from wnn._basics.types import Labels
from wnn._condensing.result import Condensed
from wnn._problem.run import Selection
from wnn._problem.sample import losers

_STRATEGIES = ("all", "auto", "majority", "minority", "not majority", "not minority")
# An added point's weight is divided by this too, so that it loses at an enemy and does not tie.
_SAFETY_FACTOR = 1.001


def whole_classes(strategy: Any, y: Labels) -> Labels:
    """The classes that the strategy does not condense."""
    classes, counts = np.unique(y, return_counts=True)
    if isinstance(strategy, list | tuple | set | np.ndarray):
        unknown = [label for label in strategy if label not in classes.tolist()]
        if unknown:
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
    sample = result._sample
    rows = result._kept
    is_whole = np.isin(sample.labels, classes)
    added = np.setdiff1d(np.flatnonzero(is_whole), rows)
    rows = np.append(rows, added)
    if result.rule != "nn":
        weights = np.append(result.weights, sample.radii[added] / _radius_divisor(result))
        return Condensed(sample, Selection(rows, weights), result.rule)
    # An added point may win points of other classes. The nearest that each one wins is kept too,
    # until no point is wrong.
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


def _radius_divisor(result: Condensed) -> float:
    """What an added point's radius is divided by, to give a weight with which it wins no enemy.

    Its weighted distance to any enemy is then at least the divisor, which is more than any point's
    weighted distance to its nearest kept friend.
    """
    if result.rule == "bc":
        return 1.0
    to_friends = result._contest[0].distances
    farthest = float(to_friends[np.isfinite(to_friends)].max())
    return _SAFETY_FACTOR * farthest if farthest > 0 else 1.0
