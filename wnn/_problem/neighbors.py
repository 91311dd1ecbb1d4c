"""The nearest few rows of a sample, in the order of the tie rule: what votes are taken among."""

import numpy as np

from wnn._basics.ties import closer
from wnn._basics.types import Floats, Ints
from wnn._metrics.metric import blocks
from wnn._problem.sample import Sample
from wnn._space import build_index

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
    found = np.empty((len(points), count), np.int64)
    pending = np.arange(len(points))
    width = count + _SPARE_NEIGHBORS
    while len(pending):
        width = min(width, len(among))
        is_open = np.ones(len(pending), bool)
        for part in blocks(len(pending), _ARRAYS_PER_BLOCK * width):
            queries = sample.distinct.points[points[pending[part]]]
            positions, distances = index.nearest_few(queries, width)
            farthest = distances.max(axis=1)
            found[pending[part]], least = _in_order(among[positions], distances, count)
            # If the last neighbor ties with the farthest point fetched, a lower row that was
            # not fetched may tie too.
            is_open[part] = ~closer(least, farthest) & (width < len(among))
        pending = pending[is_open]
        width *= _WIDENING
    return found


def _in_order(near: Ints, distances: Floats, count: int) -> tuple[Ints, Floats]:
    """The first `count` of each query's `near` rows, and the distance of the last."""
    queries = np.arange(len(near))[:, None]
    order = distances.argsort(axis=1)[:, : count + 1]
    ranked = distances[queries, order]
    if closer(ranked[:, :-1], ranked[:, 1:]).all():  # Without ties, sorting is enough.
        return near[queries, order[:, :count]], ranked[:, count - 1]
    found = np.empty((len(near), count), np.int64)
    no_row = near.max() + 1
    for place in range(count):
        least = distances.min(axis=1)
        found[:, place] = np.where(closer(least[:, None], distances), no_row, near).min(axis=1)
        distances[near == found[:, place, None]] = np.inf
    return found, least


def nearest_others(sample: Sample, count: int) -> Ints:
    """For each row, the nearest rows other than itself."""
    repeats = sample.repeats
    count = min(count, len(sample) - 1)
    points = np.arange(len(repeats.firsts))
    lists = nearest_rows(sample, points, repeats.first_few(count + 1), count + 1)[repeats.point_of]
    # From a row's own place in its list onwards, the next one steps up.
    is_past_self = np.logical_or.accumulate(lists == np.arange(len(sample))[:, None], axis=1)
    return np.where(is_past_self[:, :-1], lists[:, 1:], lists[:, :-1])
