"""Algorithm 2: a weighted nearest neighbor query, level by level, in the plane and in the tree."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import streamlit as st

import wnn
from explorer import board
from explorer.board import Caption
from explorer.charts import tree_chart
from explorer.scenes.scene import NORM_ORDERS, Scene, Settings
from explorer.views import drawing, parts

_METRICS = {"L2": "euclidean", "L1": "manhattan", "L∞": "chebyshev"}
_SAMPLE_SIZES = {"Few": 150, "Many": 900}
_SLACKS = (0.0, 0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 4.0)
_FIRST_QUERY = [-1.0, -0.5]
_VIEW = (-2.6, 2.6, -1.9, 2.3)
# Far less than the distance between two kept points.
_NUDGE = 1e-6


@dataclass(frozen=True)
class _Kept:
    """The points that the greedy keeps of a sample of banana, and the net over them."""

    points: wnn.Points
    weights: np.ndarray
    metric: str
    net: wnn.NavigatingNet
    tree: tree_chart.Tree


@lru_cache
def _kept(sample_size: int, metric: str) -> _Kept:
    banana = wnn.datasets.load("banana", sample_size)
    model = wnn.condense(banana.X, banana.y, metric=metric).model
    net = wnn.NavigatingNet(model.points, model.weights, metric)
    # A query just beside a point, on one side or the other, opens every node above that point.
    beside = np.vstack([model.points - _NUDGE, model.points + _NUDGE])
    tree = tree_chart.tree_of(net.trace(spot, eps=0) for spot in beside)
    return _Kept(wnn.Points(model.points, model.labels), model.weights, metric, net, tree)


def _remember_query() -> None:
    spot = st.session_state.net.change
    if spot:
        st.session_state.query = [float(spot[0]), float(spot[1])]


def show() -> None:
    words, picture = parts.lesson("Search: finding the winner quickly")
    with words:
        _introduction()
        news = st.container()
        parts.to_try(
            "Move the slider under the tree to the right, one level at a time. "
            "Then click the picture to put the query somewhere else."
        )
        slack, kept = _settings()
        _detail()
    query = st.session_state.get("query", _FIRST_QUERY)
    levels = kept.net.trace(query, slack)
    winner = int(kept.net.query([query], eps=0)[0])
    with picture:
        plane, tree = st.container(), st.container()
        so_far = levels[: _level_slider(len(levels))]
    finished = len(so_far) == len(levels)
    with news:
        parts.explained(_answer(kept, query, so_far[-1], winner) if finished else _news(so_far))
    with plane:
        _plane(kept, query, so_far[-1], winner if finished else None)
    with tree:
        parts.chart(tree_chart.search_in_tree(kept.tree, so_far), "tree")


def _introduction() -> None:
    parts.prose(
        "The cross is a [[query]], a new point to classify. The [[winner]] is the [[kept]] point "
        "whose distance from it, divided by its [[weight]], is the smallest. Points with more "
        "weight are drawn larger. Can we find the winner without measuring every distance?\n\n"
        "The [[tree]] under the picture sorts the kept points into groups of neighbors. Each "
        "dot, or [[node]], is a point that leads a group. At the top, one group holds them all, "
        "and each [[level]] splits the groups above it."
    )


def _level_slider(count: int) -> int:
    deepest = max(2, count)
    # Another query has another number of levels, and so a new slider.
    key = f"level-of-{deepest}"
    st.session_state[key] = min(st.session_state.get("level", 1), deepest)
    return st.slider(
        "Level of the tree",
        1,
        deepest,
        key=key,
        on_change=lambda: st.session_state.update(level=st.session_state[key]),
    )


def _news(levels: Sequence[Any]) -> str:
    if len(levels) == 1:
        return (
            "We measure the distance to the top node, so it is the **best so far**. "
            "Its group may hold a better point, so the node stays **open**."
        )
    above, level = levels[-2:]
    closed = len(level.candidates) - len(level.survivors)
    best = "the same point" if level.best == above.best else "a new point"
    fate = (
        f"We **close** {closed} of them, whose groups cannot do much better, and skip all below."
        if closed
        else "Each group may still hold a better point, so all stay open."
    )
    return (
        f"We measure the {len(level.candidates)} nodes on this level, and the point with the "
        f"largest weight in each one's group. The **best so far** is {best}. {fate}"
    )


def _answer(kept: _Kept, query: list[float], last: Any, winner: int) -> str:
    verdict = "is the winner"
    if last.best != winner:
        rows = [last.best, winner]
        order = NORM_ORDERS[kept.metric]
        found, least = np.linalg.norm(kept.points.X[rows] - query, order, 1) / kept.weights[rows]
        excess = (
            f": its weighted distance is {found / least - 1:.1%} more, within the slack"
            if least
            else ""
        )
        verdict = f"is not the winner{excess}"
    return (
        f"No node is left open, so the search ends. **The best so far {verdict}.** "
        f"We measured the distance to {last.distances} of the {len(kept.weights)} points."
    )


def _plane(kept: _Kept, query: list[float], level: Any, winner: int | None) -> None:
    X = kept.points.X
    best = X[level.best]
    marks = [
        drawing.ball(spot, level.radius, metric=kept.metric, dashed=True)
        for spot in X[level.survivors]
    ]
    marks += [
        drawing.rings(X[np.union1d(level.candidates, level.heaviest)], pixels=9),
        drawing.lines(query, best, colour="ink", dashed=False),
        drawing.cross(query),
    ]
    best_label = "winner" if winner == level.best else "best so far"
    # The two labels point away from each other, since the points may be close.
    query_is_left = query[0] < best[0]
    marks += [
        drawing.label(query, "query", side="left" if query_is_left else "right"),
        drawing.label(best, best_label, side="right" if query_is_left else "left"),
    ]
    if winner is not None:
        marks.append(drawing.rings(X[winner], "ink", pixels=14))
        if winner != level.best:
            marks.append(drawing.label(X[winner], "winner"))
    caption = Caption(
        f"Distances measured: {level.distances} of {len(X)}",
        "Purple rings are measured on this level. Dashes surround the open nodes.",
        marks,
        result=False,
    )
    scene = Scene.of(
        kept.points,
        panels=[parts.hand_panel(range(len(X)), kept.weights)],
        settings=Settings.checked({"metric": kept.metric}),
        view=_VIEW,
    )
    board.exhibit("net", scene, [caption], tool="spot", height=310, on_change=_remember_query)


def _settings() -> tuple[float, _Kept]:
    with st.expander("More points, or a rougher answer"):
        amount = parts.choice("Kept points", _SAMPLE_SIZES)
        parts.prose(
            "The search accepts a point whose weighted distance is a little more than the "
            "winner's. The **slack** says how much more, and more slack closes nodes sooner."
        )
        slack = st.select_slider("Slack", _SLACKS, 0.1, format_func="{:.0%}".format)
        parts.prose("There are three ways to measure a [[distance]]. L2 is the straight line.")
        distance = parts.choice("Distance", _METRICS)
    return slack, _kept(_SAMPLE_SIZES[amount], _METRICS[distance])


def _detail() -> None:
    with parts.folded("When is it safe to close a node?"):
        parts.prose(
            "Say that a node is at distance $d$ from the query, that its group lies within $R$ of "
            "it, and that the group's largest weight is $w$. No point of the group is nearer than "
            "$d - R$, so none has a weighted distance below $(d - R) / w$.\n\n"
            r"Write $b$ for the weighted distance of the best so far, and $\varepsilon$ for the "
            "slack. We close the node if it is alone in its group, or if"
        )
        st.latex(r"(1+\varepsilon)\,\frac{d - R}{w} \ge b.")
        parts.prose(
            "The nodes of a level form a [[net]]: they are more than some radius apart, and every "
            "point is within that radius of one. The dashes show the radius, which at least "
            "halves from one level to the next. Such a tree is called a navigating net."
        )
    with parts.folded("Erratum: the paper's Algorithm 2"):
        parts.prose(
            "As printed, the paper's search records the point with the largest weight in each "
            "group, but never measures it, nor the top node. So it can miss a winner that is far "
            r"away. With slack $\varepsilon$, its proof also gives a factor of $1 + 8\varepsilon$ "
            r"where it claims $1 + \varepsilon$. The search here measures both points, and keeps "
            r"to $1 + \varepsilon$."
        )
