"""Lemma 3: weights can be stored as sample points.

The heaviest kept point's weight is fixed, and all the others grow in proportion. One stops growing
when it equals a fixed weight, or when it is about to take a point of another class. That fixed
point or that sample point is its witness, and the weight can be worked out again from it.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wnn._basics.checks import as_labels, as_points
from wnn._basics.ties import closer, first_smallest
from wnn._basics.types import Floats, Ints, Labels
from wnn._condensing.result import Condensed
from wnn._metrics.metric import Metric, MetricLike, resolve
from wnn._model import Model


@dataclass(frozen=True)
class Encoding:
    """Two ordered lists of rows, from which `rebuild` finds weights.

    Attributes
    ----------
    kept : the kept rows, in the order in which their weights stopped growing.
    witnesses : for each, an earlier kept row of equal weight, or the row that it was about to take.
    weights : array of shape (kept, kept): all weights at each stop. It is for showing the
        process; `rebuild` does not need it.
    """

    kept: Ints
    witnesses: Ints
    weights: Floats


def encode(result: Condensed) -> Encoding:
    """Encode any consistent weighted set.

    Examples
    --------
    >>> import wnn
    >>> X, y = np.array([[0], [4], [6]]), np.array(["a", "a", "b"])
    >>> code = encode(wnn.verify(X, y, [0, 2], weights=[30, 1]))
    >>> code.kept.tolist(), code.witnesses.tolist()
    ([0, 2], [0, 1])
    >>> rebuild(X[code.kept], y[code.kept], X[code.witnesses]).weights.tolist()
    [1.0, 0.5]
    """
    sample, kept = result._sample, result._kept
    if sample.learned:
        raise ValueError(
            "A result under a learned metric cannot be encoded: its map depends on every row, "
            "so two lists of rows could not rebuild it."
        )
    wrong = sample.wrong(kept, result.weights)
    if len(wrong):
        raise ValueError(f"Only a consistent set can be encoded; this one gets {len(wrong)} wrong.")
    distances = sample.distances(slice(None), kept)
    friendly = sample.codes[:, None] == sample.codes[kept]
    weights = result.weights / result.weights.max()
    growing = np.ones(len(kept), bool)
    position = int(weights.argmax())
    stops = [(position, kept[position], weights.copy())]
    for _ in range(len(kept) - 1):
        growing[position] = False
        factor, position, witness = min(
            _next_equal_weight(weights, growing, kept),
            _next_tie(distances / weights, friendly, growing),
        )
        weights[growing] *= factor
        stops.append((position, witness, weights.copy()))
    order, witnesses, history = map(np.array, zip(*stops, strict=True))
    return Encoding(sample.given_rows[kept[order]], sample.given_rows[witnesses], history[:, order])


def _next_equal_weight(weights: Floats, growing: Any, kept: Ints) -> tuple[float, int, int]:
    """The factor at which a growing weight next equals a fixed one, its position, and a witness."""
    factors = weights / weights[:, None]
    factors[~growing[:, None] | growing | closer(factors, 1.0)] = np.inf
    position, stopped = np.unravel_index(factors.argmin(), factors.shape)
    return factors.min(), int(position), kept[stopped]


def _next_tie(scores: Floats, friendly: Any, growing: Any) -> tuple[float, int, int]:
    """The factor at which a growing point next ties for an enemy, its position, and that enemy."""
    stopped_friend = np.where(friendly & ~growing, scores, np.inf).min(axis=1, keepdims=True)
    growing_friend = np.where(friendly & growing, scores, np.inf).min(axis=1, keepdims=True)
    # A friend that grows too stays ahead of any enemy that it leads now.
    threatens = ~friendly & growing & ~closer(growing_friend, scores) & (stopped_friend > 0)
    factors = np.divide(scores, stopped_friend, out=np.full(scores.shape, np.inf), where=threatens)
    row, position = np.unravel_index(factors.argmin(), factors.shape)
    return factors.min(), int(position), int(row)


def rebuild(
    points: Any,
    labels: Any,
    witnesses: Any,
    metric: MetricLike = "euclidean",
    *,
    p: float | None = None,
) -> Model:
    """The classifier of two ordered lists. It sits on ties, which go to the earlier point.

    Parameters
    ----------
    points, labels : the kept points, of shape (kept, features), and their labels.
    witnesses : their witnesses, of the same shape.
    """
    measure, points, labels, witnesses = _checked(points, labels, witnesses, metric, p)
    if len(witnesses) != len(points):
        raise ValueError(f"There are {len(points)} points but {len(witnesses)} witnesses.")
    distances = measure.to(points)(witnesses)
    weights = np.ones(len(points))
    for k in range(1, len(points)):
        scores = distances[k, :k] / weights[:k]
        if scores.min() == 0:
            weights[k] = weights[scores.argmin()]
            continue
        scores[labels[:k] == labels[k]] = np.inf
        weights[k] = distances[k, k] / scores[first_smallest(scores)]
        if weights[k] == 0:
            raise ValueError(f"Witness {k} gives no weight: these lists are not an encoding.")
    return Model(points, labels, weights, "wnn", measure)


def rebuild_unordered(
    points: Any,
    labels: Any,
    enemies: Any,
    enemy_labels: Any,
    metric: MetricLike = "euclidean",
    *,
    p: float | None = None,
) -> Model:
    """The classifier with nearest-enemy weights, from the kept points and their nearest enemies.

    Neither list needs an order: each point finds its own enemy again, as the nearest.
    """
    measure, points, labels, enemies = _checked(points, labels, enemies, metric, p)
    hostile = labels[:, None] != as_labels(enemy_labels, len(enemies))
    weights = np.where(hostile, measure.to(enemies)(points), np.inf).min(axis=1)
    if not (np.isfinite(weights) & (weights > 0)).all():
        raise ValueError("Every point needs an enemy, at another location, in the second list.")
    return Model(points, labels, weights, "wnn", measure)


def _checked(
    points: Any, labels: Any, others: Any, metric: MetricLike, p: float | None
) -> tuple[Metric, Floats, Labels, Floats]:
    if metric == "precomputed":
        raise ValueError("Rebuilding needs points to measure between, not a precomputed matrix.")
    measure, points = resolve(metric, p, as_points(points, "points"))
    others = as_points(others, "The second list")
    if others.shape[1] != points.shape[1]:
        raise ValueError(f"The lists have {points.shape[1]} and {others.shape[1]} features.")
    return measure, points, as_labels(labels, len(points)), others
