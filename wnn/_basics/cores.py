"""How many threads may work at once, and a loop that uses them."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import Any

_limiting_blas = threading.Lock()


def cores() -> int:
    """The process's own cores, unless OMP_NUM_THREADS, which joblib's workers set, allows fewer."""
    own = _cores_within_quota()
    if hasattr(os, "sched_getaffinity"):  # The process may have been pinned since.
        own = min(own, len(os.sched_getaffinity(0)))
    allowed = os.environ.get("OMP_NUM_THREADS", "")
    return max(1, min(own, int(allowed))) if allowed.isdecimal() else own


@cache
def _cores_within_quota() -> int:
    """A container sees all of the machine's cores, though it may have the time of only a few."""
    from joblib import cpu_count

    return int(cpu_count())


def in_parts(
    work: Callable[[slice], None],
    count: int,
    size: int,
    report: Callable[[float], None] = lambda _: None,
) -> None:
    """Call `work` on slices of `size` items. It must free the interpreter lock to gain anything."""
    if count <= size:
        if count:
            work(slice(0, count))
        return
    parts = [slice(start, min(count, start + size)) for start in range(0, count, size)]
    pool = ThreadPoolExecutor(cores())
    try:
        for part, _ in zip(parts, pool.map(work, parts), strict=True):
            report(part.stop / count)
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """For many small products, where waking BLAS's threads costs more than they give.

    The limit is the whole process's, and only the thread that set it can lift it. So a call that
    overlaps another leaves it alone: it would take the other's limit for the number to restore.
    """
    if not _limiting_blas.acquire(blocking=False):
        yield
        return
    try:
        with _blas().limit(limits=1, user_api="blas"):
            yield
    finally:
        _limiting_blas.release()


@cache
def _blas() -> Any:
    """Finding the libraries takes milliseconds. NumPy's is loaded by now, and is the one used."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
