"""The fewest kept points that satisfy a set of clauses, by two ways of driving PySAT's Glucose.

Core-guided search suits noisy data, where the minimum is large and its reasons are local. On clean
data the minimum is small and all clauses overlap, so cores soon grow costly. Then one size after
another is refuted, under a counter that adds up neighbors first: the solver can learn how many
points each region needs.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from pysat.card import ITotalizer
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from wnn._basics.ties import ascending
from wnn._basics.types import Ints
from wnn._problem.sample import Sample

_CONFLICTS_PER_BURST = 1000
# Cores are given up if the bound is small, and each has cost this many propagations per clause.
_SMALL_BOUND, _WORK_PER_CORE = 40, 4


class _CoresAreCostly(Exception):  # noqa: N818 - not an error
    pass


class _Cores(RC2):  # type: ignore[misc]
    burst: Callable[[Any], bool | None]
    _may_give_up = False

    def _call_oracle(self, assumptions: Any = (), expect_interrupt: bool = False) -> bool | None:
        while True:
            work = self.oracle.accum_stats()["propagations"] / (self.oracle.nof_clauses() + 1)
            if self.cost < min(_SMALL_BOUND, work / _WORK_PER_CORE - 1):
                raise _CoresAreCostly
            outcome = self.burst(assumptions)
            if outcome is not None or self._may_give_up:
                return outcome

    def minimize_core(self) -> None:
        self._may_give_up = True
        super().minimize_core()
        self._may_give_up = False


class Minimiser:
    """Clauses may be added between solves; the bound never falls. `poll` is called often, and
    raises to stop the work."""

    def __init__(self, sample: Sample, poll: Callable[[], None], *, by_cores: bool) -> None:
        self._sample, self.poll, self._by_cores = sample, poll, by_cores
        self._floor, self.work = sample.class_count, 0
        self._counter: ITotalizer | None = None
        formula = WCNF()
        # Cores found from the border outwards are small, which is worth a factor of ten.
        formula.soft = [[-row - 1] for row in ascending(sample.radii).tolist()]
        formula.wght, formula.nv = [1] * len(sample), len(sample)
        self._cores = _Cores(formula, solver="glucose42", minz=True, exhaust=True)
        self._cores.burst = self._burst
        self._oracle = self._cores.oracle
        for code in range(sample.class_count):
            self.require(np.flatnonzero(sample.codes == code).tolist())

    @property
    def bound(self) -> int:
        return max(self._floor, int(self._cores.cost))

    def require(self, one_of: Iterable[int], if_kept: int | None = None) -> None:
        condition = [] if if_kept is None else [-if_kept - 1]
        self._oracle.add_clause(condition + [row + 1 for row in one_of])

    def any_of(self, rows: list[int]) -> int:
        """A stand-in row for use in clauses, which is kept just when one of `rows` is."""
        if len(rows) == 1:
            return rows[0]
        stand_in: int = self._cores.pool.id() - 1
        self.require(rows, if_kept=stand_in)
        for row in rows:
            self._oracle.add_clause([-row - 1, stand_in + 1])
        return stand_in

    def solve(self) -> Ints:
        """A smallest set that satisfies the clauses so far."""
        if self._by_cores:
            try:
                self._cores.compute_()
            except _CoresAreCostly:
                self._by_cores = False
        while not self._by_cores and not (outcome := self._burst(self._at_most(self.bound))):
            if outcome is not None:
                self._floor = self.bound + 1
        return np.flatnonzero(np.array(self._oracle.get_model()[: len(self._sample)]) > 0)

    def interrupt(self) -> None:
        """From another thread, for good. The budget of conflicts cannot be trusted on Windows."""
        self._oracle.interrupt()

    def close(self) -> None:
        self._cores.delete()
        del self._cores.burst

    def _burst(self, assumptions: Any) -> bool | None:
        self.poll()
        self._oracle.conf_budget(_CONFLICTS_PER_BURST)
        # Expecting an interrupt frees the interpreter lock and leaves SIGINT to Python.
        outcome: bool | None = self._oracle.solve_limited(assumptions, expect_interrupt=True)
        self.work = self._oracle.accum_stats()["propagations"]
        return outcome

    def _at_most(self, size: int) -> list[int]:
        if size >= len(self._sample):
            return []
        fresh, top = [], self._cores.pool.top
        if self._counter is None:
            self._counter = ITotalizer((_in_spatial_order(self._sample) + 1).tolist(), size, top)
            fresh = self._counter.cnf.clauses
        elif size > self._counter.ubound:
            self._counter.increase(size, top)
            fresh = self._counter.cnf.clauses[
                len(self._counter.cnf.clauses) - self._counter.nof_new :
            ]
        self._oracle.append_formula(fresh)
        self._cores.pool.top = max(top, self._counter.top_id)
        return [-self._counter.rhs[size]]


def _in_spatial_order(sample: Sample) -> Ints:
    """Class by class, halving again and again between two far points."""

    def ordered(rows: Ints) -> list[Ints]:
        if len(rows) <= 4:
            return [rows]
        from_first = sample.distances(
            [rows[ascending(sample.distances(rows[:1], rows)[0])[-1]]], rows
        )[0]
        from_second = sample.distances([rows[ascending(from_first)[-1]]], rows)[0]
        rows = rows[ascending(from_first / np.maximum(from_first + from_second, 1e-300))]
        return ordered(rows[: len(rows) // 2]) + ordered(rows[len(rows) // 2 :])

    classes = [np.flatnonzero(sample.codes == code) for code in range(sample.class_count)]
    return np.concatenate([part for rows in classes for part in ordered(rows)])
