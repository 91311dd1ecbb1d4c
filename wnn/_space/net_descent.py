"""The navigating net's way down, compiled for Minkowski metrics.

It takes the same steps as `NavigatingNet.trace`. To drop a node without a branch, a loop writes
every node to the end of its list, and lengthens the list only for those that stay.
"""

import numpy as np

from wnn._basics.jit import kernel
from wnn._basics.ties import SHRINK
from wnn._basics.types import Floats, Ints
from wnn._space.kd_nodes import distance

# The columns of `links`, which has a row for each node.
CENTRE = 0  # the row of the node's own point
HEAVIEST = 1  # the row of the heaviest point under it
FIRST_CHILD = 2
END_OF_CHILDREN = 3

# The columns of `sizes`.
SUBTREE_RADIUS = 0  # how far the points under the node may lie from its centre
MOST_WEIGHT = 1  # the weight of the heaviest of them

# Bounds are widened by this factor, so that rounding drops no node that ties.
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
    nodes = np.empty(len(points), np.int64)
    parents = np.empty(len(points), np.int64)
    distances = np.empty(len(points))
    for query in range(len(queries)):
        parents[0] = 0
        parent_count = 1
        best = links[1, CENTRE]
        least = np.inf
        while parent_count:
            count = 0
            bar = least * _MARGIN
            for at in range(parent_count):
                parent = parents[at]
                for node in range(links[parent, FIRST_CHILD], links[parent, END_OF_CHILDREN]):
                    length = distance(queries, query, centres, node, power)
                    nodes[count], distances[count] = node, length
                    # Most nodes hold nothing that beats the best score of the level above.
                    reach = bar * sizes[node, MOST_WEIGHT] + sizes[node, SUBTREE_RADIUS] * _MARGIN
                    count += int(length <= reach)
            for at in range(count):
                centre = links[nodes[at], CENTRE]
                if distances[at] / weights[centre] < least:
                    best = centre
                    least = distances[at] / weights[centre]
            for at in range(count):
                heaviest = links[nodes[at], HEAVIEST]
                if heaviest != links[nodes[at], CENTRE]:
                    score = distance(queries, query, points, heaviest, power) / weights[heaviest]
                    if score < least:
                        best, least = heaviest, score
            parent_count = 0
            for at in range(count if least > 0 else 0):  # Nothing beats a score of 0.
                node = nodes[at]
                parents[parent_count] = node
                floor = (distances[at] - sizes[node, SUBTREE_RADIUS]) / sizes[node, MOST_WEIGHT]
                may_improve = floor * (1 + eps) < least
                has_children = sizes[node, SUBTREE_RADIUS] > 0
                parent_count += int(may_improve & has_children)
        found[query] = best
