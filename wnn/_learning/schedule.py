"""Share a run's time limit and progress among the steps of the learning."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from wnn._problem.run import Run

_STAGE = "learning a distance"
_LEAST_SECONDS = 1e-9  # A step that is already late gets this long, since 0 would mean no limit.


@dataclass(frozen=True)
class Span:
    """A stretch of the run, from one share of it to another."""

    run: Run
    begin: float = 0.0
    end: float = 1.0
    _cuts: list[bool] = field(default_factory=list)  # A span and its parts share this.

    def split(self, *costs: float) -> list["Span"]:
        bounds = [self._at(sum(costs[:count]) / sum(costs)) for count in range(len(costs) + 1)]
        return [replace(self, begin=begin, end=end) for begin, end in pairwise(bounds)]

    def rest(self) -> "Span":
        """From the end of this span to the end of the run."""
        return replace(self, begin=self.end, end=1.0)

    def report(self, share: float = 0.0) -> None:
        """No set is reported, as it would mean nothing without the map of that moment."""
        self.run.report(self._at(min(share, 1)), None, _STAGE)

    def seconds_left(self) -> float:
        return self.run.seconds_left() - (1 - self.end) * (self.run.time_limit or 0)

    def has_time(self) -> bool:
        """Ask this only when there is work to do, which a no leaves undone."""
        is_over = self.seconds_left() <= 0
        self.note(cut_short=is_over)
        return not is_over

    def note(self, *, cut_short: bool) -> None:
        self._cuts.append(cut_short)

    @property
    def cut_short(self) -> bool:
        """Whether the time limit has reduced the work of any step of the run."""
        return any(self._cuts)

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
