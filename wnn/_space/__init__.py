"""The indexes that find near points, and the choice of the quickest one for a sample.

A scan measures every distance and suits any metric. A k-d tree suits many points in few
dimensions. Matrix products find enemies and balls among many Euclidean points in many dimensions.
"""

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._metrics.metric import Metric, Minkowski
from wnn._space import kd_queries
from wnn._space.index import Index
from wnn._space.products import MOST_BITS, Products
from wnn._space.scan import Scan
from wnn._space.tree import Tree

# With more features than this, a tree rules out too few points to beat a scan.
_MOST_TREE_DIMENSIONS = 10
# Building a tree whose code is already loaded costs as much as scanning this many distances.
_WARM_TREE_COST = 20_000
# A scan's speed, which is weighed against the wait for the tree's compiled code.
_SECONDS_PER_DISTANCE = 1e-8
# Using a tree means loading or compiling about this many kernels.
_TREE_KERNELS = 5
# One scan of all pairs may take this share of a time limit, to save the wait for those kernels.
_SHARE_OF_LIMIT_SCANNED = 0.1
# With fewer points than this, preparing the products costs more than they save.
_FEWEST_FOR_PRODUCTS = 600
# Products are about this many times as quick as a scan.
_PRODUCTS_OVER_SCAN = 6
# Products beat a tree up to this many points, times the factor below for each feature.
_PRODUCTS_OVER_TREE = 8
_TREE_SLOWDOWN_PER_FEATURE = 5


def _tree_is_quicker(points: Floats, metric: Metric, distances: float) -> bool:
    """Whether a tree beats a scan of this many distances, once its code is loaded."""
    return (
        isinstance(metric, Minkowski)
        and points.shape[1] <= _MOST_TREE_DIMENSIONS
        and distances > _WARM_TREE_COST
    )


def _suits_tree(points: Floats, metric: Metric, distances: float) -> bool:
    return _tree_is_quicker(points, metric, distances) and kd_queries.nearest.pays(
        distances * _SECONDS_PER_DISTANCE, kernels=_TREE_KERNELS
    )


def plan_for_time_limit(points: Floats, metric: Metric, seconds: float) -> None:
    """Use trees from now on, if a scan would take much of the limit. Compiling takes none of it."""
    distances = len(points) ** 2
    is_slow = distances * _SECONDS_PER_DISTANCE > _SHARE_OF_LIMIT_SCANNED * seconds
    if is_slow and _tree_is_quicker(points, metric, distances):
        kd_queries.nearest.pays(np.inf)


def build_index(points: Floats, codes: Ints, metric: Metric, queries: int) -> Index:
    """The quicker index for about this many queries."""
    if isinstance(metric, Minkowski) and _suits_tree(points, metric, len(points) * queries):
        return Tree(points, codes, metric.power)
    return Scan(points, codes, metric)


def build_products(points: Floats, codes: Ints, metric: Metric) -> Products | None:
    """Matrix products, if they find enemies and balls quicker than an index would."""
    n, width = points.shape
    sizes = np.bincount(codes)
    if metric != Minkowski(2.0) or n < _FEWEST_FOR_PRODUCTS or np.count_nonzero(sizes) < 2:
        return None
    if sizes @ sizes > MOST_BITS:  # Their tables take a bit for each pair within a class.
        return None
    tree_wins = width <= _MOST_TREE_DIMENSIONS and (
        n > _PRODUCTS_OVER_TREE * _TREE_SLOWDOWN_PER_FEATURE**width
    )
    if tree_wins and _suits_tree(points, metric, n * n / _PRODUCTS_OVER_SCAN):
        return None
    return Products(points, codes)
