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


@helper
def rival(shape: Floats, x: float, y: float, ratio: float) -> None:
    square = x * x + y * y
    shape[0], shape[1], shape[2] = x / square, y / square, ratio / math.sqrt(square)


@helper
def horizon(shape: Floats, x: float, y: float, radius: float) -> None:
    room = radius * radius - x * x - y * y
    shape[0], shape[1], shape[2] = -x / room, -y / room, radius / room


@helper
def outline(disc: Floats, curve: Floats) -> tuple[float, float]:
    curve[0], curve[1], curve[2] = disc[0], disc[1], disc[2]
    curve[3] = math.atan2(disc[1], disc[0])
    return -math.pi, math.pi


@helper
def hidden(curve: Floats, disc: Floats) -> tuple[float, float]:
    """The angles that lie inside `disc`. They may run past ±π."""
    dx, dy = disc[0] - curve[0], disc[1] - curve[1]
    gap, own, other = math.sqrt(dx * dx + dy * dy), curve[2], disc[2]
    if gap + own <= other:
        return -math.pi, math.pi
    if gap >= own + other or gap + other <= own:
        return 0.0, 0.0
    # The half-angle form stays accurate where the circles nearly touch.
    half = 2 * math.atan2(
        math.sqrt(max(0.0, (other + own - gap) * (other - own + gap))),
        math.sqrt(max(0.0, (gap + own + other) * (gap + own - other))),
    )
    middle = math.atan2(dy, dx) - curve[3]
    middle += math.tau if middle < -math.pi else -math.tau if middle >= math.pi else 0.0
    return middle - half, middle + half


@inlined
def inverted(curve: Floats, angle: float) -> tuple[float, float]:
    heading = angle + curve[3]
    return curve[0] + curve[2] * math.cos(heading), curve[1] + curve[2] * math.sin(heading)


@inlined
def _holds(disc: Floats, x: float, y: float, margin: float) -> bool:
    return bool((x - disc[0]) ** 2 + (y - disc[1]) ** 2 < disc[2] ** 2 * (1 + margin))


@inlined
def clear_of(
    curve: Floats, span: float, x0: float, y0: float, x1: float, y1: float, disc: Floats
) -> bool:
    """Whether the arc between two inverted ends surely misses `disc`. It takes no angles."""
    if _holds(disc, x0, y0, _SAFETY) or _holds(disc, x1, y1, _SAFETY):
        return False
    dx, dy = disc[0] - curve[0], disc[1] - curve[1]
    gap = math.sqrt(dx * dx + dy * dy)
    if abs(gap - curve[2]) > disc[2] * (1 + _SAFETY):
        return True
    # The circle's nearest spot to the disc is off the arc if it lies to the left of the chord.
    x, y = gap * (curve[0] - x0) + curve[2] * dx, gap * (curve[1] - y0) + curve[2] * dy
    return bool(_SAFETY < span < math.tau - _SAFETY and (x1 - x0) * y > (y1 - y0) * x)


@inlined
def starts_within(disc: Floats, discs: Floats, count: int) -> bool:
    """Whether one spot of the outline of `disc` surely lies in one of the first `count` discs."""
    scale = 1 - disc[2] / math.sqrt(disc[0] ** 2 + disc[1] ** 2)
    at = 0
    while at < count and not _holds(discs[at], disc[0] * scale, disc[1] * scale, -_SAFETY):
        at += 1
    return at < count


@helper
def place(curve: Floats, angle: float) -> tuple[float, float]:
    x, y = inverted(curve, angle)
    square = x * x + y * y
    return x / square, y / square


@helper
def turn(curve: Floats, angle: float) -> float:
    """How far the real arc turns, anticlockwise, between angle 0 and `angle`."""
    offset, radius = math.hypot(curve[0], curve[1]), curve[2]
    return 2 * math.atan2(
        (radius - offset) * math.sin(angle / 2), (radius + offset) * math.cos(angle / 2)
    )
