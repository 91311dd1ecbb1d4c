"""A scene as one web page that needs no server: the board's own scripts, fed stored answers.

Run as a module, it reads a `Request` from standard input and writes the page.
"""

import base64
import gzip
import json
import re
import sys
from contextlib import suppress
from html import escape
from pathlib import Path
from string import Template
from typing import Any

from pydantic import Field

from explorer import glossary
from explorer.scene import BY_HAND, Box, Count, Panel, Part, Scene, Text
from explorer.server import catalogue, playback
from explorer.server.panels import PanelRequest, checked_by_hand
from explorer.server.pictures import picture

_STATIC = Path(__file__).with_name("board") / "static"
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./([\w.]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async )?(?:const|class|function\*?) (\w+))", re.MULTILINE)
# Playback redraws the ground less often until a panel's steps take no more than this.
_BYTES_FOR_STEPS, _GROUND_BUDGETS = 150_000, (40_000, 4_000, 1_000)
_WINDOW_SPANS = 16
_STYLES = ("term.css", "board.css", "handout.css")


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
    window, methods = _window(scene), catalogue.current().methods
    names = {panel.method for panel in scene.panels} - {BY_HAND}
    stored = {
        "scene": scene.model_dump(mode="json"),
        "window": window,
        "methods": {name: methods[name] for name in names if name in methods},
        "glossary": glossary.MEANINGS,
        "answers": [_answer(scene, shown, window) for shown in request.shown],
        "recordings": [_recording(scene, panel, window) for panel in scene.panels],
    }
    # In base64, users' text can neither end the script nor be taken for markup.
    return Template((_STATIC / "handout.html").read_text("utf-8")).substitute(
        title=escape(scene.title or "Nearest neighbor condensing"),
        style="".join((_STATIC / name).read_text("utf-8") for name in _STYLES),
        stored=_packed(stored),
        script=_bundle("handout.js"),
    )


def _window(scene: Scene) -> Box:
    """The ground that regions fill, and beyond which the page does not zoom out."""
    left, right, bottom, top = scene.view or (scene.points.x[0],) * 2 + (scene.points.y[0],) * 2
    left, right = min(left, *scene.points.x), max(right, *scene.points.x)
    bottom, top = min(bottom, *scene.points.y), max(top, *scene.points.y)
    margin = _WINDOW_SPANS * (max(right - left, top - bottom) or max(1, abs(left), abs(top)))
    return left - margin, right + margin, bottom - margin, top + margin


def _answer(scene: Scene, shown: Shown, window: Box) -> dict[str, Any]:
    if shown.chosen is None:
        return {"state": "failed", "message": shown.message}
    drawn = picture(scene, checked_by_hand(scene, shown.chosen), window)
    answer = {"state": "done", "picture": drawn | {"lowerBound": shown.bound}}
    return answer if shown.seconds is None else answer | {"seconds": shown.seconds}


def _recording(scene: Scene, panel: Panel, window: Box) -> dict[str, Any] | None:
    alone = PanelRequest(scene=scene.model_copy(update={"panels": [panel]}), window=window)
    recording = None
    with suppress(ValueError):  # The method has no steps, or too many points.
        for budget in _GROUND_BUDGETS:
            recording = playback.recording(alone, budget)
            if len(_packed(recording)) <= _BYTES_FOR_STEPS:
                break
    return recording


def _packed(content: Any) -> str:
    return base64.b64encode(gzip.compress(json.dumps(content).encode(), 6, mtime=0)).decode()


def _bundle(entry: str) -> str:
    """One script from modules, which a page opened as a file could not import."""
    modules: dict[str, str] = {}

    def add(name: str) -> None:
        source = (_STATIC / name).read_text("utf-8")
        for _, needed in _IMPORT.findall(source):
            if needed not in modules:
                add(needed)
        exported = ", ".join(_EXPORT.findall(source))
        body = _EXPORT.sub("", _IMPORT.sub(r'const \1 = modules["\2"];', source))
        modules[name] = f'modules["{name}"] = (() => {{\n{body}\nreturn {{ {exported} }};\n}})();\n'

    add(entry)
    return "const modules = {};\n" + "".join(modules.values())


if __name__ == "__main__":
    try:
        sys.stdout.buffer.write(page(Request.checked(sys.stdin.buffer.read())).encode())
    except ValueError as error:
        sys.exit(str(error))
