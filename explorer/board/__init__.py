"""The board: linked panels to draw on, mounted as a Streamlit component.

The browser owns the scene and asks `explorer.server` for results, so an edit reruns no script.
"""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import streamlit as st

from explorer.scenes.scene import OpenFile, Scene, Source

Mark = dict[str, Any]
Tool = Literal["add", "brush", "move", "erase", "weigh", "probe", "spot", "pan"]
Click = Literal["spot", "point", "keep", "nothing"]

_STATIC = Path(__file__).with_name("static")
_STYLES = ("term.css", "board.css", "rows.css")


def _mount(key: str, data: dict[str, Any], **callbacks: Any) -> Any:
    # Registering is idempotent, and has to follow the runtime's start.
    component = st.components.v2.component(
        "wnn_board",
        js=(_STATIC / "loader.js").read_text("utf-8"),
        css="".join((_STATIC / name).read_text("utf-8") for name in _STYLES),
    )
    return component(key=key, data=data, **callbacks)


@dataclass(frozen=True)
class Load:
    """An order to show a scene. The board obeys each token once, and the user can undo it."""

    token: str
    scene: Scene
    points_only: bool


def workbench(
    key: str,
    first: Scene,
    memory: str,
    load: Load | None,
    source: Source | None,
    file: OpenFile | None,
    on_source: Callable[[], None],
) -> Any:
    """The full board. It opens on what this browser tab last showed under the name `memory`.

    It calls `on_source` when its points come from neither the page's example nor its file.
    In the run after Compare is pressed, the result's `compare` is true. After Export's
    "Exercise…", its `pose` has the scene. Otherwise both are None.
    """
    order = load and {
        "token": load.token,
        "scene": load.scene.model_dump(mode="json"),
        "pointsOnly": load.points_only,
    }
    data = {
        "mode": "workbench",
        "scene": first.model_dump(mode="json"),
        "memory": memory,
        "load": order,
        "origin": {"source": source and source.model_dump(), "file": file and file.model_dump()},
    }
    dialogs = {"on_compare_change": lambda: None, "on_pose_change": lambda: None}
    return _mount(key, data, on_source_change=on_source, **dialogs)


def exercise(scene: Scene) -> None:
    """The full board on one exercise. The tab remembers the work on each exercise by itself."""
    memory = f"exercise-{hashlib.sha256(scene.model_dump_json().encode()).hexdigest()[:16]}"
    _mount(memory, {"mode": "workbench", "scene": scene.model_dump(mode="json"), "memory": memory})


@dataclass(frozen=True)
class Caption:
    """Replaces a panel's own name or line of explanation, and adds marks to its picture."""

    name: str | None = None
    detail: str | None = None
    marks: Sequence[Mark] = field(default_factory=tuple)
    result: bool = True


def exhibit(
    key: str,
    scene: Scene,
    captions: Sequence[Caption] = (),
    *,
    tool: Tool = "pan",
    height: int = 400,
    sliders: Sequence[str] = (),
    click: Click | None = None,
    version: int = 0,
    on_change: Callable[[], None] | None = None,
) -> None:
    """A board that a page controls. After a click, `st.session_state[key].change` holds the spot.

    With `sliders`, which label the first weights, the board owns its scene: the page starts it
    once for each `version`, and `change` holds its "points", "kept" and "weights" as they move.

    With `click` the board is for a first visit, and its view stays put. A click then reports a
    "spot", reports the "row" of a point, or keeps and drops points of a scene that the board owns.
    """
    owns_scene = bool(sliders) or click == "keep"
    content = str(version) if owns_scene else scene.model_dump_json()
    if click:
        mode = "practice"
    elif sliders:
        mode = "sliders"
    else:
        mode = "exhibit"
    data = {
        "mode": mode,
        "scene": scene.model_dump(mode="json"),
        "token": hashlib.sha256(content.encode()).hexdigest(),
        "captions": [vars(caption) for caption in captions],
        "tool": "spot" if click else tool,
        "click": click,
        "height": height,
        "sliders": sliders,
        "presenting": st.session_state.get("presenting", False),
    }
    _mount(key, data, on_change_change=on_change or (lambda: None))


def remembered_scene(key: str, memory: str, first: Scene) -> Scene | None:
    """The scene on this tab's Explore page, or None until the browser has answered."""
    sent = _mount(key, {"mode": "recall", "memory": memory}, on_scene_change=lambda: None).scene
    if sent is None:
        return None
    return Scene.checked(sent) if sent else first
