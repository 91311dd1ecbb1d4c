"""Algorithm 2: a weighted nearest neighbor query, level by level."""

from functools import lru_cache

import numpy as np
import streamlit as st

import wnn
from explorer import board
from explorer.board import Caption, Mark
from explorer.scene import Scene, Settings
from explorer.views import parts

_METRICS = {"L2": "euclidean", "L1": "manhattan", "L∞": "chebyshev"}
_FIRST_QUERY = [0.3, 0.9]


@lru_cache
def _setting(metric: str) -> tuple[wnn.Points, np.ndarray, wnn.NavigatingNet]:
    """The points that the greedy keeps of a sample of banana, with their weights."""
    banana = wnn.datasets.load("banana", 900)
    model = wnn.condense(banana.X, banana.y, metric=metric).model
    return (
        wnn.Points(model.points, model.labels),
        model.weights,
        wnn.NavigatingNet(model.points, model.weights, metric),
    )


def _remember_query() -> None:
    if spot := st.session_state.net.change:
        st.session_state.query = [float(spot[0]), float(spot[1])]


def show() -> None:
    words, picture = parts.beside()
    with words:
        parts.lesson(
            "Search: find the winner without asking everyone",
            "Nets of halving radius form a tree, and each node knows the heaviest point under it. "
            "A query walks down the levels, measuring each node and its heaviest point. It leaves "
            "a node $v$ once nothing under it, within $R_v$, could beat the best so far by a "
            r"factor $1+\varepsilon$.",
            r"(1+\varepsilon)\,\frac{d(q, v) - R_v}{w_{\max}(v)} \ge \text{best}",
            "Click to place the query, and step down. A larger ε measures fewer points.",
        )
        with st.container(horizontal=True):
            eps = st.select_slider(
                "ε: the excess allowed", [0.0, 0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 4.0], 0.1
            )
            metric = _METRICS[
                st.segmented_control("Distance", list(_METRICS), default="L2", required=True)
                or "L2"
            ]
    points, weights, net = _setting(metric)
    query = st.session_state.get("query", _FIRST_QUERY)
    levels, truth = net.trace(query, eps), int(net.query([query], eps=0)[0])
    with picture:
        deepest = max(2, len(levels))
        # Another query has another number of levels, and so a new slider.
        key = f"level-of-{deepest}"
        st.session_state[key] = min(st.session_state.get("level", 4), deepest)
        depth = st.slider(
            "Level, from the root down",
            1,
            deepest,
            key=key,
            on_change=lambda: st.session_state.update(level=st.session_state[key]),
        )
        level = levels[min(depth, len(levels)) - 1]
        X = points.X
        marks: list[Mark] = [
            *(
                {
                    "kind": "ball",
                    "at": spot,
                    "radius": level.radius,
                    "metric": metric,
                    "colour": "accent",
                    "dashed": True,
                }
                for spot in parts.spots(X[level.survivors])
            ),
            {
                "kind": "rings",
                "at": parts.spots(X[np.union1d(level.candidates, level.heaviest)]),
                "colour": "accent",
                "radius": 9,
            },
            {"kind": "rings", "at": parts.spots(X[truth]), "radius": 14},
            {"kind": "lines", "from": query, "to": parts.spots(X[level.best])},
            {"kind": "crosses", "at": [query]},
            {"kind": "text", "at": query, "text": "query"},
        ]
        name = (
            f"Candidates: {len(level.candidates)} · going on: {len(level.survivors)} · "
            f"distances so far: {level.distances}"
        )
        legend = (
            "Purple rings are measured here, and dashed nodes go on. The line leads to the best "
            "so far; the large ring is the true answer."
        )
        chosen = parts.hand_panel(range(len(X)), weights)
        scene = Scene.of(
            points,
            panels=[chosen],
            settings=Settings.checked({"metric": metric}),
            view=(-2.8, 2.8, -2.2, 2.6),
        )
        board.exhibit(
            "net",
            scene,
            [Caption(name, legend, marks, result=False)],
            tool="spot",
            height=530,
            on_change=_remember_query,
        )
    answer = levels[-1]
    verdict = (
        "the true answer"
        if answer.best == truth
        else f"within 1 + ε of the true answer, point {truth}"
    )
    words.success(
        f"The answer is point {answer.best}, {verdict}. "
        f"It took {answer.distances} distances of {len(X)}."
    )
