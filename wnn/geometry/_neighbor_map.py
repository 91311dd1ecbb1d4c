"""A map that lays out points of many features, and keeps neighbors together."""

from typing import Any

import numpy as np

from wnn._basics.checks import whole_number
from wnn._basics.types import Floats, Ints
from wnn._metrics.metric import BY_ROW, Metric, MetricLike, Minkowski, blocks, resolve
from wnn._space.index import Nearest

# A larger set is shown by a random sample of this many rows.
_MOST_ROWS = 20_000
# t-SNE lays out this many distinct points. The others are put beside their neighbors.
_MOST_LAID_OUT = 5000
# t-SNE's effective number of neighbors. It looks at three times as many.
_PERPLEXITY = 20
# These two are coarser than the defaults, which saves much time and still keeps neighbors together.
_ITERATIONS = 400
_BARNES_HUT_ANGLE = 1.0
# A sparse matrix may lose a distance of zero, so squares begin here.
_LEAST_SQUARE = 1e-6
# t-SNE starts from places this close together.
_START_SPREAD = 1e-4
# A cell is wild if it lies this many times the widest column's usual range from its median.
_WILD = 1000
# A point that was not laid out is placed by this many that were.
_GUIDES = 4
# No guide pulls it further from the nearest one than this many usual gaps between places.
_LONGEST_PULL = 4


def neighbor_map(X: Any, metric: MetricLike = "euclidean", seed: int = 0) -> tuple[Ints, Floats]:
    """Places in the plane that keep neighbors together, by scikit-learn's t-SNE. It sees no labels.

    Only nearness on the map has a meaning: its axes, gaps and areas have none. Equal rows share a
    place. Beyond 5,000 distinct rows, t-SNE lays out a sample, and each other row is put beside
    its nearest rows in that sample.

    Parameters
    ----------
    X : array of shape (n, features)
    metric : as in `wnn.condense`, but not "learned". For that, pass `X @ result.map`.
    seed : picks the sample, and disturbs the start.

    Returns
    -------
    rows : the rows that are on the map, in increasing order: all, or a random 20,000.
    places : array of shape (len(rows), 2)
    """
    random = np.random.default_rng(whole_number(seed, "seed"))
    measure, points = resolve(metric, None, X)
    rows = np.sort(random.permutation(len(points))[:_MOST_ROWS])
    firsts, point_of = _distinct(points, rows, random)
    points = points[firsts]
    if isinstance(measure, Minkowski):
        _tame_wild_cells(points)
    laid_out, others = points[:_MOST_LAID_OUT], points[_MOST_LAID_OUT:]
    places = _t_sne(laid_out, measure, random)
    if len(others):
        places = np.vstack([places, _beside(_nearest(others, laid_out, measure, _GUIDES), places)])
    return rows, places[point_of]


def _distinct(points: Floats, rows: Ints, random: np.random.Generator) -> tuple[Ints, Ints]:
    """One row for each distinct point, in random order, and each row's position among those."""
    first_with: dict[bytes, int] = {}
    # Adding zero turns -0.0 into 0.0.
    first_of = [first_with.setdefault((points[row] + 0.0).tobytes(), row) for row in rows.tolist()]
    firsts, point_of = np.unique(first_of, return_inverse=True)
    order = random.permutation(len(firsts))
    return firsts[order], np.argsort(order)[point_of]


def _usual_range(points: Floats) -> Floats:
    """Each column's low, middle and high value, on which no single cell has a bearing."""
    some = np.sort(points[:1000], axis=0)
    trimmed = min(1 + len(some) // 100, (len(some) - 1) // 2)
    return some[[trimmed, len(some) // 2, -1 - trimmed]]


def _tame_wild_cells(points: Floats) -> None:
    """Their rows stay far from all others, but no longer take the digits of every distance."""
    low, middle, high = _usual_range(points)
    if reach := _WILD * (high - low).max():
        np.clip(points, middle - reach, middle + reach, out=points)


def _nearest(queries: Floats, points: Floats, metric: Metric, count: int) -> Nearest:
    """The nearest first. If the queries are the points, each comes first in its own list."""
    found = Nearest(np.empty((len(queries), count), np.int64), np.empty((len(queries), count)))
    measure = metric.to(points)
    for part in blocks(len(queries), len(points)):
        distances = measure(queries[part])
        if queries is points:
            np.fill_diagonal(distances[:, part], -1)
        near = np.argpartition(distances, count - 1, axis=1)[:, :count]
        order = np.take_along_axis(distances, near, axis=1).argsort(axis=1)
        found.rows[part] = np.take_along_axis(near, order, axis=1)
        found.distances[part] = np.take_along_axis(distances, found.rows[part], axis=1)
    return found


def _t_sne(points: Floats, metric: Metric, random: np.random.Generator) -> Floats:
    from scipy.sparse import csr_matrix
    from sklearn.manifold import TSNE

    count = len(points)
    if count <= 2:
        return np.eye(count, 2, -1)
    perplexity = min(_PERPLEXITY, max(1.2, (count - 1) / 3))
    width = min(count, int(3 * perplexity) + 2)
    near = _nearest(points, points, metric, width)
    starts = np.arange(count + 1) * width
    graph = csr_matrix((_in_own_units(near.distances).ravel(), near.rows.ravel(), starts))
    t_sne = TSNE(
        perplexity=perplexity,
        metric="precomputed",
        init=_start(points, metric, random),
        # The number of points over the early exaggeration, as Belkina and others advise.
        learning_rate=count / 12,
        max_iter=_ITERATIONS,
        angle=_BARNES_HUT_ANGLE,
    )
    return np.asarray(t_sne.fit_transform(graph), dtype=np.float64)


def _in_own_units(distances: Floats) -> Floats:
    """Lists that begin with the point itself, with the squares of the rest brought near [0, 1].

    t-SNE's affinities do not change when a list's squares are shifted or scaled. But it finds them
    in single precision, which fails for very large or small units and for an outlier.
    """
    others = distances[:, 1:]
    squares = (others / np.where(others[:, -1:] > 0, others[:, -1:], 1)) ** 2
    squares -= squares[:, :1]
    squares /= np.where(squares[:, -1:] > 0, squares[:, -1:], 1)
    return np.column_stack([np.zeros(len(others)), np.sqrt(_LEAST_SQUARE + squares)])


def _start(points: Floats, metric: Metric, random: np.random.Generator) -> Floats:
    """The first two principal components, which give the map its overall shape, and some noise."""
    from sklearn.utils.extmath import randomized_svd

    start = random.normal(0, 0.01, (len(points), 2))
    if not isinstance(metric, BY_ROW):
        low, _, high = _usual_range(points)
        usual = np.clip(points, low, high) - low
        if usual.any():
            usual /= usual.max()
            scores, lengths, _ = randomized_svd(usual - usual.mean(axis=0), 2, random_state=0)
            start[:, : len(lengths)] += scores * lengths / (lengths[0] * scores[:, 0].std())
    return _START_SPREAD * start


def _beside(guides: Nearest, places: Floats) -> Floats:
    """Each new point starts at its nearest guide, and is pulled a little towards the others.

    A plain mean would strand it between clusters, whenever its guides lie in several.
    """
    from scipy.spatial import KDTree

    gap = np.median(KDTree(places).query(places, 2)[0][:, 1])
    nearest = places[guides.rows[:, 0]]
    pulls = places[guides.rows] - nearest[:, None]
    longest = _LONGEST_PULL * gap
    pulls *= longest / np.maximum(np.linalg.norm(pulls, axis=2, keepdims=True), longest)
    distances = np.maximum(guides.distances, np.finfo(float).tiny)
    shares = (distances[:, :1] / distances) ** 2
    shares /= shares.sum(axis=1, keepdims=True)
    return np.asarray(nearest + (shares[:, :, None] * pulls).sum(axis=1))
