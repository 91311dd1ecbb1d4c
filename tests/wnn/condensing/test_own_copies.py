"""Changing an input afterwards changes no result."""

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

import wnn


def facts(result, queries):
    lazy = (result.wrong, result.served_by, result.nearest_enemy, result.predict(queries))
    return [each.tolist() for each in (result.indices, result.weights, result.labels, *lazy)]


@pytest.mark.parametrize("metric", ["precomputed", "euclidean", "mahalanobis", "sparse"])
@pytest.mark.parametrize("method", ["1nn", "cnn", "wnn-greedy", "verify"])
def test_a_result_shares_nothing_with_its_inputs(method, metric):
    def inputs():
        rng = np.random.default_rng(0)
        X = rng.random((30, 2))
        X = {"precomputed": cdist(X, X), "sparse": csr_array(X)}.get(metric, X)
        return X, rng.integers(3, size=30), np.arange(9), 1 + rng.random(9)

    def result_of(X, y, rows, weights):
        name = "euclidean" if metric == "sparse" else metric
        if method == "verify":
            return wnn.verify(X, y, rows, weights, metric=name)
        return wnn.condense(X, y, method, name)

    X, *others = given = inputs()
    result = result_of(*given)
    for array in (X.data if metric == "sparse" else X, *others):
        array[:] = 0
    queries = inputs()[0]
    assert facts(result, queries) == facts(result_of(*inputs()), queries)
