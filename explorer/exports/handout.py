"""A scene as one web page that needs no server: the board, its engine, and the app's answers.

Run as a module, it reads a `Request` from standard input and writes the page.
"""

import base64
import gzip
import hashlib
import json
import sys
from html import escape
from pathlib import Path
from string import Template
from typing import Any

from pydantic import Field

from explorer.answers import playback
from explorer.answers.clues import clues
from explorer.answers.panels import PanelRequest, checked_by_hand
from explorer.answers.pictures import MOST_KEPT_WITH_REGIONS, picture
from explorer.exports.bundle import bundle
from explorer.scenes import examples
from explorer.scenes.scene import VERSION, Count, Panel, Part, Scene, Text
from explorer.teaching import glossary
from explorer.workers import catalogue

_STATIC = Path(__file__).parents[1] / "board" / "static"
_STYLES = ("term.css", "board.css", "handout.css")
# The methods of the page's engine.
LIVE_METHODS = ("1nn", "cnn", "mss", "rss", "bc-greedy", "wnn-greedy")
_INTRODUCTION = (
    "Each panel keeps a few points that still classify all the rest, by the nearest neighbor "
    "rule (NN) or its weighted form (WNN). Draw on it: your work stays in this browser."
)


class Shown(Part):
    """What a panel shows: a set, or why there is none."""

    chosen: Panel | None = None
    bound: Count = 0
    seconds: float | None = None
    message: Text = "This panel had no result."


class Request(Part):
    scene: Scene
    shown: list[Shown] = Field(max_length=4)


def page(request: Request) -> str:
    scene = request.scene.model_copy(update={"file": None, "preparation": None})
    if len(request.shown) != len(scene.panels) or not scene.points.x:
        raise ValueError("A web page needs points, and an answer for each panel.")
    methods = catalogue.current().methods
    names = {*LIVE_METHODS, *(panel.method for panel in scene.panels)}
    stored = {
        "scene": scene.model_dump(mode="json"),
        "version": VERSION,
        "memory": f"page:{hashlib.sha256(scene.model_dump_json().encode()).hexdigest()[:16]}",
        "catalogue": {
            "methods": {name: methods[name] for name in methods if name in names},
            "glossary": glossary.MEANINGS,
        },
        # An exercise's panel may be showing its solution, and its mark is never stored.
        "answers": [] if scene.exercise else [_answer(scene, shown) for shown in request.shown],
        "steps": [_steps(scene, panel) for panel in scene.panels],
        "fresh": _fresh_points(scene),
        "clues": scene.exercise and clues(scene),
    }
    # In base64, users' text can neither end the script nor be taken for markup.
    return Template((_STATIC / "handout.html").read_text("utf-8")).substitute(
        title=escape(scene.title or "Nearest neighbor condensing"),
        introduction="" if scene.exercise else _INTRODUCTION,
        style="".join((_STATIC / name).read_text("utf-8") for name in _STYLES),
        stored=_packed(stored),
        script=bundle(_STATIC, "exported_page/start.js"),
    )


def _answer(scene: Scene, shown: Shown) -> dict[str, Any]:
    if shown.chosen is None:
        return {"state": "failed", "message": shown.message}
    result = checked_by_hand(scene, shown.chosen)
    # The page traces the regions itself, where there are not too many.
    drawn = picture(scene, result, None, with_ground=False)
    drawn |= {"lowerBound": shown.bound, "ground": len(result.indices) <= MOST_KEPT_WITH_REGIONS}
    answer = {"state": "done", "picture": drawn}
    return answer if shown.seconds is None else answer | {"seconds": shown.seconds}


def _steps(scene: Scene, panel: Panel) -> list[dict[str, Any]] | None:
    alone = PanelRequest(scene=scene.model_copy(update={"panels": [panel]}))
    try:
        steps: list[dict[str, Any]] = playback.recording(alone, with_ground=False)["steps"]
    except ValueError:  # The method has no steps, or too many points.
        return None
    return steps


def _fresh_points(scene: Scene) -> dict[str, list[Any]] | None:
    """An example's further points, on which the page measures the held-out error."""
    fresh = examples.rest_of(scene.source)
    if fresh is None:
        return None
    codes = {label: code for code, label in enumerate(scene.labels)}
    x, y = fresh.X.T.tolist()
    return {"x": x, "y": y, "classes": [codes.get(label, -1) for label in fresh.y.tolist()]}


def _packed(content: Any) -> str:
    return base64.b64encode(gzip.compress(json.dumps(content).encode(), 6, mtime=0)).decode()


if __name__ == "__main__":
    try:
        sys.stdout.buffer.write(page(Request.checked(sys.stdin.buffer.read())).encode())
    except ValueError as error:
        sys.exit(str(error))
