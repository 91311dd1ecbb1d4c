"""Adds many kept points to a Voronoi diagram at once, sifting them down the k-d tree.

The new kept points are called sites. At each node, a site is dropped if it is farther than the
owners that the node's points already have, or if another site is closer all over the node's box.
Only the few sites that are left at the bottom are measured against the points.
"""

import numpy as np

from wnn._basics.jit import inlined, kernel
from wnn._basics.ties import SHRINK
from wnn._basics.types import Floats, Ints
from wnn._space.index import TO_ENEMY, TO_FRIEND, UNSURE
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
_MOST_POINTS_UNSIFTED = 4 * LEAF_SIZE
# A bound on the tree's levels, each of which may list every site.
_MOST_LEVELS = 64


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
        corner = boxes[node, int(own > other), axis]  # HIGH if the site is higher, else LOW.
        lead += (corner - own) ** 2 - (corner - other) ** 2
    # The lead must exceed what a tie between the two distances could amount to in their squares.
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
    to_owners: Floats,
) -> None:
    """Update the points under node `top`. A site goes down to a node only if it may win there.

    `longest` bounds the distance from a node's points to their owners.
    """
    points = nodes.points
    links = nodes.links
    boxes = nodes.boxes
    power = nodes.power
    # Each level's surviving sites follow its parent's in one list.
    alive = np.empty(_MOST_LEVELS * len(sites), np.int64)
    alive[: len(sites)] = np.arange(len(sites))
    # The stack holds a node, and where its parent's sites begin and end in `alive`.
    stack = np.empty((STACK_SIZE, 3), np.int64)
    depth = 1
    stack[0, 0] = top
    stack[0, 1] = 0
    stack[0, 2] = len(sites)
    while depth:
        depth -= 1
        node = stack[depth, 0]
        first = stack[depth, 1]
        last = stack[depth, 2]
        leader = 0
        farthest = np.inf
        end = last
        # List the sites that reach the node. The leader is the one whose far corner is nearest.
        for at in range(first, last):
            if near_side(sites, alive[at], boxes, node, power) * SHRINK <= longest[node]:
                alive[end] = alive[at]
                end = end + 1
                length = far_side(sites, alive[at], boxes, node, power)
                if length < farthest:
                    leader = alive[at]
                    farthest = length
        reaching, end = end, last
        # Drop those that the leader beats. Not advancing `end` drops a site without a branch.
        for at in range(last, reaching):
            alive[end] = alive[at]
            end += int(not _beaten(sites, alive[at], leader, farthest, boxes, node, power))
        left = links[node, LEFT]
        size = links[node, STOP] - links[node, START]
        small = size <= _MOST_POINTS_UNSIFTED and links[node, CODE] != MIXED
        if end > last and not small:
            for child in (left, left + 1):
                stack[depth, 0] = child
                stack[depth, 1] = last
                stack[depth, 2] = end
                depth += 1
        elif end > last:
            bound = 0.0
            for x in range(links[node, START], links[node, STOP]):
                best = min(nearest[x, TO_FRIEND], nearest[x, TO_ENEMY])
                for at in range(last, end):
                    site = alive[at]
                    length = distance(points, x, sites, site, power)
                    if length * SHRINK <= best:
                        side = TO_ENEMY if site_codes[site] != links[node, CODE] else TO_FRIEND
                        if length < best * SHRINK:
                            owners[x], to_owners[x] = site_rows[site], length
                        elif length < to_owners[x] * SHRINK:
                            owners[x], to_owners[x] = UNSURE, length
                        elif site_rows[site] < owners[x]:
                            owners[x], to_owners[x] = site_rows[site], length
                        nearest[x, side] = min(nearest[x, side], length)
                        best = min(best, length)
                bound = max(bound, best)
            # Pass the tighter bound up the tree for as long as it lowers one.
            while bound < longest[node]:
                longest[node] = bound
                if node != top:
                    node = links[node, PARENT]
                    bound = max(longest[links[node, LEFT]], longest[links[node, LEFT] + 1])
