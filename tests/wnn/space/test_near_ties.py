"""Ties are not transitive, and yet every way of searching names the same nearest point."""

import numpy as np
import pytest

import wnn
from tests import oracles
from wnn._metrics.metric import Minkowski
from wnn._problem.neighbors import nearest_in_order
from wnn._space import kd_queries
from wnn._space.scan import Scan
from wnn._space.tree import Tree

METRICS = ["euclidean", "manhattan", "chebyshev"]


def map_grid(random, side=14):
    """Rounding at these map coordinates spreads equal distances over a few tolerances."""
    cells = random.permutation(np.indices((side, side)).reshape(2, -1).T)
    return 0.3 * cells + (5e5, 5.8e6)


def lowest_tied(scores):
    return [oracles.first_min(row) for row in scores]


@pytest.mark.slow
@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("seed", range(3))
def test_predict_gives_one_answer_at_any_batch_size(metric, seed, each_index):
    random = np.random.default_rng(seed)
    X = map_grid(random)
    weights = 1 + seed * random.uniform(0, 2e-9, len(X))
    far = [X[:40] + size * random.normal(size=(40, 2)) for size in (1e7, 1e8, 1e9, 1e10)]
    Q = np.vstack([X[:100] + 0.15, *far])
    rows = np.arange(len(X))
    model = wnn.verify(X, rows, rows, weights, metric=metric).model
    power = {"euclidean": 2, "manhattan": 1, "chebyshev": np.inf}[metric]
    expected = lowest_tied(np.linalg.norm(Q[:, None] - X, power, axis=2) / weights)
    for size in (1, 7, len(Q)):
        batches = [model.predict(Q[at : at + size]) for at in range(0, len(Q), size)]
        assert np.concatenate(batches).tolist() == expected
    assert model.predict(np.tile(Q, (20, 1))).tolist() == 20 * expected


def test_a_large_batch_changes_no_later_answer():
    random = np.random.default_rng(0)
    X, Q = random.random((60, 2)), 1e8 * random.normal(size=(300, 2))
    model = wnn.verify(X, np.arange(60), np.arange(60)).model
    before = model.predict(Q)
    kd_queries.nearest.pays(np.inf)
    model.predict(random.random((5000, 2)))
    assert isinstance(model._current_indexes().over(None).suited_to(1), Tree)
    assert model.predict(Q).tolist() == before.tolist()


@pytest.mark.parametrize("seed", range(3))
def test_fcnn_and_the_enemies_follow_their_definitions_with_every_index(seed, each_index):
    random = np.random.default_rng(seed)
    X = map_grid(random)
    y = random.integers(2 + seed, size=len(X))
    D = oracles.matrix(X)
    means = np.array([X[y == label].mean(axis=0) for label in y])
    result = wnn.condense(X, y, "fcnn")
    assert result.indices.tolist() == oracles.fcnn(D, y, np.linalg.norm(X - means, axis=1))
    assert result.nearest_enemy.tolist() == lowest_tied(np.where(y[:, None] != y, D, np.inf))


@pytest.mark.parametrize("power", [1.0, 2.0, np.inf])
@pytest.mark.parametrize("seed", range(3))
def test_a_cell_s_owner_does_not_depend_on_the_order_of_keeping(power, seed):
    random = np.random.default_rng(seed)
    X = np.vstack([random.random((60, 2)), 3e8 * random.normal(size=(100, 2))])
    codes = random.integers(2, size=len(X))
    D = np.linalg.norm(X[:, None] - X[:60], power, axis=2)
    for index in (Scan(X, codes, Minkowski(power)), Tree(X, codes, power)):
        cells = index.voronoi()
        for batch in np.split(random.permutation(60), [1, 2, 5, 20, 40, 58, 59]):
            cells.add(np.sort(batch))
        assert cells.owners.tolist() == lowest_tied(D[cells.rows])
        assert np.array_equal(cells.to_owners, D[cells.rows, cells.owners])


def test_the_nearest_few_come_in_one_order_from_every_index():
    random = np.random.default_rng(0)
    X, weights = map_grid(random), random.choice([1.0, 2.0], 14**2)
    Q, codes = np.vstack([X[:30] + 0.15, 1e9 * random.normal(size=(30, 2))]), np.zeros(14**2, int)
    scores = np.linalg.norm(Q[:, None] - X, axis=2) / weights
    left, expected = scores.copy(), np.empty((len(Q), 3), int)
    for place in range(3):
        expected[:, place] = lowest_tied(left)
        left[np.arange(len(Q)), expected[:, place]] = np.inf
    for index in (Scan(X, codes, Minkowski(2.0)), Tree(X, codes, 2.0)):
        found = nearest_in_order(index, len(X), Q, 3, weights)
        assert found.rows.tolist() == expected.tolist()
        assert np.array_equal(found.distances, np.take_along_axis(scores, expected, axis=1))
