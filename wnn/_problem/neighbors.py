"""The nearest few rows of a sample, in the order of the tie rule: what votes are taken among."""

import numpy as np

from wnn._basics.ties import closer
from wnn._basics.types import Floats, Ints
from wnn._metrics.metric import blocks
from wnn._problem.sample import Sample
from wnn._space import build_index
from wnn._space.index import Index, Nearest

# Up to this many queries do not repay the building of a tree.
_FEW_QUERIES = 64
# Neighbors fetched beyond those wanted, so that most ties are settled in one round.
_SPARE_NEIGHBORS = 3
# The factor by which the next round widens the search, where a tie is still open.
_WIDENING = 4
# Arrays of a block's size that the search holds at once, roughly.
_ARRAYS_PER_BLOCK = 8


def nearest_rows(sample: Sample, points: Ints, among: Ints, count: int) -> Ints:
    """For each of these distinct points, the nearest `among` ascending rows, its own included.

    Only the first `count` copies of a point can be found, so `among` should hold no more of them.
    """
    query_count = len(points) if len(points) > _FEW_QUERIES else 0
    index = build_index(sample.points_at(among), np.zeros_like(among), sample.metric, query_count)
    return among[nearest_in_order(index, len(among), sample.distinct.points[points], count).rows]


def nearest_in_order(
    index: Index, size: int, queries: Floats, count: int, weights: Floats | None = None
) -> Nearest:
    """The `count` best of an index's `size` points for each query, whatever the kind of index."""
    found = Nearest(np.empty((len(queries), count), np.int64), np.empty((len(queries), count)))
    pending = np.arange(len(queries))
    width = count + _SPARE_NEIGHBORS
    while len(pending):
        width = min(width, size)
        is_open = np.ones(len(pending), bool)
        for part in blocks(len(pending), _ARRAYS_PER_BLOCK * width):
            asking = pending[part]
            near, distances = index.nearest_few(queries[asking], width, weights)
            columns, least = _in_order(near, distances, count)
            chosen = np.arange(len(asking))[:, None], columns
            found.rows[asking], found.distances[asking] = near[chosen], distances[chosen]
            # If the last neighbor ties with the farthest point fetched, a lower row that was
            # not fetched may tie too.
            is_open[part] = ~closer(least, distances.max(axis=1)) & (width < size)
        pending = pending[is_open]
        width *= _WIDENING
    return found


def _in_order(near: Ints, distances: Floats, count: int) -> tuple[Ints, Floats]:
    """The columns of the first `count` of each query's `near` rows, and the last one's distance."""
    queries = np.arange(len(near))
    order = distances.argsort(axis=1)[:, : count + 1]
    ranked = distances[queries[:, None], order]
    if closer(ranked[:, :-1], ranked[:, 1:]).all():  # Without ties, sorting is enough.
        return order[:, :count], ranked[:, count - 1]
    columns = np.empty((len(near), count), np.int64)
    no_row = near.max() + 1
    near, distances = near.copy(), distances.copy()
    for place in range(count):
        least = distances.min(axis=1)
        column = np.where(closer(least[:, None], distances), no_row, near).argmin(axis=1)
        columns[:, place] = column
        near[queries, column], distances[queries, column] = no_row, np.inf
    return columns, least


def nearest_others(sample: Sample, count: int) -> Ints:
    """For each row, the nearest rows other than itself."""
    repeats = sample.repeats
    count = min(count, len(sample) - 1)
    points = np.arange(len(repeats.firsts))
    lists = nearest_rows(sample, points, repeats.first_few(count + 1), count + 1)[repeats.point_of]
    # From a row's own place in its list onwards, the next one steps up.
    is_past_self = np.logical_or.accumulate(lists == np.arange(len(sample))[:, None], axis=1)
    return np.where(is_past_self[:, :-1], lists[:, 1:], lists[:, :-1])
