"""A glance at a scene's points, before they are loaded."""

from html import escape

import numpy as np
import plotly.graph_objects as go

from explorer.charts.style import COLOURS, GREY, laid_out
from explorer.scenes.scene import Scene

# More points would draw slowly, and show no more in so small a picture.
MOST_DRAWN = 1500
_HEIGHT_PIXELS = 290
# With more classes, their names would crowd out the picture.
_MOST_NAMED_CLASSES = 12
# Letters of a class's name, and of an axis's.
_LONGEST_LABEL = 16
_LONGEST_AXIS = 40
# Up to this many points have room for large markers.
_FEW_POINTS = 400
# The board's colours and shapes, in its order.
_COLOURS = (*COLOURS[:6], "#a39a00", "#7048b0", "#8c5a2b", GREY)
_SHAPES = (
    "circle",
    "triangle-up",
    "square",
    "diamond",
    "triangle-down",
    "cross",
    "star",
    "x",
    "triangle-right",
    "triangle-left",
)


def _as_text(name: str, longest: int) -> str:
    return escape(name if len(name) <= longest else f"{name[: longest - 1]}…", quote=False)


def _drawn(codes: np.ndarray) -> np.ndarray:
    """A random few, which are the same each time, with at least one of each class."""
    some = np.random.default_rng(0).choice(len(codes), min(len(codes), MOST_DRAWN), replace=False)
    return np.union1d(some, np.unique(codes, return_index=True)[1])


def figure(scene: Scene) -> go.Figure:
    drawn = _drawn(scene.points.codes)
    X, codes = scene.points.coordinates[drawn], scene.points.codes[drawn]
    traces = [
        go.Scatter(
            x=X[codes == code, 0],
            y=X[codes == code, 1],
            name=_as_text(label, _LONGEST_LABEL),
            mode="markers",
            marker={
                "color": _COLOURS[code % len(_COLOURS)],
                "symbol": _SHAPES[code % len(_SHAPES)],
                "size": 7 if len(drawn) <= _FEW_POINTS else 5,
                "opacity": 0.85,
            },
        )
        for code, label in enumerate(scene.labels)
    ]
    across, up = (_as_text(name, _LONGEST_AXIS) for name in scene.axes)
    return laid_out(go.Figure(traces), across, up, _HEIGHT_PIXELS).update_layout(
        showlegend=len(traces) <= _MOST_NAMED_CLASSES,
        legend_itemsizing="constant",
        xaxis={"showgrid": False, "zeroline": False},
        # The board's axes are equal too, so a smear here is a smear there.
        yaxis={"showgrid": False, "zeroline": False, "scaleanchor": "x"},
    )
