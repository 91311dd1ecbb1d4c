"""The greedy cover of one class, from its table of holders."""

from itertools import pairwise
from typing import Any

import numpy as np

from wnn._basics.types import Ints
from wnn._space.multiplying import kernels
from wnn._space.multiplying.lanes import LANES
from wnn._space.multiplying.tiles import Words, unpack

# Bits are summed in a byte, which can count this many rows.
_ROWS_PER_SUM = 255

# A chosen ball: its fullness, negated so that the fullest sorts first, its centre, and the rows
# that it newly covers.
Ball = tuple[int, int, Ints]


def cover(table: Words, rows: Ints, copies: Ints | None) -> list[Ball]:
    def tally(points: Ints) -> Any:
        """How many of these points each ball holds."""
        held = unpack(table[points])
        if copies is None:
            return held.sum(axis=0, dtype=np.uint8)
        return np.einsum("i,ij->j", copies[rows[points]], held)

    counts = np.zeros(LANES * table.shape[1], np.int32)
    uncovered = np.arange(len(rows))
    for start in range(0, len(rows), _ROWS_PER_SUM):
        counts += tally(uncovered[start : start + _ROWS_PER_SUM])
    balls = []
    while len(uncovered):
        centre = int(counts.argmax())
        word, bit = divmod(centre, LANES)
        inside = (table[:, word][uncovered] & (1 << bit)) != 0
        covered = uncovered[inside]
        uncovered = uncovered[~inside]
        balls.append((-int(counts[centre]), int(rows[centre]), rows[covered]))
        for start in range(0, len(covered), _ROWS_PER_SUM):
            counts -= tally(covered[start : start + _ROWS_PER_SUM])
    return balls


def compiled_cover(table: Words, rows: Ints, copies: Ints | None) -> list[Ball]:
    size, words = table.shape
    weights = np.ones(size, np.int32) if copies is None else copies[rows].astype(np.int32)
    counts = np.zeros(LANES * words, np.int32)
    groups = np.zeros((words, words), np.uint32)
    balls = np.empty((size, 3), np.int64)
    covered = np.empty(size, np.int64)
    count = kernels.cover_class(table, weights, counts, groups, np.ones(size, bool), balls, covered)
    fullness, centres, ends = balls[:count].T
    covered = rows[covered]
    pieces = [covered[start:end] for start, end in pairwise([0, *ends.tolist()])]
    return list(zip((-fullness).tolist(), rows[centres].tolist(), pieces, strict=True))
