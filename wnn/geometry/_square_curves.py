"""The curves around one point's cell under the Chebyshev metric: all straight.

With the point at the origin, the plane is four wedges, and in each the point's own distance is one
coordinate. There a rival's ground is convex: four half-planes. So a rival has 16 possible edges,
and hides one interval of any line.

A shape is (x, y, slope, size): the ground within slope * distance + size of (x, y). A curve is
(x, y, dx, dy, wedge), in its wedge's own axes, with our cell on its left.
"""

import math

from wnn._basics.jit import helper
from wnn._basics.types import Floats

EDGES = 16


@helper
def rival(shape: Floats, x: float, y: float, ratio: float) -> None:
    shape[0], shape[1], shape[2], shape[3] = x, y, ratio, 0.0


@helper
def horizon(shape: Floats, x: float, y: float, radius: float) -> None:
    shape[0], shape[1], shape[2], shape[3] = x, y, 0.0, radius


@helper
def _turned(x: float, y: float, quarters: int) -> tuple[float, float]:
    for _ in range(quarters % 4):
        x, y = -y, x
    return x, y


@helper
def _side(shape: Floats, wedge: int, side: int) -> tuple[float, float, float]:
    """(a, b, c), where a x + b y < c inside the shape."""
    x, y = _turned(shape[0], shape[1], -wedge)
    a, b = _turned(1.0, 0.0, side)
    return a - shape[2], b, a * x + b * y + shape[3]


@helper
def _clip(
    curve: Floats, a: float, b: float, c: float, start: float, stop: float
) -> tuple[float, float]:
    rate, room = a * curve[2] + b * curve[3], c - a * curve[0] - b * curve[1]
    if rate > 0:
        return start, min(stop, room / rate)
    if rate < 0:
        return max(start, room / rate), stop
    return (start, stop) if room > 0 else (0.0, 0.0)


@helper
def _inside(
    curve: Floats, shape: Floats, skip: int, start: float, stop: float
) -> tuple[float, float]:
    for side in range(4):
        if side != skip:
            a, b, c = _side(shape, int(curve[4]), side)
            start, stop = _clip(curve, a, b, c, start, stop)
    return start, stop


@helper
def outline(shape: Floats, edge: int, limit: Floats, curve: Floats) -> tuple[float, float]:
    """One edge of a shape, within its wedge and the horizon `limit`."""
    wedge, side, is_horizon = edge // 4, edge % 4, shape[3] > 0
    a, b, c = _side(shape, wedge, side)
    norm = math.hypot(a, b)
    if norm == 0:
        return 0.0, 0.0
    a, b, c, sign = a / norm, b / norm, c / norm, -1.0 if is_horizon else 1.0
    curve[0], curve[1], curve[2], curve[3], curve[4] = a * c, b * c, sign * b, -sign * a, wedge
    start, stop = _clip(curve, -1.0, 1.0, 0.0, -math.inf, math.inf)
    start, stop = _clip(curve, -1.0, -1.0, 0.0, start, stop)
    start, stop = _inside(curve, shape, side, start, stop)
    return (start, stop) if is_horizon else _inside(curve, limit, -1, start, stop)


@helper
def hidden(curve: Floats, shape: Floats) -> tuple[float, float]:
    if shape[3] > 0:  # Outlines stop at the horizon already.
        return 0.0, 0.0
    return _inside(curve, shape, -1, -math.inf, math.inf)


@helper
def place(curve: Floats, along: float) -> tuple[float, float]:
    return _turned(curve[0] + along * curve[2], curve[1] + along * curve[3], int(curve[4]))


@helper
def farthest(curve: Floats, start: float, stop: float) -> float:
    return float(curve[0] + max(start * curve[2], stop * curve[2]))
