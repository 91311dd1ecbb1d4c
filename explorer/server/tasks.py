"""Work on a scene's points. It needs only `wnn`, so that a worker starts quickly."""

import hashlib
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

import wnn

Report = Callable[[Any], None]


@dataclass(frozen=True)
class Plugin:
    """The file named on the command line, and a digest of its content."""

    path: str
    version: str


@dataclass(frozen=True, eq=False)
class Question:
    X: NDArray[np.float64]
    y: NDArray[np.int64]
    method: str
    options: dict[str, Any]
    plugin: Plugin | None = None
    start: tuple[list[int], list[float]] | None = None  # a hint, and no part of the key

    def key(self) -> str:
        settings = repr((self.method, sorted(self.options.items()), self.plugin)).encode()
        return hashlib.sha256(self.X.tobytes() + self.y.tobytes() + settings).hexdigest()


@dataclass(frozen=True)
class Answer:
    result: wnn.Condensed
    seconds: float


_loaded: list[Plugin] = []


def use(plugin: Plugin | None) -> None:
    if plugin and _loaded != [plugin]:
        _loaded.clear()
        wnn.load_plugin(plugin.path)
        _loaded.append(plugin)


def condense(report: Report | None, question: Question) -> Answer:
    use(question.plugin)
    # In the server, other threads take turns with this one; their time is not the method's.
    clock = time.perf_counter if report else time.thread_time
    started = clock()
    X, y = question.X, question.y
    start = question.start and wnn.verify(X, y, *question.start)
    result = wnn.condense(X, y, question.method, start=start, progress=report, **question.options)
    return Answer(result, clock() - started)


def list_plugin_methods(_report: Report, plugin: Plugin) -> list[dict[str, Any]]:
    use(plugin)
    return [describe(method) for method in wnn.METHODS.values() if method.plugin]


def describe(method: wnn.Method) -> dict[str, Any]:
    return {name: value for name, value in vars(method).items() if not name.startswith("_")}


def warm_up(_report: Report | None, solvers: bool) -> None:
    """Run each compiled loop once, which compiles it or loads it from the cache."""
    many, few = wnn.datasets.load("moons", 6000, noise=0.4), wnn.datasets.load("moons", 260)
    for method in ("wnn-greedy", "rss", "vss", "cnn", "fcnn"):
        wnn.geometry.regions(wnn.condense(many.X, many.y, method).model)
    if solvers:
        wnn.condense(few.X, few.y, "nn-ip")
        wnn.condense(few.X, few.y, "wnn-fit", effort=0.01)
        wnn.condense(many.X, many.y, "wnn-search", effort=0.001)
        wnn.condense(few.X[:30], few.y[:30], "wnn-exact")
