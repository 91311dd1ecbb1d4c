"""scikit-learn's other metrics, rounded matrices, sparse input, and odd ways of running."""

import os
import subprocess
import sys
import tracemalloc

import joblib
import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.metrics import DistanceMetric, pairwise_distances
from sklearn.neighbors import VALID_METRICS

import wnn
from tests import oracles
from tests.samples import scattered
from wnn._condensing.methods import heeded_by

NAMES = sorted(set().union(*VALID_METRICS.values()) - {"pyfunc", "precomputed"})
BOOLEAN = {
    "dice",
    "hamming",
    "jaccard",
    "rogerstanimoto",
    "russellrao",
    "sokalmichener",
    "sokalsneath",
    "yule",
}


@pytest.mark.parametrize("name", NAMES)
def test_every_metric_of_scikit_learn_condenses_and_saves(name):
    X, y = scattered(0, 50, dimension=2 if name == "haversine" else 64 if name in BOOLEAN else 20)
    X = (X > 0) * 1.0 if name in BOOLEAN else X / 4
    try:
        D = pairwise_distances(X > 0 if name in BOOLEAN else X, metric=name)
    except ValueError:
        D = DistanceMetric.get_metric(name).pairwise(X)
    np.fill_diagonal(D, 0)
    assert oracles.radii(D, y).min() > 0
    result = wnn.condense(X, y, metric=name)
    assert result.indices.tolist() == oracles.greedy(D, y)
    assert wnn.load_model(result.model.to_json().encode()).predict(X).tolist() == y.tolist()


def test_under_cosine_one_direction_is_one_location_and_zero_is_another():
    X, y = [[0.1, 0.7], [0.3, 2.1], [0, 0], [1, 0], [0.2, 1.4]], list("abcda")
    for points in (X, sparse.csr_array(X)):
        result = wnn.condense(points, y, metric="cosine")
        assert result.set_aside.tolist() == [1]
        assert result.predict([[0, 0], [5, 0]]).tolist() == ["c", "d"]


def test_the_net_says_that_it_needs_the_triangle_inequality():
    with pytest.raises(ValueError, match="triangle inequality, which cosine breaks"):
        wnn.NavigatingNet([[1, 0], [0, 1]], [1, 1], "cosine")


def test_rounding_in_a_precomputed_matrix_is_no_error():
    X, y = scattered(0, dimension=5)
    D = cdist(X, X, "cosine")
    assert D.diagonal().any()
    rough = D + np.random.default_rng(0).normal(size=D.shape) * 1e-15
    for matrix in (D, rough):
        found = wnn.condense(matrix, y, "rss", "precomputed").indices
        assert found.tolist() == wnn.condense(X, y, "rss", "cosine").indices.tolist()


@pytest.mark.parametrize("metric", ["cosine", "euclidean", "manhattan"])
@pytest.mark.parametrize("method", [name for name in wnn.METHODS if name != "vss"])
@pytest.mark.slow
def test_sparse_points_give_what_dense_ones_do(method, metric):
    X, y = scattered(1, 20, classes=2, dimension=8)
    X = np.where(abs(X) > 0.5, X, 0)
    options = heeded_by(method, effort=0.01, size=4)
    dense, result = (
        wnn.condense(each, y, method, metric, **options) for each in (X, sparse.coo_matrix(X))
    )
    fits = ("wnn-fit", "nn-fit")
    if method in ("fcnn", "mcnn", "nn-ip", *fits):  # These start from a mean, or use products.
        assert result.consistent or method in fits
    else:
        assert result.indices.tolist() == dense.indices.tolist()
    model = wnn.load_model(result.model.to_json().encode())
    assert sparse.issparse(model.points)
    assert (model.predict(X) == result.predict(sparse.csr_array(X))).all()
    assert (dense.predict(sparse.csr_array(X)) == dense.predict(X)).all()


@pytest.mark.slow
def test_sparse_points_are_never_made_dense():
    rng = np.random.default_rng(0)
    X = sparse.random_array((400, 500_000), density=1e-4, random_state=rng)
    tracemalloc.start()
    assert wnn.condense(X, rng.integers(2, size=400), metric="cosine").consistent
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6


@pytest.mark.slow
def test_experiments_run_under_the_multiprocessing_backend():
    X, y = scattered(0)
    with joblib.parallel_config(backend="multiprocessing", n_jobs=2):
        spread_out = wnn.experiments.split_trial(X, y, ["rss"], splits=2)
    assert spread_out == wnn.experiments.split_trial(X, y, ["rss"], splits=2)


@pytest.mark.slow
def test_the_library_runs_without_the_compiler():
    code = """if True:
        import wnn
        points = wnn.datasets.load("moons", 24, noise=0.3)
        for name, method in wnn.METHODS.items():
            result = wnn.condense(points.X, points.y, name, effort=0.003, time_limit=5)
            assert result.consistent or not method.consistent, name
            wnn.geometry.regions(result.model)
        points = wnn.datasets.load("moons", 2400)
        print(len(wnn.condense(points.X, points.y).indices))
    """
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.check_output([sys.executable, "-c", code], env=environment)
    moons = wnn.datasets.load("moons", 2400)
    assert int(printed) == len(wnn.condense(moons.X, moons.y).indices)
