"""Arcs as (x0, y0, x1, y1, bulge).

The bulge is the tangent of a quarter of the angle turned, positive anticlockwise. A segment has
bulge 0, so nearly equal weights need no huge centre or radius.
"""

from typing import Any

import numpy as np

from wnn._basics.checks import as_points, as_weights
from wnn._basics.ties import closer
from wnn._basics.types import Floats


def arc_points(arcs: Floats, count: int = 17) -> Floats:
    """`count` evenly spaced points along each arc: an array of shape (arcs, count, 2)."""
    start = arcs[:, 0] + 1j * arcs[:, 1]
    end = arcs[:, 2] + 1j * arcs[:, 3]
    half_turn = 2 * np.arctan(arcs[:, 4, None])
    along = np.linspace(0, 1, count)
    # The chord to each point, as a share of the whole chord. With sinc, a segment is no exception.
    length = along * np.sinc(along * half_turn / np.pi) / np.sinc(half_turn / np.pi)
    points = start[:, None] + (end - start)[:, None] * length * np.exp(1j * (along - 1) * half_turn)
    return np.stack([points.real, points.imag], axis=-1)


def apollonius_circle(points: Any, weights: Any) -> tuple[Floats, float] | None:
    """The centre and radius of the boundary between two weighted points; None if it is a line.

    >>> apollonius_circle([[0, 0], [3, 0]], [2, 1])
    (array([4., 0.]), 2.0)
    """
    pair = as_points(points, "points")
    if len(pair) != 2:
        raise ValueError(f"A boundary lies between two points, not {len(pair)}.")
    first, second = as_weights(weights, 2)
    if not closer(min(first, second), max(first, second)):
        return None
    ratio, offset = second / first, pair[1] - pair[0]
    centre = pair[0] + offset / (1 - ratio**2)
    return centre, float(ratio * np.linalg.norm(offset) / abs(1 - ratio**2))
