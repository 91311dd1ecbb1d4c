"""Cluster each class by k-means, and keep the row nearest to the centre of each cluster.

Lloyd's rounds run on the library's own indexes. So they follow its tie rule, which matters because
a cluster of two rows always ties, and the centres of sparse rows stay sparse.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from wnn._basics.checks import is_sparse
from wnn._basics.ties import ascending, closer
from wnn._basics.types import Floats, Ints
from wnn._metrics.metric import Minkowski, as_queries
from wnn._metrics.named import directions
from wnn._metrics.sparse import Sparse
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._problem.sizes import class_by_class, size_to_keep
from wnn._space import build_index
from wnn._space.index import Nearest

# The first centres are drawn in at most this many batches, since each batch reads every point.
_MOST_BATCHES = 16
# Lloyd's rounds end after this many,
_MOST_ROUNDS = 30
# or once a round lowers the sum of squared distances by less than this share.
_LEAST_GAIN = 0.002
# Under a metric that has no means, a point is described by its distances to this many others.
_LANDMARKS = 64


def kmeans(sample: Sample, run: Run) -> Selection:
    random = np.random.default_rng(run.seed)

    def choose(points: Ints, count: int) -> Ints:
        share_done = sample.distinct.codes[points[0]] / sample.class_count
        coordinates = _coordinates(sample.distinct, points, random)
        copies = sample.repeats.copies[points]
        return _central_rows(coordinates, copies, count, random, lambda: run.report(share_done))

    return class_by_class(sample, size_to_keep(sample, run.size), choose)


def _coordinates(sample: Sample, rows: Ints, random: np.random.Generator) -> Any:
    """These rows in a space where means make sense, dense or sparse."""
    metric = sample.metric.base if isinstance(sample.metric, Sparse) else sample.metric
    if isinstance(metric, Minkowski):
        return sample.features(rows) if metric is not sample.metric else sample.points[rows]
    if metric.name == "cosine":
        return directions(sample.features(rows))
    return sample.distances(rows, random.permutation(rows)[:_LANDMARKS])


def _central_rows(
    points: Any, copies: Ints, count: int, random: np.random.Generator, report: Callable[[], None]
) -> Ints:
    centres = points[_spread_rows(points, copies, count, random, report)]
    cost = np.inf
    for _ in range(_MOST_ROUNDS):
        report()
        nearest = _nearest(points, centres)
        clusters, central = _clusters(nearest, count)
        cost_before, cost = cost, float(copies @ nearest.distances**2)
        if cost >= cost_before * (1 - _LEAST_GAIN):
            break
        centres = _means(points, copies, clusters)
    return central


def _spread_rows(
    points: Any, copies: Ints, count: int, random: np.random.Generator, report: Callable[[], None]
) -> Ints:
    """The start of k-means++: a row's chance grows with its squared distance to those drawn."""
    drawn = random.choice(len(copies), 1, p=copies / copies.sum())
    latest = drawn
    distances = np.full(len(copies), np.inf)
    batch = -(-count // _MOST_BATCHES)
    while len(drawn) < count:
        report()
        distances = np.minimum(distances, _nearest(points, points[latest]).distances)
        log_chances = np.log(copies) + 2 * np.log(np.maximum(distances, np.finfo(float).tiny))
        # With Gumbel's noise added, the largest are a draw without replacement.
        lots = log_chances + random.gumbel(size=len(copies))
        lots[drawn] = -np.inf
        latest = np.argsort(-lots)[: min(batch, count - len(drawn))]
        drawn = np.append(drawn, latest)
    return drawn


def _nearest(points: Any, centres: Any) -> Nearest:
    metric: Any = Minkowski(2.0)
    if is_sparse(points):
        metric, points, centres = as_queries(points, metric, centres)
    index = build_index(centres, np.zeros(len(centres), np.int64), metric, len(points))
    return index.nearest(points, None)


def _clusters(nearest: Nearest, count: int) -> tuple[Ints, Ints]:
    """Each row's cluster, and each cluster's central row. Empty ones take the farthest rows."""
    clusters = nearest.rows.copy()
    least: Floats = np.full(count, np.inf)
    np.minimum.at(least, clusters, nearest.distances)
    tied = np.flatnonzero(~closer(least[clusters], nearest.distances))
    central = tied[np.unique(clusters[tied], return_index=True)[1]]
    empty = np.flatnonzero(np.isinf(least))
    if len(empty):
        farthest_first = ascending(nearest.distances)[::-1]
        spare = farthest_first[~np.isin(farthest_first, central)][: len(empty)]
        clusters[spare] = empty
        central = np.append(central, spare)
    return clusters, central


def _means(points: Any, copies: Ints, clusters: Ints) -> Any:
    from scipy import sparse

    shares = copies / np.bincount(clusters, copies)[clusters]
    places = clusters, np.arange(len(clusters))
    return sparse.csr_array((shares, places)) @ points
