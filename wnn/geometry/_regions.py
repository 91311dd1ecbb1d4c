"""From a model to the borders of its class regions.

Points are complex numbers here. They are moved and scaled so that the horizon has radius 1,
`class_borders` finds the arcs between cells of different classes, and the arcs are moved back and
joined into loops.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wnn._basics.checks import class_codes, is_sparse
from wnn._basics.ties import ascending, closer
from wnn._basics.types import Floats, Ints
from wnn._metrics.learned import Learned
from wnn._metrics.minkowski import Minkowski
from wnn._model import Model
from wnn.geometry._cells import HORIZON, OUT_OF_ROOM, class_borders
from wnn.geometry._ellipses import invertible, straightened
from wnn.geometry._loops import join

Window = tuple[float, float, float, float]

# Up to this many points, plain Python finishes before the compiled code would have loaded.
# Square metrics take twice as long for each point.
_SMALL = 80
# In the time that one point's cell takes, about this many arcs are joined.
_ARCS_JOINED_PER_CELL = 20
# The horizon is this many times as far from the middle as the farthest point...
_HORIZON_BEYOND_POINTS = 16
# ...or, given a window, this many times as far as the farthest point or corner.
_HORIZON_BEYOND_WINDOW = 2
# The first guess at the number of arcs: so many for each point, and some for the horizon.
_ARCS_PER_POINT = 32
_SPARE_ARCS = 64
# If they do not fit, the search starts again with this many times the room.
_ROOM_GROWTH = 4
# Turned by 45°, the Manhattan metric is the Chebyshev metric.
_TURNS = {"euclidean": 1, "chebyshev": 1, "manhattan": 1 + 1j}
# Under square metrics equal weights can tie over whole areas. This tips them to the lowest row.
_TIE_BREAK_STEP = 1e-11


@dataclass(frozen=True)
class Regions:
    """Where each label wins, out to a horizon.

    Attributes
    ----------
    boundary : array of shape (arcs, 5): x0, y0, x1, y1 and bulge of each arc between two classes.
        The bulge is the tangent of a quarter of the angle turned, positive anticlockwise.
    between : array of shape (arcs, 2): the positions in `model.points` to an arc's left and right.
    outlines : per label, closed loops of arcs with the region on their left. Holes run clockwise.
    """

    boundary: Floats
    between: Ints
    outlines: dict[Any, list[Floats]]


def regions(model: Model, window: Window | None = None) -> Regions:
    """The class regions of a two-dimensional model, under the L2, L1, L∞ or a learned metric.

    Under a learned metric the borders are ellipses. They are given in the model's own coordinates,
    as straight pieces that stray by at most a 100,000th of the window, or of the points' span.

    Parameters
    ----------
    model : such as `result.model`.
    window : (x low, x high, y low, y high) that the regions must fill. They always reach well
        beyond the model's points.

    Examples
    --------
    >>> import wnn
    >>> result = wnn.verify([[0, 0], [3, 0]], ["a", "b"], [0, 1], weights=[2, 1])
    >>> circle = wnn.geometry.arc_points(regions(result.model).boundary)
    >>> np.allclose(np.linalg.norm(circle - [4, 0], axis=-1), 2)
    True
    """
    metric = model._metric.name
    drawn = (*_TURNS, Learned.name)
    if metric not in drawn:
        raise ValueError(f"Regions are drawn for {', '.join(drawn)}; not for {metric}.")
    if model.points.shape[1] != 2:
        raise ValueError(f"Regions need two features, not {model.points.shape[1]}.")
    if isinstance(model._metric, Learned):
        return _under_map(model, model._metric.map, window)
    points: Any = model.points
    x, y = (points.toarray() if is_sparse(points) else points).T
    sites = x + 1j * y
    codes = class_codes(model.labels)
    corners = sites if window is None else np.add.outer(window[:2], 1j * np.array(window[2:]))
    beyond = _HORIZON_BEYOND_POINTS if window is None else _HORIZON_BEYOND_WINDOW
    reach = np.abs(np.append(sites, corners) - sites.mean()).max() * beyond
    # Of points on one spot, only the heaviest wins any ground.
    by_weight = ascending(1 / model.weights)
    distinct = np.sort(by_weight[np.unique(sites[by_weight], return_index=True)[1]])
    unit = (reach or 1.0) / _TURNS[metric]
    arcs, sides = _borders(
        (sites[distinct] - sites.mean()) / unit,
        model.weights[distinct] / model.weights.max(),
        codes[distinct],
        square=metric != "euclidean",
    )
    sides = np.where(sides == HORIZON, HORIZON, distinct[sides])
    for column in (0, 2):
        ends = sites[sides[:, 0]] + (arcs[:, column] + 1j * arcs[:, column + 1]) * unit
        arcs[:, column] = ends.real
        arcs[:, column + 1] = ends.imag
    # Both neighbors find each arc. The lighter one's copy is the more accurate.
    rank = np.argsort(np.argsort(model.weights, kind="stable"))
    once = (sides[:, 1] != HORIZON) & (rank[sides[:, 0]] < rank[sides[:, 1]])
    labels = model.labels[np.unique(codes, return_index=True)[1]].tolist()
    outlines = {
        label: _loops(arcs[codes[sides[:, 0]] == code]) for code, label in enumerate(labels)
    }
    return Regions(arcs[once], sides[once], outlines)


def _under_map(model: Model, matrix: Floats, window: Window | None) -> Regions:
    """Find the Euclidean regions of the mapped points, and bring them back."""
    view = model.points if window is None else np.reshape(window, (2, 2)).T
    middle = (view.min(axis=0) + view.max(axis=0)) / 2
    spans = np.where(np.ptp(view, axis=0) > 0, np.ptp(view, axis=0), 1.0)
    plane = invertible(matrix, spans)
    to_view = np.asarray(np.linalg.inv(plane * spans[:, None]), np.float64)
    right, top = np.abs(plane).T @ spans / 2
    mapped = replace(model, points=(model.points - middle) @ plane, _metric=Minkowski(2.0))
    found = regions(mapped, None if window is None else (-right, right, -top, top))

    def brought_back(arcs: Floats) -> tuple[Floats, Ints]:
        pieces, owners = straightened(arcs, to_view)
        ends = (middle + pieces * spans).reshape(-1, 4)
        return np.column_stack([ends, np.zeros(len(ends))]), owners

    boundary, owners = brought_back(found.boundary)
    outlines = {
        label: [brought_back(loop)[0] for loop in loops] for label, loops in found.outlines.items()
    }
    return Regions(boundary, found.between[owners], outlines)


def _borders(sites: Any, weights: Floats, codes: Ints, square: bool) -> tuple[Floats, Ints]:
    xs, ys = sites.real.copy(), sites.imag.copy()
    if square:
        weights = _without_near_ties(weights) * (1 - _TIE_BREAK_STEP * np.arange(len(weights)))
    find = class_borders.unless_small(len(sites) <= (_SMALL // 2 if square else _SMALL))
    room = _ARCS_PER_POINT * len(sites) + _SPARE_ARCS
    while True:
        arcs = np.empty((room, 5))
        sides = np.empty((room, 2), np.int64)
        count = find(xs, ys, weights, codes, 1.0, square, arcs, sides)
        if count != OUT_OF_ROOM:
            return arcs[:count], sides[:count]
        room *= _ROOM_GROWTH


def _without_near_ties(weights: Floats) -> Floats:
    """Make weights that tie exactly equal."""
    ranked = np.sort(weights)
    levels = ranked[np.append(True, closer(ranked[:-1], ranked[1:]))]
    return np.take(levels, np.searchsorted(levels, weights, side="right") - 1)


def _loops(arcs: Floats) -> list[Floats]:
    arcs = arcs[np.argsort(arcs[:, 0])]
    order, ends = join.unless_small(len(arcs) <= _ARCS_JOINED_PER_CELL * _SMALL)(arcs)
    return np.split(arcs[order], ends)[:-1]
