"""The fit on lists, which serves large sizes. Most tests call it directly, on small sets."""

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

import wnn
from wnn._fit import listed
from wnn._fit.neighbors import Neighbors
from wnn._problem.run import Run
from wnn._problem.sample import Sample

SIZE = 60


def noisy(count=600, width=2, seed=0):
    """Two classes on either side of a plane, with 15% of the labels flipped, and the true sides."""
    random = np.random.default_rng(seed)
    X = random.normal(size=(count, width))
    X[:, 2:] *= 0.1
    side = (X[:, 0] > 0).astype(int)
    return X, side ^ (random.random(count) < 0.15), side


def error(X, y, side, rows, weights=1):
    return np.mean(y[rows][(cdist(X, X[rows]) / weights).argmin(axis=1)] != side)


def fitted(sample, size=SIZE, weighted=False, start=None, **options):
    return listed.fit_on_lists(sample, Run(**options), size, weighted=weighted, start=start)


def shaped(kind):
    random = np.random.default_rng(0)
    X = random.normal(size=(301, 2 if kind == "narrow" else 12))
    if kind == "wild":
        X[7, 3] = 1e100
    if kind == "apart":
        X[::2, 0] += 1e5
    if kind == "far apart":
        X[::2, 0] += 1e12
    return X


@pytest.mark.parametrize("kind", ["narrow", "plain", "wild", "apart", "far apart"])
def test_lists_hold_the_nearest_candidates(kind):
    X = shaped(kind)
    neighbors = Neighbors(Sample.of(X, np.arange(301) % 2), np.arange(301))
    found = np.vstack([block.rows for block in neighbors.lists(301, 250, 9)])
    distances = cdist(X, X[:250])
    ours = np.sort(np.take_along_axis(distances, found, axis=1))
    assert ours == pytest.approx(np.sort(distances)[:, :9], rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("faint", [1, 0.01])
def test_wide_points_lose_no_neighbors_to_principal_components(faint):
    X = np.random.default_rng(0).normal(size=(4500, 400))
    X[:, 50:] *= faint
    neighbors = Neighbors(Sample.of(X, np.arange(4500) % 2), np.arange(4500))
    found = next(neighbors.lists(20, 4500, 9)).rows
    assert np.mean(np.sort(found) == np.sort(cdist(X[:20], X).argsort()[:, :9])) > 0.95


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("form", ["plain", "wide", "sparse", "precomputed", "wild", "repeated"])
def test_the_fit_sees_through_noise(form, weighted):
    X, y, side = noisy(width=8 if form in ("wide", "wild") else 2)
    if form == "wild":
        X[5, 1] = 1e100
    if form == "repeated":
        X, y, side = (np.concatenate([each, each[:200]]) for each in (X, y, side))
    given = {"sparse": csr_array(X), "precomputed": cdist(X, X)}.get(form, X)
    sample = Sample.of(given, y, "precomputed" if form == "precomputed" else "euclidean")
    found = fitted(sample, weighted=weighted)
    rows, weights = found.rows, found.weights
    assert len(np.unique(X[rows], axis=0)) == SIZE
    assert np.all(weights == 1) != weighted
    assert not found.cut_short
    assert error(X, y, side, rows, weights) < 0.08  # Random rows err on about a fifth.


def test_the_seed_settles_the_set():
    sample = Sample.of(*noisy()[:2])
    first, again, other = (fitted(sample, seed=seed).rows.tolist() for seed in (1, 1, 2))
    assert first == again != other


def test_a_class_of_one_useless_row_is_kept():
    X, y, _ = noisy()
    y[17] = 2
    assert 17 in fitted(Sample.of(X, y)).rows


def test_a_weightier_class_is_predicted_more():
    X, y, _ = noisy()
    sample = Sample.of(X, y)
    sets = [fitted(sample, class_weights=np.array(each)).rows for each in ([1, 9.0], [9.0, 1])]
    favored, slighted = (1 - error(X, sample.codes, 1, rows) for rows in sets)
    assert favored > slighted + 0.3


def test_copies_fill_a_size_beyond_the_distinct_points():
    X = np.repeat(np.arange(10.0), 8)[:, None]
    rows = fitted(Sample.of(X, X[:, 0] > 4), 25).rows
    assert len(set(rows)) == 25
    assert len(np.unique(X[rows])) == 10


def test_a_given_set_is_gone_on_from():
    sample = Sample.of(*noisy()[:2])
    good = fitted(sample, weighted=True)
    after = fitted(sample, weighted=True, start=good[:2], effort=1e-3, seed=5)
    assert len(np.intersect1d(good.rows, after.rows)) >= SIZE - 5


@pytest.mark.parametrize("readings", [0, 3, 6, 12])
def test_a_run_that_is_cut_short_says_so_and_keeps_its_size(readings, monkeypatch):
    X, y, _ = noisy()
    countdown = iter(range(readings, -1000, -1))
    monkeypatch.setattr(Run, "seconds_left", lambda _: next(countdown))
    found = fitted(Sample.of(X, y), time_limit=1, effort=5)
    assert found.cut_short
    assert len(set(found.rows)) == SIZE
    assert set(y[found.rows]) == {0, 1}


@pytest.mark.parametrize("method", ["nn-fit", "wnn-fit"])
def test_a_large_size_is_fitted_through_condense(method):
    X, y, side = noisy(4000)
    result = wnn.condense(X, y, method, size=800, effort=0.2)
    assert len(result.indices) == 800
    assert np.mean(result.predict(X) != side) < 0.1
