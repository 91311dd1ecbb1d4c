"""The map of many features."""

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

import wnn
from wnn.geometry import _neighbor_map, neighbor_map


def clusters(count=60, features=12):
    random = np.random.default_rng(0)
    y = np.arange(count) % 3
    return 6 * random.normal(size=(3, features))[y] + random.normal(size=(count, features)), y


def agreement(places, y):
    distances = cdist(places, places)
    np.fill_diagonal(distances, np.inf)
    return np.mean(y[distances.argmin(axis=1)] == y)


@pytest.mark.parametrize(
    ("change", "metric"),
    [
        (lambda X: X * 1e-30, "euclidean"),
        (lambda X: X * 1e30, "manhattan"),
        (lambda X: np.tile(X, 66)[:, :784], "cosine"),
        (lambda X: cdist(X, X), "precomputed"),
        (sparse.csr_array, "euclidean"),
    ],
)
def test_clusters_stay_together(change, metric):
    X, y = clusters()
    rows, places = neighbor_map(change(X), metric)
    assert rows.tolist() == list(range(60))
    assert agreement(places, y) == 1


def test_a_wild_cell_neither_squeezes_the_map_nor_is_changed():
    X, y = clusters()
    X[7, 3] = 1e40
    places = neighbor_map(X)[1]
    assert X[7, 3] == 1e40
    others = np.delete(places, 7, axis=0)
    assert agreement(others, np.delete(y, 7)) == 1
    assert np.ptp(others, axis=0).max() > np.ptp(places, axis=0).max() / 2


@pytest.mark.parametrize("features", [1, 20])
@pytest.mark.parametrize("distinct", [1, 2, 3, 5])
def test_only_equal_rows_share_a_place(distinct, features):
    X = np.tile(clusters(distinct, features)[0], (3, 1))
    places = neighbor_map(X)[1]
    assert np.isfinite(places).all()
    assert np.array_equal(cdist(places, places) == 0, cdist(X, X) == 0)


def test_a_large_set_is_sampled_and_rows_beyond_t_sne_join_their_clusters(monkeypatch):
    monkeypatch.setattr(_neighbor_map, "_MOST_ROWS", 150)
    monkeypatch.setattr(_neighbor_map, "_MOST_LAID_OUT", 50)
    X, y = clusters(200)
    rows, places = neighbor_map(X)
    assert len(np.unique(places, axis=0)) == len(rows) == 150
    assert (np.diff(rows) > 0).all()
    assert agreement(places, y[rows]) == 1
    assert np.array_equal(neighbor_map(X)[0], rows)
    assert not np.array_equal(neighbor_map(X, seed=1)[0], rows)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="row 1, column 0"):
        neighbor_map([[0, 1], [np.nan, 2]])
    with pytest.raises(ValueError, match="Unknown metric"):
        neighbor_map([[0, 1]], "near")


@pytest.mark.slow
def test_digits_lie_beside_their_own_class():
    digits = wnn.datasets.load("digits", 600)
    assert agreement(neighbor_map(digits.X)[1], digits.y) > 0.95
