"""The Compare chart: points kept against error, with the results that matter named in place."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from itertools import groupby
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.answers.comparison import ALL_POINTS, Outcome
from explorer.charts.label_placing import place_labels
from explorer.charts.style import COLOURS, GREY, laid_out

# A result counts as no worse than all points if its error is within this of theirs.
_AS_GOOD = 0.01
# Room for labels above and below the results, as a share of their spread, and at least this error.
_LABEL_ROOM = 0.14
_LEAST_HEADROOM = 0.015
# Enough for a marker at no error, and too little for a negative number on the axis.
_ROOM_UNDER_ZERO = 0.05
# Room to the left and right of the results, in powers of ten.
_SIDE_ROOM = 0.12
# With less than this to a power of ten, only the powers themselves are numbered.
_PIXELS_PER_DECADE = 110
# The opacity of curves, and of the results that have no label.
_FAINT = 0.5
_HOVER_CARD = {"bordercolor": "white", "font": {"color": "white", "size": 15}}
# Letters. A longer title is cut short, and its hover card has it whole.
_LONGEST_LABEL = 30
# The width of an average letter, as a share of the font's size.
_LETTER_WIDTH = 0.54
# The height of a line, as a multiple of the font's size.
_LINE_HEIGHT = 1.4
# Pixels around the plot, for the axes and the key.
_MARGIN = {"l": 56, "r": 6, "t": 34, "b": 50}


@dataclass(frozen=True)
class Room:
    """In pixels. The chart may be drawn wider, which only moves its labels further apart."""

    least_width: int
    height: int
    font_size: int


PHONE = Room(least_width=300, height=480, font_size=12)
DESK = Room(least_width=640, height=500, font_size=14)


def best_few(outcomes: Sequence[Outcome]) -> dict[str, Outcome]:
    """The winners, by what each wins at."""
    reference = _all_points(outcomes)
    rivals = [each for each in outcomes if each is not reference]
    as_good = [each for each in rivals if reference and each.error <= reference.error + _AS_GOOD]
    smallest = {
        "Smallest that does about as well as all points": as_good,
        "Smallest that gets all of your points right": [each for each in rivals if each.consistent],
    }
    winners = {
        what: min(field, key=lambda each: (each.kept, each.error))
        for what, field in smallest.items()
        if field
    }
    if rivals:
        winners["Lowest error"] = min(rivals, key=lambda each: (each.error, each.kept))
    return winners


def highest_error_shown(outcomes: Sequence[Outcome]) -> float:
    """A curve ends in sets so small that they only guess, which would squash all the rest."""
    single = [each for each in outcomes if not _is_on_a_curve(each)]
    errors = [each.error for each in single + _named(outcomes)]
    return max(errors) + max(_LEAST_HEADROOM, _LABEL_ROOM * (max(errors) - min(errors)))


def figure_of(outcomes: Sequence[Outcome], room: Room, ink: str) -> go.Figure:
    """Whatever can be clicked has its position among `outcomes` as its custom data."""
    named = _named(outcomes)
    reference = _all_points(outcomes)
    low = min(each.error for each in outcomes)
    high = highest_error_shown(outcomes)
    sizes = np.log10([each.kept for each in outcomes])
    bottom = max(low - _LABEL_ROOM * (high - low), -_ROOM_UNDER_ZERO * high)
    corner = np.array([sizes.min() - _SIDE_ROOM, bottom])
    span = np.array([sizes.max() + _SIDE_ROOM, high]) - corner
    figure = laid_out(go.Figure(), "Points kept", "Error on new points", room.height)

    def add_results(results: Sequence[Outcome], **style: Any) -> None:
        defaults: dict[str, Any] = {
            "x": [each.kept for each in results],
            "y": [each.error for each in results],
            "customdata": [[outcomes.index(each)] for each in results],
            "hovertext": [
                escape(each.description).replace(": keeps", "<br>Keeps") for each in results
            ],
            "hoverinfo": "text",
            "hoverlabel": {"bgcolor": [_colour(each) for each in results], **_HOVER_CARD},
            "mode": "markers",
            "showlegend": False,
        }
        figure.add_scatter(**defaults | style)

    if reference:
        figure.add_hline(reference.error, line={"color": GREY, "dash": "dash", "width": 1.5})
    for curve in _curves(outcomes):
        dash = "dot" if curve[0].entry.size else "solid"
        line = {"color": _colour(curve[0]), "width": 2, "dash": dash}
        add_results(curve, mode="lines", line=line, opacity=_FAINT, hoverinfo="skip")
    for weighted, name in ((False, "No weights"), (True, "Weights")):
        kind = [each for each in outcomes if each.weighted == weighted]
        marker = {"color": _colour_of_kind(weighted), "symbol": "diamond" if weighted else "circle"}
        others = [each for each in kind if each not in named]
        add_results(others, marker=marker | {"size": 9}, opacity=_FAINT)
        strong = marker | {"size": 12, "line": {"color": ink, "width": 1}}
        add_results(
            [each for each in kind if each in named], marker=strong, name=name, showlegend=True
        )

    spots = _label_spots(outcomes, named, room, corner, span)
    for each, (_, (x, y)) in zip(named, spots, strict=True):
        leader = {"color": GREY, "width": 1}
        figure.add_shape(
            type="line", x0=each.kept, y0=each.error, x1=x, y1=y, line=leader, layer="below"
        )
    # Labels can be clicked too, which tells apart two results on one spot.
    add_results(
        named,
        x=[centre[0] for centre, _ in spots],
        y=[centre[1] for centre, _ in spots],
        text=[
            ("<b>{}</b>" if each.on_show else "{}").format(escape(_label(each))) for each in named
        ],
        mode="markers+text",
        marker={"opacity": 0, "size": 2 * room.font_size},
        textfont={"color": ink, "size": room.font_size},
    )

    axis = {"fixedrange": True, "automargin": False, "title_font_color": ink, "tickfont_color": ink}
    is_crowded = span[0] * _PIXELS_PER_DECADE > room.least_width
    multiples = (1,) if is_crowded else (1, 2, 5)
    ticks = [multiple * 10**power for power in range(7) for multiple in multiples]
    x_range, y_range = np.column_stack([corner, corner + span]).tolist()
    figure.update_xaxes(axis, type="log", range=x_range, tickvals=ticks, tickformat=",")
    figure.update_yaxes(axis, range=y_range, tickformat=".1~%", zeroline=False, title_standoff=4)
    legend = {"itemclick": False, "itemdoubleclick": False, "font_color": ink, "x": 0}
    return figure.update_layout(margin=_MARGIN, legend=legend, hovermode="closest")


def _all_points(outcomes: Sequence[Outcome]) -> Outcome | None:
    return next((each for each in outcomes if each.entry.method == ALL_POINTS), None)


def _is_on_a_curve(outcome: Outcome) -> bool:
    return outcome.entry.size is not None or outcome.entry.max_errors is not None


def _curves(outcomes: Sequence[Outcome]) -> list[list[Outcome]]:
    ordered = sorted(filter(_is_on_a_curve, outcomes), key=lambda e: (e.entry.method, e.kept))
    return [list(curve) for _, curve in groupby(ordered, lambda each: each.entry.method)]


def _named(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """Those on show, the best few, all points, and the best of each curve that has no name yet."""
    named = [each for each in outcomes if each.on_show or each.entry.method == ALL_POINTS]
    named += best_few(outcomes).values()
    for curve in _curves(outcomes):
        if not set(curve) & set(named):
            named.append(min(curve, key=lambda each: each.error))
    return list(dict.fromkeys(named))


def _colour(outcome: Outcome) -> str:
    return _colour_of_kind(outcome.weighted)


def _colour_of_kind(weighted: bool) -> str:
    blue, orange = COLOURS[:2]
    return orange if weighted else blue


def _label(outcome: Outcome) -> str:
    title = outcome.title
    return title if len(title) <= _LONGEST_LABEL else f"{title[: _LONGEST_LABEL - 1]}…"


def _label_spots(
    outcomes: Sequence[Outcome], named: Sequence[Outcome], room: Room, corner: Any, span: Any
) -> list[list[tuple[float, float]]]:
    """Each label's centre and the end of its leader, as points kept and error."""
    margins = np.array([_MARGIN["l"] + _MARGIN["r"], _MARGIN["t"] + _MARGIN["b"]])
    area = np.array([room.least_width, room.height]) - margins

    def in_pixels(results: Sequence[Outcome]) -> Any:
        return ([(np.log10(each.kept), each.error) for each in results] - corner) / span * area

    boxes = [(_LETTER_WIDTH * (len(_label(each)) + 1), _LINE_HEIGHT) for each in named]
    reference = _all_points(outcomes)
    placed = place_labels(
        in_pixels(named),
        room.font_size * np.array(boxes),
        in_pixels(outcomes),
        area,
        in_pixels([reference])[0, 1] if reference else np.inf,
    )
    return [[(10**x, y) for x, y in np.array(pair) / area * span + corner] for pair in placed]
