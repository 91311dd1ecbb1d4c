"""The fewest kept points that satisfy a set of clauses, by PySAT's core-guided RC2."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from wnn._run import Run, Selection
from wnn._sample import Sample
from wnn._ties import ascending
from wnn._types import Floats, Ints

_CONFLICTS_BETWEEN_POLLS = 1000


class _Finished(Exception):  # noqa: N818 - not an error
    """Time is up, or the bound has met the best known set."""


class _PolledRC2(RC2):  # type: ignore[misc]
    """Solves in short bursts, so that time limits, progress and Ctrl-C need no second thread."""

    poll: Callable[[], None]
    _may_give_up = False

    def _call_oracle(self, assumptions: Any = (), expect_interrupt: bool = False) -> bool | None:
        while True:
            self.poll()
            self.oracle.conf_budget(_CONFLICTS_BETWEEN_POLLS)
            # Expecting an interrupt frees the interpreter lock and leaves SIGINT to Python.
            outcome: bool | None = self.oracle.solve_limited(assumptions, expect_interrupt=True)
            if outcome is not None or self._may_give_up:
                return outcome

    def minimize_core(self) -> None:
        self._may_give_up = True
        super().minimize_core()
        self._may_give_up = False


class Minimiser:
    """Clauses may be added between solves; the bound never falls."""

    def __init__(self, sample: Sample, run: Run, start: Selection) -> None:
        self._run, self._best, self._count = run, start, len(sample)
        self._floor = sample.class_count
        formula = WCNF()
        # Cores found from the border outwards are small, which is worth a factor of ten.
        for row in ascending(sample.radii).tolist():
            formula.append([-row - 1], weight=1)
        self._solver = _PolledRC2(formula, solver="minicard", minz=True, exhaust=True)
        self._solver.poll = self.poll
        for code in range(sample.class_count):
            self.require(np.flatnonzero(sample.codes == code).tolist())

    @property
    def best(self) -> Selection:
        return self._best._replace(lower_bound=max(self._floor, self._solver.cost))

    def require(self, one_of: Iterable[int], if_kept: int | None = None) -> None:
        condition = [] if if_kept is None else [-if_kept - 1]
        self._solver.oracle.add_clause(condition + [row + 1 for row in one_of])

    def solve(self) -> Ints:
        """A smallest set that satisfies the clauses so far."""
        self._solver.compute_()
        return np.flatnonzero(np.array(self._solver.oracle.get_model()[: self._count]) > 0)

    def accept(self, rows: Ints, weights: Floats | None) -> None:
        self._best = Selection(rows, weights)

    def poll(self) -> None:
        best = self.best
        share_proven = (best.lower_bound or 0) / len(best.rows)
        if share_proven >= 1 or self._run.seconds_left() <= 0:
            raise _Finished
        self._run.report(share_proven, best, "proving")

    @contextmanager
    def until_finished(self) -> Iterator[None]:
        """Leave the block quietly once there is no time, or nothing, left to prove."""
        try:
            with suppress(_Finished):
                yield
        finally:
            self._solver.delete()
            del self._solver.poll
