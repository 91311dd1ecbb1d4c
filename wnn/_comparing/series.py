"""The repeats of one method at one size, and their pairing with those of another."""

from dataclasses import dataclass
from statistics import fmean

import numpy as np

from wnn._basics.types import Floats
from wnn._comparing.intervals import Evidence
from wnn._comparing.runs import ALL_POINTS, Outcome, Record, Score
from wnn._condensing.methods import registry


@dataclass(frozen=True, eq=False)
class Series:
    """It has at least one outcome. They are keyed by their repeats."""

    method: str
    asked_size: float | None
    outcomes: dict[int, Outcome]
    record: Record

    @property
    def is_all_points(self) -> bool:
        return self.method == ALL_POINTS

    @property
    def is_plugin(self) -> bool:
        """A comparison may have come from another process, which alone loaded the plug-in."""
        return self.method not in registry or registry[self.method].plugin

    @property
    def scores(self) -> list[Score]:
        return [outcome.score for outcome in self.outcomes.values()]

    @property
    def size(self) -> float:
        return fmean(score.size for score in self.scores)

    @property
    def consistent(self) -> bool:
        return all(score.consistent for score in self.scores)

    def error(self) -> Evidence:
        return Evidence(_wrong(self.scores), self.record, False, self._is_fixed)

    def random_error(self) -> Evidence:
        return Evidence(_wrong(self._random_scores), self.record, False, self.is_all_points)

    def minus_random(self) -> Evidence:
        values = _wrong(self.scores) - _wrong(self._random_scores)
        return Evidence(values, self.record, True, self.is_all_points)

    def minus(self, other: "Series") -> Evidence | None:
        """The differences in the repeats that both have, if there are any."""
        shared = [repeat for repeat in self.outcomes if repeat in other.outcomes]
        if not shared:
            return None
        own = _wrong([self.outcomes[repeat].score for repeat in shared])
        others = _wrong([other.outcomes[repeat].score for repeat in shared])
        return Evidence(own - others, self.record, True, self._is_fixed and other._is_fixed)

    @property
    def _is_fixed(self) -> bool:
        """A plug-in may be random without heeding a seed."""
        return not self.is_plugin and all(each.seed is None for each in self.outcomes.values())

    @property
    def _random_scores(self) -> list[Score]:
        """As many random rows as all the points are all the points."""
        return [outcome.random or outcome.score for outcome in self.outcomes.values()]


def series_of(record: Record) -> list[Series]:
    found: dict[tuple[str, float | None], dict[int, Outcome]] = {key: {} for key in record.entries}
    for outcome in record.outcomes:
        found[outcome.method, outcome.asked_size][outcome.repeat] = outcome
    return [Series(*entry, outcomes, record) for entry, outcomes in found.items() if outcomes]


def by_method(series: list[Series]) -> dict[str, list[Series]]:
    """Each method's series, from the smallest to the largest."""
    found: dict[str, list[Series]] = {each.method: [] for each in series}
    for each in sorted(series, key=lambda each: each.size):
        found[each.method].append(each)
    return found


def _wrong(scores: list[Score]) -> Floats:
    return np.array([score.is_wrong for score in scores], float)
