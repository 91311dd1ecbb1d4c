"""Charts, as pure functions from numbers to Plotly figures."""

import math
from collections.abc import Mapping, Sequence
from html import escape

import numpy as np
import plotly.graph_objects as go

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8a8f98")
_SYMBOLS = ("circle", "triangle-up", "square", "diamond", "triangle-down", "cross", "star")
_DASHES = ("solid", "solid", "dash", "dash", "dot", "dot", "solid")


def laid_out(figure: go.Figure, x_title: str, y_title: str, height: int) -> go.Figure:
    return figure.update_layout(
        height=height,
        margin={"l": 10, "r": 10, "t": 10, "b": 10},
        legend={"orientation": "h", "yanchor": "bottom", "y": 1.01, "font_size": 14},
        font_size=14,
        xaxis={"title_text": x_title, "tickfont_size": 13},
        yaxis={"title_text": y_title, "tickfont_size": 13},
    )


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
        figure.add_scatter(
            x=list(x),
            y=list(values),
            name=name,
            mode="lines+markers",
            line={"color": COLOURS[at], "dash": _DASHES[at]},
            marker={"symbol": _SYMBOLS[at] + ("-open" if at > 1 else ""), "size": 9 + 2 * (at > 1)},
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


def glyphs(images: np.ndarray, title: str) -> go.Figure:
    """Small grey pictures in a row, in dark ink on white."""
    figure = go.Figure(
        go.Heatmap(z=np.hstack(list(images)), colorscale="Greys", showscale=False, hoverinfo="skip")
    )
    figure.update_xaxes(showticklabels=False, constrain="domain", fixedrange=True)
    figure.update_yaxes(visible=False, autorange="reversed", scaleanchor="x", constrain="domain")
    return laid_out(figure, title, "", 120)
