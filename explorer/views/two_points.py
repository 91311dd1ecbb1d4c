"""Figure 1: the boundary between two weighted points."""

import numpy as np
import streamlit as st

import wnn
from explorer import board
from explorer.board import Caption, Mark
from explorer.scene import Scene, ScenePoints
from explorer.views import parts

_START = [[-1.0, 0.0], [0.5, 0.0]]
_VIEW = (-2.5, 4.2, -2.4, 2.4)
_SLIDERS = ["Weight w₁ of the blue point", "Weight w₂ of the orange point"]


def _remember_change() -> None:
    if changed := st.session_state.pair.change:
        st.session_state.pair_points = (
            ScenePoints.checked(changed["points"]).coordinates[:2].tolist()
        )
        st.session_state.pair_weights = parts.hand_panel([0, 1], changed["weights"]).weights


def show() -> None:
    words, picture = parts.beside()
    with words:
        parts.lesson(
            "Two points: a line bends into a circle",
            "A query takes the label of the point with the smallest distance *divided by its "
            "weight*. With equal weights the boundary is the line halfway between two points. "
            "Make one heavier, and the line closes into a circle around the lighter one: "
            "a circle of Apollonius.",
            r"\frac{d(x, p_1)}{w_1} = \frac{d(x, p_2)}{w_2}",
            "Drag the points. Bring the weights together, and watch the centre run away.",
        )
    weights = st.session_state.get("pair_weights", [1.5, 1.0])
    X, y = np.array(st.session_state.get("pair_points", _START)), np.array(["p₁", "p₂"])
    sentence, marks = _describe(X, weights)
    with picture:
        chosen = parts.hand_panel([0, 1], weights)
        scene = Scene.of(wnn.Points(X, y), panels=[chosen], view=_VIEW)
        caption = Caption(sentence, "", marks, result=False)
        board.exhibit(
            "pair",
            scene,
            [caption],
            tool="move",
            height=560,
            sliders=_SLIDERS,
            on_change=_remember_change,
        )


def _describe(X: np.ndarray, weights: list[float]) -> tuple[str, list[Mark]]:
    if (X[0] == X[1]).all():
        return "Two labels on one spot have no boundary", []
    circle = wnn.geometry.apollonius_circle(X, weights)
    if circle is None:
        return "Equal weights: a straight line", []
    centre, radius = circle[0].tolist(), circle[1]
    marks: list[Mark] = [
        {"kind": "lines", "from": centre, "to": [[centre[0], centre[1] + radius]], "dashed": True},
        {"kind": "crosses", "at": [centre]},
        {"kind": "text", "at": centre, "text": "centre"},
    ]
    return f"A circle with centre ({centre[0]:.2f}, {centre[1]:.2f}) and radius {radius:.2f}", marks
