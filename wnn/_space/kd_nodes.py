"""A k-d tree in flat arrays, which compiled code can read.

The top levels part the classes, so each class has its own subtree. Below them, a node is halved at
the median of its widest axis. The points are reordered so that each node's lie side by side.
"""

import math
from typing import NamedTuple

import numpy as np

from wnn._basics.jit import helper, inlined, kernel
from wnn._basics.types import Floats, Ints

# The most points in a leaf. So few are quicker to measure than to split further.
LEAF_SIZE = 16
# Room for the nodes that a search has yet to visit. It needs about one for each level of the tree.
STACK_SIZE = 256
# The class code of a node that holds several classes.
MIXED = -1

# The columns of `Nodes.links`, which has a row for each node.
START = 0  # where the node's points begin, in tree order
STOP = 1  # where they end
LEFT = 2  # the left child, or 0 in a leaf; the right child is the node after it
PARENT = 3
CODE = 4  # the class of the node's points, or MIXED
FIRST_ROW = 5  # the lowest row under the node, which settles ties
_LINK_COLUMNS = 6

# The two corners of a node's box.
LOW = 0
HIGH = 1


class Nodes(NamedTuple):
    points: Floats  # in tree order
    rows: Ints  # the given row of each point
    links: Ints
    boxes: Floats  # (node, LOW or HIGH, axis)
    power: float  # the p of the Minkowski metric


@inlined
def _add_axis(total: float, difference: float, power: float) -> float:
    """Add one axis to a running distance. Under power 2 the total is the distance squared."""
    if power == 2.0:
        return total + difference * difference
    if power == 1.0:
        return total + difference
    if power == np.inf:
        return max(total, difference)
    return _any_power_norm(total, difference, power)


@helper
def _any_power_norm(first: float, second: float, power: float) -> float:
    """The norm of two lengths, scaled by the larger so that high powers do not overflow."""
    large, small = max(first, second), min(first, second)
    return large * math.pow(1.0 + math.pow(small / large, power), 1.0 / power) if large else 0.0


@inlined
def distance(points: Floats, at: int, others: Floats, other: int, power: float) -> float:
    if power == 2.0 and points.shape[1] == 2:  # The loop's own cost would dominate.
        across = points[at, 0] - others[other, 0]
        up = points[at, 1] - others[other, 1]
        return math.sqrt(across * across + up * up)
    total = 0.0
    for axis in range(points.shape[1]):
        total = _add_axis(total, abs(points[at, axis] - others[other, axis]), power)
    return math.sqrt(total) if power == 2.0 else total


@inlined
def _outside(value: float, boxes: Floats, node: int, axis: int) -> float:
    """How far a coordinate lies outside a node's box, along one axis."""
    return max(max(boxes[node, LOW, axis] - value, value - boxes[node, HIGH, axis]), 0.0)


@inlined
def near_side(points: Floats, at: int, boxes: Floats, node: int, power: float) -> float:
    """The distance from a point to the nearest spot of a node's box."""
    if power == 2.0 and points.shape[1] == 2:  # The loop's own cost would dominate.
        across = _outside(points[at, 0], boxes, node, 0)
        up = _outside(points[at, 1], boxes, node, 1)
        return math.sqrt(across * across + up * up)
    total = 0.0
    for axis in range(points.shape[1]):
        total = _add_axis(total, _outside(points[at, axis], boxes, node, axis), power)
    return math.sqrt(total) if power == 2.0 else total


@inlined
def far_side(points: Floats, at: int, boxes: Floats, node: int, power: float) -> float:
    """The distance from a point to the farthest corner of a node's box."""
    total = 0.0
    for axis in range(points.shape[1]):
        value = points[at, axis]
        difference = max(value - boxes[node, LOW, axis], boxes[node, HIGH, axis] - value)
        total = _add_axis(total, difference, power)
    return math.sqrt(total) if power == 2.0 else total


@helper
def _select(points: Floats, rows: Ints, low: int, high: int, middle: int, axis: int) -> None:
    """Reorder low..high so that `middle` holds the median along `axis`."""
    while low < high:
        pivot = points[middle, axis]
        left = low
        right = high
        while left <= right:
            while points[left, axis] < pivot:
                left += 1
            while points[right, axis] > pivot:
                right -= 1
            if left <= right:
                rows[left], rows[right] = rows[right], rows[left]
                for each in range(points.shape[1]):
                    points[left, each], points[right, each] = (
                        points[right, each],
                        points[left, each],
                    )
                left += 1
                right -= 1
        if right < middle:
            low = left
        if middle < left:
            high = right


@helper
def _fit_box(points: Floats, start: int, stop: int, boxes: Floats, node: int) -> int:
    """Set a node's box, and return its widest axis."""
    widest = 0
    width = -1.0
    for axis in range(points.shape[1]):
        low = high = points[start, axis]
        for at in range(start, stop):
            low = min(low, points[at, axis])
            high = max(high, points[at, axis])
        boxes[node, LOW, axis] = low
        boxes[node, HIGH, axis] = high
        if high - low > width:
            widest = axis
            width = high - low
    return widest


@kernel
def _split(
    points: Floats, rows: Ints, codes: Ints, class_starts: Ints, links: Ints, boxes: Floats
) -> int:
    """Fill `links` and `boxes` level by level, and return the number of nodes."""
    links[0, STOP] = len(points)
    node, count = 0, 1
    while node < count:
        start, stop = links[node, START], links[node, STOP]
        axis = _fit_box(points, start, stop, boxes, node)
        pure = codes[start] == codes[stop - 1]
        links[node, CODE] = codes[start] if pure else MIXED
        if not pure or stop - start > LEAF_SIZE:
            if pure:
                middle = (start + stop) // 2
                _select(points, rows, start, stop - 1, middle, axis)
            else:
                middle = class_starts[(codes[start] + codes[stop - 1] + 1) // 2]
            links[node, LEFT] = count
            links[count, START], links[count, STOP] = start, middle
            links[count + 1, START] = middle
            links[count + 1, STOP] = stop
            links[count, PARENT] = links[count + 1, PARENT] = node
            count += 2
        node += 1
    for node in range(count - 1, -1, -1):
        left = links[node, LEFT]
        first = len(rows)
        if left:
            first = min(links[left, FIRST_ROW], links[left + 1, FIRST_ROW])
        else:
            for at in range(links[node, START], links[node, STOP]):
                first = min(first, rows[at])
        links[node, FIRST_ROW] = first
    return count


def build(points: Floats, codes: Ints, power: float) -> Nodes:
    rows = np.argsort(codes, kind="stable")
    ordered, codes = points[rows], codes[rows]
    class_starts = np.searchsorted(codes, np.arange(codes[-1] + 1))
    # A halved leaf is at least half full, and a tree has fewer inner nodes than leaves.
    most = 4 * len(points) // LEAF_SIZE + 2 * len(class_starts) + 1
    links = np.zeros((most, _LINK_COLUMNS), np.int64)
    boxes = np.empty((most, 2, points.shape[1]))
    count = _split(ordered, rows, codes, class_starts, links, boxes)
    return Nodes(ordered, rows, links[:count], boxes[:count], power)


@kernel
def node_maxima(links: Ints, values: Floats, maxima: Floats) -> None:
    """Fill `maxima` with each node's largest value; `values` are in tree order."""
    for node in range(len(links) - 1, -1, -1):
        left = links[node, LEFT]
        largest = 0.0
        if left:
            largest = max(maxima[left], maxima[left + 1])
        else:
            for at in range(links[node, START], links[node, STOP]):
                largest = max(largest, values[at])
        maxima[node] = largest
