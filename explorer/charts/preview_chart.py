"""A glance at a scene's points, before they are loaded."""

import math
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
# Pictures of each class, and the most pixels along a side of one.
_PICTURES_EACH = 5
_LONGEST_SIDE = 48
_WHITE = 255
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


def class_sizes(scene: Scene) -> go.Figure:
    """In place of the map, which takes seconds to make."""
    counts = np.bincount(scene.points.codes)
    colours = [_COLOURS[code % len(_COLOURS)] for code in range(len(counts))]
    bars = go.Figure(go.Bar(y=counts, marker_color=colours))
    names = [_as_text(label, _LONGEST_LABEL) for label in scene.labels]
    return laid_out(bars, "class", "points", _HEIGHT_PIXELS).update_layout(
        showlegend=False, xaxis={"tickvals": list(range(len(names))), "ticktext": names}
    )


def pictures(scene: Scene, X: np.ndarray) -> go.Figure:
    """A column for each of the first classes, with its first few rows of `X` as pictures."""
    assert scene.image_shape is not None
    labels = scene.labels[:_MOST_NAMED_CLASSES]
    step = math.ceil(max(scene.image_shape[:2]) / _LONGEST_SIDE)
    images = X.reshape(len(X), *scene.image_shape[:2], -1)[:, ::step, ::step]
    low, span = X.min(), np.ptp(X) or 1
    # A white pixel parts each picture from the next.
    height, width = images.shape[1] + 1, images.shape[2] + 1
    row_count = min(_PICTURES_EACH, np.bincount(scene.points.codes).max())
    sheet = np.full((row_count * height, len(labels) * width, 3), _WHITE, np.uint8)
    for code in range(len(labels)):
        for place, row in enumerate(np.flatnonzero(scene.points.codes == code)[:row_count]):
            shades = (images[row] - low) / span
            is_grey = shades.shape[2] == 1
            top, left = place * height, code * width
            tile = sheet[top : top + height - 1, left : left + width - 1]
            tile[:] = _WHITE * (1 - shades if is_grey else shades)
    about = f"The first pictures of {len(labels)} classes"
    if len(labels) < len(scene.labels):
        about += f", out of {len(scene.labels)}"
    return laid_out(go.Figure(go.Image(z=sheet)), about, "", _HEIGHT_PIXELS).update_layout(
        xaxis={
            "tickvals": [(code + 0.5) * width - 1 for code in range(len(labels))],
            "ticktext": [_as_text(label, _LONGEST_LABEL) for label in labels],
        },
        yaxis_visible=False,
    )
