"""What holds for every method."""

import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import wnn
from tests import oracles
from tests.samples import AWKWARD, SHAPES, grid, scattered
from wnn._condensing.methods import heeded_by

METRICS = [("euclidean", None), ("manhattan", None), ("chebyshev", None), ("minkowski", 3)]
CASES = [
    (name, metric, p)
    for name, method in wnn.METHODS.items()
    if method.consistent
    for metric, p in (METRICS[:1] if method.euclidean_only else METRICS)
]
every_method = pytest.mark.parametrize("method", wnn.METHODS)


def condense(X, y, method, metric="euclidean", p=None):
    return wnn.condense(X, y, method, metric, p=p, **heeded_by(method, effort=0.02))


@pytest.mark.parametrize(("method", "metric", "p"), CASES)
@pytest.mark.slow
def test_results_are_consistent_and_survive_scaling_shifting_and_renaming(method, metric, p):
    for shape in SHAPES:
        X, y = shape(7, 18 if method == "wnn-exact" else 40)
        result = condense(X, y, method, metric, p)
        D = oracles.matrix(X, None, metric, p)
        assert result.consistent
        assert oracles.right(D, y, result.indices, result.weights).all()
        np.testing.assert_array_equal(result.predict(X), y)
        assert result.rule == wnn.METHODS[method].rule
        assert result.rule != "nn" or (result.weights == 1).all()
        renamed = np.array(["z", "m", "a"])[y]
        for moved in (X * 1e-9, X * 1e9, X * 3.7 + [12.3, -45.6]):
            other = condense(moved, renamed, method, metric, p)
            assert other.consistent
            assert other.indices.tolist() == result.indices.tolist()
        assert condense(X + 1e9, y, method, metric, p).consistent


@pytest.mark.parametrize("shape", AWKWARD)
@pytest.mark.parametrize("method", sorted({name for name, *_ in CASES}))
def test_results_are_consistent_on_awkward_data(method, shape):
    X, y = shape(7, 18 if method == "wnn-exact" else 40)
    result = condense(X, y, method)
    assert result.consistent
    assert oracles.right(oracles.matrix(X), y, result.indices, result.weights).all()


@pytest.mark.parametrize("method", [n for n, m in wnn.METHODS.items() if not m.euclidean_only])
@pytest.mark.slow
def test_callables_and_matrices_work_with_every_method(method):
    X, y = scattered(2, 16)
    D = np.sqrt(oracles.matrix(X))
    for result in (
        condense(D, y, method, "precomputed"),
        condense(X, y, method, lambda a, b: np.hypot(*(a - b)) ** 0.5),
    ):
        right = oracles.right(D, y, result.indices, result.weights)
        assert right.all() or not wnn.METHODS[method].consistent


@pytest.mark.parametrize(("metric", "p"), METRICS)
def test_an_exact_size_is_never_above_another_method_s_for_the_same_problem(metric, p):
    for X, y in (scattered(4, 20), grid(4, 20)):
        size = {m: len(condense(X, y, m, metric, p).indices) for m, k, _ in CASES if k == metric}
        assert size["nn-ip"] == min(size[m] for m in size if wnn.METHODS[m].rule == "nn")
        assert size["wnn-ip"] <= size["bc-ip"] <= size["bc-greedy"] == size["wnn-greedy"]
        assert size.get("wnn-exact", 0) <= min(size.values())


@pytest.mark.parametrize("method", sorted({name for name, *_ in CASES}))
def test_a_location_with_several_labels_keeps_its_majority(method):
    X = [[0, 0], [0, 0], [0, 0], [5, 5], [5, 5], [9, 0], [-0.0, 0]]
    result = condense(X, ["a", "b", "b", "c", "a", "a", "d"], method)
    assert result.set_aside.tolist() == [0, 4, 6]
    assert result.predict([[0, 0], [5, 5], [9, 0]]).tolist() == ["b", "c", "a"]
    assert result.consistent
    assert not set(result.indices) & {0, 4, 6}


def test_a_matrix_s_zero_distances_are_one_location():
    D = oracles.matrix([[0], [3], [0], [0]])
    assert wnn.condense(D, [1, 1, 2, 2], metric="precomputed").set_aside.tolist() == [0]


@every_method
@pytest.mark.parametrize("n", [1, 2, 9])
def test_one_class_condenses_to_one_point(method, n):
    result = condense(np.arange(2.0 * n).reshape(n, 2), ["x"] * n, method)
    assert len(result.indices) == (n if method == "1nn" else 1)
    assert result.consistent
    assert np.isfinite(result.weights).all()
    assert result.predict([[99, -99]]).tolist() == ["x"]


@pytest.mark.parametrize(
    "labels",
    [
        [1, "1", 2.5],
        [True, False, True],
        [(0, 1), (1, 0), (0, 1)],
        ["α", "β", ""],
        [b"a", b"b", b"a"],
    ],
)
def test_labels_come_back_as_given(labels):
    X = [[0], [1], [2]]
    predicted = wnn.condense(X, labels).predict(X).tolist()
    assert predicted == labels
    assert list(map(type, predicted)) == list(map(type, labels))


def test_a_tie_is_not_closer():
    X, y = [[0.1], [0.2], [0.3]], [0, 0, 1]
    assert wnn.verify(X, y, [0, 2]).wrong.tolist() == [1]
    assert wnn.verify(X, y, [0, 2], [1 + 1e-8, 1]).consistent


def test_under_bc_a_point_must_lie_in_a_ball():
    X, y = [[0], [2], [10]], [0, 0, 1]
    assert wnn.verify(X, y, [0, 2], [1, 1], rule="wnn").consistent
    assert wnn.verify(X, y, [0, 2], [1, 1], rule="bc").wrong.tolist() == [1]


def test_a_result_names_servers_and_enemies_by_given_row():
    result = wnn.condense([[0], [0], [1], [5], [7]], [0, 1, 0, 1, 1])
    assert result.served_by.tolist() == [0, -1, 0, 3, 3]
    assert result.nearest_enemy.tolist() == [3, -1, 3, 2, 2]


def test_an_unpickled_result_can_still_find_enemies():
    result = pickle.loads(pickle.dumps(wnn.condense([[0], [1]], [0, 1], "cnn")))
    assert result.nearest_enemy.tolist() == [1, 0]


def test_a_result_outlives_changes_to_its_input_and_pickling():
    X, y = scattered(0)
    original, result = X.copy(), wnn.condense(X, y, progress=lambda _: None)
    X[:] = 0
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(result)).predict(original), y)


@pytest.mark.parametrize(
    ("X", "y", "options", "cause"),
    [
        ([], [], {}, "no points"),
        ([[0, np.nan]], [1], {}, "NaN in row 0, column 1"),
        ([[0], [np.inf]], [1, 2], {}, "infinity in row 1"),
        ([[0], [1e200]], [1, 2], {}, r"1e\+200"),
        ([[0], [1e-200]], [1, 2], {}, "too little to measure"),
        ([1, 2], [1, 2], {}, "shape"),
        ([["a"]], [1], {}, "real numbers"),
        ([[1j]], [1], {}, "real numbers"),
        ([[0], [1, 2]], [1, 2], {}, "real numbers"),
        ([[0], [1]], [1], {}, "2 points, but y has 1"),
        ([[0], [1]], [1, np.nan], {}, "no label in row 1"),
        ([[0], [1]], ["a", None], {}, "no label in row 1"),
        ([[0], [1]], pd.array(["a", pd.NA]), {}, "no label in row 1"),
        ([[0]], [1], {"method": "best"}, "Unknown method 'best'"),
        ([[0]], [1], {"metric": "cosmic"}, "Unknown metric 'cosmic'"),
        ([[0]], [1], {"metric": "minkowski", "p": 0.5}, "at least 1"),
        ([[0]], [1], {"p": 3}, "needs metric='minkowski'"),
        ([[0]], [1], {"time_limit": -1}, "time_limit"),
        ([[0]], [1], {"seed": 1.5}, "seed"),
        ([[0]], [1], {"max_errors": 1}, "wnn-search only"),
        ([[0, 1]], [1], {"metric": "precomputed"}, "square"),
        ([[0, 1], [2, 0]], [1, 2], {"metric": "precomputed"}, "symmetric"),
        ([[1, 1], [1, 0]], [1, 2], {"metric": "precomputed"}, "diagonal"),
        ([[0], [1]], [1, 2], {"metric": lambda a, b: -1}, "returned -1"),
    ],
)
def test_bad_input_names_its_cause(X, y, options, cause):
    with pytest.raises(ValueError, match=cause):
        wnn.condense(X, y, **options)


def test_queries_must_have_the_sample_s_columns():
    with pytest.raises(ValueError, match="3 columns, but 2"):
        wnn.condense(*scattered(0)).predict([[1, 2, 3]])


@pytest.mark.slow
def test_small_work_imports_nothing_heavy():
    code = (
        "import sys, wnn; b = wnn.datasets.load('banana', 200)\n"
        "for m in ('rss', 'wnn-greedy', 'nn-ip'):\n"
        "    wnn.geometry.regions(wnn.condense(b.X, b.y, m).model)\n"
        "print({'numba', 'sklearn', 'pandas', 'streamlit', 'plotly'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
