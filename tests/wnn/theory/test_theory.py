import numpy as np
import pytest

import wnn
from tests import oracles
from tests.samples import SHAPES, grid, scattered
from wnn.theory import encode, rebuild, rebuild_unordered

METRICS = ["euclidean", "manhattan", "chebyshev"]


def random_consistent_set(X, y, metric, seed):
    """Random weights for all, then wrong points are kept until none is left."""
    rng, D = np.random.default_rng(seed), oracles.matrix(X, None, metric)
    weights = rng.choice([1.0, 2.0], len(y)) if seed % 3 == 0 else np.exp(rng.normal(size=len(y)))
    kept = []
    while not (right := oracles.right(D, y, kept, weights[kept])).all():
        kept.append(rng.choice(np.flatnonzero(~right)))
    return wnn.verify(X, y, kept, weights[kept], metric=metric)


@pytest.mark.slow
@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("shape", SHAPES)
def test_the_rebuilt_classifier_is_consistent(shape, metric):
    for seed in range(25):
        X, y = shape(seed, 50, classes=2 + seed % 4)
        for result in (
            random_consistent_set(X, y, metric, seed),
            wnn.condense(X, y, metric=metric),
        ):
            code = encode(result)
            model = rebuild(X[code.kept], y[code.kept], X[code.witnesses], metric)
            assert sorted(code.kept) == sorted(result.indices)
            np.testing.assert_allclose(model.weights, code.weights[-1])
            np.testing.assert_array_equal(model.predict(X), y)


@pytest.mark.parametrize("metric", METRICS)
def test_nearest_enemy_weights_rebuild_from_shuffled_lists(metric):
    for seed in range(6):
        (X, y), rng = grid(seed, 80, 3), np.random.default_rng(seed)
        result = wnn.condense(X, y, metric=metric)
        order = rng.permutation(len(result.indices))
        kept, enemies = result.indices[order], rng.permutation(result.nearest_enemy[result.indices])
        model = rebuild_unordered(X[kept], y[kept], X[enemies], y[enemies], metric)
        np.testing.assert_allclose(model.weights, result.weights[order])
        np.testing.assert_array_equal(model.predict(X), y)


def test_an_inconsistent_set_is_not_encoded():
    with pytest.raises(ValueError, match="gets 1 wrong"):
        encode(wnn.verify([[0], [4], [6]], [0, 0, 1], [0, 2]))


@pytest.mark.parametrize("eps", [0, 0.01, 0.1, 1, 5])
@pytest.mark.parametrize("metric", METRICS)
def test_every_net_query_is_within_its_promise(metric, eps, each_index):
    for seed, shape in enumerate(SHAPES):
        (X, _), rng = shape(seed, 150), np.random.default_rng(seed)
        X = np.vstack([X, X[:20], X[:5] + 1e-9])
        weights = 10 ** (rng.uniform(-3, 3, len(X)) / (1 + 20 * (seed == 1)))
        Q = np.vstack([rng.normal(size=(25, 2)), 1e6 * rng.normal(size=(5, 2)), X[::20]])
        scores = oracles.matrix(Q, X, metric) / weights
        found = scores[np.arange(len(Q)), wnn.NavigatingNet(X, weights, metric).query(Q, eps)]
        assert (found <= scores.min(axis=1) * (1 + eps) * (1 + 1e-12)).all()


def test_the_net_counts_the_distances_that_it_computes():
    (X, _), calls = scattered(0, 300), []

    def counted(a, b):
        calls.append(1)
        return np.hypot(*(a - b))

    net = wnn.NavigatingNet(X, np.ones(300), counted)
    calls.clear()
    last = net.trace([0.2, 0.1])[-1]
    assert last.distances == len(calls) < 75
    looked_up = wnn.NavigatingNet(oracles.matrix(X), np.ones(300), "precomputed")
    assert looked_up.query(oracles.matrix([[0.2, 0.1]], X)).tolist() == [last.best]


def test_a_net_of_one_location_answers_with_its_heaviest_point():
    assert wnn.NavigatingNet([[1, 1]] * 3, [1, 5, 2]).query([[0, 0]]).tolist() == [1]
    with pytest.raises(ValueError, match="positive"):
        wnn.NavigatingNet([[0]], [0])
    with pytest.raises(ValueError, match="eps"):
        wnn.NavigatingNet([[0]], [1]).query([[0]], eps=-1)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev"])
@pytest.mark.parametrize("eps", [0, 0.1, 2])
def test_the_compiled_net_takes_the_lesson_s_steps(metric, eps, monkeypatch):
    monkeypatch.setattr("wnn._space.navigating_net._SECONDS_PER_PLAIN_QUERY", 1e9)
    rng = np.random.default_rng(0)
    X, Q = rng.random((400, 3)).round(1), rng.random((60, 3))
    net = wnn.NavigatingNet(X, 10 ** rng.random(400), metric)
    assert net.query(Q, eps).tolist() == [net.trace(query, eps)[-1].best for query in Q]
