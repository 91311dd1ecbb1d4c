"""Intervals for a mean error, or for a mean difference of errors.

The values form a matrix, with a row for each repeat and a column for each test row. An error's
values lie between 0 and 1, and a paired difference's between -1 and 1.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wnn._basics.types import Floats
from wnn._comparing.runs import Record

# The chance that an interval misses the truth.
RISK = 0.05
# These made-up rows keep an interval honest where few test rows are wrong, or none. They are
# Agresti and Coull's for an error, and Bonett and Price's for a difference.
_MADE_UP_ERRORS = (0, 0, 1, 1)
_MADE_UP_DIFFERENCES = (-1, 1)


class Interval(NamedTuple):
    """An estimate, and the ends of its 95% interval."""

    estimate: float
    low: float
    high: float

    @property
    def excludes_zero(self) -> bool:
        return self.low > 0 or self.high < 0


@dataclass(frozen=True, eq=False)
class Evidence:
    """What the test rows showed. It `is_fixed` if other seeds would have shown the same."""

    values: Floats
    record: Record
    is_difference: bool
    is_fixed: bool

    @property
    def has_interval(self) -> bool:
        """One repeat does not show how much the splits or the seeds matter."""
        return len(self.values) > 1 or (self.record.has_test_set and self.is_fixed)

    def interval(self, risk: float = RISK) -> Interval:
        estimate = float(self.values.mean())
        least = -1.0 if self.is_difference else 0.0
        if not self.has_interval:
            return Interval(estimate, least, 1.0)
        ends = self._on_test_set if self.record.has_test_set else self._over_splits
        low, high = ends(risk)
        return Interval(estimate, max(least, min(low, estimate)), min(1.0, max(high, estimate)))

    def is_clear(self, among: int) -> bool:
        """Whether it differs from zero, when `among` such questions share the risk (Bonferroni)."""
        risk = RISK / among
        if not self.interval(risk).excludes_zero:
            return False
        if self.record.has_test_set:
            return True
        # Splits of a few rows can agree closely, only because they test the same rows.
        centre, reach = self._over_rows(self.values.ravel(), self._rows_tested, risk)
        return abs(centre) > reach

    @property
    def _rows_tested(self) -> int:
        return min(self.values.size, self.record.training_count + self.record.test_count)

    def _over_splits(self, risk: float) -> tuple[float, float]:
        """Nadeau and Bengio's interval. Where it would have no width, that of the rows serves."""
        if np.isclose(np.ptp(self.values.sum(axis=1)), 0):
            centre, reach = self._over_rows(self.values.ravel(), self._rows_tested, risk)
        else:
            centre = float(self.values.mean())
            overlap = self.record.test_count / self.record.training_count
            reach = self._reach_of_repeats(overlap, risk)
        return centre - reach, centre + reach

    def _on_test_set(self, risk: float) -> tuple[float, float]:
        """More repeats shrink the seeds' part of the doubt, but never the test rows' part."""
        centre, reach = self._over_rows(self.values.mean(axis=0), self.record.test_count, risk)
        if len(self.values) > 1:
            reach = math.hypot(reach, self._reach_of_repeats(0, risk))
        return centre - reach, centre + reach

    def _reach_of_repeats(self, overlap: float, risk: float) -> float:
        from scipy.special import stdtrit

        means = self.values.mean(axis=1)
        variance = means.var(ddof=1) * (1 / len(means) + overlap)
        return float(stdtrit(len(means) - 1, 1 - risk / 2) * math.sqrt(variance))

    def _over_rows(self, values: Floats, count: int, risk: float) -> tuple[float, float]:
        """The centre and the half width, for `count` independent rows with values like these."""
        from scipy.special import ndtri

        made_up = np.array(_MADE_UP_DIFFERENCES if self.is_difference else _MADE_UP_ERRORS)
        total = count + len(made_up)
        centre = (count * values.mean() + made_up.sum()) / total
        square = (count * np.square(values).mean() + np.square(made_up).sum()) / total
        return float(centre), float(ndtri(1 - risk / 2) * math.sqrt((square - centre**2) / total))
