"""A model keeps its index between calls, and nothing else about it changes."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import wnn
from wnn._basics.jit import kernel
from wnn._space import kd_nodes, kd_queries

RANDOM = np.random.default_rng(0)
X = RANDOM.random((2500, 2))
Y = RANDOM.integers(3, size=len(X))
WEIGHTS = RANDOM.uniform(0.5, 2, len(X))
Q = RANDOM.random((60, 2))


def brute_force(model):
    return model.labels[(cdist(Q, model.points) / model.weights).argmin(axis=1)].tolist()


@pytest.fixture
def model():
    return wnn.verify(X, Y, np.arange(len(X)), WEIGHTS).model


@pytest.fixture
def trees(monkeypatch):
    """The size of each tree that is built, as if the compiled code were on the disk."""
    sizes = []
    build = kd_nodes.build

    def counted(points, *others):
        sizes.append(len(points))
        return build(points, *others)

    unloaded = kernel(kd_queries.nearest.interpreted)
    unloaded._is_on_disk = True
    monkeypatch.setattr(kd_queries.nearest, "pays", unloaded.pays)
    monkeypatch.setattr(kd_nodes, "build", counted)
    return sizes


def test_one_small_call_loads_no_compiled_code_and_later_calls_share_a_tree(model, trees):
    assert model.predict(Q).tolist() == brute_force(model)
    assert trees == []
    assert [model.predict([query])[0] for query in Q] == brute_force(model)
    assert trees == [len(X)]


def test_the_estimator_builds_each_tree_once(trees):
    estimator = wnn.CondensedNeighborsClassifier("1nn").fit(X, Y)
    for _ in range(2):  # A large model turns to its tree at the second call.
        estimator.predict(Q)
    trees.clear()
    for _ in range(3):
        winners = estimator.decision_function(Q).argmax(axis=1)
        assert winners.tolist() == estimator.predict(Q).tolist() == brute_force(estimator.model_)
        neighbors = estimator.kneighbors(Q, 3, return_distance=False)
        np.testing.assert_array_equal(neighbors, cdist(Q, X).argsort(axis=1)[:, :3])
    assert sorted(trees) == sorted(np.bincount(Y))


def test_the_index_is_not_stored(model, trees):
    stored = pickle.dumps(model), model.to_json()
    model.predict(Q)
    model.predict(Q)
    assert trees
    assert (pickle.dumps(model), model.to_json()) == stored


def test_threads_share_a_model(model, trees):
    with ThreadPoolExecutor(4) as pool:
        answers = [labels.tolist() for labels in pool.map(model.predict, [Q] * 40)]
    assert answers == [brute_force(model)] * 40


@pytest.mark.parametrize("name", ["points", "weights"])
def test_arrays_that_are_changed_in_place_are_heeded(model, trees, name):
    model.predict(Q)
    before = model.predict(Q).tolist()
    getattr(model, name)[::2] *= 3
    assert model.predict(Q).tolist() == brute_force(model) != before


@pytest.mark.parametrize("scales", [[1], [1, 1], [0, 1], [1e-100, 1e100, 1]])
def test_a_large_batch_comes_back_in_its_own_order(trees, scales):
    random = np.random.default_rng(1)
    points = random.random((300, len(scales))) * scales
    queries = random.normal(size=(5000, len(scales))) * scales
    model = wnn.verify(points, np.arange(300), np.arange(300), WEIGHTS[:300]).model
    kd_queries.nearest.pays(1.0)  # As if earlier calls had done a second of plain work.
    expected = (cdist(queries, model.points) / model.weights).argmin(axis=1)
    np.testing.assert_array_equal(model.predict(queries), expected)
    assert trees
