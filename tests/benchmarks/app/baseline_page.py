"""The Explore page's four heuristic panels, done the usual way: `st.plotly_chart` on each rerun."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

import wnn
from explorer.charts.style import COLOURS

METHODS = ["rss", "bc-greedy", "wnn-greedy", "mss"]
GAP = [[np.nan, np.nan]]


def path(figure, pieces, **style):
    x, y = np.vstack([np.vstack([piece, GAP]) for piece in pieces]).T
    figure.add_scatter(x=x, y=y, mode="lines", hoverinfo="skip", **style)


def figure_of(X, y, method):
    result, figure = wnn.condense(X, y, method), go.Figure()
    model, turn = result.model, np.linspace(0, 2 * np.pi, 33)
    found = None if result.rule == "bc" else wnn.geometry.regions(model, (-3, 3, -3, 3))
    for label, colour, symbol in zip((-1, 1), COLOURS, ("circle", "triangle-up"), strict=False):
        own = model.labels == label
        if found:
            shapes = [
                wnn.geometry.arc_points(loop, 5).reshape(-1, 2) for loop in found.outlines[label]
            ]
        else:
            shapes = (
                model.points[own, None]
                + model.weights[own, None, None] * np.c_[np.cos(turn), np.sin(turn)]
            )
        path(figure, shapes, fill="toself", opacity=0.15, line_color=colour)
        for points, size in ((X[y == label], 4), (model.points[own], 10)):
            marker = {"color": colour, "symbol": symbol, "size": size, "line_width": size // 10}
            figure.add_scatter(x=points[:, 0], y=points[:, 1], mode="markers", marker=marker)
    if found:
        path(
            figure, wnn.geometry.arc_points(found.boundary, 5), line={"color": "black", "width": 1}
        )
    return figure.update_layout(
        title=f"{method} · {len(result.indices)} of {len(y):,} · {result.consistent}",
        xaxis_range=[-3, 3],
        yaxis={"range": [-3, 3], "scaleanchor": "x"},
        showlegend=False,
        height=400,
        margin={"l": 0, "r": 0, "t": 30, "b": 0},
    )


st.set_page_config(layout="wide")
added = st.session_state.setdefault("added", [])
if st.button("Add a point"):
    added.append(np.random.default_rng(len(added)).uniform(-2, 2, 2))
banana = wnn.datasets.load("banana", 500)
X, y = np.vstack([banana.X, *added]), np.append(banana.y, np.full(len(added), -1))
for column, method in zip(st.columns(4), METHODS, strict=True):
    column.plotly_chart(figure_of(X, y, method), key=method)
