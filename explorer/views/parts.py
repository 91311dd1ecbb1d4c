"""What several pages have in common."""

import hashlib
import pickle
from collections import Counter
from collections.abc import Iterable
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import wnn
from explorer import board
from explorer.scenes.scene import BY_HAND, Panel
from explorer.views import startup
from explorer.views.text import literal, with_meanings
from explorer.workers import catalogue, studies
from explorer.workers.cache import Cache
from explorer.workers.job import Job
from explorer.workers.limits import LIMITS, MEGABYTE
from explorer.workers.pool import POOL

# An estimate of how much more memory a result takes than its pickle.
_BYTES_PER_PICKLED_BYTE = 10
# Fewer points leave a lesson nothing to show.
_FEWEST_OWN_POINTS = 4

_finished: Cache[Any] = Cache(16 * MEGABYTE)


def lesson(title: str) -> tuple[DeltaGenerator, DeltaGenerator]:
    """A lesson's heading, and containers for its words and its picture.

    They stand side by side. On a phone the picture comes first.
    """
    st.header(title, anchor=False)
    words, picture = st.container(key=_style_key("lesson")).columns([2, 3], gap="large")
    return words, picture


def prose(markdown: str) -> None:
    """A lesson's own text, in which [[ball]] or [[its words|ball]] marks a term of the glossary."""
    with st.container(key=_style_key("prose")):
        explained(markdown)


def explained(markdown: str) -> None:
    """Like `prose`, but it stays in the presenter view."""
    st.markdown(with_meanings(markdown), unsafe_allow_html=True)


def to_try(markdown: str) -> None:
    with st.container(key=_style_key("hint")):
        explained(f"**Try this.** {markdown}")


def folded(title: str) -> DeltaGenerator:
    """Detail, a proof or an erratum, which unfolds on request."""
    return st.container(key=_style_key("folded")).expander(title)


def choice(label: str, options: Iterable[str], **look: Any) -> str:
    """A row of buttons of which one is always chosen, beginning with the first."""
    names = list(options)
    chosen: str = st.segmented_control(label, names, default=names[0], required=True, **look)
    return chosen


def begin_page() -> None:
    st.session_state.styled = Counter()


def _style_key(kind: str) -> str:
    """The style sheets find a container by its key, and no two on a page may have the same."""
    counts = st.session_state.setdefault("styled", Counter())
    counts[kind] += 1
    return f"{kind}-{counts[kind]}"


def chart(figure: go.Figure, key: str) -> None:
    if st.session_state.get("presenting"):
        figure.update_layout(height=1.25 * figure.layout.height, font_size=18, legend_font_size=18)
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})


def hand_panel(rows: Iterable[int], weights: Iterable[float], rule: str = "wnn") -> Panel:
    chosen = {"kept": list(map(int, rows)), "weights": list(map(float, weights))}
    return Panel.checked({"method": BY_HAND, "rule": rule, **chosen})


def title_of(method: str) -> str:
    return str(catalogue.current().methods.get(method, {"title": method})["title"])


def own_points(most: int) -> wnn.Points:
    """What this tab's Explore page shows. The page stops if that is too little, or too much."""
    scene = board.remembered_scene("own", startup.memory(), startup.first_scene())
    if scene is None:
        st.stop()
    points = wnn.Points(scene.points.coordinates, scene.named_labels)
    usable = _FEWEST_OWN_POINTS <= len(points.y) <= most
    if not usable or len(wnn.condense(points.X, points.y).indices) < 2:
        st.info(
            f"This needs from {_FEWEST_OWN_POINTS} to {most:,} points of two or more classes "
            "on the Explore page."
        )
        st.stop()
    return points


def study(name: str, timeout: float = LIMITS.study_seconds, **options: Any) -> Any:
    """Like `attempt`, but if the study fails, the page stops with its message."""
    try:
        return attempt(name, timeout, **options)
    except ValueError as error:
        st.error(literal(error))
        st.stop()


def attempt(name: str, timeout: float = LIMITS.study_seconds, **options: Any) -> Any:
    """A slow study's result, with a progress bar. Leaving or changing the page cancels it.

    A failure is a `ValueError`.
    """
    known = catalogue.current()
    arguments = (None if known.error else known.plugin, name, options)
    key = hashlib.sha256(pickle.dumps(arguments)).digest()
    result = _finished.get(key)
    bar = st.empty()

    def show(progress: tuple[str, float] | None) -> None:
        stage, fraction = progress or ("Starting the calculation in the background", 0.0)
        bar.progress(min(1.0, fraction), literal(stage))

    if result is None:
        try:
            result = POOL.run(key, Job(studies.study, arguments, timeout=timeout), show)
        finally:
            bar.empty()
        _finished.put(key, result, _BYTES_PER_PICKLED_BYTE * len(pickle.dumps(result)))
    return result
