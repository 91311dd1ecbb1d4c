"""What several pages have in common."""

import hashlib
import pickle
from collections.abc import Iterable
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

import wnn
from explorer import board
from explorer.scene import BY_HAND, Panel
from explorer.server import catalogue, studies
from explorer.server.cache import Cache
from explorer.server.pool import POOL, Job
from explorer.views import start
from explorer.views.text import literal

_finished: Cache[Any] = Cache(16 << 20)
_LONGEST_STUDY = 1800


def lesson(title: str, text: str, formula: str, to_try: str) -> None:
    st.header(title, anchor=False)
    st.container(key="prose").markdown(text)
    st.latex(formula)
    st.container(key="hint").info(f"**Try this.** {to_try}")


def beside() -> list[Any]:
    """A column for the lesson, and a wider one for its picture."""
    return list(st.columns([2, 3], gap="large"))


def chart(figure: go.Figure, key: str) -> None:
    if st.session_state.get("presenting"):
        figure.update_layout(height=1.25 * figure.layout.height, font_size=18, legend_font_size=18)
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})


def hand_panel(rows: Iterable[int], weights: Iterable[float], rule: str = "wnn") -> Panel:
    chosen = {"kept": list(map(int, rows)), "weights": list(map(float, weights))}
    return Panel.checked({"method": BY_HAND, "rule": rule, **chosen})


def spots(points: Any) -> list[list[float]]:
    listed: list[list[float]] = np.reshape(points, (-1, 2)).tolist()
    return listed


def title_of(method: str) -> str:
    return str(catalogue.current().methods.get(method, {"title": method})["title"])


def own_points(most: int) -> wnn.Points:
    """What this tab's Explore page shows. The page stops if that is too little, or too much."""
    scene = board.remembered_scene("own", start.memory(), start.first_scene())
    if scene is None:
        st.stop()
    points = wnn.Points(scene.points.coordinates, scene.named_labels)
    usable = 4 <= len(points.y) <= most
    if not usable or len(wnn.condense(points.X, points.y).indices) < 2:
        st.info(f"This needs from 4 to {most:,} points of two or more classes on the Explore page.")
        st.stop()
    return points


def study(name: str, timeout: float = _LONGEST_STUDY, **options: Any) -> Any:
    """A slow study's result, with a progress bar. Leaving or changing the page cancels it.

    If it fails, the page stops with its message.
    """
    known = catalogue.current()
    arguments = (None if known.error else known.plugin, name, options)
    key = hashlib.sha256(pickle.dumps(arguments)).digest()
    result, bar = _finished.get(key), st.empty()

    def show(progress: tuple[str, float] | None) -> None:
        stage, fraction = progress or ("Starting", 0.0)
        bar.progress(min(1.0, fraction), stage)

    if result is None:
        try:
            result = POOL.run(key, Job(studies.study, arguments, timeout=timeout), show)
        except ValueError as error:
            bar.error(literal(error))
            st.stop()
        bar.empty()
        _finished.put(key, result, 10 * len(pickle.dumps(result)))
    return result
