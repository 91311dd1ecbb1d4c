"""The tree of a navigating net, and how far a search has come in it."""

from collections.abc import Iterable, Sequence
from itertools import count, pairwise
from statistics import fmean
from typing import Any, NamedTuple

import plotly.graph_objects as go

from explorer.charts.style import GREY, laid_out

# This purple shows on a light page and on a dark one.
_PURPLE = "#9a5fe0"
_LABEL_GROUND = "#28323f"
_HEIGHT_PIXELS = 195
# In a larger tree, markers of full size would run together.
_MOST_ROOMY_NODES = 100


class Node(NamedTuple):
    level: int  # the root's is 1
    row: int


Tree = dict[Node, list[Node]]


def tree_of(traces: Iterable[Sequence[Any]]) -> Tree:
    """Each node's children, as far as these results of `NavigatingNet.trace` opened them."""
    tree: Tree = {}
    for trace in traces:
        for level, (above, below) in enumerate(pairwise(trace), 1):
            # Candidates come grouped by parent, and each group begins with the parent's own point.
            for row in below.candidates.tolist():
                if row in above.survivors:
                    children = tree[Node(level, row)] = []
                children.append(Node(level + 1, row))
    return tree


def search_in_tree(tree: Tree, levels: Sequence[Any]) -> go.Figure:
    """The whole tree, marked with a search that has come through `levels`."""
    places = _places(tree)
    reached = {Node(at, row) for at, level in enumerate(levels, 1) for row in level.candidates}
    opened = {Node(at, row) for at, level in enumerate(levels, 1) for row in level.survivors}
    skipped = {below for node in reached - opened for below in _under(tree, node)}
    ahead = set(places) - reached - skipped
    size = 10 if len(places) <= _MOST_ROOMY_NODES else 6
    figure = go.Figure()
    for nodes, line in (
        (skipped, {"color": GREY, "width": 1, "dash": "2px,2px"}),
        (ahead, {"color": GREY, "width": 1.2}),
        (reached, {"color": _PURPLE, "width": 2}),
    ):
        edges = [(above, below) for above in tree for below in tree[above] if below in nodes]
        figure.add_scatter(
            x=[x for above, below in edges for x in (places[above], places[below], None)],
            y=[y for above, below in edges for y in (above.level, below.level, None)],
            mode="lines",
            line=line,
            showlegend=False,
        )
    for name, nodes, marker in (
        ("open", opened, {"color": _PURPLE, "size": size + 2}),
        ("closed", reached - opened, {"color": _PURPLE, "size": size, "symbol": "circle-open"}),
        ("ahead", ahead, {"color": GREY, "size": size - 2}),
        ("skipped", skipped, {"color": GREY, "size": size - 3, "symbol": "circle-open"}),
    ):
        figure.add_scatter(
            x=[places[node] for node in sorted(nodes)],
            y=[node.level for node in sorted(nodes)],
            name=name,
            mode="markers",
            marker=marker,
        )
    best = min(
        (node for node in places if node.row == levels[-1].best),
        key=lambda node: abs(node.level - len(levels)),
    )
    on_the_left = places[best] < max(places.values()) / 2
    figure.add_annotation(
        x=places[best],
        y=best.level,
        text="<b>best so far</b>",
        font={"color": "white", "size": 12},
        bgcolor=_LABEL_GROUND,
        ax=62 if on_the_left else -62,
        ay=-14,
    )
    figure.add_hrect(
        len(levels) - 0.4, len(levels) + 0.4, fillcolor=_PURPLE, opacity=0.12, line_width=0
    )
    deepest = max(node.level for node in places)
    laid_out(figure, "", "Level", _HEIGHT_PIXELS)
    figure.update_xaxes(visible=False, fixedrange=True)
    figure.update_yaxes(range=[deepest + 0.5, 0.3], dtick=1, showgrid=False, fixedrange=True)
    return figure.update_layout(hovermode=False, legend={"itemclick": False, "font_size": 13})


def _under(tree: Tree, node: Node) -> list[Node]:
    return [below for child in tree.get(node, []) for below in (child, *_under(tree, child))]


def _places(tree: Tree) -> dict[Node, float]:
    """The leaves stand evenly, and each other node above the middle of its children."""
    places: dict[Node, float] = {}
    leaves = count()

    def place(node: Node) -> float:
        places[node] = fmean(map(place, tree[node])) if node in tree else next(leaves)
        return places[node]

    place(min(tree))
    return places
