"""The greedy ball cover on the k-d tree: lazy counting, with one bound for whole nodes.

A heap holds upper bounds on how many uncovered points a ball holds. It starts with one entry per
class. A node's entry counts the points in a ball that encloses all of the node's balls, and is
split only when it reaches the top. So most balls are never counted while they are still full.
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

_COUNTS_PER_CALL = 20_000
_ROW_BITS = 31
_FEW_ENOUGH_TO_LIST = 1000


class _Cover(NamedTuple):
    """Entries 0..n-1 are the points, in tree order; the nodes follow."""

    centres: Floats
    radii: Floats
    roots: Ints  # per entry, the top node of its class
    first_rows: Ints
    counted_at: Ints  # per entry, how many points were covered when it was last counted
    heap: Ints  # (key, entry)
    uncovered: Bools
    remaining: Ints  # per node
    boxes: Floats  # per node, around its uncovered points
    covered: Ints  # rows, in the order covered
    gathered: Ints
    stack: Ints


@helper
def _key(count: int, first_row: int) -> int:
    """Orders by count, then towards the lowest row."""
    return ((count + 1) << _ROW_BITS) - 1 - first_row


@helper
def _push(heap: Ints, size: int, key: int, entry: int) -> int:
    at = size
    while at and heap[(at - 1) >> 2, 0] < key:
        parent = (at - 1) >> 2
        heap[at, 0], heap[at, 1] = heap[parent, 0], heap[parent, 1]
        at = parent
    heap[at, 0], heap[at, 1] = key, entry
    return size + 1


@helper
def _pop(heap: Ints, size: int) -> int:
    size -= 1
    key, entry, at = heap[size, 0], heap[size, 1], 0
    while 4 * at + 1 < size:
        child = 4 * at + 1
        for other in range(child + 1, min(child + 4, size)):
            if heap[other, 0] > heap[child, 0]:
                child = other
        if heap[child, 0] <= key:
            break
        heap[at, 0], heap[at, 1] = heap[child, 0], heap[child, 1]
        at = child
    heap[at, 0], heap[at, 1] = key, entry
    return size


@helper
def _count(nodes: Nodes, cover: _Cover, entry: int) -> int:
    links, power, centres, stack = nodes.links, nodes.power, cover.centres, cover.stack
    radius = cover.radii[entry]
    stack[0], depth, count = cover.roots[entry], 1, 0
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
            stack[depth], stack[depth + 1] = left, left + 1
            depth += 2
        else:
            for at in range(links[node, START], links[node, STOP]):
                if cover.uncovered[at] and distance(centres, entry, centres, at, power) < radius:
                    count += 1
    return count


@helper
def _refit(nodes: Nodes, cover: _Cover, leaf: int, removed: int) -> None:
    """Shrink the boxes from a leaf upwards to the points that are still uncovered."""
    links, boxes, node = nodes.links, cover.boxes, leaf
    while True:
        cover.remaining[node] -= removed
        left = links[node, LEFT]
        for axis in range(boxes.shape[2]):
            low, high = np.inf, -np.inf
            if left:
                low = min(boxes[left, 0, axis], boxes[left + 1, 0, axis])
                high = max(boxes[left, 1, axis], boxes[left + 1, 1, axis])
            else:
                for at in range(links[node, START], links[node, STOP]):
                    if cover.uncovered[at]:
                        low, high = (
                            min(low, nodes.points[at, axis]),
                            max(high, nodes.points[at, axis]),
                        )
            boxes[node, 0, axis], boxes[node, 1, axis] = low, high
        if node == 0:
            return
        node = links[node, PARENT]


@helper
def _gather(nodes: Nodes, cover: _Cover, entry: int) -> int:
    """List the uncovered points in an entry's ball, with their leaves, in `cover.gathered`."""
    links, power, centres, stack = nodes.links, nodes.power, cover.centres, cover.stack
    radius = cover.radii[entry]
    stack[0], depth, count = cover.roots[entry], 1, 0
    while depth:
        depth -= 1
        node = stack[depth]
        if not cover.remaining[node]:
            continue
        if near_side(centres, entry, cover.boxes, node, power) >= radius:
            continue
        left = links[node, LEFT]
        if left:
            stack[depth], stack[depth + 1] = left, left + 1
            depth += 2
            continue
        for at in range(links[node, START], links[node, STOP]):
            if cover.uncovered[at] and distance(centres, entry, centres, at, power) < radius:
                cover.gathered[count, 0], cover.gathered[count, 1] = at, node
                count += 1
    return count


@helper
def _count_gathered(cover: _Cover, entry: int, gathered: int, power: float) -> int:
    count, centres, radius = 0, cover.centres, cover.radii[entry]
    for at in range(gathered):
        count += int(distance(centres, entry, centres, cover.gathered[at, 0], power) < radius)
    return count


@helper
def _take(nodes: Nodes, cover: _Cover, entry: int, done: int) -> int:
    count, leaf_began = _gather(nodes, cover, entry), 0
    for at in range(count):
        point, leaf = cover.gathered[at, 0], cover.gathered[at, 1]
        cover.uncovered[point], cover.covered[done + at] = False, nodes.rows[point]
        if at + 1 == count or cover.gathered[at + 1, 1] != leaf:
            _refit(nodes, cover, leaf, at + 1 - leaf_began)
            leaf_began = at + 1
    return done + count


@kernel
def _start(nodes: Nodes, cover: _Cover) -> int:
    """Find each node's enclosing ball and class root, and put the roots on the heap."""
    links, n, size = nodes.links, len(nodes.points), 0
    for node in range(len(links)):
        if links[node, CODE] == MIXED:
            continue
        entry, parent = n + node, links[node, PARENT]
        if node == 0 or links[parent, CODE] == MIXED:
            cover.roots[entry] = node
            size = _push(cover.heap, size, _key(n, 0), entry)
        else:
            cover.roots[entry] = cover.roots[n + parent]
        radius = 0.0
        for at in range(links[node, START], links[node, STOP]):
            cover.roots[at] = cover.roots[entry]
            offset = distance(cover.centres, entry, cover.centres, at, nodes.power)
            radius = max(radius, offset + cover.radii[at])
        cover.radii[entry] = radius * (1 + 1e-12)
    return size


@kernel
def _advance(nodes: Nodes, cover: _Cover, size: int, done: int, picks: Ints) -> tuple[int, int]:
    """Choose some balls. Fills `picks` with (row, points covered so far)."""
    links, heap, n, chosen = nodes.links, cover.heap, len(nodes.points), 0
    for _ in range(len(picks)):
        if done == n:
            break
        key, entry = heap[0, 0], heap[0, 1]
        size = _pop(heap, size)
        first, last, gathered = entry, entry + 1, 0
        if cover.counted_at[entry] == done and entry < n:
            done = _take(nodes, cover, entry, done)
            picks[chosen, 0], picks[chosen, 1] = nodes.rows[entry], done
            chosen += 1
            continue
        if cover.counted_at[entry] == done:
            left = links[entry - n, LEFT]
            if left:
                first, last = n + left, n + left + 2
            else:
                first, last = links[entry - n, START], links[entry - n, STOP]
                if (
                    key >> _ROW_BITS <= _FEW_ENOUGH_TO_LIST
                ):  # One search then serves the whole leaf.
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
    nodes: Nodes, radii: Floats, report: ReportFraction
) -> Iterator[tuple[int, Ints]]:
    n, links = len(nodes.points), nodes.links
    entries = n + len(links)
    cover = _Cover(
        centres=np.concatenate([nodes.points, nodes.boxes.mean(axis=1)]),
        radii=np.concatenate([radii[nodes.rows], np.zeros(len(links))]),
        roots=np.zeros(entries, np.int64),
        first_rows=np.concatenate([nodes.rows, links[:, FIRST_ROW]]),
        counted_at=np.full(entries, -1),
        heap=np.empty((entries, 2), np.int64),
        uncovered=np.ones(n, bool),
        remaining=links[:, STOP] - links[:, START],
        boxes=nodes.boxes.copy(),
        covered=np.empty(n, np.int64),
        gathered=np.empty((n, 2), np.int64),
        stack=np.empty(STACK_SIZE, np.int64),
    )
    size, done = _start(nodes, cover), 0
    picks = np.empty((_COUNTS_PER_CALL, 2), np.int64)
    while done < n:
        size, chosen = _advance(nodes, cover, size, done, picks)
        for row, stop in picks[:chosen].tolist():
            yield row, cover.covered[done:stop]
            done = stop
        report(done / n)
