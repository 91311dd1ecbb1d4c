import numpy as np
import pytest

import wnn
from tests import oracles
from tests.samples import SHAPES, scattered
from wnn.geometry import _regions, apollonius_circle, arc_points, regions
from wnn.geometry._cells import class_borders

METRICS = ["euclidean", "manhattan", "chebyshev"]
WEIGHTS = {
    "equal": lambda rng, n: np.ones(n),
    "near-equal": lambda rng, n: 1 + 1e-7 * rng.normal(size=n),
    "equal but for rounding": lambda rng, n: 1 + 2e-16 * rng.integers(3, size=n),
    "few values": lambda rng, n: rng.choice([1.0, 2.0, 3.0], n),
    "mixed": lambda rng, n: np.exp(rng.normal(size=n) / 2),
    "extreme": lambda rng, n: 10 ** rng.uniform(-2, 2, n),
}


@pytest.fixture(autouse=True)
def compiled(monkeypatch):
    monkeypatch.setattr(_regions, "_SMALL", 0)


def model_of(X, y, weights, metric="euclidean"):
    return wnn.verify(X, y, range(len(y)), weights, metric=metric).model


def agreement(model, probes):
    (left, bottom), (right, top) = probes.min(axis=0), probes.max(axis=0)
    predicted, agree = model.predict(probes), np.ones(len(probes), bool)
    outlines = regions(model, (left, right, bottom, top)).outlines
    assert set(outlines) == set(model.labels.tolist())
    for label, loops in outlines.items():
        polygons = [
            arc_points(loop, 100 if loop[:, 4].any() else 2).reshape(-1, 2) for loop in loops
        ]
        agree &= oracles.fills(polygons, probes) == (predicted == label)
    return agree.mean()


def probes_around(X, count=2000):
    size = np.ptp(X, axis=0).max()
    return X.mean(axis=0) + size * np.random.default_rng(0).uniform(-0.7, 0.7, (count, 2))


@pytest.mark.slow
@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("kind", WEIGHTS)
def test_regions_agree_with_predict_and_arcs_lie_on_the_boundary(metric, shape, kind):
    for seed in range(2):
        X, y = shape(seed, 30)
        model = model_of(X, y, WEIGHTS[kind](np.random.default_rng(seed), len(y)), metric)
        assert agreement(model, probes_around(X)) >= 0.999
        found = regions(model)
        assert len(found.boundary)
        for along, pair in zip(arc_points(found.boundary, 9), found.between, strict=True):
            scores = oracles.matrix(along, model.points, metric) / model.weights
            assert model.labels[pair[0]] != model.labels[pair[1]]
            np.testing.assert_allclose(scores[:, pair[0]], scores[:, pair[1]], rtol=1e-9)
            np.testing.assert_allclose(scores[:, pair[0]], scores.min(axis=1), rtol=1e-7)


@pytest.mark.slow
@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("method", ["wnn-greedy", "mss"])
def test_regions_of_all_of_banana_agree_with_predict(metric, method):
    banana = wnn.datasets.load("banana")
    model = wnn.condense(banana.X, banana.y, method, metric).model
    assert agreement(model, probes_around(banana.X, 1000)) >= 0.999


@pytest.mark.parametrize(("scale", "shift"), [(1e-9, 0), (1e9, 0), (1, 1e9)])
def test_regions_hold_at_any_scale(scale, shift):
    X, y = scattered(3, 30)
    X = X * scale + shift
    assert agreement(wnn.condense(X, y).model, probes_around(X)) >= 0.999


def test_a_light_point_cuts_a_round_hole():
    found = regions(model_of([[0, 0], [3, 0]], ["heavy", "light"], [2, 1]))
    assert [len(found.outlines[label]) for label in ("heavy", "light")] == [2, 1]
    centre, radius = apollonius_circle([[0, 0], [3, 0]], [2, 1])
    np.testing.assert_allclose(np.linalg.norm(arc_points(found.boundary) - centre, axis=-1), radius)


def test_a_ring_of_light_points_leaves_a_heavy_cell_in_two_parts():
    angles = np.arange(12) * np.pi / 6
    X = np.vstack([[0, 0], np.column_stack([np.cos(angles), np.sin(angles)])])
    model = model_of(X, [0] + [1] * 12, [2] + [1] * 12)
    assert len(regions(model).outlines[0]) == 3
    assert agreement(model, probes_around(3 * X)) >= 0.999


def test_equal_weights_give_a_straight_line():
    assert apollonius_circle([[0, 0], [1, 2]], [3, 3]) is None
    boundary = regions(model_of([[0, 0], [2, 0]], [0, 1], [3, 3])).boundary
    np.testing.assert_allclose(arc_points(boundary)[..., 0], 1)


@pytest.mark.parametrize("metric", METRICS)
def test_one_point_owns_everything(metric):
    model = model_of([[5, 5]], ["only"], [1], metric)
    assert len(regions(model).boundary) == 0
    assert agreement(model, probes_around(np.array([[0.0, 0], [9, 9]]))) == 1


@pytest.mark.parametrize("metric", METRICS)
def test_the_interpreted_kernel_matches_the_compiled_one(metric, monkeypatch):
    model = wnn.condense(*scattered(1), metric=metric).model
    expected = regions(model).boundary
    monkeypatch.setattr(class_borders, "unless_small", lambda _: class_borders.interpreted)
    np.testing.assert_allclose(regions(model).boundary, expected, atol=1e-9)


def test_other_metrics_and_dimensions_are_refused():
    with pytest.raises(ValueError, match="two features, not 3"):
        regions(wnn.condense(*scattered(0, dimension=3)).model)
    with pytest.raises(ValueError, match="not for minkowski"):
        regions(wnn.condense(*scattered(0), metric="minkowski", p=3).model)
