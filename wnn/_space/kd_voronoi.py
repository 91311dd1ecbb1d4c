"""Adds many kept points to a Voronoi diagram at once, sifting them down the k-d tree."""

import numpy as np

from wnn._basics.jit import inlined, kernel
from wnn._basics.ties import SHRINK
from wnn._basics.types import Floats, Ints
from wnn._space.kd_nodes import (
    CODE,
    LEAF_SIZE,
    LEFT,
    MIXED,
    PARENT,
    STACK_SIZE,
    START,
    STOP,
    Nodes,
    distance,
    far_side,
    near_side,
)

# So few sites reach a node of this many points that sifting further costs more than it saves.
_FEW = 4 * LEAF_SIZE


@inlined
def _beaten(
    sites: Floats, site: int, leader: int, farthest: float, boxes: Floats, node: int, power: float
) -> bool:
    """Whether the leader, at most `farthest` away, is strictly closer all over the node's box."""
    if power != 2.0:
        return near_side(sites, site, boxes, node, power) * SHRINK > farthest
    # The difference of squares is linear, so it is least at the corner on the site's side.
    lead = 0.0
    for axis in range(sites.shape[1]):
        own, other = sites[site, axis], sites[leader, axis]
        corner = boxes[node, int(own > other), axis]
        lead += (corner - own) ** 2 - (corner - other) ** 2
    return lead > 4 * (1 - SHRINK) * farthest**2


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
    alive = np.empty(64 * len(sites), np.int64)
    alive[: len(sites)] = np.arange(len(sites))
    stack, depth = np.empty((STACK_SIZE, 3), np.int64), 1
    stack[0, 0], stack[0, 1], stack[0, 2] = top, 0, len(sites)
    while depth:
        depth -= 1
        node, first, last = stack[depth, 0], stack[depth, 1], stack[depth, 2]
        leader, farthest, end = 0, np.inf, last
        for at in range(first, last):
            if near_side(sites, alive[at], boxes, node, power) * SHRINK <= longest[node]:
                alive[end], end = alive[at], end + 1
                gap = far_side(sites, alive[at], boxes, node, power)
                if gap < farthest:
                    leader, farthest = alive[at], gap
        reaching, end = end, last
        for at in range(last, reaching):
            alive[end] = alive[at]
            end += not _beaten(sites, alive[at], leader, farthest, boxes, node, power)
        left = links[node, LEFT]
        small = links[node, STOP] - links[node, START] <= _FEW and links[node, CODE] != MIXED
        if end > last and not small:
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
