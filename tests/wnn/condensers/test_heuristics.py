"""The fast heuristics choose exactly what their definitions choose, in the same order."""

import json
from functools import cache

import numpy as np
import pytest

import wnn
from tests import oracles
from tests.samples import AWKWARD, SHAPES, grid, scattered

METRICS = [("euclidean", None), ("manhattan", None), ("chebyshev", None), ("minkowski", 3)]
HEURISTICS = ["cnn", "rnn", "fcnn", "mss", "rss", "vss", "net", "bc-greedy", "wnn-greedy"]


def by_definition(method, X, y, metric="euclidean", p=None):
    D = oracles.matrix(X, None, metric, p)
    if method == "fcnn":
        means = np.array([X[y == label].mean(axis=0) for label in y])
        return oracles.fcnn(D, y, oracles.matrix(X, means, metric, p).diagonal())
    return getattr(oracles, method.split("-")[-1])(D, y)


@cache
def sets_with_answers(method, metric, p):
    """The definitions are slow, and every way of searching is held to the same answers."""
    sets = [shape(seed, 150) for shape in SHAPES for seed in range(2)]
    sets += [shape(3, 90) for shape in AWKWARD]
    sets += [grid(5, 150, 4, dimension=3), scattered(6, 150, 7, dimension=5)]
    return [(X, y, by_definition(method, X, y, metric, p)) for X, y in sets]


@cache
def deep_tree_with_answer(shape):
    X, y = shape(0, 900)
    return X, y, by_definition("fcnn", X, y)


@pytest.mark.parametrize(("metric", "p"), METRICS)
@pytest.mark.parametrize("method", HEURISTICS)
def test_a_heuristic_follows_its_definition(method, metric, p, each_index):
    if method == "vss" and metric != "euclidean":
        with pytest.raises(ValueError, match="needs the Euclidean metric"):
            wnn.condense(*scattered(0), method, metric, p=p)
        return
    for X, y, expected in sets_with_answers(method, metric, p):
        assert wnn.condense(X, y, method, metric, p=p).indices.tolist() == expected


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_fcnn_loses_no_site_on_its_way_down_a_deep_tree(shape, each_index):
    X, y, expected = deep_tree_with_answer(shape)
    assert wnn.condense(X, y, "fcnn").indices.tolist() == expected


@pytest.mark.parametrize("method", HEURISTICS)
def test_high_dimensions_far_from_the_origin_keep_their_ties(method, each_index):
    rng = np.random.default_rng(0)
    y = rng.integers(3, size=120)
    X = rng.integers(2, size=(120, 40)) * 0.1 + 1e4 * (np.arange(120) % 2)[:, None]
    if method != "vss":  # Its oracle's law of cosines cannot span both clusters.
        assert wnn.condense(X, y, method).indices.tolist() == by_definition(method, X, y)
    assert oracles.right(oracles.matrix(X), y, *kept_and_weights(wnn.condense(X, y, method))).all()


@pytest.mark.parametrize("method", ["wnn-greedy", "rss", "mss"])
@pytest.mark.parametrize("kind", ["plain", "grid", "outlier", "tiny"])
def test_products_keep_the_oracle_s_rows_across_tiles(method, kind, monkeypatch):
    monkeypatch.setattr(wnn._space.products, "_TILE_ENTRIES", 1 << 14)
    X, y = grid(0, 700, 3, dimension=7) if kind == "grid" else scattered(0, 700, 5, dimension=12)
    X = {
        "plain": X,
        "grid": X + 1e3,
        "tiny": X * 1e-120,
        "outlier": np.vstack([X[1:], X[0] * 1e7]),
    }[kind]
    assert wnn.condense(X, y, method).indices.tolist() == by_definition(method, X, y)


def kept_and_weights(result):
    return result.indices, result.weights


@pytest.mark.parametrize("method", [name for name in HEURISTICS if name != "vss"])
def test_a_callable_and_a_matrix_give_the_named_metric_s_answer(method):
    X, y = grid(1, 40, 3)
    queries = np.random.default_rng(0).random((30, 2))
    named = wnn.condense(X, y, method)
    called = wnn.condense(X, y, method, lambda a, b: np.hypot(*(a - b)))
    looked_up = wnn.condense(oracles.matrix(X), y, method, "precomputed")
    assert named.indices.tolist() == called.indices.tolist() == looked_up.indices.tolist()
    np.testing.assert_array_equal(called.predict(queries), named.predict(queries))
    np.testing.assert_array_equal(
        looked_up.predict(oracles.matrix(queries, X)), named.predict(queries)
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ["circle", "moons"])
def test_the_lazy_greedy_is_exact_on_a_deep_tree(name):
    points = wnn.datasets.load(name, 3000)
    result = wnn.condense(points.X, points.y)
    D = oracles.matrix(points.X)
    assert result.indices.tolist() == oracles.greedy(D, points.y)
    np.testing.assert_allclose(result.weights, oracles.radii(D, points.y)[result.indices])


@pytest.mark.parametrize(("metric", "p"), METRICS)
def test_predict_is_the_smallest_weighted_distance_with_ties_to_the_lowest_row(
    metric, p, each_index
):
    X, y = grid(2, 200, 4)
    queries = np.random.default_rng(0).integers(-5, 40, (17_000, 2)) * 0.05
    for method in ("wnn-greedy", "rss"):
        result = wnn.condense(X, y, method, metric, p=p)
        order = np.argsort(result.indices)
        kept = result.indices[order]
        scores = oracles.matrix(queries, X[kept], metric, p) / result.weights[order]
        winners = (scores * oracles.SHRINK <= scores.min(axis=1, keepdims=True)).argmax(axis=1)
        np.testing.assert_array_equal(result.predict(queries), y[kept[winners]])


@pytest.mark.parametrize("method", ["mss", "rss", "vss", "fcnn"])
def test_the_published_rows_of_circle10000(method, reference, shared_data):
    published = json.loads((shared_data / "reference/circle10000-subsets.json").read_text())
    kept = wnn.condense(*reference("circle10000.csv"), method).indices
    assert sorted(kept.tolist()) == sorted(published[method])


@pytest.mark.parametrize("method", [name for name, m in wnn.METHODS.items() if m.has_steps])
def test_steps_are_the_real_run(method):
    X, y = scattered(0)
    X, y = np.vstack([X[:1], X]), np.append(y[0] + 1, y)  # One row is set aside.
    result = wnn.condense(X, y, method, record_steps=True)
    assert [step.index for step in result.steps] == wnn.condense(X, y, method).indices.tolist()
    settled = np.concatenate([step.settled for step in result.steps])
    assert set(settled) == set(range(len(y))) - set(result.set_aside)
    assert all(
        step.index in step.settled or method in ("mss", "fcnn", "bc-greedy", "wnn-greedy")
        for step in result.steps
    )
