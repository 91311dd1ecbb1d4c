"""Close the gap from both sides: the search lowers the size while a solver raises the bound.

The solver runs in a thread of its own, and neither side sees the other's state, so each repeats
exactly. Both may find a minimum. Which set is returned depends on their counts of work, never on
the clock, so a proof gives the same set on every run.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

from wnn._basics.cores import cores
from wnn._exact.solver import Minimiser
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._search import moves
from wnn._search.climb import Climb, compile_moves

Proof = Callable[[Minimiser], Selection | None]

# In the solver's propagations: its head start, and what one step of the search counts as.
_HEAD_START, _WORK_PER_STEP = 1_000_000, 200_000
# A small set is seldom unproven after this long, so until then the search is not compiled for it.
_SMALL_SET, _SECONDS_ALONE, _SECONDS_BEFORE_COMPILING = 250, 0.25, 1.5
_GLANCE = 0.02


class _Stopped(Exception):  # noqa: N818 - not an error
    pass


def close_gap(
    sample: Sample, run: Run, climb: Climb, prove: Proof, *, by_cores: bool = True
) -> Selection:
    """`prove` states the problem, and returns a minimum, or None if it gives up."""
    if run.seconds_left() <= 0 or len(climb.best.rows) == sample.class_count:
        return climb.best._replace(lower_bound=sample.class_count)
    is_small = len(sample) <= _SMALL_SET
    if not is_small:
        compile_moves(sample, run)
    stopped, solver_s_turn = threading.Event(), threading.Event()
    solver_s_turn.set()

    def poll() -> None:
        solver_s_turn.wait()
        if stopped.is_set():
            raise _Stopped

    def proving() -> Selection | None:
        with suppress(_Stopped):
            return prove(minimiser)
        return None

    minimiser = Minimiser(sample, poll, by_cores=by_cores)
    thread, began = ThreadPoolExecutor(1), time.monotonic()
    proof, shares_a_core = thread.submit(proving), cores() == 1
    try:
        while True:
            # The bound is read first: if the solver ends meanwhile, its work is final below.
            ended, bound = proof.done(), minimiser.bound
            minimum = proof.result() if ended else None
            steps_allowed = (minimiser.work - _HEAD_START) / _WORK_PER_STEP
            met, out_of_time = len(climb.best.rows) == bound, run.seconds_left() <= 0
            if met and (climb.found_at <= steps_allowed or (ended and not minimum)):
                break
            if minimum and (met or climb.steps >= steps_allowed or out_of_time):
                return minimum._replace(lower_bound=bound)
            if out_of_time or (ended and not minimum and run.time_limit is None):
                break
            idle = is_small and not ended and time.monotonic() - began < _patience(run)
            if met or idle:
                wait([proof], _GLANCE)
            else:
                compile_moves(sample, run)
                if shares_a_core:
                    solver_s_turn.clear()
                climb.step()
                solver_s_turn.set()
                wait([proof], min(_GLANCE, max(0.0, run.seconds_left())) * shares_a_core)
            best = climb.best._replace(lower_bound=bound)
            run.report(max(bound / len(best.rows), run.time_spent()), best, "proving")
    finally:
        stopped.set()
        solver_s_turn.set()
        minimiser.interrupt()
        # The solver heeds an interrupt only when it next restarts, which is not waited for.
        thread.submit(minimiser.close)
        thread.shutdown(wait=False)
    return climb.best._replace(lower_bound=bound)


def _patience(run: Run) -> float:
    """How long a small set is left to the solver alone."""
    seconds = _SECONDS_ALONE if moves.advance.ready else _SECONDS_BEFORE_COMPILING
    return min(seconds, (run.time_limit or float("inf")) / 2)
