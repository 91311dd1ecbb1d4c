"""The curves around one point's cell under the Euclidean metric.

Put the point at the origin and invert the plane in the unit circle. The ground that a rival at q
wins becomes a disc, with centre q/|q|² and radius (its weight over ours)/|q|: equal weights are
no special case. All that lies beyond the horizon is one more disc.

A disc is (x, y, radius). A curve is (x, y, radius, heading), run through by the angle from that
heading, from -π to π.
"""

import math

from wnn._basics.jit import helper, inlined
from wnn._basics.types import Floats

# Shortcuts are taken only by this relative margin, and not for arcs whose ends nearly meet.
_SAFETY = 1e-6

# The numbers of a disc, and of a curve.
_X = 0
_Y = 1
_RADIUS = 2
_HEADING = 3


@helper
def rival(shape: Floats, x: float, y: float, ratio: float) -> None:
    """Set `shape` to the ground of a rival at (x, y), whose weight is `ratio` times ours."""
    square = x * x + y * y
    shape[_X] = x / square
    shape[_Y] = y / square
    shape[_RADIUS] = ratio / math.sqrt(square)


@helper
def horizon(shape: Floats, x: float, y: float, radius: float) -> None:
    """Set `shape` to all that lies beyond the circle of this centre and radius."""
    room = radius * radius - x * x - y * y
    shape[_X] = -x / room
    shape[_Y] = -y / room
    shape[_RADIUS] = radius / room


@helper
def outline(disc: Floats, curve: Floats) -> tuple[float, float]:
    """Set `curve` to the disc's circle, and return its range of angles."""
    curve[_X] = disc[_X]
    curve[_Y] = disc[_Y]
    curve[_RADIUS] = disc[_RADIUS]
    curve[_HEADING] = math.atan2(disc[_Y], disc[_X])
    return -math.pi, math.pi


@helper
def hidden(curve: Floats, disc: Floats) -> tuple[float, float]:
    """The angles that lie inside `disc`. They may run past ±π."""
    dx, dy = disc[_X] - curve[_X], disc[_Y] - curve[_Y]
    apart = math.sqrt(dx * dx + dy * dy)
    own = curve[_RADIUS]
    other = disc[_RADIUS]
    if apart + own <= other:
        return -math.pi, math.pi
    if apart >= own + other or apart + other <= own:
        return 0.0, 0.0
    # The half-angle form stays accurate where the circles nearly touch.
    half = 2 * math.atan2(
        math.sqrt(max(0.0, (other + own - apart) * (other - own + apart))),
        math.sqrt(max(0.0, (apart + own + other) * (apart + own - other))),
    )
    middle = math.atan2(dy, dx) - curve[_HEADING]
    if middle < -math.pi:
        middle += math.tau
    elif middle >= math.pi:
        middle -= math.tau
    return middle - half, middle + half


@inlined
def inverted(curve: Floats, angle: float) -> tuple[float, float]:
    """The curve's spot at this angle, in the inverted plane."""
    heading = angle + curve[_HEADING]
    return curve[_X] + curve[_RADIUS] * math.cos(heading), curve[_Y] + curve[_RADIUS] * math.sin(
        heading
    )


@inlined
def _holds(disc: Floats, x: float, y: float, margin: float) -> bool:
    return bool((x - disc[_X]) ** 2 + (y - disc[_Y]) ** 2 < disc[_RADIUS] ** 2 * (1 + margin))


@inlined
def clear_of(
    curve: Floats, span: float, x0: float, y0: float, x1: float, y1: float, disc: Floats
) -> bool:
    """Whether the arc between two inverted ends surely misses `disc`. It takes no angles."""
    if _holds(disc, x0, y0, _SAFETY) or _holds(disc, x1, y1, _SAFETY):
        return False
    dx, dy = disc[_X] - curve[_X], disc[_Y] - curve[_Y]
    apart = math.sqrt(dx * dx + dy * dy)
    if abs(apart - curve[_RADIUS]) > disc[_RADIUS] * (1 + _SAFETY):
        return True
    # The circle's nearest spot to the disc is off the arc if it lies to the left of the chord.
    x = apart * (curve[_X] - x0) + curve[_RADIUS] * dx
    y = apart * (curve[_Y] - y0) + curve[_RADIUS] * dy
    return bool(_SAFETY < span < math.tau - _SAFETY and (x1 - x0) * y > (y1 - y0) * x)


@inlined
def starts_within(disc: Floats, discs: Floats, count: int) -> bool:
    """Whether one spot of the outline of `disc` surely lies in one of the first `count` discs."""
    scale = 1 - disc[_RADIUS] / math.sqrt(disc[_X] ** 2 + disc[_Y] ** 2)
    at = 0
    while at < count and not _holds(discs[at], disc[_X] * scale, disc[_Y] * scale, -_SAFETY):
        at += 1
    return at < count


@helper
def place(curve: Floats, angle: float) -> tuple[float, float]:
    """The curve's spot at this angle, in the real plane."""
    x, y = inverted(curve, angle)
    square = x * x + y * y
    return x / square, y / square


@helper
def turn(curve: Floats, angle: float) -> float:
    """How far the real arc turns, anticlockwise, between angle 0 and `angle`."""
    offset = math.hypot(curve[_X], curve[_Y])
    radius = curve[_RADIUS]
    return 2 * math.atan2(
        (radius - offset) * math.sin(angle / 2), (radius + offset) * math.cos(angle / 2)
    )
