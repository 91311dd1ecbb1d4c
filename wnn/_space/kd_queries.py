"""Compiled searches of the k-d tree.

A point's score is its distance over its weight. A node's floor is the distance to its box over its
heaviest weight, so no point in it scores less. Each search goes down the tree with a stack, and
skips the nodes that cannot hold an answer.
"""

import numpy as np

from wnn._basics.jit import inlined, kernel
from wnn._basics.ties import SHRINK
from wnn._basics.types import Bools, Floats, Ints
from wnn._space.index import OTHER_CLASSES, OWN_CLASS
from wnn._space.kd_nodes import (
    CODE,
    FIRST_ROW,
    LEFT,
    MIXED,
    PARENT,
    STACK_SIZE,
    START,
    STOP,
    distance,
    near_side,
)


@inlined
def _push_children(
    queries: Floats,
    query: int,
    left: int,
    boxes: Floats,
    power: float,
    heaviest: Floats,
    stack: Ints,
    floors: Floats,
    depth: int,
) -> int:
    """Push both children, with the lower floor on top, and return the stack's new depth."""
    first = near_side(queries, query, boxes, left, power) / heaviest[left]
    second = near_side(queries, query, boxes, left + 1, power) / heaviest[left + 1]
    swap = int(second < first)  # As a number, it orders the children without a branch.
    stack[depth] = left + 1 - swap
    floors[depth] = max(first, second)
    stack[depth + 1] = left + swap
    floors[depth + 1] = min(first, second)
    return depth + 2


@kernel
def nearest(
    points: Floats,
    rows: Ints,
    links: Ints,
    boxes: Floats,
    power: float,
    weights: Floats,
    heaviest: Floats,
    queries: Floats,
    codes: Ints,
    among: int,
    winners: Ints,
    scores: Floats,
) -> None:
    """Fill `scores` with each query's least score, and `winners` with the lowest row that ties."""
    stack = np.empty(STACK_SIZE, np.int64)
    floors = np.empty(STACK_SIZE)
    for query in range(len(queries)):
        best = winning_score = np.inf
        winner = -1
        is_unsure = False
        stack[0] = 0
        floors[0] = 0.0
        depth = 1
        while depth or is_unsure:
            if not depth:  # The least score is now known, so a second descent settles the ties.
                is_unsure = False
                stack[0] = 0
                floors[0] = 0.0
                depth = 1
            depth -= 1
            node, floor = stack[depth], floors[depth]
            # A node that can at best tie matters only if it holds a lower row than the winner.
            if floor * SHRINK > best or (floor >= best and links[node, FIRST_ROW] > winner >= 0):
                continue
            code, left = links[node, CODE], links[node, LEFT]
            if among == OTHER_CLASSES and code == codes[query]:
                continue
            if among == OWN_CLASS and code != MIXED and code != codes[query]:
                continue
            if left:
                depth = _push_children(
                    queries, query, left, boxes, power, heaviest, stack, floors, depth
                )
                continue
            for at in range(links[node, START], links[node, STOP]):
                score = distance(queries, query, points, at, power) / weights[at]
                if score * SHRINK <= best:
                    is_put_out = score < winning_score * SHRINK
                    if is_put_out or rows[at] < winner or winner < 0:
                        winner = rows[at]
                        winning_score = score
                    is_unsure |= is_put_out and best * SHRINK <= score
                    best = min(best, score)
        winners[query], scores[query] = winner, best


@inlined
def _replace_worst(heap_rows: Ints, heap: Floats, row: int, score: float) -> None:
    """Put a row in place of the heap's top, and let it sink to where it belongs."""
    at = 0
    while 2 * at + 1 < len(heap):
        child = 2 * at + 1
        if child + 1 < len(heap):
            child += int(heap[child + 1] > heap[child])  # The larger child, without a branch.
        if heap[child] <= score:
            break
        heap_rows[at], heap[at] = heap_rows[child], heap[child]
        at = child
    heap_rows[at], heap[at] = row, score


@kernel
def nearest_few(
    points: Floats,
    rows: Ints,
    links: Ints,
    boxes: Floats,
    power: float,
    weights: Floats,
    heaviest: Floats,
    queries: Floats,
    winners: Ints,
    scores: Floats,
) -> None:
    """Each query's row of `scores` is a heap, whose top is the score to beat."""
    stack = np.empty(STACK_SIZE, np.int64)
    floors = np.empty(STACK_SIZE)
    for query in range(len(queries)):
        heap_rows, heap = winners[query], scores[query]
        heap[:] = np.inf
        stack[0] = 0
        floors[0] = 0.0
        depth = 1
        while depth:
            depth -= 1
            node = stack[depth]
            if floors[depth] >= heap[0]:
                continue
            if links[node, LEFT]:
                depth = _push_children(
                    queries, query, links[node, LEFT], boxes, power, heaviest, stack, floors, depth
                )
                continue
            for at in range(links[node, START], links[node, STOP]):
                score = distance(queries, query, points, at, power) / weights[at]
                if score < heap[0]:
                    _replace_worst(heap_rows, heap, rows[at], score)


@kernel
def ball(
    points: Floats,
    rows: Ints,
    links: Ints,
    boxes: Floats,
    power: float,
    centre: int,
    radius: float,
    found: Ints,
) -> int:
    """Fill `found` with the rows nearer to `centre` than `radius`, and return how many."""
    stack = np.empty(STACK_SIZE, np.int64)
    stack[0] = 0
    depth = 1
    count = 0
    while depth:
        depth -= 1
        node = stack[depth]
        if near_side(points, centre, boxes, node, power) >= radius:
            continue
        left = links[node, LEFT]
        if left:
            stack[depth] = left
            stack[depth + 1] = left + 1
            depth += 2
            continue
        for at in range(links[node, START], links[node, STOP]):
            if distance(points, centre, points, at, power) < radius:
                found[count] = rows[at]
                count += 1
    return count


@kernel
def next_reaching(
    points: Floats,
    rows: Ints,
    links: Ints,
    boxes: Floats,
    power: float,
    places: Ints,
    reach: Floats,
    longest: Floats,
    candidates: Ints,
    wanted: Bools,
    position: int,
    found: Ints,
    distances: Floats,
) -> tuple[int, int]:
    """From `position` on, the first wanted candidate that reaches points, and how many.

    `longest` bounds the reach under each node. Reaches only fall, so a stale bound is safe, and
    each visit to a leaf tightens it.
    """
    stack = np.empty(STACK_SIZE, np.int64)
    for turn in range(position, len(candidates)):
        if not wanted[candidates[turn]]:
            continue
        centre = places[candidates[turn]]
        stack[0] = 0
        depth = 1
        count = 0
        while depth:
            depth -= 1
            node = stack[depth]
            if near_side(points, centre, boxes, node, power) >= longest[node]:
                continue
            left = links[node, LEFT]
            if left:
                stack[depth] = left
                stack[depth + 1] = left + 1
                depth += 2
                continue
            bound = 0.0
            for at in range(links[node, START], links[node, STOP]):
                own = reach[rows[at]]
                bound = max(bound, own)
                length = distance(points, centre, points, at, power)
                if length < own:
                    found[count] = rows[at]
                    distances[count] = length
                    count += 1
            while bound < longest[node]:
                longest[node] = bound
                if node:
                    node = links[node, PARENT]
                    bound = max(longest[links[node, LEFT]], longest[links[node, LEFT] + 1])
        if count:
            return turn, count
    return len(candidates), 0
