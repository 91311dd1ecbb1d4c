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

_WEDGES = 4
_SIDES = 4  # of a shape, within one wedge
EDGES = _WEDGES * _SIDES
# In place of a side to skip.
_NO_SIDE = -1

# The numbers of a shape and of a curve. Both begin with a point.
_X = 0
_Y = 1
_SLOPE = 2
_SIZE = 3  # positive only for the horizon
_DX = 2
_DY = 3
_WEDGE = 4


@helper
def rival(shape: Floats, x: float, y: float, ratio: float) -> None:
    """Set `shape` to the ground of a rival at (x, y), whose weight is `ratio` times ours."""
    shape[_X] = x
    shape[_Y] = y
    shape[_SLOPE] = ratio
    shape[_SIZE] = 0.0


@helper
def horizon(shape: Floats, x: float, y: float, radius: float) -> None:
    """Set `shape` to the square of this centre and radius."""
    shape[_X] = x
    shape[_Y] = y
    shape[_SLOPE] = 0.0
    shape[_SIZE] = radius


@helper
def _turned(x: float, y: float, quarters: int) -> tuple[float, float]:
    """The point after this many quarter turns anticlockwise."""
    for _ in range(quarters % 4):
        x, y = -y, x
    return x, y


@helper
def _side(shape: Floats, wedge: int, side: int) -> tuple[float, float, float]:
    """(a, b, c), where a x + b y < c inside the shape."""
    x, y = _turned(shape[_X], shape[_Y], -wedge)
    a, b = _turned(1.0, 0.0, side)
    return a - shape[_SLOPE], b, a * x + b * y + shape[_SIZE]


@helper
def _clip(
    curve: Floats, a: float, b: float, c: float, start: float, stop: float
) -> tuple[float, float]:
    """The part of a curve's interval in which a x + b y < c."""
    rate = a * curve[_DX] + b * curve[_DY]
    room = c - a * curve[_X] - b * curve[_Y]
    if rate > 0:
        return start, min(stop, room / rate)
    if rate < 0:
        return max(start, room / rate), stop
    return (start, stop) if room > 0 else (0.0, 0.0)


@helper
def _inside(
    curve: Floats, shape: Floats, skip: int, start: float, stop: float
) -> tuple[float, float]:
    """The part of a curve's interval that is within all of a shape's sides but `skip`."""
    for side in range(_SIDES):
        if side != skip:
            a, b, c = _side(shape, int(curve[_WEDGE]), side)
            start, stop = _clip(curve, a, b, c, start, stop)
    return start, stop


@helper
def outline(shape: Floats, edge: int, limit: Floats, curve: Floats) -> tuple[float, float]:
    """One edge of a shape, within its wedge and the horizon `limit`."""
    wedge = edge // _SIDES
    side = edge % _SIDES
    is_horizon = shape[_SIZE] > 0
    a, b, c = _side(shape, wedge, side)
    norm = math.hypot(a, b)
    if norm == 0:
        return 0.0, 0.0
    a = a / norm
    b = b / norm
    c = c / norm
    sign = -1.0 if is_horizon else 1.0
    curve[_X] = a * c
    curve[_Y] = b * c
    curve[_DX] = sign * b
    curve[_DY] = -sign * a
    curve[_WEDGE] = wedge
    # The wedge is where |y| < x.
    start, stop = _clip(curve, -1.0, 1.0, 0.0, -math.inf, math.inf)
    start, stop = _clip(curve, -1.0, -1.0, 0.0, start, stop)
    start, stop = _inside(curve, shape, side, start, stop)
    return (start, stop) if is_horizon else _inside(curve, limit, _NO_SIDE, start, stop)


@helper
def hidden(curve: Floats, shape: Floats) -> tuple[float, float]:
    """The interval of a curve that lies inside `shape`."""
    if shape[_SIZE] > 0:  # Outlines stop at the horizon already.
        return 0.0, 0.0
    return _inside(curve, shape, _NO_SIDE, -math.inf, math.inf)


@helper
def place(curve: Floats, along: float) -> tuple[float, float]:
    """A spot of the curve, in the plane's own axes."""
    return _turned(
        curve[_X] + along * curve[_DX], curve[_Y] + along * curve[_DY], int(curve[_WEDGE])
    )


@helper
def farthest(curve: Floats, start: float, stop: float) -> float:
    """The greatest distance from our point to this interval of a curve."""
    return float(curve[_X] + max(start * curve[_DX], stop * curve[_DX]))
