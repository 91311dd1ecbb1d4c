"""A few worker processes for slow work, shared fairly.

Identical jobs run once. A job that nobody watches is cancelled, and its worker is killed if it
does not stop. When another visitor's job waits, the solve that has run longest gives up its place
and returns its best set. A background job takes only a place that no other job wants.
"""

import asyncio
import logging
import mmap
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Awaitable, Callable, Hashable, Iterator
from concurrent import futures
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from joblib import cpu_count

from explorer.workers.job import Job
from explorer.workers.limits import LIMITS
from explorer.workers.worker import CANCEL, DONE, FAILED, REPORT

_LAUNCHER = str(Path(__file__).parents[1] / "launch.py")
# The niceness of slow work: quick panels and the browser come first.
_LOW_PRIORITY = 15
# An unwatched job is kept this long, because a visitor's next request often asks for it again.
_LINGER_SECONDS = 0.4
# A job runs at least this long before it gives way to another visitor's.
_FAIR_SHARE_SECONDS = 1.5
# Seconds for which the pool tries again when the system refuses it a new process.
_TIME_TO_START = 3.0
# Seconds that a cancelled job has to stop, after which its worker is killed.
_TIME_TO_STOP = 2.0
# The scheduler looks at its jobs this often, and whenever one comes or ends.
_SCHEDULING_SECONDS = 0.03
# A caller is woken when its job ends. Until then it is shown the job's progress this often.
_SECONDS_BETWEEN_LOOKS = 0.09


@dataclass(eq=False)
class _Worker:
    process: subprocess.Popen[bytes]
    job: Job | None = None
    told_to_stop: float | None = None
    outbox: threading.Lock = field(default_factory=threading.Lock)

    def send(self, order: Any) -> None:
        assert self.process.stdin is not None
        with self.outbox, suppress(OSError, ValueError):  # Its reader reports a dead worker.
            self.process.stdin.write(pickle.dumps(order))
            self.process.stdin.flush()


def _private_memory(pid: int) -> int:
    """The bytes that a process shares with no other, or 0 where the system does not say."""
    try:
        pages = Path(f"/proc/{pid}/statm").read_text().split()
    except OSError:
        return 0
    resident, shared = map(int, pages[1:3])
    return (resident - shared) * mmap.PAGESIZE


def _worker_environment() -> dict[str, str]:
    """BLAS starts a thread for each core that it sees, whatever a container's quota is."""
    has_quota = cpu_count() < (os.cpu_count() or 1)
    return ({"OMP_NUM_THREADS": str(cpu_count())} if has_quota else {}) | dict(os.environ)


def _priority_class(niceness: int) -> int:
    """Windows has no niceness. Elsewhere a worker sets its own."""
    if sys.platform == "win32" and niceness:
        return subprocess.BELOW_NORMAL_PRIORITY_CLASS
    return 0


class Pool:
    def __init__(self, size: int = LIMITS.workers, niceness: int = _LOW_PRIORITY) -> None:
        self._size = size
        self._niceness = niceness
        self._jobs: dict[Hashable, Job] = {}
        self._workers: list[_Worker] = []
        self._lock = threading.RLock()
        self._closed = threading.Event()
        self._changed = threading.Event()
        self._scheduler: threading.Thread | None = None

    @contextmanager
    def watch(self, key: Hashable, job: Job) -> Iterator[Job]:
        """Run `job`, or join the one with the same key and time limit, while the block lasts.

        The task is called as `task(report, *arguments)`; what it reports becomes `job.progress`.
        """
        key = (key, job.timeout)  # Whoever joins a job gets its time limit.
        with self._lock:
            if self._scheduler is None:
                self._scheduler = threading.Thread(target=self._keep_scheduling, daemon=True)
                self._scheduler.start()
            if key in self._jobs and self._jobs[key].gave_way:
                del self._jobs[key]  # Whoever asks again wants a new run.
            if key not in self._jobs and len(self._jobs) >= LIMITS.jobs:
                job.fail("The server is too busy. Try again shortly.")
            else:
                # A shared job belongs to the visitor who asked for it last.
                visitor = job.visitor
                job = self._jobs.setdefault(key, job)
                job.visitor = visitor
            job.watchers += 1
        self._changed.set()
        try:
            yield job
        finally:
            with self._lock:
                job.watchers -= 1
                job.left_at = time.perf_counter()

    def run(self, key: Hashable, job: Job, show: Callable[[Any], None] | None = None) -> Any:
        """Wait for a job's result, passing its progress to `show`. A failure is a `ValueError`."""
        with self.watch(key, job) as running:
            while not futures.wait([running.ended], _SECONDS_BETWEEN_LOOKS).done:
                if show:
                    show(running.progress)
        running.raise_if_failed()
        return running.result

    async def follow(
        self, key: Hashable, job: Job, look: Callable[[Job], Awaitable[None]] | None = None
    ) -> Job:
        """`run`, for the event loop. It gives the ended job, which may be one that it joined.

        To stop waiting, cancel this, or raise in `look`.
        """
        with self.watch(key, job) as running:
            ended = asyncio.wrap_future(running.ended)
            try:
                while not running.finished:
                    await asyncio.wait([ended], timeout=_SECONDS_BETWEEN_LOOKS)
                    if look and not running.finished:
                        await look(running)
            finally:
                ended.cancel()  # The job may outlive this event loop.
        running.raise_if_failed()
        return running

    def must_start_a_worker(self) -> bool:
        """Whether a new job would wait for a process to start, and not just for its turn."""
        with self._lock:
            all_are_busy = all(worker.job for worker in self._workers)
            return all_are_busy and len(self._workers) < self._size

    def close(self) -> None:
        self._closed.set()
        with self._lock:
            for worker in self._workers:
                worker.process.kill()
            for worker in self._workers:
                with suppress(subprocess.TimeoutExpired):
                    worker.process.wait(0.2)

    def _keep_scheduling(self) -> None:
        while not self._closed.is_set():
            self._changed.wait(_SCHEDULING_SECONDS)
            self._changed.clear()
            try:
                with self._lock:
                    now = time.perf_counter()
                    self._drop_unwanted(now)
                    self._free_memory()
                    self._make_room(now)
                    orders = self._stop_orders(now) + self._start_orders()
                for worker, order in orders:
                    worker.send(order)
            except Exception:  # Without this thread, every job would wait for ever.
                logging.getLogger(__name__).exception("The pool could not schedule its jobs")

    def _drop_unwanted(self, now: float) -> None:
        for key, job in list(self._jobs.items()):
            if job.started and now - job.started > job.timeout:
                job.fail(f"No answer within {job.timeout:g} s, so it was stopped.")
            if job.finished or (not job.watchers and now - job.left_at > _LINGER_SECONDS):
                job.end()
                del self._jobs[key]

    def _free_memory(self) -> None:
        """Over the limit, end one worker, before the host ends the whole server."""
        if LIMITS.memory_bytes is None:
            return
        used = {worker: _private_memory(worker.process.pid) for worker in self._workers}
        if used and _private_memory(os.getpid()) + sum(used.values()) > LIMITS.memory_bytes:
            # An idle worker goes first, since it may still hold what its last job needed.
            worker = max(used, key=lambda worker: (worker.job is None, used[worker]))
            if worker.job:
                worker.job.fail("The server ran short of memory. Try again, or with fewer points.")
            worker.process.kill()
            worker.process.wait()
            self._workers.remove(worker)

    def _waiting(self) -> list[Job]:
        """Jobs that may start, in order. Those that cannot yield leave one worker to the rest."""
        holding = sum(1 for w in self._workers if w.job and not w.job.can_yield)
        waiting = []
        for job in self._jobs.values():
            if job.started is None and job.watchers and not job.finished:
                if not job.can_yield:
                    holding += 1
                if job.can_yield or holding < self._size:
                    waiting.append(job)
        return sorted(waiting, key=lambda job: job.in_background)

    def _make_room(self, now: float) -> None:
        """End as many of the longest-running jobs as other visitors' jobs need workers."""
        running = [w.job for w in self._workers if w.job and not w.job.finished]
        waiting = [job for job in self._waiting() if not job.in_background]
        # An unwatched job is about to go anyway.
        shortage = len(waiting) + sum(job.watchers > 0 for job in running) - self._size
        background = [job for job in running if job.in_background and job.watchers]
        overdue = [
            job
            for job in running
            if job.can_yield
            and not job.in_background
            and now - (job.started or now) > _FAIR_SHARE_SECONDS
            and job.is_worth_showing(job.progress)
            and any(job.visitor is None or other.visitor is not job.visitor for other in waiting)
        ]
        overdue.sort(key=lambda job: job.started or now)
        for job in (background + overdue)[: max(0, shortage)]:
            job.end(gave_way=True)

    def _stop_orders(self, now: float) -> list[tuple[_Worker, Any]]:
        """Cancel the ended jobs that still run, and kill a worker that has not obeyed in time."""
        orders: list[tuple[_Worker, Any]] = []
        for worker in self._workers:
            if worker.job and worker.job.finished and worker.told_to_stop is None:
                worker.told_to_stop = now
                orders.append((worker, CANCEL))
            elif worker.told_to_stop and now - worker.told_to_stop > _TIME_TO_STOP:
                worker.process.kill()
        return orders

    def _start_orders(self) -> list[tuple[_Worker, Any]]:
        orders: list[tuple[_Worker, Any]] = []
        for job in self._waiting():
            try:
                worker = (
                    next((w for w in self._workers if w.job is None), None) or self._start_worker()
                )
            except (OSError, RuntimeError) as error:  # No descriptor, process or thread is left.
                job.refused_at = job.refused_at or time.perf_counter()
                if time.perf_counter() - job.refused_at > _TIME_TO_START:
                    job.fail(f"No process could be started for it: {error}.")
                continue
            if worker:
                worker.job = job
                job.started = time.perf_counter()
                orders.append((worker, (job.task, job.arguments)))
        return orders

    def _start_worker(self) -> _Worker | None:
        if len(self._workers) >= self._size or self._closed.is_set():
            return None
        # -P keeps the current folder, which may hold anyone's files, off the import path.
        process = subprocess.Popen(
            [sys.executable, "-P", _LAUNCHER, "explorer.workers.worker", str(self._niceness)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_worker_environment(),
            creationflags=_priority_class(self._niceness),
        )
        worker = _Worker(process)
        try:
            threading.Thread(target=self._read_replies, args=(worker,), daemon=True).start()
        except RuntimeError:
            with process:
                process.kill()
            raise
        self._workers.append(worker)
        return worker

    def _read_replies(self, worker: _Worker) -> None:
        assert worker.process.stdout is not None
        try:
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    self._take_reply(worker, *pickle.load(worker.process.stdout))
        finally:
            with self._lock:
                if worker in self._workers:
                    self._workers.remove(worker)
                self._take_reply(worker, FAILED, "Its process ended without an answer.")
            with suppress(OSError), worker.outbox, worker.process:
                worker.process.kill()

    def _take_reply(self, worker: _Worker, kind: str, content: Any) -> None:
        with self._lock:
            job = worker.job
            if job and kind == REPORT:
                job.report(content)
                return
            worker.job = worker.told_to_stop = None
            if job and kind == DONE:
                job.end(result=content)
            elif job:
                job.fail(content)
        self._changed.set()


POOL = Pool()
