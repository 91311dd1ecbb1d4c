"""Adds many kept points to a Voronoi diagram at once, sifting them down the k-d tree."""

import numpy as np

from wnn._jit import kernel
from wnn._space.kd_nodes import (
    CODE,
    LEFT,
    PARENT,
    STACK_SIZE,
    START,
    STOP,
    Nodes,
    distance,
    far_side,
    near_side,
)
from wnn._ties import SHRINK
from wnn._types import Floats, Ints


@kernel
def claim(
    nodes: Nodes,
    top: int,
    sites: Floats,
    site_rows: Ints,
    site_codes: Ints,
    longest: Floats,
    nearest: Floats,
    owners: Ints,
) -> None:
    """Update the points under node `top`. A site goes down to a node only if it may win there.

    `longest` bounds the distance from a node's points to their owners.
    """
    points, links, boxes, power = nodes.points, nodes.links, nodes.boxes, nodes.power
    # Each level's surviving sites follow its parent's in one list.
    alive, floors = np.empty(64 * len(sites), np.int64), np.empty(len(sites))
    alive[: len(sites)] = np.arange(len(sites))
    stack, depth = np.empty((STACK_SIZE, 3), np.int64), 1
    stack[0, 0], stack[0, 1], stack[0, 2] = top, 0, len(sites)
    while depth:
        depth -= 1
        node, first, last = stack[depth, 0], stack[depth, 1], stack[depth, 2]
        closest = first
        for at in range(first, last):
            floors[at - first] = near_side(sites, alive[at], boxes, node, power) * SHRINK
            if floors[at - first] < floors[closest - first]:
                closest = at
        bound, end = min(longest[node], far_side(sites, alive[closest], boxes, node, power)), last
        for at in range(first, last):
            if floors[at - first] <= bound:
                alive[end] = alive[at]
                end += 1
        left = links[node, LEFT]
        if end > last and left:
            for child in (left, left + 1):
                stack[depth, 0], stack[depth, 1], stack[depth, 2] = child, last, end
                depth += 1
        elif end > last:
            bound = 0.0
            for x in range(links[node, START], links[node, STOP]):
                best = min(nearest[x, 0], nearest[x, 1])
                for at in range(last, end):
                    site = alive[at]
                    gap = distance(points, x, sites, site, power)
                    if gap * SHRINK <= best:
                        side = int(site_codes[site] != links[node, CODE])
                        if gap < best * SHRINK or site_rows[site] < owners[x]:
                            owners[x] = site_rows[site]
                        nearest[x, side], best = min(nearest[x, side], gap), min(best, gap)
                bound = max(bound, best)
            while bound < longest[node]:
                longest[node] = bound
                if node != top:
                    node = links[node, PARENT]
                    bound = max(longest[links[node, LEFT]], longest[links[node, LEFT] + 1])
