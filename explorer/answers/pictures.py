"""From a result to what the board draws. Arrays travel as base64, which is quick at both ends."""

import base64
from typing import Any

import numpy as np
from numpy.typing import NDArray

import wnn
from explorer.answers.split import Split
from explorer.scenes.saved import Outcome
from explorer.scenes.scene import Box, Scene
from explorer.workers.measuring import deciders

MOST_KEPT_WITH_REGIONS = 30_000
# Above this many points, the browser is not told which kept point labels each.
MOST_POINTS_WITH_SERVERS = 200_000


def pack(array: NDArray[Any]) -> dict[str, str]:
    kind = "f8" if array.dtype.kind == "f" else "i4"
    return {kind: base64.b64encode(array.astype(f"<{kind}").tobytes()).decode()}


def ground(model: wnn.Model, window: Box | None) -> list[dict[str, Any]] | None:
    """Class regions; None where there would be too many arcs to draw."""
    if len(model.points) > MOST_KEPT_WITH_REGIONS:
        return None
    found = wnn.geometry.regions(model, window)
    return [
        {
            "class": code,
            "arcs": pack(np.concatenate(loops)),
            "lengths": [len(loop) for loop in loops],
        }
        for code, loops in found.outlines.items()
        if loops
    ]


def picture(
    scene: Scene, result: wnn.Condensed, window: Box | None, *, with_ground: bool = True
) -> dict[str, Any]:
    in_scene = np.append(scene.sample_rows, -1)  # A row of -1 means none, and maps to -1.
    points = scene.points
    kept = in_scene[result.indices]
    has_served_by = len(points.x) <= MOST_POINTS_WITH_SERVERS
    served_by = np.full(len(points.x), -1)
    if has_served_by:
        served_by[scene.sample_rows] = in_scene[result.served_by]
    return {
        "n": len(scene.sample_rows),
        "rule": result.rule,
        "metric": scene.settings.metric,
        "kept": {
            "rows": pack(kept),
            "x": pack(points.coordinates[kept, 0]),
            "y": pack(points.coordinates[kept, 1]),
            "classes": pack(result.labels),
            "weights": pack(result.weights),
        },
        "servedBy": pack(served_by) if has_served_by else None,
        "wrong": pack(in_scene[result.wrong]),
        "setAside": pack(in_scene[result.set_aside]),
        "heldOut": pack(np.flatnonzero(scene.is_held_out)),
        "optimal": result.optimal,
        "lowerBound": result.lower_bound,
        "heldOutError": Split.of(scene).error_of(result),
        "errorWithheld": scene.withholds_error,
        "mistakes": _mistakes_in_plane(scene, result),
        # Balls are their own picture.
        "ground": ground(result.model, window) if with_ground and result.rule != "bc" else None,
    }


def _mistakes_in_plane(scene: Scene, result: wnn.Condensed) -> dict[str, Any]:
    held = np.flatnonzero(scene.is_held_out & (not scene.withholds_error))
    decided_by = deciders(result, scene.points.coordinates[held])
    classes = np.zeros(len(scene.sample_rows), np.int64)
    classes[result.indices] = result.labels
    is_wrong = classes[decided_by] != scene.points.codes[held]
    return {"rows": pack(held[is_wrong]), "misledBy": pack(scene.sample_rows[decided_by[is_wrong]])}


def mistakes_of(scene: Scene, outcome: Outcome) -> NDArray[np.int64]:
    """The held-out points that get another class than their own."""
    classes = np.zeros(len(scene.points.x), np.int64)
    classes[outcome.kept] = outcome.classes
    return np.flatnonzero(scene.is_held_out & (classes[outcome.decided_by] != scene.points.codes))


def picture_of_outcome(scene: Scene, outcome: Outcome) -> dict[str, Any]:
    """`picture`, on all the features. The map comes apart, so this places no point."""
    held = np.flatnonzero(scene.is_held_out)
    mistakes = mistakes_of(scene, outcome)
    decided_by = np.array(outcome.decided_by)
    nowhere = pack(np.zeros(len(outcome.kept)))
    return {
        "n": len(scene.sample_rows),
        "rule": outcome.rule,
        "metric": scene.settings.metric,
        "kept": {
            "rows": pack(np.array(outcome.kept)),
            "x": nowhere,
            "y": nowhere,
            "classes": pack(np.array(outcome.classes)),
            "weights": pack(np.array(outcome.weights)),
        },
        "servedBy": pack(decided_by),
        "enemies": pack(np.array(outcome.enemies)),
        "wrong": pack(np.array(outcome.wrong, np.int64)),
        "setAside": pack(np.array(outcome.set_aside, np.int64)),
        "heldOut": pack(held),
        "optimal": outcome.lower_bound == len(outcome.kept),
        "lowerBound": outcome.lower_bound,
        "heldOutError": len(mistakes) / len(held) if len(held) else None,
        "errorWithheld": False,
        "mistakes": {"rows": pack(mistakes), "misledBy": pack(decided_by[mistakes])},
        "ground": None,
    }
