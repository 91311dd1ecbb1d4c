"""The methods `random` and `kmeans`."""

import numpy as np
import pytest
from scipy import sparse

import wnn
from tests import oracles
from tests.samples import scattered

both = pytest.mark.parametrize("method", ["random", "kmeans"])


@both
def test_every_size_is_met_with_every_class_and_with_copies_last(method):
    random = np.random.default_rng(0)
    X = random.integers(4, size=(40, 2)).astype(float)
    y = np.digitize(X.sum(axis=1), [1, 2])
    points = len(np.unique(X, axis=0))
    for size in range(1, 43):
        rows = wnn.condense(X, y, method, size=size, seed=size).indices
        assert len(rows) == len(set(rows)) == min(size, 40)
        assert len(np.unique(X[rows], axis=0)) == min(size, points)
        assert len(set(y[rows])) == min(size, 3)


@both
def test_classes_share_the_size_in_proportion(method):
    X = np.random.default_rng(0).random((100, 2))
    y = np.repeat([0, 1, 2], [10, 60, 30])
    assert np.bincount(wnn.condense(X, y, method, size=0.2).labels).tolist() == [2, 12, 6]
    assert wnn.condense(X, y, method, size=2).labels.tolist() == [1, 2]
    assert len(wnn.condense(X, y, method).indices) == 10
    assert len(wnn.condense(X, np.arange(100) % 20, method).indices) == 20
    assert len(wnn.condense(X, np.zeros(100), method, size=7).indices) == 7


@both
def test_only_the_seed_changes_the_rows(method):
    X, y = scattered(0, 90)

    def rows(points, seed):
        return wnn.condense(points, y, method, size=30, seed=seed).indices.tolist()

    assert rows(X, 1) == rows(X * 3.7 + 12.3, 1) == rows(sparse.csr_array(X), 1) != rows(X, 2)


def test_every_row_is_as_likely_as_another():
    X, y = np.arange(10.0)[:, None], np.arange(10) % 2
    drawn = [wnn.condense(X, y, "random", size=4, seed=seed).indices for seed in range(300)]
    assert np.abs(np.bincount(np.concatenate(drawn)) / 300 - 0.4).max() < 0.1


@pytest.mark.parametrize("metric", ["euclidean", "cosine", "canberra", "precomputed"])
def test_kmeans_keeps_one_row_of_each_clump(metric):
    clumps = np.arange(120) % 6
    X = 10 + 100 * np.eye(6)[clumps] + np.random.default_rng(0).normal(0, 0.1, (120, 6))
    given = oracles.matrix(X) if metric == "precomputed" else X
    rows = wnn.condense(given, clumps % 2, "kmeans", metric, size=6).indices
    assert sorted(clumps[rows]) == list(range(6))
    if metric == "euclidean":
        for row in rows:
            members = np.flatnonzero(clumps == clumps[row])
            to_mean = np.linalg.norm(X[members] - X[members].mean(axis=0), axis=1)
            assert row == members[to_mean.argmin()]


def test_copies_pull_a_centre():
    X = [[0], [1], [2], [3], *[[4]] * 30, [99]]
    assert wnn.condense(X, [0] * 34 + [1], "kmeans", size=2).indices.tolist() == [4, 34]


def test_kmeans_meets_the_size_where_centres_coincide():
    X = [[length, 0] for length in range(1, 9)] + [[0, 1]]
    rows = wnn.condense(X, [0] * 8 + [1], "kmeans", "cosine", size=5).indices
    assert len(set(rows)) == 5


@both
def test_resampling_gives_the_size(method):
    X, y = scattered(0, 60)
    sampler = wnn.CondensedNeighborsClassifier(method, size=9)
    X_small, y_small = sampler.fit_resample(sparse.csr_array(X), y)
    assert X_small.shape[0] == 9
    assert set(y_small) == set(y)
