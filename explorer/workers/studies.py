"""The pages' slow tasks, for workers. Each reports (stage, fraction)."""

from collections.abc import Callable
from typing import Any

import wnn
from explorer.workers.proposals import propose
from explorer.workers.tasks import Plugin, Report, use


def _plane(X: Any, y: Any, progress: Callable[[str, float], None]) -> Any:
    def report(state: wnn.Progress) -> None:
        progress("Learning a plane that keeps the classes apart", state.fraction)

    return wnn.geometry.learned_plane(X, y, progress=report)


_STUDIES: dict[str, Callable[..., Any]] = {
    "challenge": wnn.challenge,
    "plane": _plane,
    "propose": propose,
}


def study(report: Report, plugin: Plugin | None, name: str, options: dict[str, Any]) -> Any:
    """Run one of `_STUDIES`, or a function of `wnn.experiments`."""
    use(plugin)
    function = _STUDIES.get(name) or getattr(wnn.experiments, name)
    return function(**options, progress=lambda stage, fraction: report((stage, fraction)))
