"""The greedy ball cover on the k-d tree: lazy counting, with one bound for whole nodes.

A heap holds upper bounds on how many uncovered points a ball holds. It starts with one entry per
class. A node's entry counts the points in a ball that encloses all of the node's balls, and is
split only when it reaches the top. So most balls are never counted while they are still full.
In every count of a ball, a point counts as many times as it has copies.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wnn._basics.jit import helper, kernel
from wnn._basics.types import Bools, Floats, Ints
from wnn._space.index import ReportFraction
from wnn._space.kd_nodes import (
    CODE,
    FIRST_ROW,
    HIGH,
    LEFT,
    LOW,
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

# The kernel returns after this many turns at the heap, so that progress can be reported.
_COUNTS_PER_CALL = 20_000
# A heap key is one integer: the count in its high bits, and the reversed row in this many low ones.
_ROW_BITS = 31
# If a leaf's ball holds at most this many points, one list of them serves all of the leaf's balls.
_FEW_ENOUGH_TO_LIST = 1000
# A heap entry has four children, which makes the heap shallow. Shifting by two bits divides by 4.
_CHILD_BITS = 2
_CHILDREN = 1 << _CHILD_BITS
# A node's ball is widened by this factor, so that rounding cannot leave a point outside it.
_ROUNDING_ALLOWANCE = 1 + 1e-12

# The columns of the heap.
_KEY = 0
_ENTRY = 1


class _Cover(NamedTuple):
    """Entries 0..n-1 are the points, in tree order; the nodes follow."""

    centres: Floats
    radii: Floats
    roots: Ints  # per entry, the top node of its class
    first_rows: Ints
    counted_at: Ints  # per entry, how many points were covered when it was last counted
    heap: Ints  # (key, entry)
    uncovered: Bools
    copies: Ints  # per point
    remaining: Ints  # per node
    boxes: Floats  # per node, around its uncovered points
    covered: Ints  # rows, in the order covered
    gathered: Ints  # (point, its leaf), as `_gather` last listed them
    stack: Ints  # the nodes that a search has yet to visit


@helper
def _key(count: int, first_row: int) -> int:
    """A number that is larger for a larger count and, among equal counts, for a lower row."""
    return ((count + 1) << _ROW_BITS) - 1 - first_row


@helper
def _count_in(key: int) -> int:
    """The count that `_key` packed."""
    return key >> _ROW_BITS


@helper
def _push(heap: Ints, size: int, key: int, entry: int) -> int:
    """Add an entry to a heap of `size` entries, and return the new size."""
    at = size
    while at:
        parent = (at - 1) >> _CHILD_BITS
        if heap[parent, _KEY] >= key:
            break
        heap[at, _KEY], heap[at, _ENTRY] = heap[parent, _KEY], heap[parent, _ENTRY]
        at = parent
    heap[at, _KEY], heap[at, _ENTRY] = key, entry
    return size + 1


@helper
def _pop(heap: Ints, size: int) -> int:
    """Remove the entry with the largest key, and return the new size."""
    size -= 1
    key = heap[size, _KEY]
    entry = heap[size, _ENTRY]
    at = 0
    while _CHILDREN * at + 1 < size:
        child = _CHILDREN * at + 1
        for other in range(child + 1, min(child + _CHILDREN, size)):
            if heap[other, _KEY] > heap[child, _KEY]:
                child = other
        if heap[child, _KEY] <= key:
            break
        heap[at, _KEY], heap[at, _ENTRY] = heap[child, _KEY], heap[child, _ENTRY]
        at = child
    heap[at, _KEY], heap[at, _ENTRY] = key, entry
    return size


@helper
def _count(nodes: Nodes, cover: _Cover, entry: int) -> int:
    """How many uncovered points an entry's ball holds."""
    links = nodes.links
    power = nodes.power
    centres = cover.centres
    stack = cover.stack
    radius = cover.radii[entry]
    stack[0] = cover.roots[entry]
    depth = 1
    count = 0
    while depth:
        depth -= 1
        node = stack[depth]
        if not cover.remaining[node]:
            continue
        if near_side(centres, entry, cover.boxes, node, power) >= radius:
            continue
        left = links[node, LEFT]
        if far_side(centres, entry, cover.boxes, node, power) < radius:
            count += cover.remaining[node]
        elif left:
            stack[depth] = left
            stack[depth + 1] = left + 1
            depth += 2
        else:
            for at in range(links[node, START], links[node, STOP]):
                if cover.uncovered[at] and distance(centres, entry, centres, at, power) < radius:
                    count += cover.copies[at]
    return count


@helper
def _refit(nodes: Nodes, cover: _Cover, leaf: int, removed: int) -> None:
    """Shrink the boxes from a leaf upwards to the points that are still uncovered."""
    links = nodes.links
    boxes = cover.boxes
    node = leaf
    while True:
        cover.remaining[node] -= removed
        left = links[node, LEFT]
        for axis in range(boxes.shape[2]):
            low = np.inf
            high = -np.inf
            if left:
                low = min(boxes[left, LOW, axis], boxes[left + 1, LOW, axis])
                high = max(boxes[left, HIGH, axis], boxes[left + 1, HIGH, axis])
            else:
                for at in range(links[node, START], links[node, STOP]):
                    if cover.uncovered[at]:
                        low = min(low, nodes.points[at, axis])
                        high = max(high, nodes.points[at, axis])
            boxes[node, LOW, axis] = low
            boxes[node, HIGH, axis] = high
        if node == 0:
            return
        node = links[node, PARENT]


@helper
def _gather(nodes: Nodes, cover: _Cover, entry: int) -> int:
    """List the uncovered points in an entry's ball, with their leaves, in `cover.gathered`."""
    links = nodes.links
    power = nodes.power
    centres = cover.centres
    stack = cover.stack
    radius = cover.radii[entry]
    stack[0] = cover.roots[entry]
    depth = 1
    count = 0
    while depth:
        depth -= 1
        node = stack[depth]
        if not cover.remaining[node]:
            continue
        if near_side(centres, entry, cover.boxes, node, power) >= radius:
            continue
        left = links[node, LEFT]
        if left:
            stack[depth] = left
            stack[depth + 1] = left + 1
            depth += 2
            continue
        for at in range(links[node, START], links[node, STOP]):
            if cover.uncovered[at] and distance(centres, entry, centres, at, power) < radius:
                cover.gathered[count, 0] = at
                cover.gathered[count, 1] = node
                count += 1
    return count


@helper
def _count_gathered(cover: _Cover, entry: int, gathered: int, power: float) -> int:
    """How many of the first `gathered` listed points an entry's ball holds."""
    count = 0
    centres = cover.centres
    radius = cover.radii[entry]
    for at in range(gathered):
        point = cover.gathered[at, 0]
        count += cover.copies[point] * int(distance(centres, entry, centres, point, power) < radius)
    return count


@helper
def _take(nodes: Nodes, cover: _Cover, entry: int, done: int) -> int:
    """Cover the points in an entry's ball. `done` counts the covered points, and is returned."""
    count = _gather(nodes, cover, entry)
    removed = 0
    for at in range(count):
        point = cover.gathered[at, 0]
        leaf = cover.gathered[at, 1]
        cover.uncovered[point] = False
        cover.covered[done + at] = nodes.rows[point]
        removed += cover.copies[point]
        if at + 1 == count or cover.gathered[at + 1, 1] != leaf:
            _refit(nodes, cover, leaf, removed)
            removed = 0
    return done + count


@kernel
def _start(nodes: Nodes, cover: _Cover) -> int:
    """Find each node's enclosing ball and class root, and put the roots on the heap."""
    links = nodes.links
    n = len(nodes.points)
    size = 0
    for node in range(len(links)):
        if links[node, CODE] == MIXED:
            continue
        entry = n + node
        parent = links[node, PARENT]
        if node == 0 or links[parent, CODE] == MIXED:
            cover.roots[entry] = node
            size = _push(cover.heap, size, _key(cover.remaining[0], 0), entry)
        else:
            cover.roots[entry] = cover.roots[n + parent]
        radius = 0.0
        for at in range(links[node, START], links[node, STOP]):
            cover.roots[at] = cover.roots[entry]
            offset = distance(cover.centres, entry, cover.centres, at, nodes.power)
            radius = max(radius, offset + cover.radii[at])
        cover.radii[entry] = radius * _ROUNDING_ALLOWANCE
    return size


@kernel
def _advance(nodes: Nodes, cover: _Cover, size: int, done: int, picks: Ints) -> tuple[int, int]:
    """Choose some balls. Fills `picks` with (row, points covered so far).

    The top entry is counted again if its count is stale. If the count is fresh, a point's ball is
    chosen, and a node gives way to its children or points. Returns the heap's size and how many
    balls were chosen.
    """
    links = nodes.links
    heap = cover.heap
    n = len(nodes.points)
    chosen = 0
    for _ in range(len(picks)):
        if done == n:
            break
        key, entry = heap[0, _KEY], heap[0, _ENTRY]
        size = _pop(heap, size)
        first = entry
        last = entry + 1
        gathered = 0
        if cover.counted_at[entry] == done and entry < n:
            done = _take(nodes, cover, entry, done)
            picks[chosen, 0] = nodes.rows[entry]
            picks[chosen, 1] = done
            chosen += 1
            continue
        if cover.counted_at[entry] == done:
            left = links[entry - n, LEFT]
            if left:
                first, last = n + left, n + left + 2
            else:
                first = links[entry - n, START]
                last = links[entry - n, STOP]
                if _count_in(key) <= _FEW_ENOUGH_TO_LIST:
                    gathered = _gather(nodes, cover, entry)
        for each in range(first, last):
            if gathered:
                count = _count_gathered(cover, each, gathered, nodes.power)
            else:
                count = _count(nodes, cover, each)
            cover.counted_at[each] = done
            if count:
                size = _push(heap, size, min(key, _key(count, cover.first_rows[each])), each)
    return size, chosen


def fullest_balls(
    nodes: Nodes, radii: Floats, report: ReportFraction, copies: Ints | None
) -> Iterator[tuple[int, Ints]]:
    """`Index.fullest_balls` on a tree."""
    n = len(nodes.points)
    links = nodes.links
    entries = n + len(links)
    copies = np.ones(n, np.int64) if copies is None else copies[nodes.rows]
    copies_before = np.append(0, np.cumsum(copies))
    cover = _Cover(
        centres=np.concatenate([nodes.points, nodes.boxes.mean(axis=1)]),
        radii=np.concatenate([radii[nodes.rows], np.zeros(len(links))]),
        roots=np.zeros(entries, np.int64),
        first_rows=np.concatenate([nodes.rows, links[:, FIRST_ROW]]),
        counted_at=np.full(entries, -1),
        heap=np.empty((entries, 2), np.int64),
        uncovered=np.ones(n, bool),
        copies=copies,
        remaining=copies_before[links[:, STOP]] - copies_before[links[:, START]],
        boxes=nodes.boxes.copy(),
        covered=np.empty(n, np.int64),
        gathered=np.empty((n, 2), np.int64),
        stack=np.empty(STACK_SIZE, np.int64),
    )
    size = _start(nodes, cover)
    done = 0
    picks = np.empty((_COUNTS_PER_CALL, 2), np.int64)
    while done < n:
        size, chosen = _advance(nodes, cover, size, done, picks)
        for row, stop in picks[:chosen].tolist():
            yield row, cover.covered[done:stop]
            done = stop
        report(done / n)
