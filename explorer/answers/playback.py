"""A run's steps and the regions after each, sent at once, so that the browser plays them alone."""

from typing import Any

import numpy as np

import wnn
from explorer.answers.panels import PanelRequest
from explorer.answers.pictures import ground, pack

MOST_POINTS = 6_000
# The most for the number of steps with regions, times the number of kept points. A longer run
# therefore redraws its regions only every few steps.
_GROUND_BUDGET = 40_000


def recording(request: PanelRequest, *, with_ground: bool = True) -> dict[str, Any]:
    """The steps of the scene's first panel."""
    scene, name = request.scene, request.scene.panels[0].method
    if name not in wnn.METHODS or not wnn.METHODS[name].has_steps:
        raise ValueError("This method has no steps to play.")
    if scene.all_features:
        raise ValueError("Steps are played in a plane.")
    X, y = scene.sample
    metric = scene.settings.metric
    if len(y) > MOST_POINTS:
        raise ValueError(f"Playback is for up to {MOST_POINTS:,} points.")
    result = wnn.condense(X, y, name, metric, record_steps=True)
    size = len(result.steps)
    if size == 0:
        raise ValueError("With one class there are no steps: any one point will do.")
    drawn = set(np.linspace(1, size, min(size, max(2, _GROUND_BUDGET // size))).round().tolist())
    steps = []
    for count, step in enumerate(result.steps, start=1):
        settled = pack(scene.sample_rows[step.settled])
        entry = {"radius": step.radius, "settled": settled, "reason": step.reason}
        if with_ground and count in drawn and result.rule != "bc":
            kept = result.indices[:count]
            order = np.argsort(kept)
            weights = result.weights[:count][order]
            so_far = wnn.verify(
                X[kept[order]], y[kept[order]], range(count), weights, metric=metric
            )
            entry["ground"] = ground(so_far.model, request.window)
        steps.append(entry)
    return {"steps": steps}
