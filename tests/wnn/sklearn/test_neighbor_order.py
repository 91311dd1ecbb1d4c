"""`kneighbors` ranks by the tie rule, however many neighbors are asked for."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import wnn


def ranked(distances, count):
    left = list(range(len(distances)))
    for _ in range(count):
        least = distances[left].min()
        winner = next(row for row in left if distances[row] * (1 - 1e-9) <= least)
        left.remove(winner)
        yield winner


@pytest.mark.parametrize("count", [1, 3, 6])
def test_near_ties_go_by_row(count):
    rng = np.random.default_rng(0)
    grid = np.unique(rng.integers(12, size=(120, 2)), axis=0)
    X = rng.permutation(grid) * 0.3 + [5e5, 5.8e6]
    queries = np.vstack([X[:30] + 0.15, rng.random((30, 2)) * 1e9])
    fitted = wnn.CondensedNeighborsClassifier("1nn").fit(X, np.arange(len(X)) % 5)
    distances, rows = fitted.kneighbors(queries, count)
    expected = cdist(queries, X)
    assert rows.tolist() == [list(ranked(each, count)) for each in expected]
    np.testing.assert_allclose(distances, np.take_along_axis(expected, rows, axis=1))
    assert (rows[:, 0] % 5).tolist() == fitted.predict(queries).tolist()
