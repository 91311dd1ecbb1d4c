"""Sparse points in the plane are drawn as dense ones are."""

import numpy as np
import pytest
from scipy.sparse import csr_array

import wnn

X = np.random.default_rng(0).random((30, 2))
Y = X[:, 0] > X[:, 1]
RESULTS = [wnn.verify(points, Y, range(8), np.arange(1, 9)) for points in (X, csr_array(X))]


def test_regions_are_the_same():
    dense, sparse = (wnn.geometry.regions(result.model).boundary for result in RESULTS)
    assert len(dense)
    np.testing.assert_array_equal(sparse, dense)


def test_plots_are_the_same():
    dense, sparse = (wnn.plot(result, result.model).to_json() for result in RESULTS)
    assert sparse == dense


@pytest.mark.parametrize("draw", [wnn.geometry.regions, wnn.plot])
def test_more_features_are_refused(draw):
    with pytest.raises(ValueError, match="two features, not 3"):
        draw(wnn.condense(csr_array(np.eye(3)), [0, 1, 1]).model)
