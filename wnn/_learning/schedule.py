"""Share a run's time limit and progress among the steps of the learning."""

from collections.abc import Callable
from dataclasses import dataclass

from wnn._problem.run import Run

_STAGE = "learning a distance"
_LEAST_SECONDS = 1e-9  # A step that is already late gets this long, since 0 would mean no limit.


@dataclass(frozen=True)
class Span:
    """A stretch of the run, from one share of it to another."""

    run: Run
    begin: float = 0.0
    end: float = 1.0

    def split(self, *costs: float) -> list["Span"]:
        bounds = [self._at(sum(costs[:count]) / sum(costs)) for count in range(len(costs) + 1)]
        return [Span(self.run, *bounds[at : at + 2]) for at in range(len(costs))]

    def report(self, share: float = 0.0) -> None:
        """No set is reported, as it would mean nothing without the map of that moment."""
        self.run.report(self._at(min(share, 1)), None, _STAGE)

    def seconds_left(self) -> float:
        return self.run.seconds_left() - (1 - self.end) * (self.run.time_limit or 0)

    def pace(self) -> Callable[[float], float]:
        """Reports on a loop that begins now, and hurries it to end with the span."""
        allowed = self.seconds_left()

        def pace(share: float) -> float:
            if self.seconds_left() <= 0:
                return 1
            if self.run.time_limit is not None:
                share = max(share, 1 - self.seconds_left() / allowed)
            self.report(share)
            return share

        return pace

    def fitting(self, size: int | None, effort: float, seed: int) -> Run:
        """A run for a fit that begins now, and fills the span."""
        self.report()
        furthest = 0.0

        def report(_stage: str, share: float, _best: object) -> None:
            nonlocal furthest
            furthest = max(furthest, share)  # Each of the fit's stages counts from 0.
            self.report(furthest)

        is_limited = self.run.time_limit is not None
        return Run(
            time_limit=max(_LEAST_SECONDS, self.seconds_left()) if is_limited else None,
            seed=seed,
            effort=effort * (self.run.effort or 1),
            size=size,
            class_weights=self.run.class_weights,
            on_report=report if self.run.on_report else None,
        )

    def _at(self, share: float) -> float:
        return self.begin + share * (self.end - self.begin)
