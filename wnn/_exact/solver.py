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

_CONFLICTS_PER_BURST = 1000  # The solver returns after this many, so that it can be stopped.
# Core-guided search is given up when both of these hold.
_SMALL_BOUND = 40  # The bound is below this many points, so a counter of kept points is cheap.
_WORK_PER_CORE = 4  # Each core has cost more than this many propagations per clause.
_POINTS_PER_GROUP = 4  # The spatial order does not split groups of up to this many points.
_TINY = 1e-300  # Stands in for a divisor of zero, among copies of one point.


class _CoresAreCostly(Exception):  # noqa: N818 - not an error
    pass


class _Cores(RC2):  # type: ignore[misc]
    """PySAT's core-guided search, made to call the solver in bursts.

    A core is a set of points of which one more must be kept. Each core raises the bound by one.
    """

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
    """Clauses may be added between solves, and the bound never falls.

    `poll` is called often, and raises to stop the work. The solver numbers its variables from 1,
    so `row + 1` says that a row is kept, and `-row - 1` that it is not.
    """

    def __init__(self, sample: Sample, poll: Callable[[], None], *, by_cores: bool) -> None:
        self.poll = poll
        self.work = 0  # in propagations
        self._sample = sample
        self._by_cores = by_cores
        self._floor = sample.class_count  # Every smaller size has been refuted.
        self._counter: ITotalizer | None = None
        formula = WCNF()
        # Cores found from the border outwards are small, which is worth a factor of ten.
        formula.soft = [[-row - 1] for row in ascending(sample.radii).tolist()]
        formula.wght = [1] * len(sample)
        formula.nv = len(sample)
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
        while not self._by_cores:
            satisfiable = self._burst(self._at_most(self.bound))
            if satisfiable:
                break
            if satisfiable is not None:
                self._floor = self.bound + 1
        return np.flatnonzero(np.array(self._oracle.get_model()[: len(self._sample)]) > 0)

    def interrupt(self) -> None:
        """Stop the solver for good, from another thread.

        Polling alone is not enough, because on Windows a burst may ignore its budget of conflicts.
        """
        self._oracle.interrupt()

    def close(self) -> None:
        self._cores.delete()
        # Both callbacks lead back to this object, and a cycle would delay freeing it.
        del self._cores.burst
        del self.poll

    def _burst(self, assumptions: Any) -> bool | None:
        """Whether the clauses can be satisfied, or None if one burst was too short to tell."""
        self.poll()
        self._oracle.conf_budget(_CONFLICTS_PER_BURST)
        # Expecting an interrupt frees the interpreter lock and leaves SIGINT to Python.
        outcome: bool | None = self._oracle.solve_limited(assumptions, expect_interrupt=True)
        self.work = self._oracle.accum_stats()["propagations"]
        return outcome

    def _at_most(self, size: int) -> list[int]:
        """The assumptions which say that at most `size` points are kept."""
        if size >= len(self._sample):
            return []
        fresh = []
        top = self._cores.pool.top
        if self._counter is None:
            self._counter = ITotalizer((_in_spatial_order(self._sample) + 1).tolist(), size, top)
            fresh = self._counter.cnf.clauses
        elif size > self._counter.ubound:
            self._counter.increase(size, top)
            clauses = self._counter.cnf.clauses
            fresh = clauses[len(clauses) - self._counter.nof_new :]
        self._oracle.append_formula(fresh)
        self._cores.pool.top = max(top, self._counter.top_id)
        return [-self._counter.rhs[size]]


def _in_spatial_order(sample: Sample) -> Ints:
    """Class by class, halving again and again between two far points."""

    def ordered(rows: Ints) -> list[Ints]:
        if len(rows) <= _POINTS_PER_GROUP:
            return [rows]
        first = rows[ascending(sample.distances(rows[:1], rows)[0])[-1]]
        from_first = sample.distances([first], rows)[0]
        second = rows[ascending(from_first)[-1]]
        from_second = sample.distances([second], rows)[0]
        rows = rows[ascending(from_first / np.maximum(from_first + from_second, _TINY))]
        return ordered(rows[: len(rows) // 2]) + ordered(rows[len(rows) // 2 :])

    classes = [np.flatnonzero(sample.codes == code) for code in range(sample.class_count)]
    return np.concatenate([part for rows in classes for part in ordered(rows)])
