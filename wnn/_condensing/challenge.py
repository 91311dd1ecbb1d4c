"""Look for a small point set on which a method fails, or does worst."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from wnn._basics.checks import positive_number, whole_number
from wnn._basics.types import Floats, Ints
from wnn._condensing.condense import condense
from wnn._condensing.methods import find_method

_MOST_POINTS, _GRID = 20, 24
_TRIES_PER_CLIMB, _CLIMBS, _FRESH_TRIES = 150, 10, 15
_EXACT = {"nn": "nn-ip", "bc": "bc-ip", "wnn": "wnn-exact"}
# The exact methods prove their minimum whatever their start, so the start may be cheap.
_LEAST_EFFORT = 0.005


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
    """

    points: Floats
    labels: Ints
    size: int
    optimum: int
    consistent: bool
    reference: str
    error: str | None = None

    @property
    def _badness(self) -> tuple[bool, float]:
        return (False, self.size / self.optimum) if self.consistent else (True, 0.0)


class _Judge:
    def __init__(self, method: str) -> None:
        self._method, self._reference = method, _EXACT[find_method(method).rule]
        self.error: str | None = None

    def __call__(self, points: Floats, labels: Ints) -> Counterexample | None:
        """None for a set that tests nothing, or on which the method raises."""
        if len(set(labels)) < 2 or len(np.unique(points, axis=0)) < len(points):
            return None
        try:
            result = condense(points, labels, self._method, effort=0.1)
        except ValueError as error:
            self.error = self.error or str(error)
            return None
        best = condense(points, labels, self._reference, effort=_LEAST_EFFORT)
        sizes = len(result.indices), len(best.indices)
        return (
            Counterexample(points, labels, *sizes, result.consistent, self._reference)
            if best.optimal
            else None
        )


def challenge(
    method: str,
    time_limit: float = 15,
    seed: int = 0,
    progress: Callable[[str, float], None] | None = None,
) -> Counterexample:
    """Search for a set on which `method` is inconsistent, or else furthest above the optimum.

    The search climbs from random sets by small changes, and ends by dropping every point that the
    finding does not need.
    """
    judge, random = _Judge(method), np.random.default_rng(whole_number(seed, "seed"))
    seconds = positive_number(time_limit, "time_limit")
    judge(*_fresh(random))  # Whatever has to be compiled is not charged to the limit.
    began, tries = time.monotonic(), _CLIMBS * _TRIES_PER_CLIMB
    worst = current = None
    for attempt in range(tries):
        if attempt % _TRIES_PER_CLIMB == 0:
            current = None
        afresh = current is None or attempt % _TRIES_PER_CLIMB < _FRESH_TRIES
        found = judge(*(_changed(current, random) if current and not afresh else _fresh(random)))
        if found and (current is None or found._badness >= current._badness):
            current = found
            worst = found if worst is None or found._badness > worst._badness else worst
        spent = (time.monotonic() - began) / seconds
        if progress:
            progress("Trying point sets", min(1.0, max(spent, attempt / tries)))
        if (worst and (spent >= 1 or not worst.consistent)) or (spent >= 1 and judge.error):
            break
    if worst is None:
        raise ValueError(f"No set could be judged. {judge.error}")
    return replace(_shrunk(worst, judge), error=judge.error)


def _fresh(random: np.random.Generator) -> tuple[Floats, Ints]:
    """Mostly labelled by a few of the points themselves, which plants a small optimum."""
    n, shape = random.integers(8, _MOST_POINTS + 1), (_GRID, random.choice([2, 6, _GRID]))
    points = np.column_stack(
        np.unravel_index(random.choice(np.prod(shape), n, replace=False), shape)
    )
    classes = random.choice([2, 2, 3])
    if random.random() < 0.2:
        return points.astype(np.float64), random.integers(classes, size=n)
    return points.astype(np.float64), np.linalg.norm(
        points[:, None] - points[:classes], axis=2
    ).argmin(axis=1)


def _changed(found: Counterexample, random: np.random.Generator) -> tuple[Floats, Ints]:
    points, labels = found.points.copy(), found.labels.copy()
    row, move = random.integers(len(labels)), random.random()
    if move < 0.1:
        labels[row] = random.choice(labels)
    elif move < 0.4 and len(labels) < _MOST_POINTS:
        nearby = points[row] + random.integers(-4, 5, 2)
        points, labels = np.vstack([points, nearby]), np.append(labels, labels[row])
    else:
        points[row] += random.integers(-3, 4, 2)
    return points, labels


def _shrunk(found: Counterexample, judge: _Judge) -> Counterexample:
    for row in range(len(found.labels)):
        smaller = judge(np.delete(found.points, row, axis=0), np.delete(found.labels, row))
        if smaller and smaller._badness >= found._badness:
            return _shrunk(smaller, judge)
    return found
