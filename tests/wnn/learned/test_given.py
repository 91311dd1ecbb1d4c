"""The given distance as a rival and a start, and the map as users get it."""

import pickle

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn.neighbors import KNeighborsClassifier

import wnn

QUICK = {"size": 6, "effort": 0.05}


def faint(count, seed, width=200):
    """Two strong columns tell the class, and many faint ones are noise."""
    random = np.random.default_rng(seed)
    y = random.integers(2, size=count)
    strong = random.normal(size=(count, 2)) + 2.7 * y[:, None]
    return np.column_stack([strong, 0.05 * random.normal(size=(count, width))]), y


def in_wrong_units(count, seed):
    X, y = faint(count, seed, width=2)
    return X * [1, 1, 1000, 1000], y


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*did not help")
def test_faint_columns_are_not_blown_up():
    Q, truth = faint(2000, 1)
    result = wnn.condense(*faint(400, 0), "wnn-fit", "learned", **QUICK)
    assert np.mean(result.predict(Q) != truth) < 0.06  # No classifier errs on less than 2.8%.


@pytest.mark.parametrize("method", ["wnn-fit", "nn-fit"])
@pytest.mark.parametrize("width", [3, 600])
def test_where_nothing_beats_the_given_distance_the_result_is_the_plain_fit(method, width):
    X, y = faint(80, 0, width)
    X[:, 0] += 100 * y
    with pytest.warns(UserWarning, match="did not help"):
        result = wnn.condense(X, y, method, "learned", **QUICK)
    plain = wnn.condense(X, y, method, **QUICK)
    assert np.array_equal(result.indices, plain.indices)
    assert np.array_equal(result.weights, plain.weights)
    assert np.array_equal(result.map, np.eye(5)) if width == 3 else result.map is None
    assert plain.map is None


@pytest.mark.parametrize("size", [6, None])
def test_the_rows_of_nn_fit_serve_plain_1nn_under_the_map(size):
    X, y = in_wrong_units(200, 0)
    Q, truth = in_wrong_units(500, 1)
    result = wnn.condense(X, y, "nn-fit", "learned", size=size, effort=0.05)
    nearest = KNeighborsClassifier(1).fit(X[result.indices] @ result.map, y[result.indices])
    assert (result.weights == 1).all()
    assert np.array_equal(nearest.predict(Q @ result.map), result.predict(Q))
    assert np.mean(result.predict(Q) != truth) < 0.1
    assert np.array_equal(pickle.loads(pickle.dumps(result)).map, result.map)


def test_the_estimator_s_components_give_its_distances_and_survive_pickling():
    X, y = in_wrong_units(200, 0)
    estimator = wnn.CondensedNeighborsClassifier("nn-fit", "learned", **QUICK)
    assert not hasattr(estimator, "components_")
    estimator = pickle.loads(pickle.dumps(estimator.fit(X, y)))
    mapped = X @ estimator.components_.T
    nearest = cdist(mapped, mapped[estimator.sample_indices_]).min(axis=1)
    assert estimator.kneighbors(X)[0].ravel() == pytest.approx(nearest, abs=1e-6)
    assert not hasattr(estimator, "transform")
    assert not hasattr(estimator.set_params(metric="euclidean").fit(X, y), "components_")


@pytest.mark.filterwarnings("ignore:.*did not help")
def test_only_a_time_limit_that_binds_cuts_the_learning_short():
    X, y = in_wrong_units(200, 0)
    free, ample = (
        wnn.condense(X, y, "wnn-fit", "learned", time_limit=limit, **QUICK) for limit in (None, 1e5)
    )
    assert not ample.cut_short
    assert np.array_equal(free.map, ample.map)
    with pytest.warns(UserWarning, match="cut short"):
        hurried = wnn.condense(X, y, "wnn-fit", "learned", size=6, time_limit=1e-6)
    assert pickle.loads(pickle.dumps(hurried)).cut_short
    assert "cut short" in repr(hurried)
