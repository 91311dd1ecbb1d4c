"""An express lane: one worker of ordinary priority, which gives small exact problems a brief try.

The pool's workers let every other program go first, so on a busy computer they take many seconds
to start. This one starts with the server. It is a process of its own, so a solver never holds the
server's interpreter or compiles there, and it has an allowance of time, so that a class of thirty
cannot keep it busy at the cost of their quick panels.
"""

import time
from contextlib import suppress

import numpy as np

from explorer.workers import tasks
from explorer.workers.job import Job
from explorer.workers.limits import LIMITS
from explorer.workers.pool import POOL, Pool

# Up to this many points, most exact problems take milliseconds.
_FEW_POINTS = 100
# Above this many points the exact methods compile their loops, and seldom end in a moment.
_MOST_POINTS = 250
# Processor seconds that the lane may use at a stretch: several pages of small panels.
_ALLOWANCE_SECONDS = 3.0
# The share of one core that it may use in the long run.
_SHARE_OF_A_CORE = 0.05
# Seconds after which a problem goes to the pool anyway, as when the lane has to compile.
_PATIENCE_SECONDS = 5.0


class Allowance:
    """Seconds that are spent by work, and grow back with time."""

    def __init__(self, most: float, per_second: float) -> None:
        self._most = most
        self._per_second = per_second
        self._full_at = time.perf_counter()

    def left(self) -> float:
        return self._most - self._per_second * max(0.0, self._full_at - time.perf_counter())

    def spend(self, seconds: float) -> None:
        self._full_at = max(self._full_at, time.perf_counter()) + seconds / self._per_second


LANE = Pool(size=1, niceness=0)
_allowance = Allowance(_ALLOWANCE_SECONDS, _SHARE_OF_A_CORE)


def open_lane() -> None:
    """Start the worker, and have it import the solver, before anybody waits for either."""
    if not LIMITS.has_express_lane:
        return
    line = np.arange(6.0)[:, None]
    question = tasks.Question(line, np.array([0, 0, 1, 1, 0, 0]), "nn-ip", {})
    with suppress(ValueError):  # The first real problem starts it again.
        LANE.run("open", _job(question))


async def answer(question: tasks.Question) -> tasks.Answer | None:
    """None if the problem is not a quick one, or the lane has no time for it."""
    if not LIMITS.has_express_lane or not _is_worth_a_try(len(question.y)):
        return None
    deadline = time.perf_counter() + _PATIENCE_SECONDS

    async def keep_waiting(job: Job) -> None:
        if time.perf_counter() > deadline or (not job.started and _allowance.left() <= 0):
            raise TimeoutError

    mine = _job(question)
    try:
        job = await LANE.follow(question.key(), mine, keep_waiting)
    except (TimeoutError, ValueError):  # The pool will meet any error that lasts, and report it.
        return None
    result: tuple[tasks.Answer | None, float] = job.result
    found, seconds = result
    if job is mine:
        _allowance.spend(seconds)
    return found


def _is_worth_a_try(count: int) -> bool:
    if count <= _FEW_POINTS:
        return _allowance.left() > 0
    # A larger try often fails, so it must not delay a ready worker or use up the allowance.
    has_time_to_spare = _allowance.left() > _ALLOWANCE_SECONDS / 2
    return count <= _MOST_POINTS and has_time_to_spare and POOL.must_start_a_worker()


def _job(question: tasks.Question) -> Job:
    # A pool keeps its last worker for jobs that can yield, and this pool has only one.
    return Job(tasks.condense_briefly, (question,), can_yield=True)
