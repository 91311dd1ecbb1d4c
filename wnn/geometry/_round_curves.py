"""The curves around one point's cell under the Euclidean metric.

Put the point at the origin and invert the plane in the unit circle. The ground that a rival at q
wins becomes a disc, with centre q/|q|² and radius (its weight over ours)/|q|: equal weights are
no special case. All that lies beyond the horizon is one more disc.

A disc is (x, y, radius). A curve is (x, y, radius, heading), run through by the angle from that
heading, from -π to π.
"""

import math

from wnn._jit import helper
from wnn._types import Floats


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
    middle = (math.atan2(dy, dx) - curve[3] + math.pi) % math.tau - math.pi
    return middle - half, middle + half


@helper
def place(curve: Floats, angle: float) -> tuple[float, float]:
    x = curve[0] + curve[2] * math.cos(angle + curve[3])
    y = curve[1] + curve[2] * math.sin(angle + curve[3])
    square = x * x + y * y
    return x / square, y / square


@helper
def farthest(curve: Floats, start: float, stop: float) -> float:
    x, y = place(curve, start if -start > stop else stop)
    return math.hypot(x, y)


@helper
def turn(curve: Floats, angle: float) -> float:
    """How far the real arc turns, anticlockwise, between angle 0 and `angle`."""
    offset, radius = math.hypot(curve[0], curve[1]), curve[2]
    return 2 * math.atan2(
        (radius - offset) * math.sin(angle / 2), (radius + offset) * math.cos(angle / 2)
    )
