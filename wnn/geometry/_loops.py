"""Join loose arcs end to start."""

import numpy as np

from wnn._basics.jit import kernel
from wnn._basics.types import Floats, Ints


@kernel
def join(arcs: Floats) -> tuple[Ints, Ints]:
    """An order of the arcs, which are sorted by x0, and where in it each loop ends.

    Each end takes the nearest free start. That needs no tolerance: a sliver lost to rounding
    leaves a break as small as itself, and any pairing at a crowded corner fills the same ground.
    """
    count = len(arcs)
    order = np.empty(count, np.int64)
    ends = np.empty(count, np.int64)
    taken = np.zeros(count, np.bool_)
    beside = np.searchsorted(arcs[:, 0], arcs[:, 2])
    placed = loops = 0
    for first in range(count):
        if taken[first]:
            continue
        current = first
        while current >= 0:
            order[placed] = current
            taken[current] = True
            placed += 1
            x, y = arcs[current, 2], arcs[current, 3]
            # Closing the loop is the choice to beat. Starts are tried outwards from this x.
            best = (arcs[first, 0] - x) ** 2 + (arcs[first, 1] - y) ** 2
            following = -1
            for step in (-1, 1):
                at = beside[current] + min(step, 0)
                while 0 <= at < count and (arcs[at, 0] - x) ** 2 < best:
                    square = (arcs[at, 0] - x) ** 2 + (arcs[at, 1] - y) ** 2
                    if square < best and not taken[at]:
                        best, following = square, at
                    at += step
            current = following
        ends[loops] = placed
        loops += 1
    return order, ends[:loops]
