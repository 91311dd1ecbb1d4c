"""`wnn.plot`: results in the plane, side by side; their kept pictures; or a comparison."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from wnn import geometry
from wnn._basics.checks import is_sparse
from wnn._basics.types import Floats, Ints, Labels
from wnn._comparing.comparison import Comparison
from wnn._condensing.result import Condensed
from wnn._metrics.learned import Learned
from wnn._model import Model
from wnn._pictures import crowding, look
from wnn._pictures.error_chart import error_chart
from wnn._pictures.results import in_order, model_of, title_of
from wnn._pictures.sheet import sheet_figure
from wnn.geometry._ellipses import invertible

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Trace = dict[str, Any]
Box = tuple[float, float, float, float]

# More panels than this in a row are too narrow to read.
_MOST_COLUMNS = 4
_PANEL_HEIGHT_PIXELS = 400
# Room under the panels for the legend.
_LEGEND_PIXELS = 100
# A browser draws more markers than this too slowly, so larger samples are thinned.
_MOST_POINTS = 20_000
# The view reaches beyond the points by this share of their span.
_VIEW_MARGIN = 0.06
# Regions reach beyond the points by this many times their span, for whoever pans or zooms out.
_WINDOW = 3
# A drawn arc strays from the true one by at most this share of the points' span...
_SAG = 2e-4
# ...unless that takes more straight pieces than this.
_MOST_SEGMENTS = 256
# About this many pixels span the points, until someone zooms.
_PLOT_PIXELS = 330
# Lines and rings in a crowd are this faint. They stay, for whoever zooms in.
_CROWDED_OPACITY = 0.14
# Text goes through meta, where a % in it is no template.
_HOVER = "%{meta} at (%{x:.4g}, %{y:.4g})"
# Plotly lifts its pen at a point that is not a number.
_LINE_BREAK = np.full((1, 2), np.nan)
# The angles of a circle drawn as 96 straight pieces, which looks round at a panel's size.
_TURN = np.linspace(0, 2 * np.pi, 97)
# The outline of a ball of radius 1 under each metric.
_BALLS = {
    "euclidean": np.column_stack([np.cos(_TURN), np.sin(_TURN)]),
    "manhattan": np.array([[1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]]),
    "chebyshev": np.array([[1, 1], [-1, 1], [-1, -1], [1, -1], [1, 1]]),
}


class _MarkerWidth(NamedTuple):
    """In pixels. Markers shrink with the root of their number, so together they use equal ink."""

    of_one: float
    least: float
    most: float

    def of(self, count: int) -> float:
        return float(np.clip(self.of_one / np.sqrt(count), self.least, self.most))


_SAMPLE_WIDTH = _MarkerWidth(of_one=130, least=2, most=5.5)
_KEPT_WIDTH = _MarkerWidth(of_one=120, least=4, most=11)
# A kept marker grows with this power of its weight over the median, so wide ranges still fit...
_GROWTH_POWER = 0.35
# ...between these factors.
_LEAST_GROWTH = 0.72
_MOST_GROWTH = 1.55


@dataclass(frozen=True)
class _Panel:
    title: str
    model: Model
    X: Floats
    y: Labels
    wrong: Floats
    alarming: bool = True


def plot(
    *results: Any, titles: Sequence[str] | None = None, image_shape: Sequence[int] | None = None
) -> "Figure":
    """A Plotly figure of results in the plane, side by side on linked, equal axes.

    Given one result of `compare`, it charts test error against size instead. Each mark's
    `customdata` then holds its method, its asked size or None, and its mean size.

    Parameters
    ----------
    results : from `condense` or `verify`; or fitted estimators or models, which hold their kept
        points only. They need two features, and the L2, L1, L∞ or a learned metric. If all are
        under learned metrics, which heed no units, each axis has a scale of its own.
    titles : one for each. Left out, each gives its method and its size.
    image_shape : (height, width) or (height, width, 3), if the points are pictures. The figure is
        then a sheet of each result's kept pictures, by class, for any number of features.

    Examples
    --------
    >>> import wnn
    >>> moons = wnn.datasets.load("moons")
    >>> figure = wnn.plot(wnn.condense(moons.X, moons.y, "rss"), wnn.condense(moons.X, moons.y))
    """
    from plotly.subplots import make_subplots

    titles = [titles] if isinstance(titles, str) else titles
    if not results or (titles is not None and len(titles) != len(results)):
        raise ValueError("plot needs at least one result, and as many titles as results, if any.")
    if any(isinstance(result, Comparison) for result in results):
        if len(results) > 1 or image_shape is not None:
            raise ValueError("plot draws a comparison by itself, with no other result or picture.")
        return error_chart(results[0], str(titles[0]) if titles else None)
    if image_shape is not None:
        return sheet_figure(results, image_shape, titles)
    panels = list(map(_panel, results))
    titles = [panel.title for panel in panels] if titles is None else titles
    # A full row would be narrow, so exactly that many panels stand two by two.
    columns = 2 if len(panels) == _MOST_COLUMNS else min(len(panels), _MOST_COLUMNS)
    rows = math.ceil(len(panels) / columns)
    spacing = {"horizontal_spacing": 0.02, "vertical_spacing": 0.16 / rows}
    texts = [escape(str(title), quote=False) for title in titles]
    figure = make_subplots(rows, columns, subplot_titles=texts, **spacing)
    labels = in_order({label for panel in panels for label in panel.y.tolist()})
    everything = np.vstack([panel.X for panel in panels])
    low = everything.min(axis=0)
    high = everything.max(axis=0)
    has_equal_axes = not all(isinstance(panel.model._metric, Learned) for panel in panels)
    longest = float((high - low).max()) or 1.0
    span = np.where(has_equal_axes | (high == low), longest, high - low)  # for each axis
    left, bottom = low - _WINDOW * span
    right, top = high + _WINDOW * span
    named = set()
    for at, panel in enumerate(panels):
        ground = _ground(panel.model, labels, (left, right, bottom, top), span)
        for trace in (*ground, *_markers(panel, labels, span / _PLOT_PIXELS)):
            group = trace.get("legendgroup")
            # The legend copies a trace's look, so it takes neither a region nor a faded trace.
            is_marker = trace["mode"] == "markers" and "opacity" not in trace
            is_new = group is not None and is_marker and group not in named
            if is_new:
                named.add(group)
            figure.add_trace(trace | {"showlegend": is_new}, at // columns + 1, at % columns + 1)
    names = panels[0].model.feature_names or (None, None)
    frame = {"showgrid": False, "zeroline": False, "showline": True, "mirror": True}
    for update, axis, name in ((figure.update_xaxes, 0, "x"), (figure.update_yaxes, 1, "y")):
        shown = [low[axis] - _VIEW_MARGIN * span[axis], high[axis] + _VIEW_MARGIN * span[axis]]
        update(matches=name, range=shown, linecolor="#d5d9df", **frame)
    figure.update_yaxes(showticklabels=False).update_yaxes(showticklabels=True, col=1)
    x_title, y_title = (None if name is None else escape(name) for name in names)
    figure.update_xaxes(title_text=x_title, row=rows)
    figure.update_yaxes(title_text=y_title, col=1)
    return figure.update_annotations(font_size=14).update_layout(
        xaxis_matches=None,
        yaxis={"matches": None, "scaleanchor": "x" if has_equal_axes else None},
        template="plotly_white",
        height=_PANEL_HEIGHT_PIXELS * rows + _LEGEND_PIXELS,
        margin={"l": 40, "r": 10, "t": 40, "b": 40},
        legend={"orientation": "h", "itemsizing": "constant", "yref": "container", "y": 0},
        dragmode="pan",
    )


def _panel(result: Any) -> _Panel:
    model = model_of(result)
    drawn = (*_BALLS, Learned.name)
    if model._metric.name not in drawn:
        raise ValueError(f"plot needs one of the metrics {', '.join(drawn)}.")
    if model.points.shape[1] != 2:
        raise ValueError(
            f"plot needs two features, not {model.points.shape[1]}. Condense two columns, or a "
            "projection such as sklearn.decomposition.PCA(2); or choose them in wnn.explore(X, y). "
            "If the points are pictures, give image_shape."
        )
    model = replace(model, points=_dense(model.points))
    title = title_of(result)
    if not isinstance(result, Condensed):
        return _Panel(title, model, model.points, model.labels, model.points[:0])
    sample = result._sample
    points = _dense(sample.features(np.arange(len(sample))))
    wrong = points[np.searchsorted(sample.given_rows, result.wrong)]
    return _Panel(title, model, points, sample.labels, wrong, result._aims_at_all)


def _dense(points: Any) -> Floats:
    return np.asarray(points.toarray() if is_sparse(points) else points)


def _ground(model: Model, labels: list[Any], window: Box, span: Floats) -> Iterator[Trace]:
    """The classes' regions or balls, and the boundary between regions.

    Holes run the other way round, so one trace with all of a class's loops leaves them empty.
    """
    found = None if model.rule == "bc" else geometry.regions(model, window)
    for code, label in enumerate(labels):
        if found is None:
            own = _having(model.labels, label)
            ball = _unit_ball(model, span)
            loops = list(model.points[own, None] + model.weights[own, None, None] * ball)
        else:
            loops = [np.vstack(_along(loop, span)) for loop in found.outlines.get(label, [])]
        if loops:
            line = {"color": look.colour(code, 0.75), "width": 1 if found is None else 0}
            filling = {"fill": "toself", "fillcolor": look.colour(code, 0.13)}
            yield _path(loops, line) | filling | {"legendgroup": str(code)}
    if found is not None and len(found.boundary):
        tangled = crowding.tangled(found.boundary[:, :4] / np.tile(span / _PLOT_PIXELS, 2))
        for arcs, opacity in ((~tangled, 1), (tangled, _CROWDED_OPACITY)):
            if arcs.any():
                lines = _along(found.boundary[arcs], span)
                yield _path(lines, {"color": look.INK, "width": 1.1}) | {"opacity": opacity}


def _unit_ball(model: Model, span: Floats) -> Floats:
    if isinstance(model._metric, Learned):
        return np.asarray(_BALLS["euclidean"] @ np.linalg.inv(invertible(model._metric.map, span)))
    return _BALLS[model._metric.name]


def _along(arcs: Floats, span: Floats) -> list[Floats]:
    """Each arc as a line, of as many points as its bend needs."""
    sags = np.abs(arcs[:, 4]) * np.hypot(*(arcs[:, 2:4] - arcs[:, :2]).T) / 2
    segments = np.clip(2 * np.sqrt(sags / (_SAG * span.min())), 1, _MOST_SEGMENTS)
    # Rounding up to a power of two leaves few different counts, and each is one call.
    counts = 1 + 2 ** np.ceil(np.log2(segments))
    lines = [arcs[:0]] * len(arcs)
    for count in np.unique(counts):
        alike = np.flatnonzero(counts == count)
        for at, line in zip(alike, geometry.arc_points(arcs[alike], int(count)), strict=True):
            lines[at] = line
    return lines


def _path(pieces: list[Floats], line: dict[str, Any]) -> Trace:
    x, y = np.vstack([part for piece in pieces for part in (piece, _LINE_BREAK)]).T
    return {
        "x": x,
        "y": y,
        "mode": "lines",
        "line": line | {"simplify": False},
        "hoverinfo": "skip",
    }


def _having(labels: Labels, label: Any) -> Any:
    return np.array([each == label for each in labels.tolist()], bool)


def _dots(points: Floats, **marker: Any) -> Trace:
    return {"x": points[:, 0], "y": points[:, 1], "mode": "markers", "marker": marker}


def _markers(panel: _Panel, labels: list[Any], pixel: Floats) -> Iterator[Trace]:
    """The markers and rings, from the bottom up. `pixel` is a pixel's two sides in the plane."""
    wrong = panel.wrong[:_MOST_POINTS]
    is_clear, ring_sizes = crowding.rings(wrong / pixel)
    colour = look.ALARM if panel.alarming else look.FAINT
    named = {"name": "wrong", "legendgroup": "wrong", "hoverinfo": "skip"}

    def rings(chosen: Any) -> Trace:
        marker = {"symbol": "circle-open", "size": ring_sizes[chosen], "color": colour}
        return _dots(wrong[chosen], **marker) | named

    if not is_clear.all():
        yield rings(~is_clear) | {"opacity": _CROWDED_OPACITY}
    yield from _sample_markers(panel, labels, pixel)
    yield from _kept_markers(panel.model, labels, pixel)
    if is_clear.any():
        yield rings(is_clear)


def _in_turns(
    points: Floats, y: Labels, labels: list[Any], layers: Ints, **marker: Any
) -> Iterator[tuple[Any, Trace]]:
    """A trace for each layer and class, with its rows. Each layer reverses the classes' order."""
    classes = [(code, label, _having(y, label)) for code, label in enumerate(labels)]
    for layer in np.unique(layers):
        for code, label, own in reversed(classes) if layer % 2 else classes:
            rows = own & (layers == layer)
            if rows.any():
                name = escape(str(label), quote=False)
                style = {"color": look.colour(code), "symbol": look.symbol(code)}
                named = {"name": name, "legendgroup": str(code), "meta": name}
                yield rows, _dots(points[rows], **style, **marker) | named | {"legendrank": code}


def _sample_markers(panel: _Panel, labels: list[Any], pixel: Floats) -> Iterator[Trace]:
    stride = math.ceil(len(panel.X) / _MOST_POINTS)
    if stride % 2 == 0:  # An odd stride does not fall into step with classes that alternate.
        stride += 1
    drawn = slice(None, None, stride)
    size = _SAMPLE_WIDTH.of(len(panel.X))
    crowd = crowding.markers(panel.X[drawn] / pixel, size, least=2)
    for rows, trace in _in_turns(panel.X[drawn], panel.y[drawn], labels, crowd.layers):
        trace["marker"] |= {"size": crowd.sizes[rows], "opacity": 1, "line": {"width": 0}}
        yield trace | {"hovertemplate": _HOVER + "<extra></extra>"}


def _kept_markers(model: Model, labels: list[Any], pixel: Floats) -> Iterator[Trace]:
    crowd = crowding.markers(model.points / pixel, _KEPT_WIDTH.of(len(model.points)), least=3)
    sizes = crowd.sizes
    if model.rule == "wnn":
        growth = (model.weights / np.median(model.weights)) ** _GROWTH_POWER
        sizes = sizes * np.clip(growth, _LEAST_GROWTH, _MOST_GROWTH)
    outlines = np.where(crowd.has_room, np.minimum(1.2, crowd.sizes / 7), 0)
    measure = "radius" if model.rule == "bc" else "weight"
    hover = f"{_HOVER}<br>kept, {measure} %{{customdata:.4g}}<extra></extra>"
    for rows, trace in _in_turns(model.points, model.labels, labels, crowd.layers, opacity=1):
        line = {"color": look.INK, "width": outlines[rows]}
        trace["marker"] |= {"size": sizes[rows], "line": line}
        yield trace | {"hovertemplate": hover, "customdata": model.weights[rows]}
