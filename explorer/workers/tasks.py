"""Work on a scene's points. It needs only `wnn`, so that a worker starts quickly."""

import hashlib
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

import wnn

Report = Callable[[Any], None]
# A row for each point. Pixels may be held as bytes.
Features = NDArray[Any]

# Processor seconds that a brief try may take after its first report.
_BRIEF_SECONDS = 0.15
# On this many points the library compiles its loops, where on fewer it would do without.
_POINTS_TO_COMPILE = 70_000
# A fit of this many points runs other loops than a small one.
_LARGE_FIT = 1000
# A warm-up needs each loop to run, and no good answer.
_WARM_UP_EFFORT = 0.01


@dataclass(frozen=True)
class Plugin:
    """The file named on the command line, and a digest of its content."""

    path: str
    version: str


@dataclass(frozen=True, eq=False)
class Question:
    """What a panel asks. Its options are only those that its method heeds."""

    X: Features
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


@dataclass(frozen=True, eq=False)
class Kept:
    """A result without its sample, which whoever asked the question already has."""

    rows: NDArray[np.int64]
    weights: NDArray[np.float64]
    rule: Literal["nn", "bc", "wnn"]
    lower_bound: int | None

    @classmethod
    def of(cls, result: wnn.Condensed) -> Self:
        return cls(result.indices, result.weights, result.rule, result.lower_bound)

    def as_result(self, question: Question) -> wnn.Condensed:
        metric = question.options["metric"]
        result = wnn.verify(question.X, question.y, self.rows, self.weights, self.rule, metric)
        result.lower_bound = self.lower_bound
        result.optimal = self.lower_bound == len(self.rows)
        return result


@dataclass(frozen=True)
class Progress:
    """What `condense` reports. The library's own report would take the whole sample along."""

    stage: str
    fraction: float
    best: Kept | None


_loaded: list[Plugin] = []
# A plug-in that a worker loaded earlier may hide one of these, though its file no longer does.
BUILT_IN = dict(wnn.METHODS)


def use(plugin: Plugin | None) -> None:
    if plugin and _loaded != [plugin]:
        _loaded.clear()
        wnn.load_plugin(plugin.path)
        _loaded.append(plugin)


def condense(report: Report | None, question: Question) -> Answer:
    use(question.plugin)
    # In the server, other threads take turns with this one; their time is not the method's.
    # But Windows counts a thread's time in ticks of 16 ms, which is longer than most answers take.
    clock = time.perf_counter if report or sys.platform == "win32" else time.thread_time
    started = clock()
    X, y = question.X, question.y
    start = wnn.verify(X, y, *question.start) if question.start else None
    passing_on = _without_sample(report) if report else None
    name = question.method
    method = name if question.plugin else BUILT_IN.get(name, name)
    result = wnn.condense(X, y, method, start=start, progress=passing_on, **question.options)
    return Answer(result, clock() - started)


def _without_sample(report: Report) -> Callable[[wnn.Progress], None]:
    def pass_on(progress: wnn.Progress) -> None:
        best = Kept.of(progress.best) if progress.best else None
        report(Progress(progress.stage, progress.fraction, best))

    return pass_on


class _TooSlowError(Exception):
    pass


def condense_briefly(_report: Report, question: Question) -> tuple[Answer | None, float]:
    """The answer, unless it takes long, and the processor seconds that the try took.

    Other programs' time does not count, so a busy computer gives up on no more than a quiet one.
    """
    began = time.process_time()
    deadline: float | None = None

    def check(_progress: Progress) -> None:
        nonlocal deadline
        # Compiled loops are loaded before the first report, and only once.
        if deadline is None:
            deadline = time.process_time() + _BRIEF_SECONDS
        if time.process_time() > deadline:
            raise _TooSlowError

    try:
        return condense(check, question), time.process_time() - began
    except _TooSlowError:
        return None, time.process_time() - began


def list_plugin_methods(_report: Report, plugin: Plugin) -> list[dict[str, Any]]:
    use(plugin)
    return [describe(method) for method in wnn.METHODS.values() if method.plugin]


def describe(method: wnn.Method) -> dict[str, Any]:
    return {name: value for name, value in vars(method).items() if not name.startswith("_")}


def warm_up(_report: Report | None, solvers: bool) -> None:
    """Run each compiled loop once, which compiles it or loads it from the cache."""
    many = wnn.datasets.load("moons", _POINTS_TO_COMPILE, noise=0.2)
    few = wnn.datasets.load("moons", 300)
    wnn.geometry.regions(wnn.condense(many.X, many.y).model)
    for method in ("rss", "vss", "cnn", "fcnn", "enn"):
        wnn.geometry.regions(wnn.condense(many.X[:3000], many.y[:3000], method).model)
    if solvers:
        wnn.condense(few.X, few.y, "nn-ip")
        for method in ("wnn-search", "wnn-fit", "nn-fit"):
            wnn.condense(few.X, few.y, method, effort=_WARM_UP_EFFORT)
        wnn.condense(
            many.X[:3000], many.y[:3000], "nn-fit", size=_LARGE_FIT, effort=_WARM_UP_EFFORT
        )
        wnn.condense(few.X[:30], few.y[:30], "wnn-exact")
        wnn.NavigatingNet(few.X, np.ones(len(few.X))).query(many.X)
