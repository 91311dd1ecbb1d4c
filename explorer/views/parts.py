"""What the course's pages have in common."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

import wnn
from explorer.scene import BY_HAND, Panel
from explorer.server.cache import Cache
from explorer.server.pool import POOL, Job
from explorer.views.text import literal

_finished: Cache[Any] = Cache(16 << 20)
_BYTES_PER_RESULT = 100_000


def lesson(title: str, text: str, formula: str, to_try: str) -> None:
    st.header(title, anchor=False)
    st.markdown(text)
    st.latex(formula)
    st.info(f"**Try this.** {to_try}")


def beside() -> list[Any]:
    """A column for the lesson, and a wider one for its picture."""
    return list(st.columns([2, 3], gap="large"))


def chart(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})


def hand_panel(result: wnn.Condensed) -> Panel:
    kept, weights = result.indices.tolist(), result.weights.tolist()
    return Panel(method=BY_HAND, kept=kept, weights=weights, rule=result.rule)


def spots(points: Any) -> list[list[float]]:
    listed: list[list[float]] = np.reshape(points, (-1, 2)).tolist()
    return listed


def in_worker(key: Hashable, task: Callable[..., Any], *arguments: Any) -> Any:
    """A slow task's result, with a progress bar. Leaving the page, or changing it, cancels it.

    The task reports (stage, fraction). If it fails, the page stops with its message.
    """
    result = _finished.get(key)
    if result is not None:
        return result
    bar = st.empty()

    def show(progress: tuple[str, float] | None) -> None:
        stage, fraction = progress or ("Starting", 0.0)
        bar.progress(min(1.0, fraction), literal(stage))

    try:
        result = POOL.run(key, Job(task, arguments), show)
    except ValueError as error:
        bar.error(literal(error))
        st.stop()
    bar.empty()
    _finished.put(key, result, _BYTES_PER_RESULT)
    return result
