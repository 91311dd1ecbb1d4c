"""The navigating net's way down, compiled for Minkowski metrics."""

import numpy as np

from wnn._jit import kernel
from wnn._space.kd_nodes import distance
from wnn._types import Floats, Ints

# Columns of `links`: a node's point, the heaviest point under it, and its children's span.
CENTRE, HEAVIEST, FIRST_CHILD, END_OF_CHILDREN = range(4)


@kernel
def descend(
    points: Floats,
    weights: Floats,
    links: Ints,
    extents: Floats,
    power: float,
    eps: float,
    queries: Floats,
    found: Ints,
) -> None:
    """Nodes stand level by level, with siblings together. Node 0 is above the first level."""
    nodes, parents = np.empty(len(points), np.int64), np.empty(len(points), np.int64)
    floors = np.empty(len(points))
    for query in range(len(queries)):
        parents[0], parent_count, best, least = 0, 1, -1, np.inf
        while parent_count:
            count, heavy_best, heavy_least = 0, -1, np.inf
            for parent in parents[:parent_count]:
                for node in range(links[parent, FIRST_CHILD], links[parent, END_OF_CHILDREN]):
                    centre, heaviest = links[node, CENTRE], links[node, HEAVIEST]
                    gap = distance(queries, query, points, centre, power)
                    if gap / weights[centre] < least or best < 0:
                        best, least = centre, gap / weights[centre]
                    if heaviest != centre:
                        score = (
                            distance(queries, query, points, heaviest, power) / weights[heaviest]
                        )
                        if score < heavy_least:
                            heavy_best, heavy_least = heaviest, score
                    nodes[count], floors[count] = node, (gap - extents[node]) / weights[heaviest]
                    count += extents[node] > 0
            if heavy_least < least:
                best, least = heavy_best, heavy_least
            parent_count = 0
            for at in range(count if least > 0 else 0):
                parents[parent_count] = nodes[at]
                parent_count += floors[at] * (1 + eps) < least
        found[query] = best
