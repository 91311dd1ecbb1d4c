"""Narrow the minimum down from both sides: the search lowers the size, a solver raises the bound.

The solver runs in a thread of its own, and neither side sees the other's state, so each repeats
exactly. This module runs the two, and `decision.py` says when to stop and whose set to return.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

from wnn._basics.cores import cores
from wnn._exact.decision import Action, Standing, next_action
from wnn._exact.solver import Minimiser
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._search import moves
from wnn._search.climb import Climb, compile_moves

Proof = Callable[[Minimiser], Selection | None]

_SMALL_SET = 250  # Up to this many points, the solver is likely to finish without the search.
_SECONDS_ALONE = 0.25  # The solver has a small set to itself for this long.
_SECONDS_BEFORE_COMPILING = 1.5  # It has longer if the search would first have to be compiled.
_SECONDS_PER_WAIT = 0.02  # Waits are short, so that reports and the time limit stay punctual.


class _Stopped(Exception):  # noqa: N818 - not an error
    pass


class _SolverThread:
    """Runs a proof in the background. It can be paused and stopped wherever the proof polls."""

    def __init__(self, sample: Sample, *, by_cores: bool) -> None:
        self._stopped = threading.Event()
        self.may_run = threading.Event()
        self.may_run.set()
        self.minimiser = Minimiser(sample, self._poll, by_cores=by_cores)
        self._thread = ThreadPoolExecutor(1)

    def start(self, prove: Proof) -> None:
        self.proof = self._thread.submit(self._run, prove)

    def stop(self) -> None:
        self._stopped.set()
        self.may_run.set()
        self.minimiser.interrupt()
        # The solver heeds an interrupt only when it next restarts, which is not waited for.
        self._thread.submit(self.minimiser.close)
        self._thread.shutdown(wait=False)

    def _run(self, prove: Proof) -> Selection | None:
        with suppress(_Stopped):
            return prove(self.minimiser)
        return None

    def _poll(self) -> None:
        self.may_run.wait()
        if self._stopped.is_set():
            raise _Stopped


def search_and_prove(
    sample: Sample, run: Run, climb: Climb, prove: Proof, *, by_cores: bool = True
) -> Selection:
    """`prove` states the problem, and returns a minimum, or None if it gives up."""
    if run.seconds_left() <= 0 or len(climb.best.rows) == sample.class_count:
        return climb.best._replace(lower_bound=sample.class_count)
    is_small = len(sample) <= _SMALL_SET
    if not is_small:
        compile_moves(sample, run)
    has_one_processor = cores() == 1
    solver = _SolverThread(sample, by_cores=by_cores)
    began = time.perf_counter()
    try:
        solver.start(prove)
        while True:
            # The order matters: once the solver has ended, its bound and its work are final.
            ended = solver.proof.done()
            bound = solver.minimiser.bound
            minimum = solver.proof.result() if ended else None
            standing = Standing(
                size=len(climb.best.rows),
                found_at_step=climb.found_at,
                steps=climb.steps,
                lower_bound=bound,
                solver_work=solver.minimiser.work,
                solver_has_minimum=minimum is not None,
                solver_gave_up=ended and minimum is None,
                has_time_limit=run.time_limit is not None,
                out_of_time=run.seconds_left() <= 0,
                search_is_held_back=is_small and time.perf_counter() - began < _patience(run),
            )
            match next_action(standing):
                case Action.RETURN_SEARCH_SET:
                    return climb.best._replace(lower_bound=bound)
                case Action.RETURN_SOLVER_SET:
                    assert minimum is not None
                    return minimum._replace(lower_bound=bound)
                case Action.WAIT_FOR_SOLVER:
                    wait([solver.proof], _SECONDS_PER_WAIT)
                case Action.STEP_SEARCH:
                    compile_moves(sample, run)
                    if has_one_processor:
                        _take_turns(climb, solver, run)
                    else:
                        climb.step()
            best = climb.best._replace(lower_bound=bound)
            run.report(max(bound / len(best.rows), run.time_spent()), best, "proving")
    finally:
        solver.stop()


def _take_turns(climb: Climb, solver: _SolverThread, run: Run) -> None:
    """The search makes a step while the solver is paused, and then the solver runs alone."""
    solver.may_run.clear()
    climb.step()
    solver.may_run.set()
    wait([solver.proof], min(_SECONDS_PER_WAIT, max(0.0, run.seconds_left())))


def _patience(run: Run) -> float:
    """How long a small set is left to the solver alone."""
    seconds = _SECONDS_ALONE if moves.advance.ready else _SECONDS_BEFORE_COMPILING
    return min(seconds, (run.time_limit or float("inf")) / 2)
