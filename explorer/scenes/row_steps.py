"""In a link, each point's row is written as its step from the row before.

Steps are mostly 1, and so compress to almost nothing. The rows themselves could double a link.
"""

from typing import Any

from explorer.scenes.checked import Part


class _Steps(Part):
    row_steps: list[int | None]  # None for a drawn point


def packed(scene: dict[str, Any]) -> dict[str, Any]:
    points = dict(scene["points"])
    if "rows" not in points:
        return scene
    steps = []
    previous = 0
    for row in points.pop("rows"):
        steps.append(None if row is None else row - previous)
        previous = previous if row is None else row
    return scene | {"points": points | {"row_steps": steps}}


def unpacked(scene: dict[str, Any]) -> dict[str, Any]:
    if not isinstance(scene.get("points"), dict) or "row_steps" not in scene["points"]:
        return scene
    points = dict(scene["points"])
    rows = []
    row = 0
    for step in _Steps.checked({"row_steps": points.pop("row_steps")}).row_steps:
        row += step or 0
        rows.append(None if step is None else row)
    return scene | {"points": points | {"rows": rows}}
