"""Compile loops with numba on first use, so that imports and small inputs never wait for it.

A `kernel` is a compiled function that Python calls. A `helper` is a function that kernels call,
and is compiled into them. Both also run as plain Python, which is quicker for a small input.
"""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from typing import Any, Generic, ParamSpec, TypeVar

from wnn._basics import interrupts
from wnn._basics.kernel_cache import cache_name, is_cached

P = ParamSpec("P")
R = TypeVar("R")

_unregistered: list[tuple[Callable[..., Any], dict[str, bool]]] = []
_lock = threading.Lock()

# Importing numba and loading a kernel from the disk takes about this long.
_SECONDS_TO_LOAD = 0.6
# Compiling one kernel takes about this long.
_SECONDS_TO_COMPILE = 1.5


class _Clock:
    """Seconds that stand still during each kernel's first call, which compiles or loads it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pauses = 0
        self._paused_at = 0.0
        self._seconds_paused = 0.0

    def __call__(self) -> float:
        with self._lock:
            return (self._paused_at if self._pauses else time.perf_counter()) - self._seconds_paused

    @contextmanager
    def paused(self) -> Iterator[None]:
        with self._lock:
            if not self._pauses:
                self._paused_at = time.perf_counter()
            self._pauses += 1
        try:
            yield
        finally:
            with self._lock:
                self._pauses -= 1
                if not self._pauses:
                    self._seconds_paused += time.perf_counter() - self._paused_at


# Time limits are measured by this, so that a first run gets as much done as a later one.
clock = _Clock()


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Let kernels call `function`, which must not create arrays. It stays plain Python too."""
    # Counting references to array arguments would cost more than most helpers' own work.
    _unregistered.append((function, {"_nrt": False}))
    return function


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """A `helper` so small and hot that the call itself would dominate."""
    _unregistered.append((function, {"_nrt": False, "forceinline": True}))
    return function


class kernel(Generic[P, R]):  # noqa: N801 - used as a decorator
    """A function that runs compiled, without the interpreter lock, and is cached on disk."""

    def __init__(self, function: Callable[P, R]) -> None:
        self.interpreted = function
        self._compiled: Any = None
        self._has_run = False
        self._plain_seconds = 0.0

    @property
    def ready(self) -> bool:
        """Whether a call would start at once."""
        # Under NUMBA_DISABLE_JIT, numba hands the plain function back.
        return bool(getattr(self._compiled, "signatures", None))

    def pays(self, seconds: float, kernels: int = 1) -> bool:
        """Whether to use this kernel in place of plain Python that would take `seconds`.

        `kernels` is how many would have to be compiled, this one included. The plain work of
        earlier calls counts too, so a long run of small calls ends up compiled.
        """
        if self.ready:
            return True
        self._plain_seconds += seconds
        if self._plain_seconds < _SECONDS_TO_LOAD:
            return False
        return self._plain_seconds >= kernels * _SECONDS_TO_COMPILE or self._is_on_disk

    @cached_property
    def _is_on_disk(self) -> bool:
        return is_cached(self.interpreted)

    def unless_small(self, small: bool) -> Callable[P, R]:
        """The plain function, if the input is so small that compiling would take longer."""
        return self.interpreted if small and not self.ready else self

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        try:
            run = self._compiled if self._has_run else self._run_first
            result: R = run(*args, **kwargs)
            return result
        except SystemError as error:
            # numba runs Python code to hand back an array. If that array is part of a tuple, it
            # overlooks what a signal raises there, and Python wraps it in a SystemError.
            cause = interrupts.unwrapped(error)
        raise cause

    def _run_first(self, *args: Any, **kwargs: Any) -> Any:
        # Ctrl-C would leave numba half imported, or be lost in one of LLVM's calls to Python.
        with interrupts.held(), clock.paused():
            if self._compiled is None:
                self._compiled = _compile(self.interpreted)
            result = self._compiled(*args, **kwargs)
        self._has_run = True
        return result


def _compile(function: Callable[..., Any]) -> Any:
    with _lock:
        from numba import njit
        from numba.extending import register_jitable

        _listen_to_compiler()
        while _unregistered:
            pending, options = _unregistered.pop()
            register_jitable(error_model="numpy", **options)(pending)
        # numba names its cache after the function, and watches the function's own file only.
        function.__qualname__ = cache_name(function)
        try:
            return njit(cache=True, nogil=True, error_model="numpy")(function)
        except RuntimeError:  # There is no writable folder for the cache.
            return njit(nogil=True, error_model="numpy")(function)


@cache
def _listen_to_compiler() -> None:
    """Say once that compiling has begun, and let Ctrl-C through between its passes."""
    from numba.core import event

    class Announcer(event.Listener):
        said = False

        def on_start(self, started: Any) -> None:
            module = getattr(started.data["dispatcher"].py_func, "__module__", None) or ""
            if module.startswith("wnn.") and not self.said:
                self.said = True
                print("wnn is compiling its fast loops. This happens once.", file=sys.stderr)

        def on_end(self, ended: Any) -> None:
            pass

    class Interrupter(event.Listener):
        def on_start(self, started: Any) -> None:
            interrupts.deliver()

        def on_end(self, ended: Any) -> None:
            pass

    event.register("numba:compile", Announcer())
    event.register("numba:run_pass", Interrupter())
