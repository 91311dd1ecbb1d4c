"""A wild cell, a far group or a tiny cluster spoils no method that works in single precision."""

import numpy as np
import pytest

import wnn
from tests import oracles
from wnn._fit.distances import Distances
from wnn._problem.sample import Sample

WILD = [(9999999, [7]), (1e12, [0, 5, 9]), (1e100, [7]), (1e100, [0, 5, 9])]


def with_wild_cells(X, value, rows):
    X = X.copy()
    X[rows, 0] = value
    return X


def widened(X, dimension):
    return X @ np.linalg.qr(np.random.default_rng(0).normal(size=(dimension, 2)))[0].T


def awkward(X):
    yield from (with_wild_cells(X, *wild) for wild in WILD)
    is_apart = (np.arange(len(X)) % 3 == 0)[:, None]
    yield np.where(is_apart, X + 9999999, X)
    yield np.where(is_apart, X * 1e-9, X + 20)
    yield np.where(is_apart, X + 20, X * 1e-12)
    yield np.column_stack([is_apart * 1e8, X])


@pytest.mark.parametrize("dimension", [2, 6])
def test_the_fit_tells_each_point_from_its_neighbors(dimension):
    random = np.random.default_rng(dimension)
    for X in awkward(random.normal(size=(150, dimension))):
        distances = Distances(Sample.of(X, np.arange(150) % 2), np.arange(150))
        expected = oracles.matrix(X)
        for row in (20, 21, 22):
            near = np.argsort(expected[row])[1:10]
            found = distances.from_one(row)
            assert found[row] == found[near[0]] and np.isfinite(found).all()
            ratios = found[near] / expected[row, near]
            assert ratios == pytest.approx(ratios[0], rel=0.1, abs=0)


@pytest.mark.slow
@pytest.mark.parametrize("dimension", [2, 6])
@pytest.mark.parametrize("wild", WILD)
def test_the_fit_errs_no_more(wild, dimension):
    data, clean = wnn.datasets.load("circle", 600, flipped=0.1), wnn.datasets.held_out("circle")
    X = with_wild_cells(widened(data.X, dimension), *wild)
    result = wnn.condense(X, data.y, method="wnn-fit", size=8, effort=0.1)
    assert np.mean(result.predict(widened(clean.X, dimension)) != clean.y) < 0.08


@pytest.mark.slow
@pytest.mark.parametrize("wild", WILD)
def test_the_search_keeps_no_more_than_the_wild_rows_besides(wild):
    data = wnn.datasets.load("circle", 200, flipped=0.05)
    plain = wnn.condense(data.X, data.y, method="wnn-search", effort=0.1)
    X = with_wild_cells(data.X, *wild)
    result = wnn.condense(X, data.y, method="wnn-search", effort=0.1)
    assert np.array_equal(result.predict(X), data.y)
    assert len(result.indices) <= len(plain.indices) + len(wild[1]) + 2


@pytest.mark.parametrize("method", ["nn-ip", "wnn-ip", "bc-ip"])
@pytest.mark.parametrize("wild", WILD)
def test_the_exact_methods_still_find_the_minimum(method, wild):
    random = np.random.default_rng(1)
    X, y = with_wild_cells(random.normal(size=(11, 2)), *wild), np.arange(11) % 2
    result = wnn.condense(X, y, method=method)
    least = oracles.minimum(method, oracles.matrix(X), y)
    assert len(result.indices) == result.lower_bound == least
