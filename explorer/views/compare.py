"""The Compare page: which points and methods go into `wnn.compare`."""

from functools import partial
from pathlib import Path

import numpy as np
import streamlit as st

import wnn
from explorer import board
from explorer.answers import comparison, wide
from explorer.answers.comparison import Plan
from explorer.exports.comparison_script import script
from explorer.scenes.checked import LARGEST_COUNT
from explorer.scenes.scene import BY_HAND, Scene
from explorer.server import uploads
from explorer.views import challenging, parts, startup, trials, verdict
from explorer.views.text import literal
from explorer.workers import catalogue

_FEWEST_POINTS = 10
_MOST_POINTS = 200_000
_MOST_SPLITS = 50
_SIZES = (2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
# At first, a method that heeds a size runs at so many of them, and at none above the largest.
_USUAL_SIZE_COUNT = 4
_LARGEST_USUAL_SIZE = 200


def show() -> None:
    st.html(Path(__file__).with_suffix(".css"))
    st.header("Compare: does keeping fewer points cost accuracy?", anchor=False)
    scene = board.remembered_scene("own", startup.memory(), startup.first_scene())
    if scene is None:
        return
    verdict.open_what_was_chosen(scene)
    about = st.container()
    controls = st.container(horizontal=True, vertical_alignment="bottom", gap="small", key="plan")
    with about:
        try:
            opened = uploads.opened(scene.file) if scene.all_features else None
            reader = opened.reader if opened else None
            points = (
                wide.points_of(scene, reader) if scene.all_features else _points_in_plane(scene)
            )
        except ValueError as error:
            st.info(literal(error))
            return
        if not _are_usable(points):
            return
        _introduce(scene, points)
        plugins = trials.working_plugins()
        offered = _offered_methods(scene, points, plugins)
    with controls:
        plan = _plan(scene, points, offered, plugins)
        help_text = "Search for a small set on which a method fails"
        if st.button("Challenge a method…", help=help_text):
            challenging.dialog()
    if not plan.methods:
        st.info("Choose at least one method.")
        return
    verdict.show(plan, partial(script, scene=scene, opened=opened))


def _points_in_plane(scene: Scene) -> wnn.Points:
    points = wnn.Points(scene.points.coordinates, scene.named_labels)
    if not scene.points.in_learned_plane:
        return points
    reserved = scene.points.reserved
    parts.explained(
        f"Your points lie in a [[learned plane]]. This uses only the {sum(reserved):,} that "
        "its learning never saw, since the others would make the error look too low."
    )
    return wnn.Points(points.X[reserved], points.y[reserved])


def _are_usable(points: wnn.Points) -> bool:
    if _FEWEST_POINTS <= len(points.y) <= _MOST_POINTS and len(np.unique(points.y)) > 1:
        return True
    st.info(
        f"A comparison needs from {_FEWEST_POINTS} to {_MOST_POINTS:,} points of two or more "
        "classes on the Explore page."
    )
    return False


def _introduce(scene: Scene, points: wnn.Points) -> None:
    what = f"{len(points.y):,} points"
    if scene.all_features:
        what += f" with all {scene.all_features.count:,} features"
    elif scene.features:
        what += " as they lie in the plane"
    if scene.settings.metric != "euclidean":
        what += f", under the {scene.settings.metric.capitalize()} distance"
    parts.explained(
        f"This uses the **{what}** from Explore. In each [[split]], every method gets the same "
        "70% of them, and its [[held-out error]] is measured on the other 30%."
    )


def _offered_methods(scene: Scene, points: wnn.Points, plugins: list[str]) -> list[str]:
    """The methods that can run. If a panel's cannot, the page says why."""
    known = catalogue.current().methods
    loaded = [name for name in known if name in plugins or not known[name]["plugin"]]
    obstacles = {name: comparison.obstacle(name, points, scene.settings) for name in loaded}
    for name in dict.fromkeys(panel.method for panel in scene.panels):
        if name == BY_HAND:
            st.info("Your own choice of points is left out. Only methods are compared.")
        elif obstacles.get(name):
            st.info(literal(f"{parts.title_of(name)} is left out. {obstacles[name]}"))
    return [name for name in loaded if not obstacles[name]]


def _plan(scene: Scene, points: wnn.Points, offered: list[str], plugins: list[str]) -> Plan:
    wanted = dict.fromkeys([*(panel.method for panel in scene.panels), *plugins])
    at_first = [name for name in wanted if name in offered] or ["wnn-greedy"]
    methods = st.multiselect(
        "Methods", offered, at_first, format_func=verdict.named, wrap=True, select_all=False
    )
    heeded = comparison.heeded_by(methods)
    sizes = _sizes(scene, points) if "size" in heeded else []
    with st.popover("More"):
        repeats = st.number_input("Splits", 2, _MOST_SPLITS, Plan.repeats)
        label = "Seed: another number makes other splits"
        seed = st.number_input(label, 0, LARGEST_COUNT, scene.settings.seed)
        seconds = trials.time_allowed(plugins)
    settings = scene.settings.model_copy(update={"seed": seed})
    return Plan(points, methods, settings, sizes, repeats, seconds)


def _sizes(scene: Scene, points: wnn.Points) -> list[int]:
    class_count = len(np.unique(points.y))
    # Each class's share is rounded, so a split may have a row fewer for each.
    most = comparison.training_count(points) - class_count
    ladder = [size for size in _SIZES if class_count <= size <= most]
    usual = [size for size in ladder if size <= _LARGEST_USUAL_SIZE][-_USUAL_SIZE_COUNT:]
    in_panels = {panel.size for panel in scene.panels if panel.size and panel.size <= most}
    return st.multiselect(
        "Points to keep, where a method can be told",
        sorted({*ladder, *in_panels}),
        sorted({*usual, *in_panels}),
        placeholder="Its own choice",
        wrap=True,
        select_all=False,
    )
