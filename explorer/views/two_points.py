"""Figure 1: the boundary between two weighted points."""

import math

import numpy as np
import streamlit as st

import wnn
from explorer import board
from explorer.board import Caption, Mark
from explorer.scenes.scene import Scene, ScenePoints
from explorer.views import drawing, parts

_START = [[-1.0, 0.0], [0.5, 0.0]]
# The query is nearer to B, and changes sides when A is about a quarter heavier.
_QUERY = [0.3, 1.5]
_VIEW = (-2.0, 3.8, -2.2, 2.2)
_SLIDERS = ["Weight of A, the blue point", "Weight of B, the orange point"]
_COLOURS = ("blue", "orange")
_A = drawing.named("A", 0)
_B = drawing.named("B", 1)
_Q = drawing.named("Q", "accent")


def _remember_change() -> None:
    changed = st.session_state.pair.change
    if changed:
        st.session_state.pair_points = (
            ScenePoints.checked(changed["points"]).coordinates[:2].tolist()
        )
        st.session_state.pair_weights = parts.hand_panel([0, 1], changed["weights"]).weights


def show() -> None:
    words, picture = parts.lesson("Two points: a line becomes a circle")
    weights = st.session_state.get("pair_weights", [1.0, 1.0])
    spots = st.session_state.get("pair_points", _START)
    apart = spots[0] != spots[1]
    circle = wnn.geometry.apollonius_circle(spots, weights) if apart else None
    with picture:
        board.exhibit(
            "pair",
            Scene.of(
                wnn.Points(np.array(spots), np.array(["A", "B"])),
                panels=[parts.hand_panel([0, 1], weights)],
                view=_VIEW,
            ),
            [_caption(spots, circle)],
            tool="move",
            height=520,
            sliders=_SLIDERS,
            on_change=_remember_change,
        )
    with words:
        parts.prose(
            f"Points {_A} and {_B} belong to different [[classes]]. Which class should the new "
            f"point {_Q} get? Each of the two has a number above it, called its [[weight]]. We "
            f"divide the distance from {_Q} to each by that weight, and the smaller result wins."
        )
        parts.explained(_contest(spots, weights))
        if not apart:
            parts.to_try("Drag the two points apart.")
        elif circle is None:
            _explain_line()
        else:
            _explain_circle(weights)


def _caption(spots: list[list[float]], circle: tuple[np.ndarray, float] | None) -> Caption:
    marks: list[Mark] = [
        drawing.lines(_QUERY, *spots, faint=True),
        drawing.rings(_QUERY, pixels=3),
        drawing.label(_QUERY, "Q", "accent", "above"),
        drawing.label(spots[0], "A", 0),
        drawing.label(spots[1], "B", 1),
    ]
    if spots[0] == spots[1]:
        title, detail = "A and B are on one spot", "No line or circle can divide them."
    elif circle is None:
        title, detail = "A straight line divides A from B", "It lies halfway between them."
    else:
        centre, radius = circle[0].tolist(), circle[1]
        title = f"A circle with radius {radius:.2f}"
        detail = f"Its centre is at ({centre[0]:.2f}, {centre[1]:.2f})."
        top = [centre[0], centre[1] + radius]
        marks += [
            drawing.lines(centre, top, colour="ink"),
            drawing.cross(centre),
            drawing.label(centre, "centre", "ink", "right"),
        ]
    return Caption(title, detail, marks, result=False)


def _contest(spots: list[list[float]], weights: list[float]) -> str:
    """The rule, worked out for the query."""
    distances = [math.dist(_QUERY, spot) for spot in spots]
    scores = [distance / weight for distance, weight in zip(distances, weights, strict=True)]
    sums = [
        f"- For {name}, distance {distance:.2f} ÷ weight {weight:.2f} = **{score:.2f}**."
        for name, distance, weight, score in zip((_A, _B), distances, weights, scores, strict=True)
    ]
    if math.isclose(*scores):
        verdict = f"Neither wins {_Q}, because the results are equal."
    else:
        winner = scores.index(min(scores))
        verdict = f"So {(_A, _B)[winner]} wins, and {_Q} counts as {_COLOURS[winner]}."
    return "\n".join([*sums, "", verdict])


def _explain_line() -> None:
    parts.prose(
        "The pale colours show the winner at every other spot, and the place where they meet is "
        "the [[boundary]]. While the weights are equal, the nearer point always wins, so the "
        "boundary is the straight line halfway between the two."
    )
    parts.to_try(f"Raise the weight of {_A} with its slider, and watch the boundary.")


def _explain_circle(weights: list[float]) -> None:
    heavier, lighter = (_A, _B) if weights[0] > weights[1] else (_B, _A)
    parts.prose(
        f"Now {heavier} is heavier, so it reaches further. The [[boundary]], where the two pale "
        f"colours meet, has closed into a circle around {lighter}. It is called a *circle of "
        "Apollonius*. A spot lies on it when the two results are equal:"
    )
    st.latex(
        r"\frac{\text{distance to A}}{\text{weight of A}}"
        r" = \frac{\text{distance to B}}{\text{weight of B}}"
    )
    parts.to_try(
        "Drag either point. Then bring the weights closer together, and watch the circle grow "
        "until it is a line again."
    )
    with parts.folded("Why is it a circle?"):
        st.markdown(
            "Call the two positions $a$ and $b$, and let $k$ be the weight of A divided by the "
            "weight of B. A spot $x$ is on the boundary when its distance to A is $k$ times its "
            "distance to B. Squaring both distances gives"
        )
        st.latex(r"\|x - a\|^2 = k^2\,\|x - b\|^2.")
        st.markdown(
            "If $k = 1$, the squares of $x$ cancel, which leaves the equation of a line. "
            "Otherwise, completing the square gives the equation of a circle, with"
        )
        st.latex(r"\text{centre} = \frac{k^2 b - a}{k^2 - 1},")
        st.latex(r"\text{radius} = \frac{k\,\|a - b\|}{|k^2 - 1|}.")
