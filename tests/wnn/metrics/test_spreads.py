"""`mahalanobis` and `seuclidean` do not depend on the columns' units."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import wnn
from wnn._metrics.named import Named

RANDOM = np.random.default_rng(0)
X, Q = RANDOM.normal(size=(2, 150, 3)) @ RANDOM.normal(size=(3, 3))
Y = X[:, 0] > 0
SPREADS = {
    "mahalanobis": {"VI": np.linalg.inv(np.cov(X.T))},
    "seuclidean": {"V": X.var(axis=0, ddof=1)},
}
UNITS = [(1, 1, 1), (1, 1e8, 1), (1e-12, 1e12, 1), (1e-140, 1e140, 1)]


def distances(metric, points, queries):
    return Named.fitted(metric, points).to(points)(queries)


@pytest.mark.parametrize("metric", SPREADS)
@pytest.mark.parametrize("units", UNITS)
def test_units_change_no_distance_and_no_saved_answer(metric, units):
    expected = cdist(Q, X, metric, **SPREADS[metric])
    np.testing.assert_allclose(distances(metric, X * units, Q * units), expected, rtol=1e-9)
    saved = wnn.condense(X * units, Y, metric=metric).model.to_json()
    answers = wnn.load_model(saved.encode()).predict(Q * units)
    np.testing.assert_array_equal(answers, wnn.condense(X, Y, metric=metric).predict(Q))


@pytest.mark.parametrize("metric", SPREADS)
@pytest.mark.parametrize("value", [0, 0.1, 1e100 / 3])
def test_a_constant_column_changes_no_distance(metric, value):
    padded = [np.insert(points * (1e-9, 1, 1e9), 1, value, axis=1) for points in (X, Q)]
    expected = cdist(Q, X, metric, **SPREADS[metric])
    np.testing.assert_allclose(distances(metric, *padded), expected, rtol=1e-9)


@pytest.mark.parametrize("units", UNITS)
def test_collinear_columns_change_no_mahalanobis_distance(units):
    padded = [np.column_stack([P * units, 1e20 * P[:, 0], P.sum(axis=1) / 7]) for P in (X, Q)]
    expected = cdist(Q, X, "mahalanobis", **SPREADS["mahalanobis"])
    np.testing.assert_allclose(distances("mahalanobis", *padded), expected, rtol=1e-9)


def test_a_query_straight_off_the_line_of_the_points_is_at_no_distance():
    line = X[:, :1] * [1, 3]
    found = distances("mahalanobis", line, line + X[:, 1:2] * [1, -3])
    np.testing.assert_allclose(found.diagonal(), 0, atol=1e-6)


@pytest.mark.parametrize("metric", SPREADS)
def test_a_spread_too_small_to_square_is_refused(metric):
    with pytest.raises(ValueError, match="Column 1 varies by less than"):
        wnn.condense(X * (1, 1e-200, 1), Y, metric=metric)
