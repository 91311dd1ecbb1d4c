"""What a condenser is given besides the points, and what it hands back."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from wnn._basics.jit import clock
from wnn._basics.types import Floats, Ints

# Often enough for a progress bar, and seldom enough to cost nothing.
_SECONDS_BETWEEN_REPORTS = 0.1


class Selection(NamedTuple):
    """The kept points, as positions in the sample, and a proven bound on their number, if any."""

    rows: Ints
    weights: Floats | None = None
    lower_bound: int | None = None
    codes: Ints | None = None  # the kept points' classes, if they are not their rows'
    cut_short: bool = False  # the time limit made a fit stop or hurry


@dataclass(frozen=True)
class Step:
    """One point being kept, as the algorithm saw it.

    Attributes
    ----------
    index : the row that was kept.
    radius : the radius of the ball around it that the algorithm looked at, or 0.
    settled : the rows that it newly covered, or put right.
    reason : a sentence on why it was chosen.
    """

    index: int
    radius: float
    settled: Ints
    reason: str


@dataclass
class Run:
    """One run of a method: its checked options, its clock, and where its reports go.

    An option that the method's row does not list keeps its default here.
    """

    time_limit: float | None = None
    seed: int = 0
    effort: float | None = None
    max_errors: int = 0
    steps: list[Step] | None = None
    size: int | None = None
    class_weights: Floats | None = None
    start: Selection | None = None
    on_report: Callable[[str, float, Selection | None], None] | None = None
    started: float = field(default_factory=clock)
    _reported: float = field(default_factory=time.perf_counter)

    def seconds_left(self) -> float:
        if self.time_limit is None:
            return float("inf")
        return self.time_limit - (clock() - self.started)

    def time_spent(self) -> float:
        """The share of the time limit that is gone; 0 without a limit."""
        if not self.time_limit:
            return 0.0
        return min(1.0, 1 - self.seconds_left() / self.time_limit)

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """Stop the clock for trial calls that serve only to compile kernels."""
        began = clock()
        yield
        self.started += clock() - began

    def report(
        self, fraction: float, best: Selection | None = None, stage: str = "choosing"
    ) -> None:
        """Report a few times a second. The receiver may raise to stop the run."""
        if self.on_report and time.perf_counter() - self._reported >= _SECONDS_BETWEEN_REPORTS:
            self.on_report(stage, fraction, best)
            self._reported = time.perf_counter()

    def inner(self) -> "Run":
        """A run for a heuristic that serves as another method's start: it records no steps."""
        return Run(seed=self.seed, on_report=self.on_report)
