"""The Python that repeats a comparison. Users' text enters only through `repr`."""

from typing import Any

import numpy as np

import wnn
from explorer.answers.comparison import Plan
from explorer.exports.writers import example_call
from explorer.scenes import files
from explorer.scenes.outline import rows_of
from explorer.scenes.scene import Scene
from explorer.workers import catalogue


def script(plan: Plan, scene: Scene, upload: tuple[str, bytes] | None) -> str:
    """`upload` is the name and content of the points' file, unless they are the picture's."""
    lines = _reading(scene, *upload) if upload else _listing(plan.points, scene)
    if any(catalogue.current().plugin_for(name) for name in plan.methods):
        lines.append('wnn.load_plugin("plugin.py")  # the file given to wnn explore --plugin')
    # The verdict depends on which method comes first, and the page ran them in this order.
    methods = [name for part in plan.parts() for name in part.methods]
    arguments = plan.arguments() | {"methods": methods}
    if "time_limit" in arguments:
        lines.append("# A run that reaches its time limit may find another set next time.")
    lines += [f"comparison = wnn.compare(points, {_keywords(arguments)})", "print(comparison)", ""]
    return "\n".join(lines)


def _keywords(arguments: dict[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())


def _reading(scene: Scene, name: str, content: bytes) -> list[str]:
    assert scene.file is not None
    rows = np.array(scene.points.rows)
    reader = files.Reader(content, scene.file.options)
    choices = reader.choices_for_all_features(scene.file, rows)
    arguments = _keywords(choices | scene.file.options)
    lines = ["import wnn", "", f"points = wnn.read_points({name!r}, {arguments})"]
    all_rows = rows_of(reader.table.points(**choices))
    if not np.array_equal(rows, all_rows):
        positions = np.searchsorted(all_rows, rows).tolist()
        lines += ["# The app showed only these points.", f"points = points.take({positions})"]
    return lines


def _listing(points: wnn.Points, scene: Scene) -> list[str]:
    call = example_call(scene)
    if call:
        making = "points = wnn.Points(example.X, example.y.astype(str))"
        return ["import wnn", "", f"example = {call}", making]
    return [
        "import numpy as np\n\nimport wnn\n",
        f"X = {points.X.tolist()}",
        f"y = {points.y.tolist()}",
        "points = wnn.Points(np.array(X), np.array(y))",
    ]
