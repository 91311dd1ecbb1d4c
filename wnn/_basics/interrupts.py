"""Keep Ctrl-C a plain KeyboardInterrupt where numba would lose it, or turn it into another error.

Python raises it in whatever Python code the main thread runs next, even code that C has called.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

_waiting: list[Callable[[], object]] = []


@contextmanager
def held() -> Iterator[None]:
    """Hold Ctrl-C back until `deliver` is called, or the block ends."""
    handler = signal.getsignal(signal.SIGINT)
    if not (_is_main_thread() and callable(handler)):
        yield
        return
    try:
        signal.signal(signal.SIGINT, lambda *details: _waiting.append(partial(handler, *details)))
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        deliver()


def deliver() -> None:
    if _waiting and _is_main_thread():
        handle = _waiting[0]
        _waiting.clear()
        handle()


def unwrapped(error: BaseException) -> BaseException:
    """The exception that a chain of SystemErrors began with."""
    while isinstance(error, SystemError) and error.__cause__:
        error = error.__cause__
    return error


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
