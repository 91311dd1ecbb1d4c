"""`wnn.plot` of a comparison: test error against size, with 95% intervals."""

import math
from functools import partial
from html import escape
from itertools import cycle, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from wnn._basics.types import Floats
from wnn._comparing.comparison import Comparison
from wnn._comparing.intervals import Evidence
from wnn._comparing.series import Series, by_method
from wnn._comparing.tables import error_text, size_text
from wnn._pictures import labels, look

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Trace = dict[str, Any]

_HEIGHT_PIXELS = 440
_MARGINS = {"l": 68, "r": 8, "t": 56, "b": 60}
# Labels are placed for the plotting area of a phone. On a wider screen they only have more room.
_FRAME = (270.0, float(_HEIGHT_PIXELS - _MARGINS["t"] - _MARGINS["b"]))
# The view reaches beyond the marks by this share of their span.
_VIEW_MARGIN = 0.09
_LONGEST_LABEL = 20
# After a colour, these digits make it 60% opaque.
_FAINT = "99"
_MOST_TICKS = 6
_MARK_PIXELS = 13
# A mark this near to one that is drawn over it grows by a rim, so that it still shows.
_HIDING_PIXELS = 3
_RIM_PIXELS = 4
# A page's own theme replaces what a template sets, so the chart suits a dark page too.
_TEMPLATE = {
    "layout": {"paper_bgcolor": "white", "plot_bgcolor": "white", "font": {"color": look.INK}}
}


class _Mark(NamedTuple):
    size: float
    error: float
    low: float
    high: float
    consistent: bool
    hover: str
    identity: tuple[str, float | None, float]  # for a click: the method, its asked size, its size
    pixels: int = _MARK_PIXELS


class _Curve(NamedTuple):
    label: str
    colour: str
    marks: list[_Mark]
    is_random: bool = False


def error_chart(comparison: Comparison, title: str | None) -> "Figure":
    from plotly.graph_objects import Figure

    curves = _curves(comparison._series)
    view = _view([mark for curve in curves for mark in curve.marks])
    axis = {"gridcolor": look.GRID, "zeroline": False, "fixedrange": True, "automargin": True}
    ticks = _ticks(10 ** view[0, 0], 10 ** view[1, 0])
    layout = {
        "template": _TEMPLATE,
        "height": _HEIGHT_PIXELS,
        "margin": _MARGINS,
        "font": {"size": 13},
        "xaxis": axis
        | {"type": "log", "range": view[:, 0].tolist(), "title": _title("Points kept")}
        | {"tickvals": ticks, "ticktext": [f"{tick:,}" for tick in ticks], "showgrid": True},
        "yaxis": axis
        | {"range": view[:, 1].tolist(), "tickformat": ".1~%"}
        | {"title": _title("Test error, with its 95% interval")},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"}
        | {"itemclick": False, "itemdoubleclick": False},
        "hovermode": "closest",
        "shapes": [_level(curves[0].marks[0].error)],
        "annotations": _labels([curve for curve in curves if not curve.is_random], curves, view),
    }
    if title is not None:
        layout["title"] = {"text": escape(title, quote=False), "y": 0.98, "yanchor": "top"}
    return Figure([*map(_trace, reversed(_with_rims(curves, view))), *_key(curves)], layout)


def _with_rims(curves: list[_Curve], view: Floats) -> list[_Curve]:
    """Earlier curves are drawn over later ones."""
    above: list[Floats] = []

    def grown(mark: _Mark) -> _Mark:
        spot = _spot(mark.size, mark.error, view)
        covering = sum(math.dist(spot, other) < _HIDING_PIXELS for other in above)
        above.append(spot)
        return mark._replace(pixels=_MARK_PIXELS + 2 * _RIM_PIXELS * covering)

    return [
        curve if curve.is_random else curve._replace(marks=list(map(grown, curve.marks)))
        for curve in curves
    ]


def _spot(size: float, error: float, view: Floats) -> Floats:
    """In pixels from the lower left corner of the frame."""
    return np.asarray(([math.log10(size), error] - view[0]) / (view[1] - view[0]) * _FRAME)


def _title(text: str) -> dict[str, Any]:
    return {"text": text, "font": {"size": 13}, "standoff": 10}


def _curves(series: list[Series]) -> list[_Curve]:
    """All the points, then each method, and last the random rows."""
    everything, *others = series
    # A method keeps its colour while those before it have yet to finish a run.
    names = dict.fromkeys(name for name, _ in everything.record.entries[1:])
    colours = dict(zip(names, cycle(look.METHOD_COLOURS)))
    curves = [_Curve("all the points", look.BASELINE, [_mark(everything, "All the points")])]
    for name, own in by_method(others).items():
        curves.append(_Curve(name, colours[name], [_mark(each, name) for each in own]))
    if others:
        curves.append(_Curve("as many random rows", look.BASELINE, _random_marks(others), True))
    return curves


def _mark(series: Series, name: str) -> _Mark:
    identity = (series.method, series.asked_size, series.size)
    return _measured(name, series.error(), series.consistent, identity)


def _random_marks(series: list[Series]) -> list[_Mark]:
    """One mark for each size, from the method of that size with the most repeats."""
    by_size = {round(each.size): each for each in sorted(series, key=lambda s: len(s.outcomes))}
    marks = []
    for size, each in sorted(by_size.items()):
        consistent = all(run.random and run.random.consistent for run in each.outcomes.values())
        identity = ("random", size, each.size)
        mark = _measured("Random rows", each.random_error(), consistent, identity)
        marks.append(mark._replace(low=mark.error, high=mark.error))  # Bars would crowd the chart.
    return marks


def _measured(
    name: str, evidence: Evidence, consistent: bool, identity: tuple[str, float | None, float]
) -> _Mark:
    size = identity[2]
    error, low, high = evidence.interval()
    if not evidence.has_interval:
        low = high = error
    hover = (
        f"<b>{escape(name, quote=False)}</b><br>keeps {size_text(size)}, "
        f"{'consistent' if consistent else 'not consistent'}<br>error {error_text(evidence)}"
    )
    return _Mark(size, error, low, high, consistent, hover, identity)


def _trace(curve: _Curve) -> Trace:
    marks = curve.marks
    trace = {
        "type": "scatter",
        "name": escape(curve.label, quote=False),
        "x": [mark.size for mark in marks],
        "y": [mark.error for mark in marks],
        "customdata": [list(mark.identity) for mark in marks],
        "hovertext": [mark.hover for mark in marks],
        "hoverinfo": "text",
        "mode": "lines+markers",
        "showlegend": curve.is_random,
        "unselected": {"marker": {"opacity": 1}},
    }
    if curve.is_random:
        return trace | {
            "line": {"color": curve.colour, "width": 1.5, "dash": "dot"},
            "marker": _marker(curve.colour, [mark.consistent for mark in marks], 7),
        }
    return trace | {
        "line": {"color": curve.colour, "width": 2},
        "marker": _marker(curve.colour, [mark.consistent for mark in marks], _MARK_PIXELS)
        | {"size": [mark.pixels for mark in marks], "opacity": 1},
        "error_y": {
            "array": [mark.high - mark.error for mark in marks],
            "arrayminus": [mark.error - mark.low for mark in marks],
            "color": curve.colour + _FAINT,
            "thickness": 1.5,
            "width": 3,
        },
    }


def _marker(colour: str, consistent: list[bool], size: int) -> dict[str, Any]:
    symbols = [look.METHOD_SYMBOL + ("" if each else "-open") for each in consistent]
    line = {"color": colour, "width": size / 6}
    return {"color": colour, "size": size, "symbol": symbols, "line": line}


def _key(curves: list[_Curve]) -> list[Trace]:
    """The legend's entries for full and hollow marks, if a method has a hollow one."""
    if all(mark.consistent for curve in curves if not curve.is_random for mark in curve.marks):
        return []
    return [
        {"type": "scatter", "x": [None], "y": [None], "mode": "markers", "name": name}
        | {"marker": _marker(look.BASELINE, [name == "consistent"], 11), "showlegend": True}
        for name in ("consistent", "not consistent")
    ]


def _level(error: float) -> dict[str, Any]:
    line = {"color": look.BASELINE, "width": 1, "dash": "dash"}
    across = {"xref": "paper", "x0": 0, "x1": 1, "y0": error, "y1": error}
    return {"type": "line", "line": line, "layer": "below"} | across


def _view(marks: list[_Mark]) -> Floats:
    """The lower left and upper right corners, with sizes as their logarithms."""
    sizes = np.log10([mark.size for mark in marks])
    low = np.array([sizes.min(), min(mark.low for mark in marks)])
    high = np.array([sizes.max(), max(mark.high for mark in marks)])
    margin = _VIEW_MARGIN * np.maximum(high - low, [1, 0.02])
    return np.array([low - margin, high + margin])


def _ticks(least: float, most: float) -> list[int]:
    powers = [10**power for power in range(math.ceil(math.log10(most)) + 1)]
    for steps in (range(1, 10), (1, 2, 5), (1, 3), (1,)):
        ticks = [
            step * power for power in powers for step in steps if least <= step * power <= most
        ]
        if len(ticks) <= _MOST_TICKS:
            break
    return ticks


def _labels(named: list[_Curve], curves: list[_Curve], view: Floats) -> list[dict[str, Any]]:
    """Each curve's name stands by its first mark, so that no colour has to be looked up."""
    pixels = partial(_spot, view=view)
    marks = []
    level = pixels(1, curves[0].marks[0].error)[1]
    strokes = [(np.array([0, level]), np.array([_FRAME[0], level]))]
    for curve in curves:
        spots = [pixels(mark.size, mark.error) for mark in curve.marks]
        marks += spots
        strokes += pairwise(spots)
        if not curve.is_random:
            strokes += [(pixels(m.size, m.low), pixels(m.size, m.high)) for m in curve.marks]
    lines = [np.linspace(*ends, 2 + int(math.dist(*ends) / 8)) for ends in strokes]
    texts = [_shortened(curve.label) for curve in named]
    spots = [pixels(curve.marks[0].size, curve.marks[0].error) for curve in named]
    anchors, sides = labels.places(texts, spots, np.array(marks), np.vstack(lines), _FRAME)
    # In the axes' own units, labels that are apart on a phone stay apart at any greater width.
    places = (view[0] + anchors / _FRAME * (view[1] - view[0])).tolist()
    return [
        {
            "text": escape(text, quote=False),
            "x": math.log10(curve.marks[0].size),
            "y": curve.marks[0].error,
            "axref": "x",
            "ayref": "y",
            "ax": x,
            "ay": y,
            "xanchor": side,
            "arrowcolor": curve.colour + _FAINT,
            "arrowwidth": 1,
            "arrowhead": 0,
            "standoff": 8,
            "borderpad": 0,
        }
        for curve, text, (x, y), side in zip(named, texts, places, sides, strict=True)
    ]


def _shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…"
