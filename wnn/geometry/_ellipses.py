"""Under a learned metric, circles are found in the mapped plane and brought back as ellipses."""

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn.geometry._arcs import arc_points

# A map that flattens the plane has no inverse, so it is left this share of its stretch across.
_LEAST_STRETCH = 1e-5
# A straight piece strays from its ellipse by at most this share of the view; farther out than the
# view, by this share of its distance.
_SAG = 1e-5
# No arc is halved more often than this, which is as much as double precision can tell.
_MOST_HALVINGS = 50


def invertible(matrix: Floats, spans: Floats) -> Floats:
    """A 2 × 2 map that keeps orientation, and measures a view of these `spans` as `matrix` does."""
    directions, stretches, _ = np.linalg.svd(matrix * spans[:, None])
    stretches = np.append(stretches, 0.0)[:2]
    plane = directions * np.maximum(stretches, _LEAST_STRETCH * stretches[0] or 1.0)
    if np.linalg.det(directions) < 0:
        plane[:, 1] *= -1
    return np.asarray(plane / spans[:, None])


def straightened(arcs: Floats, to_view: Floats) -> tuple[Floats, Ints]:
    """Straight pieces along the arcs, in order, and the arc that each belongs to.

    Each has the shape (2, 2) of its two ends, after the map `to_view`. That must leave the view
    about the origin, with sides of length 1.
    """
    owners = np.arange(len(arcs))
    for _ in range(_MOST_HALVINGS):
        middles = arc_points(arcs, 3)[:, 1]
        start, middle, end = arcs[:, :2] @ to_view, middles @ to_view, arcs[:, 2:4] @ to_view
        sags = np.hypot(*(middle - (start + end) / 2).T)
        distances = np.hypot(*middle.T) - np.hypot(*(end - start).T) - 2 * sags
        is_bent = (sags > _SAG * np.maximum(1, distances)) & (arcs[:, 4] != 0)
        if not is_bent.any():
            break
        counts = 1 + is_bent
        seconds = np.cumsum(counts)[is_bent] - 1
        owners = np.repeat(owners, counts)
        bulges = np.where(is_bent, np.tan(np.arctan(arcs[:, 4]) / 2), arcs[:, 4])
        arcs = np.repeat(np.column_stack([arcs[:, :4], bulges]), counts, axis=0)
        arcs[seconds - 1, 2:4] = arcs[seconds, :2] = middles[is_bent]
    return arcs[:, :4].reshape(-1, 2, 2) @ to_view, owners
