import json

import pytest

import wnn
from tests import oracles
from tests.samples import grid, scattered

EXACT = [name for name, method in wnn.METHODS.items() if method.exact]


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev"])
@pytest.mark.parametrize("shape", [scattered, grid])
@pytest.mark.parametrize("method", EXACT)
def test_exact_methods_agree_with_brute_force(method, shape, metric):
    for seed in range(12):
        X, y = shape(seed, 10, classes=2 + seed % 2)
        result, D = wnn.condense(X, y, method, metric), oracles.matrix(X, None, metric)
        assert result.optimal
        assert len(result.indices) == result.lower_bound == oracles.minimum(method, D, y)
        assert oracles.right(D, y, result.indices, result.weights).all()


def test_every_reference_size_is_reproduced(reference, shared_data):
    sizes = json.loads((shared_data / "reference/sizes.json").read_text())
    for name, expected in sizes.items():
        del expected["best-known-free-weights"]
        results = {method: wnn.condense(*reference(name), method) for method in expected}
        assert {method: len(result.indices) for method, result in results.items()} == expected
        assert all(r.consistent and r.optimal == m.endswith("-ip") for m, r in results.items())


def test_banana1000_needs_177_points(reference):
    result = wnn.condense(*reference("banana1000.csv"), "nn-ip")
    assert (len(result.indices), result.optimal, result.consistent) == (177, True, True)


@pytest.mark.parametrize("time_limit", [0, 0.5])
@pytest.mark.parametrize("method", EXACT)
def test_out_of_time_gives_a_consistent_set_and_a_bound(method, time_limit):
    points = wnn.datasets.load("circle", 6000 if method == "bc-ip" else 900, noise=0.02)
    result = wnn.condense(points.X, points.y, method, time_limit=time_limit)
    assert result.consistent
    assert 2 <= result.lower_bound <= len(result.indices)
    assert result.optimal == (result.lower_bound == len(result.indices))
    assert time_limit or not result.optimal
    rivals = ["cnn", "rnn", "fcnn", "mss", "rss"] if method == "nn-ip" else ["wnn-greedy"]
    for rival in rivals:
        assert len(result.indices) <= len(wnn.condense(points.X, points.y, rival).indices)


def test_progress_carries_the_best_set_and_can_stop_the_solver():
    points, seen = wnn.datasets.load("circle", 1500), []

    def watch(progress):
        if progress.best and progress.best.lower_bound > 3:
            seen.append(progress.best)
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        wnn.condense(points.X, points.y, "nn-ip", progress=watch)
    assert seen[0].consistent
    assert not seen[0].optimal


def size(points, method):
    return len(wnn.condense(points.X, points.y, method).indices)


@pytest.mark.parametrize("gamma", [2, 3, 10, 40])
def test_parallel_rows_need_two_points_but_every_ball(gamma):
    rows = wnn.datasets.parallel_rows(gamma)
    assert (len(rows.y), size(rows, "nn-ip"), size(rows, "bc-ip")) == (2 * gamma, 2, 2 * gamma)


@pytest.mark.parametrize("gamma", [3, 4, 5, 11, 41, 101])
def test_interleaved_columns_need_two_balls_but_nearly_every_point(gamma):
    columns, n = wnn.datasets.interleaved_columns(gamma), 2 * gamma + 1
    assert len(columns.y) == n
    assert [size(columns, m) for m in ("bc-ip", "wnn-greedy", "nn-ip")] == [2, 2, n - 2]
