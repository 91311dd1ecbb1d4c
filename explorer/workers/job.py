"""A piece of slow work, as its caller and the pool both see it."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any


def _not_yet_ended() -> Future[None]:
    ended: Future[None] = Future()
    ended.set_running_or_notify_cancel()  # So a watcher that leaves cannot cancel it for the rest.
    return ended


@dataclass(eq=False)
class Job:
    """A task and how it is doing. The caller sets the fields before `progress`.

    It ends once, with a result, with an error or by giving way. After that it does not change.
    """

    task: Callable[..., Any]
    arguments: tuple[Any, ...]
    can_yield: bool = False  # whether it may be ended early, for another visitor's job
    timeout: float = float("inf")
    visitor: object = None
    is_worth_showing: Callable[[Any], bool] = bool  # asked of its progress, before it must yield
    in_background: bool = False  # it starts last, and gives way at once to any other kind
    progress: Any = None  # the task's latest report
    result: Any = None
    error: str | None = None
    gave_way: bool = False
    ended: Future[None] = field(default_factory=_not_yet_ended)
    started: float | None = None
    watchers: int = 0
    left_at: float = 0.0  # when a watcher last left
    refused_at: float | None = None  # when the system first refused to start a worker for it

    @property
    def finished(self) -> bool:
        return self.ended.done()

    def report(self, progress: Any) -> None:
        if not self.finished:
            self.progress = progress

    def end(self, *, result: Any = None, error: str | None = None, gave_way: bool = False) -> None:
        if not self.finished:
            self.result = result
            self.error = error
            self.gave_way = gave_way
            self.ended.set_result(None)

    def fail(self, message: str) -> None:
        self.end(error=message)

    def raise_if_failed(self) -> None:
        if self.error is not None:
            raise ValueError(self.error)
