"""Metrics, and the indexes that search them."""

from wnn._space import kd_queries
from wnn._space.index import Index
from wnn._space.metric import Metric, Minkowski
from wnn._space.scan import Scan
from wnn._space.tree import Tree
from wnn._types import Floats, Ints

_TREE_DIMENSIONS = 10
# Distances that a scan measures in the time it takes to start the tree: first ever, and later.
_COLD_TREE_COST, _WARM_TREE_COST = 5_000_000, 20_000


def build_index(points: Floats, codes: Ints, metric: Metric, queries: int) -> Index:
    """The quicker index for about this many queries."""
    tree_cost = _WARM_TREE_COST if kd_queries.nearest.ready else _COLD_TREE_COST
    if (
        isinstance(metric, Minkowski)
        and points.shape[1] <= _TREE_DIMENSIONS
        and len(points) * queries > tree_cost
    ):
        return Tree(points, codes, metric.power)
    return Scan(points, codes, metric)
