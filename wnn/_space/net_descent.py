"""The navigating net's way down, compiled for Minkowski metrics."""

import numpy as np

from wnn._basics.jit import kernel
from wnn._basics.ties import SHRINK
from wnn._basics.types import Floats, Ints
from wnn._space.kd_nodes import distance

# Columns of `links`: a node's point, the heaviest point under it, and its children's span.
CENTRE, HEAVIEST, FIRST_CHILD, END_OF_CHILDREN = range(4)
# Columns of `sizes`: how far its points lie from its centre, and the weight of the heaviest.
EXTENT, MOST_WEIGHT = range(2)
_MARGIN = 1 / SHRINK


@kernel
def descend(
    points: Floats,
    weights: Floats,
    links: Ints,
    centres: Floats,
    sizes: Floats,
    power: float,
    eps: float,
    queries: Floats,
    found: Ints,
) -> None:
    """Nodes stand level by level, with siblings together. Node 0 is above the first level."""
    nodes, parents = np.empty(len(points), np.int64), np.empty(len(points), np.int64)
    gaps = np.empty(len(points))
    for query in range(len(queries)):
        parents[0], parent_count, best, least = 0, 1, links[1, CENTRE], np.inf
        while parent_count:
            count, bar = 0, least * _MARGIN
            for at in range(parent_count):
                parent = parents[at]
                for node in range(links[parent, FIRST_CHILD], links[parent, END_OF_CHILDREN]):
                    gap = distance(queries, query, centres, node, power)
                    nodes[count], gaps[count] = node, gap
                    # Most hold nothing that beats the level above, and are dropped with no branch.
                    count += gap <= bar * sizes[node, MOST_WEIGHT] + sizes[node, EXTENT] * _MARGIN
            for at in range(count):
                centre = links[nodes[at], CENTRE]
                if gaps[at] / weights[centre] < least:
                    best, least = centre, gaps[at] / weights[centre]
            for at in range(count):
                heaviest = links[nodes[at], HEAVIEST]
                if heaviest != links[nodes[at], CENTRE]:
                    score = distance(queries, query, points, heaviest, power) / weights[heaviest]
                    if score < least:
                        best, least = heaviest, score
            parent_count = 0
            for at in range(count if least > 0 else 0):
                node = parents[parent_count] = nodes[at]
                floor = (gaps[at] - sizes[node, EXTENT]) / sizes[node, MOST_WEIGHT]
                parent_count += (floor * (1 + eps) < least) & (sizes[node, EXTENT] > 0)
        found[query] = best
