"""Metrics, and the indexes that search them."""

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._metrics.metric import Metric, Minkowski
from wnn._space import kd_queries
from wnn._space.index import Index
from wnn._space.products import MOST_BITS, Products
from wnn._space.scan import Scan
from wnn._space.tree import Tree

_TREE_DIMENSIONS = 10
# A scan is worth replacing by a tree that is loaded from this many distances, which take this long.
_WARM_TREE_COST, _SECONDS_PER_DISTANCE = 20_000, 1e-8
# Products need this many points to pay. They are this many times as quick as a scan, and quicker
# than a tree up to the second figure times 5 to the power of the dimension.
_FEWEST_FOR_PRODUCTS, _PRODUCTS_OVER_SCAN, _PRODUCTS_OVER_TREE = 600, 6, 8


def _suits_tree(points: Floats, metric: Metric, distances: float) -> bool:
    return (
        isinstance(metric, Minkowski)
        and points.shape[1] <= _TREE_DIMENSIONS
        and distances > _WARM_TREE_COST
        and kd_queries.nearest.pays(distances * _SECONDS_PER_DISTANCE, kernels=5)
    )


def build_index(points: Floats, codes: Ints, metric: Metric, queries: int) -> Index:
    """The quicker index for about this many queries."""
    if isinstance(metric, Minkowski) and _suits_tree(points, metric, len(points) * queries):
        return Tree(points, codes, metric.power)
    return Scan(points, codes, metric)


def build_products(points: Floats, codes: Ints, metric: Metric) -> Products | None:
    """If they find enemies and balls quicker than an index would."""
    (n, width), sizes = points.shape, np.bincount(codes)
    if metric != Minkowski(2.0) or n < _FEWEST_FOR_PRODUCTS or np.count_nonzero(sizes) < 2:
        return None
    tree_wins = n > _PRODUCTS_OVER_TREE * 5 ** min(width, 20)
    if sizes @ sizes > MOST_BITS or (
        tree_wins and _suits_tree(points, metric, n * n / _PRODUCTS_OVER_SCAN)
    ):
        return None
    return Products(points, codes)
