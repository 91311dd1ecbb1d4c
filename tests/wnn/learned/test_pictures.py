"""Regions and balls under a learned metric are drawn in the original coordinates."""

import numpy as np
import pytest

import wnn
from tests import oracles

MAPS = {
    "sheared": [[1, 0.8], [0, 0.5]],
    "mirrored": [[0.2, 1], [1, 0.1]],
    "nearly flat": [[1, 0], [1, 1e-3]],
    "of rank one": [[1], [0.5]],
    "blind to a column": [[1, 0], [0, 0]],
}


def points_in(units):
    rng = np.random.default_rng(0)
    X = rng.normal(size=(30, 2))
    y = (X[:, 0] ** 2 + X[:, 1] > 0.6).astype(int) + (X[:, 0] > 1)
    return (X + 5) * units, y, (rng.uniform(-3, 3, (600, 2)) + 5) * units


@pytest.mark.slow
@pytest.mark.parametrize("units", [(1, 1), (1e-3, 1e6)])
@pytest.mark.parametrize("method", ["wnn-greedy", "rss"])
@pytest.mark.parametrize("kind", MAPS)
def test_regions_agree_with_predict(teach, kind, method, units):
    matrix = np.array(MAPS[kind]) / np.array(units)[:, None]
    teach(matrix, rows=[0, 1])
    X, y, probes = points_in(units)
    model = wnn.condense(X, y, method, "learned").model
    window = tuple(np.column_stack([probes.min(axis=0), probes.max(axis=0)]).ravel())
    for given in (window, None):
        found = wnn.geometry.regions(model, given)
        for label, loops in found.outlines.items():
            inside = oracles.fills([loop[:, :2] / units for loop in loops], probes / units)
            assert np.mean(inside == (model.predict(probes) == label)) > 0.998
    ends = found.boundary[:, :2]
    near = (np.abs(ends / units - 5) < 3).all(axis=1)
    scores = oracles.matrix(ends[near] @ matrix, model.points @ matrix) / model.weights
    for side in found.between[near].T:
        np.testing.assert_allclose(scores[np.arange(len(side)), side], scores.min(axis=1), 1e-3)


def test_balls_are_the_map_s_ellipses(teach):
    matrix = np.array(MAPS["sheared"])
    teach(matrix, rows=[0, 1])
    X, y, _ = points_in((1, 1))
    result = wnn.condense(X, y, "bc-greedy", "learned")
    model = result.model
    first_class = wnn.plot(result).data[0]
    outline = np.column_stack([first_class.x, first_class.y])[:97]
    at = np.flatnonzero(model.labels == 0)[0]
    lengths = np.linalg.norm((outline - model.points[at]) @ matrix, axis=1)
    np.testing.assert_allclose(lengths, model.weights[at])


@pytest.mark.slow
def test_the_learned_plane_has_two_axes_and_repeats():
    X = np.random.default_rng(0).normal(size=(120, 4))
    first, second = (wnn.geometry.learned_plane(X, X[:, 3] > 0) for _ in range(2))
    assert first.shape == (2, 4)
    np.testing.assert_array_equal(first, second)
