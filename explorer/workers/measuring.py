"""Work on many features. Its answers leave the points behind, since those may fill 200 MB."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

import wnn
from explorer.workers import tasks

Ints = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Measured:
    """What is shown of a result. Its rows count among the points that were condensed."""

    kept: tasks.Kept
    classes: Ints
    decided_by: Ints
    tests_decided_by: Ints
    enemies: Ints
    wrong: Ints
    set_aside: Ints
    cut_short: bool
    seconds: float | None

    @classmethod
    def of(
        cls, result: wnn.Condensed, X: tasks.Features, tests: tasks.Features, seconds: float | None
    ) -> Self:
        # A right point is decided by its nearest kept friend, which is already known.
        decided_by = result.served_by
        others = np.union1d(result.wrong, result.set_aside)
        decided_by[others] = deciders(result, X[others])
        return cls(
            tasks.Kept.of(result),
            result.labels,
            decided_by,
            deciders(result, tests),
            result.nearest_enemy,
            result.wrong,
            result.set_aside,
            result.cut_short,
            seconds,
        )


def deciders(result: wnn.Condensed, queries: tasks.Features) -> Ints:
    """For each query, the row of the kept point that labels it."""
    if not len(queries):
        return np.empty(0, np.int64)
    # A model holds its points by increasing row.
    return replace(result.model, labels=np.sort(result.indices)).predict(queries)


def condense(
    report: tasks.Report | None, question: tasks.Question, tests: tasks.Features
) -> Measured:
    answer = tasks.condense(report, question)
    return Measured.of(answer.result, question.X, tests, answer.seconds)


def lay_out(
    _report: tasks.Report | None, X: tasks.Features, metric: str
) -> tuple[Ints, NDArray[np.float64]]:
    """The rows that were laid out, and a place for every row, so that any can be marked."""
    # This also loads scikit-learn's OpenMP, which can be limited only after that.
    from sklearn.metrics import pairwise_distances_argmin
    from threadpoolctl import threadpool_limits

    # t-SNE's threads wait for each other at every step, which is very slow on a busy computer.
    with threadpool_limits(1, user_api="openmp"):
        rows, places = wnn.geometry.neighbor_map(X, metric)
    if len(rows) == len(X):
        return rows, places
    points = X.astype(np.float64)
    nearest = pairwise_distances_argmin(points, points[rows], metric=metric)
    nearest[rows] = np.arange(len(rows))
    return rows, places[nearest]
