"""The paper's Algorithm 2, corrected: approximate weighted nearest neighbor search.

The points are arranged in ever finer nets, and each node hangs under a near node of the net above.
A query goes down level by level. It scores each node's centre and the heaviest point under it, and
goes on only under the nodes that could still beat the best score by more than a factor 1 + eps.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wnn._basics.checks import as_weights, positive_number
from wnn._basics.cores import in_parts
from wnn._basics.types import Floats, Ints
from wnn._metrics.metric import Metric, MetricLike, Minkowski, as_queries, resolve
from wnn._metrics.named import WITHOUT_TRIANGLE_INEQUALITY
from wnn._space import build_index
from wnn._space.net_descent import CENTRE, HEAVIEST, descend
from wnn._space.tree import Tree

# An uncompiled query takes about this long, which is weighed against the wait for compiled code.
_SECONDS_PER_PLAIN_QUERY = 5e-4
# A thread takes this many queries at a time.
_QUERIES_PER_CALL = 2048
# A net of more points than this is built with a tree, since a scan takes quadratic time.
_MOST_POINTS_SCANNED = 20_000


@dataclass(frozen=True)
class Descent:
    """A query's state after one level. Points are given by row.

    Attributes
    ----------
    radius : the level's net has its points this far apart, and every point this near to one.
    candidates : the nodes looked at.
    heaviest : the heaviest point under each.
    survivors : the nodes that might still hold a better answer.
    best : the best point so far.
    distances : how many distances have been computed so far.
    """

    radius: float
    candidates: Ints
    heaviest: Ints
    survivors: Ints
    best: int
    distances: int


class _Level(NamedTuple):
    """Nodes are numbered as they entered the net, so each level begins with the one above."""

    radius: float
    children: Ints  # this level's nodes, grouped by parent
    starts: Ints  # per node above, where its group begins
    heaviest: Ints  # per node, the row of the heaviest point under it
    subtree_radii: Floats  # per node, a bound on the distance to any point under it


class NavigatingNet:
    """Nested nets whose radius halves from level to level. Each node knows its heaviest point.

    Parameters
    ----------
    points : array of shape (n, features), or (n, n) under the metric "precomputed".
    weights : n positive numbers.
    metric : as in `wnn.condense`. It must obey the triangle inequality.

    Examples
    --------
    >>> NavigatingNet([[0], [1], [100]], weights=[1, 1, 1000]).query([[0], [0.4]]).tolist()
    [0, 2]
    """

    def __init__(
        self, points: Any, weights: Any, metric: MetricLike = "euclidean", *, p: float | None = None
    ) -> None:
        if metric in WITHOUT_TRIANGLE_INEQUALITY:
            raise ValueError(
                f"The net needs the triangle inequality, which {metric} breaks. A model's predict "
                "does not. For cosine, scale the rows to length 1 and use euclidean."
            )
        self._metric, self._points = resolve(metric, p, points, "points")
        self._points = self._points.copy()
        self._weights = as_weights(weights, len(self._points))
        self._rows, self._levels = _build(self._points, self._weights, self._metric)

    def query(self, Q: Any, eps: float = 0.1) -> Ints:
        """Per row of `Q`, a point whose distance over weight is within 1 + eps of the least."""
        metric, queries, _ = as_queries(Q, self._metric, self._points)
        eps = positive_number(eps, "eps", or_zero=True)
        if isinstance(metric, Minkowski) and descend.pays(len(queries) * _SECONDS_PER_PLAIN_QUERY):
            found = np.empty(len(queries), np.int64)
            net = self._points, self._weights, *self._flat

            def answer(part: slice) -> None:
                descend(*net, metric.power, eps, queries[part], found[part])

            in_parts(answer, len(queries), _QUERIES_PER_CALL)
            return found
        descents = (list(self._descend(metric, query, eps)) for query in queries)
        return np.array([levels[-1].best for levels in descents], np.int64)

    def trace(self, point: Any, eps: float = 0.1) -> list[Descent]:
        """One query's way down the levels. The last entry holds the answer."""
        metric, (query,), _ = as_queries([point], self._metric, self._points)
        return list(self._descend(metric, query, positive_number(eps, "eps", or_zero=True)))

    @cached_property
    def _flat(self) -> tuple[Ints, Floats, Floats]:
        """The `links`, `centres` and `sizes` of `descend`: the nodes that a descent can reach."""
        # Start from one node above the first level. Its positive radius makes it a parent.
        nodes = np.zeros(1, np.int64)
        rows = np.zeros((1, 2), np.int64)
        radii = np.ones(1)
        first_child = 1
        links, all_radii = [], []
        for level in self._levels:
            # A node of radius 0 has nothing new under it, so its children are left out.
            counts = np.where(radii > 0, np.diff(level.starts)[nodes], 0)
            offsets = np.cumsum(counts) - counts
            starts = first_child + offsets
            links.append(np.column_stack([rows, starts, starts + counts]))
            all_radii.append(radii)
            places = np.repeat(level.starts[nodes] - offsets, counts) + np.arange(counts.sum())
            nodes = level.children[places]
            first_child += len(places)
            rows = np.column_stack([self._rows[nodes], level.heaviest[nodes]])
            radii = level.subtree_radii[nodes]
        leaves = np.pad(rows, ((0, 0), (0, 2)))  # Their span of children is empty.
        table = np.vstack([*links, leaves])
        sizes = np.concatenate([*all_radii, radii]), self._weights[table[:, HEAVIEST]]
        return table, self._points[table[:, CENTRE]], np.column_stack(sizes)

    def _descend(self, metric: Metric, query: Floats, eps: float) -> Iterator[Descent]:
        known: dict[int, float] = {}
        nodes = np.zeros(1, np.int64)
        best = -1
        least = np.inf
        for level in self._levels:
            nodes = np.concatenate(
                [level.children[level.starts[v] : level.starts[v + 1]] for v in nodes]
            )
            centres = self._rows[nodes]
            heaviest = level.heaviest[nodes]
            rows = np.concatenate([centres, heaviest])
            new = list(set(rows.tolist()).difference(known))
            if new:
                known.update(zip(new, metric.to(self._points[new])(query[None])[0], strict=True))
            distances = np.array([known[row] for row in rows.tolist()])
            scores = distances / self._weights[rows]
            if scores.min() < least or best < 0:
                best, least = int(rows[scores.argmin()]), scores.min()
            # No point under a node is nearer than its edge, or heavier than its heaviest.
            floors = (distances[: len(nodes)] - level.subtree_radii[nodes]) / self._weights[
                heaviest
            ]
            nodes = nodes[
                (floors * (1 + eps) < least) & (level.subtree_radii[nodes] > 0) & (least > 0)
            ]
            yield Descent(level.radius, centres, heaviest, self._rows[nodes], best, len(known))
            if len(nodes) == 0:
                return


def _build(points: Floats, weights: Floats, metric: Metric) -> tuple[Ints, list[_Level]]:
    """The row of each node, and the levels from the coarsest net to the finest."""
    n = len(points)
    # Per point: its distance to the nearest node so far, that node, and whether it is too far.
    to_net = np.full(n, np.inf)
    owners = np.zeros(n, np.int64)
    uncovered = np.ones(n, bool)
    codes = np.zeros(n, np.int64)
    # A net is for points of low inner dimension, which suit a tree however many features they have.
    if isinstance(metric, Minkowski) and n > _MOST_POINTS_SCANNED:
        finder = Tree(points, codes, metric.power).reach(to_net)
    else:
        finder = build_index(points, codes, metric, n).reach(to_net)
    # Heavy points enter first, so that they stand high in the tree.
    by_weight = np.argsort(-weights, kind="stable")
    radius = float(metric.to(points)(points[by_weight[:1]]).max())
    rows: list[int] = []
    links = []
    while uncovered.any():
        above = len(rows)
        parents = owners.copy()
        lengths = to_net.copy()
        for row, reached, distances in finder.sweep(by_weight, uncovered):
            to_net[reached] = distances
            owners[reached] = len(rows)
            uncovered[reached] = distances > radius
            to_net[row], uncovered[row] = 0, False
            rows.append(row)
        new = rows[above:]
        # A node of the level above is its own parent, at distance 0.
        parents = np.append(np.arange(above), parents[new])
        lengths = np.append(np.zeros(above), lengths[new])
        links.append((radius, parents, lengths))
        while 0 < to_net.max() <= radius:  # Levels that would add no point are left out.
            radius /= 2
        uncovered = to_net > radius
    return np.array(rows), _summarise(links, by_weight, owners)


def _summarise(
    links: list[tuple[float, Ints, Floats]], by_weight: Ints, owners: Ints
) -> list[_Level]:
    """Find each node's heaviest point and subtree radius, from the leaves up.

    A leaf stands for all the points at its location. A rank is a position in `by_weight`.
    """
    ranks = np.full(owners.max() + 1, len(owners))
    subtree_radii = np.zeros(owners.max() + 1)
    np.minimum.at(ranks, owners[by_weight], np.arange(len(owners)))
    levels = []
    for radius, parents, lengths in reversed(links):
        children = np.argsort(parents, kind="stable")
        count = parents.max() + 1
        starts = np.searchsorted(parents[children], np.arange(count + 1))
        levels.append(_Level(radius, children, starts, by_weight[ranks], subtree_radii))
        ranks = np.minimum.reduceat(ranks[children], starts[:-1])
        subtree_radii = np.maximum.reduceat((subtree_radii + lengths)[children], starts[:-1])
    return levels[::-1]
