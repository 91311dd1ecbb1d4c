"""Look for a small point set on which a method fails, or does worst.

The search is a series of hill climbs. Each begins at the worst of a few random sets, and keeps any
small change that makes the method do no better against the proven minimum.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from wnn._basics.checks import positive_number, whole_number
from wnn._basics.types import Floats, Ints
from wnn._condensing.condense import condense
from wnn._condensing.methods import find_method, heeded_by
from wnn._condensing.result import Condensed

# A random set has at least this many points, since smaller ones seldom trouble a method.
_FEWEST_POINTS = 8
# A set has at most this many points, so that its minimum is proven at once.
_MOST_POINTS = 20
# Points lie on a grid of this many columns, so that their coordinates are easy to read.
_GRID_WIDTH = 24
# The rows of the grid. Thin strips give sets that are nearly on a line.
_GRID_HEIGHTS = (2, 6, _GRID_WIDTH)
# The number of classes is drawn from these, so that two is the most common.
_CLASS_COUNTS = (2, 2, 3)
# The share of random sets whose labels follow no pattern.
_SHARE_WITH_RANDOM_LABELS = 0.2

# Several short climbs escape a dead end that one long climb would stay in.
_CLIMBS = 10
_TRIES_PER_CLIMB = 150
# The first tries of a climb are random sets, among which it picks its start.
_FRESH_TRIES = 15
# The shares of changes that relabel a point and that add one. The others move a point.
_SHARE_RELABELLING = 0.1
_SHARE_ADDING = 0.3
# Changes are small: these are their longest reach along each axis, in steps of the grid.
_ADDING_REACH = 4
_MOVING_REACH = 3

# The method that proves the minimum under each rule.
_EXACT = {"nn": "nn-ip", "bc": "bc-ip", "wnn": "wnn-exact"}
# The sets are tiny, so the method on trial needs only this much of its usual effort.
_TRIAL_EFFORT = 0.1
# The exact methods prove their minimum whatever their start, so the start may be cheap.
_LEAST_EFFORT = 0.005
# A plug-in counts as repeatable if it gives the same answer this many times more.
_REPETITIONS = 30


@dataclass(frozen=True)
class Counterexample:
    """The worst set found.

    Attributes
    ----------
    points, labels : at most 20 points in the plane, and their classes.
    size : how many the method keeps.
    optimum : the proven minimum under the method's rule, by the method `reference`.
    consistent : whether the method's answer is.
    error : the first error that the method raised during the search, if any.
    result : the very answer that was judged, with its `indices`, `weights` and `wrong`.
    repeatable : false for a plug-in that gave another answer when it was run again.
    """

    points: Floats
    labels: Ints
    size: int
    optimum: int
    consistent: bool
    reference: str
    error: str | None = None
    result: Condensed | None = None
    repeatable: bool = True

    @property
    def _badness(self) -> tuple[bool, float]:
        """Any inconsistent answer ranks above any consistent one, however large."""
        return (False, self.size / self.optimum) if self.consistent else (True, 0.0)


class _Judge:
    def __init__(self, method: str, seed: int) -> None:
        self._method = method
        self._seed = seed
        self._reference = _EXACT[find_method(method).rule]
        self.error: str | None = None

    def __call__(self, points: Floats, labels: Ints) -> Counterexample | None:
        """None for a set that tests nothing, or on which the method raises."""
        if len(set(labels)) < 2 or len(np.unique(points, axis=0)) < len(points):
            return None
        # The app numbers the classes without gaps, and a plug-in's answer may depend on that.
        labels = np.unique(labels, return_inverse=True)[1]
        try:
            result = self._answer(points, labels)
        except ValueError as error:
            self.error = self.error or str(error)
            return None
        best = _condensed(points, labels, self._reference, effort=_LEAST_EFFORT)
        if not best.optimal:
            return None
        return Counterexample(
            points,
            labels,
            size=len(result.indices),
            optimum=len(best.indices),
            consistent=result.consistent,
            reference=self._reference,
            result=result,
        )

    def _answer(self, points: Floats, labels: Ints) -> Condensed:
        return _condensed(points, labels, self._method, effort=_TRIAL_EFFORT, seed=self._seed)

    def is_repeatable(self, found: Counterexample) -> bool:
        if not find_method(self._method).plugin:
            return True
        answers = (self._answer(found.points, found.labels) for _ in range(_REPETITIONS))
        try:
            return all(_weight_by_row(each) == _weight_by_row(found.result) for each in answers)
        except ValueError:
            return False


def _weight_by_row(result: Condensed | None) -> dict[int, float]:
    return dict(zip(result.indices, result.weights, strict=True)) if result else {}


def _condensed(points: Floats, labels: Ints, method: str, **offered: float) -> Condensed:
    return condense(points, labels, method, **heeded_by(method, **offered))


def challenge(
    method: str,
    time_limit: float = 15,
    seed: int = 0,
    progress: Callable[[str, float], None] | None = None,
) -> Counterexample:
    """Search for a set on which `method` is inconsistent, or else furthest above the optimum.

    The search climbs from random sets by small changes, and ends by dropping every point that the
    finding does not need. A method that heeds `seed` is run with this one.
    """
    seed = whole_number(seed, "seed")
    judge = _Judge(method, seed)
    random = np.random.default_rng(seed)
    seconds = positive_number(time_limit, "time_limit")
    judge(*_fresh(random))  # Whatever has to be compiled is not charged to the limit.
    began = time.perf_counter()
    tries = _CLIMBS * _TRIES_PER_CLIMB
    worst: Counterexample | None = None
    current: Counterexample | None = None
    for attempt in range(tries):
        if attempt % _TRIES_PER_CLIMB == 0:
            current = None
        if current is None or attempt % _TRIES_PER_CLIMB < _FRESH_TRIES:
            found = judge(*_fresh(random))
        else:
            found = judge(*_changed(current, random))
        if found and (current is None or found._badness >= current._badness):
            current = found
            if worst is None or found._badness > worst._badness:
                worst = found
        spent = (time.perf_counter() - began) / seconds
        if progress:
            progress("Trying point sets", min(1.0, max(spent, attempt / tries)))
        if worst and not worst.consistent:
            break
        # The search runs over its time until it has something to tell.
        if spent >= 1 and (worst or judge.error):
            break
    if worst is None:
        raise ValueError(f"No set could be judged. {judge.error}")
    worst = _shrunk(worst, judge)
    return replace(worst, error=judge.error, repeatable=judge.is_repeatable(worst))


def _fresh(random: np.random.Generator) -> tuple[Floats, Ints]:
    """A random set. Most are labelled by the nearest of a few points, so the optimum is small."""
    count = random.integers(_FEWEST_POINTS, _MOST_POINTS + 1)
    shape = (_GRID_WIDTH, random.choice(_GRID_HEIGHTS))
    places = random.choice(np.prod(shape), count, replace=False)
    points = np.column_stack(np.unravel_index(places, shape)).astype(np.float64)
    classes = random.choice(_CLASS_COUNTS)
    if random.random() < _SHARE_WITH_RANDOM_LABELS:
        return points, random.integers(classes, size=count)
    distances = np.linalg.norm(points[:, None] - points[:classes], axis=2)
    return points, distances.argmin(axis=1)


def _changed(found: Counterexample, random: np.random.Generator) -> tuple[Floats, Ints]:
    points = found.points.copy()
    labels = found.labels.copy()
    row = random.integers(len(labels))
    draw = random.random()
    if draw < _SHARE_RELABELLING:
        labels[row] = random.choice(labels)
    elif draw < _SHARE_RELABELLING + _SHARE_ADDING and len(labels) < _MOST_POINTS:
        nearby = points[row] + random.integers(-_ADDING_REACH, _ADDING_REACH + 1, 2)
        points = np.vstack([points, nearby])
        labels = np.append(labels, labels[row])
    else:
        points[row] += random.integers(-_MOVING_REACH, _MOVING_REACH + 1, 2)
    return points, labels


def _shrunk(found: Counterexample, judge: _Judge) -> Counterexample:
    for row in range(len(found.labels)):
        smaller = judge(np.delete(found.points, row, axis=0), np.delete(found.labels, row))
        if smaller and smaller._badness >= found._badness:
            return _shrunk(smaller, judge)
    return found
