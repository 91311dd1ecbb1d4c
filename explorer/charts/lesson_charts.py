"""The lessons' charts: lines and box plots."""

import math
from collections.abc import Mapping, Sequence
from html import escape

import plotly.graph_objects as go

from explorer.charts.style import COLOURS, laid_out

_SYMBOLS = ("circle", "triangle-up", "square", "diamond", "triangle-down", "cross", "star")
_DASHES = ("solid", "solid", "dash", "dash", "dot", "dot", "solid")
# Later series have larger, hollow markers, through which the first ones show.
_FILLED_SERIES = 2


def lines(
    x: Sequence[float],
    series: Mapping[str, Sequence[float]],
    x_title: str,
    y_title: str,
    height: int = 340,
) -> go.Figure:
    """Series differ in marker and dash as well as colour, so they stay apart where they overlap."""
    figure = go.Figure()
    for at, (name, values) in enumerate(series.items()):
        if at < _FILLED_SERIES:
            marker = {"symbol": _SYMBOLS[at], "size": 9}
        else:
            marker = {"symbol": f"{_SYMBOLS[at]}-open", "size": 11}
        figure.add_scatter(
            x=list(x),
            y=list(values),
            name=name,
            mode="lines+markers",
            line={"color": COLOURS[at], "dash": _DASHES[at]},
            marker=marker,
        )
    return laid_out(figure, x_title, y_title, height)


def labelled(figure: go.Figure) -> go.Figure:
    """Name each line at its middle, in place of a legend. Both axes must be logarithmic."""
    for line in figure.data:
        middle = len(line.x) // 2
        figure.add_annotation(
            x=math.log10(line.x[middle]),
            y=math.log10(line.y[middle]),
            text=f"<b>{line.name}</b>",
            arrowcolor=line.line.color,
            ax=-25,
            ay=40,
        )
    return figure.update_layout(showlegend=False)


def boxes(series: Mapping[str, Sequence[float]], title: str, tick_format: str) -> go.Figure:
    """One box per method, with every repeat as a dot. The boxes lie flat, so that names fit."""
    figure = go.Figure()
    for at, (name, values) in enumerate(series.items()):
        colour = COLOURS[at % len(COLOURS)]
        figure.add_box(
            x=list(values), name=escape(name), boxpoints="all", pointpos=0, marker_color=colour
        )
    figure.update_xaxes(tickformat=tick_format, rangemode="tozero", showgrid=True)
    figure.update_yaxes(autorange="reversed", type="category")
    return laid_out(figure, title, "", 70 + 32 * len(series)).update_layout(showlegend=False)
