"""The paper's Algorithm 2, mended: approximate weighted nearest neighbor search."""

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

_SECONDS_PER_PLAIN_QUERY, _QUERIES_PER_CALL, _MOST_POINTS_SCANNED = 5e-4, 2048, 20_000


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
    extents: Floats  # per node, a bound on the distance to any point under it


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
        return np.array(
            [[*self._descend(metric, query, eps)][-1].best for query in queries], np.int64
        )

    def trace(self, point: Any, eps: float = 0.1) -> list[Descent]:
        """One query's way down the levels. The last entry holds the answer."""
        metric, (query,), _ = as_queries([point], self._metric, self._points)
        return list(self._descend(metric, query, positive_number(eps, "eps", or_zero=True)))

    @cached_property
    def _flat(self) -> tuple[Ints, Floats, Floats]:
        """The nodes that a descent can reach, in the order that it reads them, for `descend`."""
        nodes, links, extents = np.zeros(1, np.int64), [], []
        rows, extent, first = np.zeros((1, 2), np.int64), np.ones(1), 1
        for level in self._levels:
            counts = np.diff(level.starts)[nodes] * (extent > 0)
            offsets = np.cumsum(counts) - counts
            links.append(np.column_stack([rows, first + offsets, first + offsets + counts]))
            extents.append(extent)
            places = np.repeat(level.starts[nodes] - offsets, counts) + np.arange(counts.sum())
            nodes, first = level.children[places], first + len(places)
            rows = np.column_stack([self._rows[nodes], level.heaviest[nodes]])
            extent = level.extents[nodes]
        table = np.vstack([*links, np.pad(rows, ((0, 0), (0, 2)))])
        sizes = np.concatenate([*extents, extent]), self._weights[table[:, HEAVIEST]]
        return table, self._points[table[:, CENTRE]], np.column_stack(sizes)

    def _descend(self, metric: Metric, query: Floats, eps: float) -> Iterator[Descent]:
        known: dict[int, float] = {}
        nodes, best, least = np.zeros(1, np.int64), -1, np.inf
        for level in self._levels:
            nodes = np.concatenate(
                [level.children[level.starts[v] : level.starts[v + 1]] for v in nodes]
            )
            centres, heaviest = self._rows[nodes], level.heaviest[nodes]
            rows = np.concatenate([centres, heaviest])
            if new := list(set(rows.tolist()).difference(known)):
                known.update(zip(new, metric.to(self._points[new])(query[None])[0], strict=True))
            distances = np.array([known[row] for row in rows.tolist()])
            scores = distances / self._weights[rows]
            if scores.min() < least or best < 0:
                best, least = int(rows[scores.argmin()]), scores.min()
            # No point under a node is nearer than its edge, or heavier than its heaviest.
            floors = (distances[: len(nodes)] - level.extents[nodes]) / self._weights[heaviest]
            nodes = nodes[(floors * (1 + eps) < least) & (level.extents[nodes] > 0) & (least > 0)]
            yield Descent(level.radius, centres, heaviest, self._rows[nodes], best, len(known))
            if len(nodes) == 0:
                return


def _build(points: Floats, weights: Floats, metric: Metric) -> tuple[Ints, list[_Level]]:
    n = len(points)
    gaps, owners, uncovered = np.full(n, np.inf), np.zeros(n, np.int64), np.ones(n, bool)
    codes = np.zeros(n, np.int64)
    # A net is for points of low inner dimension, which suit a tree however many features they have.
    if isinstance(metric, Minkowski) and n > _MOST_POINTS_SCANNED:
        finder = Tree(points, codes, metric.power).reach(gaps)
    else:
        finder = build_index(points, codes, metric, n).reach(gaps)
    # Heavy points enter first, so that they stand high in the tree.
    by_weight = np.argsort(-weights, kind="stable")
    radius = float(metric.to(points)(points[by_weight[:1]]).max())
    rows: list[int] = []
    links = []
    while uncovered.any():
        above, parents, lengths = len(rows), owners.copy(), gaps.copy()
        for row, reached, distances in finder.sweep(by_weight, uncovered):
            gaps[reached], owners[reached], uncovered[reached] = (
                distances,
                len(rows),
                distances > radius,
            )
            gaps[row], uncovered[row] = 0, False
            rows.append(row)
        new = rows[above:]
        links.append(
            (
                radius,
                np.append(np.arange(above), parents[new]),
                np.append(np.zeros(above), lengths[new]),
            )
        )
        while 0 < gaps.max() <= radius:  # Levels that would add no point are left out.
            radius /= 2
        uncovered = gaps > radius
    return np.array(rows), _summarise(links, by_weight, owners)


def _summarise(
    links: list[tuple[float, Ints, Floats]], by_weight: Ints, owners: Ints
) -> list[_Level]:
    """From the leaves up. A leaf stands for all the points at its location."""
    ranks, extents = np.full(owners.max() + 1, len(owners)), np.zeros(owners.max() + 1)
    np.minimum.at(ranks, owners[by_weight], np.arange(len(owners)))
    levels = []
    for radius, parents, lengths in reversed(links):
        children, count = np.argsort(parents, kind="stable"), parents.max() + 1
        starts = np.searchsorted(parents[children], np.arange(count + 1))
        levels.append(_Level(radius, children, starts, by_weight[ranks], extents))
        ranks = np.minimum.reduceat(ranks[children], starts[:-1])
        extents = np.maximum.reduceat((extents + lengths)[children], starts[:-1])
    return levels[::-1]
