"""The fewest kept points that satisfy a set of clauses, by two ways of driving PySAT's MiniCard."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from pysat.solvers import Minicard

from wnn._run import Run, Selection
from wnn._sample import Sample
from wnn._ties import ascending
from wnn._types import Floats, Ints

_CONFLICTS_BETWEEN_POLLS = 1000


class _Finished(Exception):  # noqa: N818 - not an error
    """Time is up, or the bound has met the best known set."""


def _burst(oracle: Any, assumptions: Any = ()) -> bool | None:
    """Solve for a moment only, so that time limits, progress and Ctrl-C need no second thread."""
    oracle.conf_budget(_CONFLICTS_BETWEEN_POLLS)
    # Expecting an interrupt frees the interpreter lock and leaves SIGINT to Python.
    outcome: bool | None = oracle.solve_limited(assumptions, expect_interrupt=True)
    return outcome


class Minimiser(ABC):
    """Clauses may be added between solves; the bound never falls."""

    def __init__(self, sample: Sample, run: Run, start: Selection) -> None:
        self._run, self._best, self._count = run, start, len(sample)
        self._floor = sample.class_count
        for code in range(sample.class_count):
            self.require(np.flatnonzero(sample.codes == code).tolist())

    @abstractmethod
    def solve(self) -> Ints:
        """A smallest set that satisfies the clauses so far."""

    @abstractmethod
    def _add(self, clause: list[int]) -> None: ...

    @abstractmethod
    def _close(self) -> None: ...

    def _bound(self) -> int:
        return self._floor

    def _kept_in(self, model: list[int]) -> Ints:
        return np.flatnonzero(np.array(model[: self._count]) > 0)

    @property
    def best(self) -> Selection:
        return self._best._replace(lower_bound=self._bound())

    def require(self, one_of: Iterable[int], if_kept: int | None = None) -> None:
        condition = [] if if_kept is None else [-if_kept - 1]
        self._add(condition + [row + 1 for row in one_of])

    def accept(self, rows: Ints, weights: Floats | None) -> None:
        self._best = Selection(rows, weights)

    def poll(self) -> None:
        share_proven = self._bound() / len(self._best.rows)
        if share_proven >= 1 or self._run.seconds_left() <= 0:
            raise _Finished
        self._run.report(share_proven, self.best, "proving")

    @contextmanager
    def until_finished(self) -> Iterator[None]:
        """Leave the block quietly once there is no time, or nothing, left to prove."""
        try:
            with suppress(_Finished):
                yield
        finally:
            self._close()


class _PolledRC2(RC2):  # type: ignore[misc]
    poll: Callable[[], None]
    _may_give_up = False

    def _call_oracle(self, assumptions: Any = (), expect_interrupt: bool = False) -> bool | None:
        while True:
            self.poll()
            outcome = _burst(self.oracle, assumptions)
            if outcome is not None or self._may_give_up:
                return outcome

    def minimize_core(self) -> None:
        self._may_give_up = True
        super().minimize_core()
        self._may_give_up = False


class ByCores(Minimiser):
    """Core-guided search: for local clauses, however large the minimum."""

    def __init__(self, sample: Sample, run: Run, start: Selection) -> None:
        formula = WCNF()
        # Cores found from the border outwards are small, which is worth a factor of ten.
        for row in ascending(sample.radii).tolist():
            formula.append([-row - 1], weight=1)
        self._solver = _PolledRC2(formula, solver="minicard", minz=True, exhaust=True)
        self._solver.poll = self.poll
        super().__init__(sample, run, start)

    def solve(self) -> Ints:
        self._solver.compute_()
        return self._kept_in(self._solver.oracle.get_model())

    def _add(self, clause: list[int]) -> None:
        self._solver.oracle.add_clause(clause)

    def _bound(self) -> int:
        return max(self._floor, int(self._solver.cost))

    def _close(self) -> None:
        self._solver.delete()
        del self._solver.poll


class BySize(Minimiser):
    """Refutes one size after another: for a small minimum whose clauses all overlap."""

    def __init__(self, sample: Sample, run: Run, start: Selection) -> None:
        self._clauses: list[list[int]] = []
        self._oracle = Minicard()
        super().__init__(sample, run, start)
        self._limit_size()

    def solve(self) -> Ints:
        while True:
            self.poll()
            outcome = _burst(self._oracle)
            if outcome:
                return self._kept_in(self._oracle.get_model())
            if outcome is not None:
                self._close()
                self._floor, self._oracle = self._floor + 1, Minicard(self._clauses)
                self._limit_size()

    def _limit_size(self) -> None:
        self._oracle.add_atmost(list(range(1, self._count + 1)), self._floor)

    def _add(self, clause: list[int]) -> None:
        self._clauses.append(clause)
        self._oracle.add_clause(clause)

    def _close(self) -> None:
        self._oracle.delete()
