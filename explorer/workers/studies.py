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


def _pictures(file: bytes | None) -> wnn.Points:
    return wnn.datasets.load("digits") if file is None else wnn.read_points(file)


def _kept_pictures(file: bytes | None, progress: Callable[[str, float], None]) -> Any:
    """The greedy's sheet for a file or for the digits, or None if the points are no pictures."""
    progress("Reading the pictures", 0.0)
    points = _pictures(file)
    if points.image_shape is None:
        return None
    result = wnn.condense(
        points.X, points.y, progress=lambda state: progress("Choosing pictures", state.fraction)
    )
    return wnn.plot(result, image_shape=points.image_shape).to_dict()


def _picture_splits(file: bytes | None, **options: Any) -> dict[str, Any]:
    points = _pictures(file)
    trial = wnn.experiments.split_trial(points.X, points.y, **options)
    return trial | {"features": points.X.shape[1], "notes": list(map(str, points.notes))}


_STUDIES: dict[str, Callable[..., Any]] = {
    "challenge": wnn.challenge,
    "kept_pictures": _kept_pictures,
    "picture_splits": _picture_splits,
    "plane": _plane,
    "propose": propose,
}


def study(report: Report, plugin: Plugin | None, name: str, options: dict[str, Any]) -> Any:
    """Run one of `_STUDIES`, or a function of `wnn.experiments`."""
    use(plugin)
    function = _STUDIES.get(name) or getattr(wnn.experiments, name)
    return function(**options, progress=lambda stage, fraction: report((stage, fraction)))
