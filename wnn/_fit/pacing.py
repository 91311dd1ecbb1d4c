"""Fit the work into a time limit, and leave it untouched where the limit is long enough."""

from collections.abc import Callable

from wnn._problem.run import Run, Selection

_GRACE = 0.2  # For this share of its time, annealing goes by its moves and not by the clock.


class Pacer:
    """The clock changes the work only through this class, which notes in `cut_short` if it did."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.cut_short = False

    def has_time(self, share_of_limit: float = 1.0) -> bool:
        """Ask this only when there is work to do, which a no leaves undone."""
        is_early = self._run.seconds_left() > 0 and self._run.time_spent() < share_of_limit
        if not is_early:
            self.cut_short = True
        return is_early

    def pace(
        self, start: int, starts: int, chosen: Callable[[], Selection]
    ) -> Callable[[float], float]:
        """Reports on one start, and hurries it if it would overrun its part of the time left."""
        run = self._run
        begun = run.time_spent()

        def pace(share: float) -> float:
            if share >= 1 or not self.has_time():
                return 1
            time_used = (starts - start) * (run.time_spent() - begun) / (1 - begun)
            due = (time_used - _GRACE) / (1 - _GRACE)
            if due > share:
                self.cut_short = True
                share = due
            run.report((start + min(share, 1)) / starts, chosen(), "fitting")
            return share

        return pace
