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
from typing import Any, Self

from pydantic import Field, model_validator

from explorer.answers import maps, outcomes, playback
from explorer.answers.clues import clues
from explorer.answers.panels import PanelRequest, checked_by_hand
from explorer.answers.pictures import MOST_KEPT_WITH_REGIONS, picture
from explorer.exports.bundle import bundle
from explorer.scenes import examples
from explorer.scenes.scene import BY_HAND, VERSION, Count, Panel, Part, Scene, Text
from explorer.teaching import glossary
from explorer.workers import catalogue

_STATIC = Path(__file__).parents[1] / "board" / "static"
_STYLES = ("term.css", "board.css", "rows.css", "handout.css")
# The methods of the page's engine.
LIVE_METHODS = ("1nn", "cnn", "mss", "rss", "bc-greedy", "wnn-greedy")
_INTRODUCTION = (
    "Each panel keeps a few points that still classify all the rest, by the nearest neighbor "
    "rule (NN) or its weighted form (WNN). Draw on it: your work stays in this browser."
)
_INTRODUCTION_TO_MAP = (
    "Each panel marks the few points that a method keeps to classify all the rest, on all their "
    "features. Click a point to see what it is."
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

    @model_validator(mode="after")
    def _one_answer_each(self) -> Self:
        if len(self.shown) != len(self.scene.panels) or not self.scene.points.x:
            raise ValueError("a web page needs points, and an answer for each panel")
        return self

    def filled_in(self) -> Scene:
        """The scene, with the set that each panel shows."""
        panels = [
            shown.chosen.model_copy(update={"method": panel.method, "size": panel.size})
            if shown.chosen and panel.method != BY_HAND
            else panel
            for panel, shown in zip(self.scene.panels, self.shown, strict=True)
        ]
        return self.scene.changed(panels=panels)


def page(request: Request) -> str:
    """A scene on all the features must come with its saved results."""
    scene = request.scene.model_copy(update={"file": None, "preparation": None, "saved": None})
    methods = catalogue.current().methods
    names = {panel.method for panel in scene.panels}
    if scene.all_features:
        answers, introduction = _on_all_features(request), _INTRODUCTION_TO_MAP
    else:
        answers, introduction = _in_plane(scene, request.shown), _INTRODUCTION
        names.update(LIVE_METHODS)
    stored = answers | {
        "scene": scene.model_dump(mode="json"),
        "version": VERSION,
        "memory": f"page:{hashlib.sha256(scene.model_dump_json().encode()).hexdigest()[:16]}",
        "catalogue": {
            "methods": {name: methods[name] for name in methods if name in names},
            "glossary": glossary.MEANINGS,
        },
        "steps": [_steps(scene, panel) for panel in scene.panels],
        "fresh": _fresh_points(scene),
        "clues": scene.exercise and clues(scene),
    }
    # In base64, users' text can neither end the script nor be taken for markup.
    return Template((_STATIC / "handout.html").read_text("utf-8")).substitute(
        title=escape(scene.title or "Nearest neighbor condensing"),
        introduction="" if scene.exercise else introduction,
        style="".join((_STATIC / name).read_text("utf-8") for name in _STYLES),
        stored=_packed(stored),
        script=bundle(_STATIC, "exported_page/start.js"),
    )


def _in_plane(scene: Scene, shown: list[Shown]) -> dict[str, Any]:
    # An exercise's panel may be showing its solution, and its mark is never stored.
    answers = [] if scene.exercise else [_answer(scene, each) for each in shown]
    return {"answers": answers, "map": None, "rows": None}


def _on_all_features(request: Request) -> dict[str, Any]:
    scene = request.scene
    if scene.saved is None:
        raise ValueError("A web page on all the features needs its results.")
    answers = []
    for panel, shown in zip(scene.panels, request.shown, strict=True):
        outcome = outcomes.saved_outcome(scene, panel)
        failure = {"state": "failed", "message": shown.message}
        answers.append(outcomes.update_of(scene, outcome) if outcome else failure)
    records = scene.saved.records.model_dump(mode="json")
    rows = {
        "columns": records["columns"],
        "imageShape": records["image_shape"],
        "records": records["by_position"],
    }
    return {"answers": answers, "map": maps.packed(scene.saved.map), "rows": rows}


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
