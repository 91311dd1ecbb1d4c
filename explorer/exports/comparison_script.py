"""The Python that repeats a comparison. Users' text enters only through `repr`."""

import wnn
from explorer.answers.comparison import Plan
from explorer.answers.wide import Opened
from explorer.exports.wide_writers import keywords, reading
from explorer.exports.writers import example_call
from explorer.scenes.scene import Scene
from explorer.workers import catalogue


def script(plan: Plan, scene: Scene, opened: Opened | None) -> str:
    """`opened` is the points' file, unless they are the picture's."""
    lines = ["import wnn", "", *reading(scene, opened)] if opened else _listing(plan.points, scene)
    if any(catalogue.current().plugin_for(name) for name in plan.methods):
        lines.append('wnn.load_plugin("plugin.py")  # the file given to wnn explore --plugin')
    # The verdict depends on which method comes first, and the page ran them in this order.
    methods = [name for part in plan.parts() for name in part.methods]
    arguments = plan.arguments() | {"methods": methods}
    if "time_limit" in arguments:
        lines.append("# A run that reaches its time limit may find another set next time.")
    lines += [f"comparison = wnn.compare(points, {keywords(arguments)})", "print(comparison)", ""]
    return "\n".join(lines)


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
