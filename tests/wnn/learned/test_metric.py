"""Whatever map is learned, results and models agree with brute force under it."""

import json
import pickle
import time
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from sklearn.model_selection import KFold, cross_val_score

import wnn
from tests import FROZEN, oracles
from wnn._metrics.learned import Learned

MAP = np.array([[1.0, 0.3], [-0.02, 0.05], [0.0, 40.0]])


def table(count=40, seed=0):
    X = np.random.default_rng(seed).normal(size=(count, 3)) * [1, 30, 0.02]
    return X, np.where(X[:, 0] + X[:, 1] / 60 > 0, "a", "b")


def saved_map(model):
    return np.array(json.loads(model.to_json())["map"])


def brute_predictions(model, Q):
    distances = np.linalg.norm((Q[:, None] - model.points) @ saved_map(model), axis=2)
    return model.labels[(distances / model.weights).argmin(axis=1)]


@pytest.mark.parametrize("method", sorted(set(wnn.METHODS) - {"wnn-fit", "nn-fit"}))
@pytest.mark.filterwarnings("error")
def test_a_method_runs_under_the_map_as_on_mapped_points(teach, method):
    shown = teach(MAP, rows=[0, 1])
    X, y = table(24)
    result = wnn.condense(X, y, method, "learned", time_limit=60, seed=3, effort=0.02)
    options = {"time_limit": 60, "seed": 3, "effort": 0.02}
    heeded = {name: options[name] for name in options if name in wnn.METHODS[method].heeds}
    plain = wnn.condense(X @ MAP, y, method, **heeded)
    if "time_limit" in heeded:  # The search may take another way after a rounding.
        assert (result.consistent, result.lower_bound) == (True, plain.lower_bound)
    else:
        assert result.indices.tolist() == plain.indices.tolist()
        assert result.wrong.tolist() == plain.wrong.tolist()
    assert (shown[0][1].seed, shown[0][1].effort) == (3, 0.02)
    np.testing.assert_array_equal(result.model.points, X[np.sort(result.indices)])
    Q = table(200, seed=1)[0]
    np.testing.assert_array_equal(result.predict(Q), brute_predictions(result.model, Q))


def test_the_fit_s_result_is_the_learning_s_own_and_is_measured(teach, each_index):
    teach(MAP, rows=[2, 3, 5, 8, 13])
    X, y = table()
    result = wnn.condense(X, y, "wnn-fit", "learned", size=5)
    kept = result.indices
    assert (kept.tolist(), result.weights.tolist()) == ([2, 3, 5, 8, 13], [1, 2, 3, 4, 5])
    scores = oracles.matrix(X @ MAP, X[kept] @ MAP) / result.weights
    wrong = np.flatnonzero(y[kept][scores.argmin(axis=1)] != y)
    assert len(wrong)
    assert result.wrong.tolist() == wrong.tolist()
    friends = np.where(y[:, None] == y[kept], scores, np.inf)
    assert result.served_by.tolist() == kept[friends.argmin(axis=1)].tolist()


@pytest.mark.parametrize("method", ["wnn-greedy", "vss", "nn-ip", "wnn-fit"])
def test_rows_sent_to_one_spot_vote(teach, method):
    teach([[1], [0]], rows=[0, 3])  # The first of these kept rows is outvoted.
    X = np.array([[0, 9], [0, 9], [0, 1], [0, 2], [0, 3], [5, 1], [5, 2], [7, 0]])
    y = np.array(list("cabbbaaa"))
    options = {"size": 2, "class_weight": "balanced"} if method == "wnn-fit" else {}
    result = wnn.condense(X, y, method, "learned", **options)
    assert result.set_aside.tolist() == [0, 1]
    assert result.consistent
    assert result.predict(X).tolist() == list("bbbbbaaa")
    np.testing.assert_array_equal(result.model.points, X[np.sort(result.indices)])


def test_a_start_and_a_plugin_follow_the_map(teach):
    teach(MAP, rows=[0, 1])
    X, y = table()
    seen = []
    wnn.method("watch")(lambda points, _: seen.append(points) or [0, 1])
    start = wnn.condense(X, y, "watch", "learned")
    np.testing.assert_allclose(seen[0], X @ MAP)
    assert wnn.condense(X, y, "wnn-search", "learned", effort=0.01, start=start).consistent


@pytest.mark.parametrize("shape", [(1, 1), (3, 2), (50, 1), (300, 33)])
def test_a_row_is_mapped_to_the_same_bits_in_any_batch(shape):
    rng = np.random.default_rng(0)
    metric = Learned(rng.normal(size=shape))
    X = rng.normal(size=(257, shape[0]))
    whole = metric.mapped(np.asfortranarray(X))
    for step in (1, 2, 7, 100):
        parts = [metric.mapped(X[at : at + step]) for at in range(0, len(X), step)]
        np.testing.assert_array_equal(np.vstack(parts), whole)


def test_a_huge_constant_column_does_no_harm(teach):
    teach(np.vstack([MAP, [1, 1]]), rows=[0, 1])
    X, y = table()
    result = wnn.condense(np.column_stack([X, np.full(len(X), 1e30)]), y, metric="learned")
    assert result.indices.tolist() == wnn.condense(X @ MAP, y).indices.tolist()


def test_the_method_gets_the_time_that_the_learning_leaves(teach, monkeypatch):
    shown = teach(MAP, rows=[0, 1])
    clock = time.perf_counter
    monkeypatch.setattr(time, "perf_counter", lambda: clock() + 1000 * len(shown))
    result = wnn.condense(*table(), "wnn-search", "learned", time_limit=900)
    assert shown[0][1].time_limit == 450
    assert result.consistent  # A search with a limit of its own would run for 15 minutes.


def test_it_says_when_learning_did_not_help_and_counts_the_map(teach):
    teach(MAP, helped=False, rows=[0, 1])
    with pytest.warns(UserWarning, match="did not help"):
        result = wnn.condense(*table(), "wnn-fit", "learned")
    for shown in (result, pickle.loads(pickle.dumps(result))):
        assert "6 numbers; learning did not help" in shown._repr_html_()
        assert "with the map</th><td>10.0%" in shown._repr_html_()  # 12 numbers of 120
        assert "map of 6 numbers" in repr(shown)


def test_what_cannot_be_learned_is_named(teach):
    teach(MAP, rows=[0, 1])
    X, y = table()
    result = wnn.condense(X, y, metric="learned")
    resampler = wnn.CondensedNeighborsClassifier("cnn", "learned")
    refusals = [
        ("sparse", lambda: wnn.condense(csr_array(X), y, metric="learned")),
        ("Sparse", lambda: result.predict(csr_array(X))),
        ("2 columns", lambda: result.predict(X[:, :2])),
        ("Only condense", lambda: wnn.verify(X, y, [0], metric="learned")),
        ("Only condense", lambda: wnn.NavigatingNet(X, np.ones(len(X)), "learned")),
        ("cannot be encoded", lambda: wnn.theory.encode(result)),
        ("resampling would drop", lambda: resampler.fit_resample(X, y)),
        ("size applies", lambda: wnn.condense(X, y, metric="learned", size=3)),
        ("two classes", lambda: wnn.geometry.learned_plane(X, np.zeros(len(X)))),
        ("two features", lambda: wnn.geometry.learned_plane(X[:, :1], y)),
    ]
    for cause, call in refusals:
        with pytest.raises(ValueError, match=cause):
            call()
    with pytest.warns(UserWarning, match="p has no effect"):
        wnn.condense(X, y, metric="learned", p=3)
    with pytest.warns(UserWarning, match="one class"):
        assert wnn.condense(X, np.zeros(len(X)), metric="learned").indices.tolist() == [0]


def test_the_estimator_measures_under_the_map(teach):
    teach(MAP, rows=[0, 1])
    X, y = table()
    Q = table(30, seed=1)[0]
    options = {"sampling_strategy": ["a"]}
    learned = wnn.CondensedNeighborsClassifier(metric="learned", **options).fit(X, y)
    plain = wnn.CondensedNeighborsClassifier(**options).fit(X @ MAP, y)
    learned = pickle.loads(pickle.dumps(learned))
    np.testing.assert_allclose(learned.decision_function(Q), plain.decision_function(Q @ MAP))
    np.testing.assert_allclose(learned.kneighbors(Q, 3), plain.kneighbors(Q @ MAP, 3))


def test_under_cross_validation_the_learning_sees_only_training_rows(teach):
    shown = teach(MAP, rows=[0, 1])
    X, y = table()
    cross_val_score(wnn.CondensedNeighborsClassifier(metric="learned"), X, y, cv=KFold(3))
    for (points, _), (train, _) in zip(shown, KFold(3).split(X), strict=True):
        np.testing.assert_array_equal(points, X[train])


@pytest.mark.slow
@pytest.mark.parametrize("method", ["wnn-fit", "wnn-greedy"])
def test_a_map_that_is_really_learned_repeats_saves_and_pickles(method):
    X, y = table(150)
    Q = table(300, seed=1)[0]
    with warnings.catch_warnings(action="ignore"):
        result, again = (wnn.condense(X, y, method, "learned", effort=0.05) for _ in range(2))
    assert result.model.to_json() == again.model.to_json()
    loaded = pickle.loads(pickle.dumps(result))
    assert loaded.wrong.tolist() == np.flatnonzero(brute_predictions(result.model, X) != y).tolist()
    assert loaded.nearest_enemy.tolist() == result.nearest_enemy.tolist()
    for model in (result.model, loaded.model, wnn.load_model(result.model.to_json().encode())):
        np.testing.assert_array_equal(model.predict(Q), brute_predictions(result.model, Q))


def test_the_frozen_model_and_pickles_open():
    model = wnn.load_model(FROZEN / "model-3-learned.json")
    rows = pd.DataFrame({"age": [21, 64, None], "pay": [900, 800, 3000], "town": list("nss")})
    prepared = model.preparation.transform(rows)
    np.testing.assert_array_equal(model.predict(rows), brute_predictions(model, prepared))
    assert model.predict(rows).tolist() == ["young", "old", "old"]
    result, estimator = pickle.loads((FROZEN / "pickles" / "version-1-learned.pickle").read_bytes())
    for pickled in (result.model, estimator.model_):
        np.testing.assert_array_equal(saved_map(pickled), MAP)
        np.testing.assert_array_equal(pickled.predict(table()[0]), table()[1])
    assert result.consistent
    np.testing.assert_array_equal(result.map, MAP)
    np.testing.assert_array_equal(estimator.components_.T, MAP)


@pytest.mark.parametrize("damage", [None, [], [[1]], [[1], [2, 3]], "map", [[1e300]] * 4])
def test_a_damaged_map_is_refused(damage):
    saved = json.loads((FROZEN / "model-3-learned.json").read_text()) | {"map": damage}
    del saved["checksum"]
    with pytest.raises(ValueError, match="damaged"):
        wnn.load_model(json.dumps(saved).encode())
