import json
import threading
import time

import numpy as np
import pytest

import wnn
from tests import oracles
from tests.samples import grid, scattered, strokes
from wnn._exact import decision, fixed_weights, solver
from wnn._problem.run import Run
from wnn._problem.sample import Sample
from wnn._search.fixed import Demand, FixedClimb

EXACT = [name for name, method in wnn.METHODS.items() if method.exact]


@pytest.mark.slow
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


@pytest.mark.slow
@pytest.mark.parametrize("by_cores", [True, False])
@pytest.mark.parametrize("method", ["nn-ip", "wnn-ip"])
def test_clauses_that_are_left_out_at_first_change_no_minimum(method, by_cores, monkeypatch):
    for name, value in {"_SMALL": 0, "_FEWEST_PER_ENEMY": 1, "_AMPLE_PAIRS": 0}.items():
        monkeypatch.setattr(fixed_weights, name, value)
    monkeypatch.setattr(solver, "_WORK_PER_CORE", 1e9 if by_cores else 1e-9)
    for seed in range(16):
        X, y = (scattered, grid)[seed % 2](seed, 12, classes=2 + seed % 3)
        result = wnn.condense(X, y, method)
        assert result.optimal and result.consistent
        assert len(result.indices) == oracles.minimum(method, oracles.matrix(X), y)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["nn-ip", "wnn-ip", "bc-ip"])
def test_the_search_alone_comes_close_to_the_proven_minimum(method, each_index):
    X, y = strokes(3, 300, classes=3)
    sample, rule = Sample.of(X, y), wnn.METHODS[method].rule
    weights = np.ones(300) if rule == "nn" else sample.radii
    climb = FixedClimb(
        sample, Run(), np.arange(300), Demand(weights, np.ones(300) if rule == "bc" else None)
    )
    for _ in range(25):
        climb.step()
    assert wnn.verify(X, y, *climb.best[:2], rule).consistent
    assert 0 <= len(climb.best.rows) - wnn.condense(X, y, method).lower_bound <= 1


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["circle", "xor"])
def test_a_proof_gives_one_set_whichever_side_is_quicker(shape, monkeypatch):
    points, found = wnn.datasets.load(shape, 300), []
    for owner, name in ((None, ""), (FixedClimb, "step"), (solver.Minimiser, "_burst")):
        with monkeypatch.context() as patch:
            patch.setenv("OMP_NUM_THREADS", "2" if owner else "1")
            patch.setattr(decision, "_HEAD_START", 0)
            if owner:
                quick, pause = getattr(owner, name), 0.1 if name == "step" else 0.004
                patch.setattr(owner, name, lambda *a, f=quick, s=pause: time.sleep(s) or f(*a))
            found.append(wnn.condense(points.X, points.y, "nn-ip"))
    assert all(result.optimal for result in found)
    assert len({tuple(result.indices) for result in found}) == 1


@pytest.mark.slow
def test_the_solver_stops_without_its_budget_of_conflicts(monkeypatch):
    monkeypatch.setattr(solver, "_CONFLICTS_PER_BURST", 2**31 - 1)
    points, before = wnn.datasets.load("circle", 2500), set(threading.enumerate())
    started = set()

    def watch(progress):
        started.update(set(threading.enumerate()) - before)

    assert not wnn.condense(points.X, points.y, "nn-ip", time_limit=2, progress=watch).optimal
    assert started
    for thread in started:
        thread.join(60)
        assert not thread.is_alive()


@pytest.mark.slow
@pytest.mark.parametrize("method", ["nn-ip", "wnn-ip", "bc-ip"])
def test_a_large_set_improves_on_its_start_with_an_honest_bound(method):
    moons, sizes = wnn.datasets.load("moons", 12_000, noise=0.2), []

    def watch(progress):
        if progress.best:
            sizes.append(len(progress.best.indices))
            if sizes[-1] < 0.97 * len(start.indices):
                raise StopIteration(progress.best)

    start = wnn.condense(moons.X, moons.y, method, time_limit=0)
    try:
        best = wnn.condense(moons.X, moons.y, method, time_limit=60, progress=watch)
    except StopIteration as stop:
        best = stop.value
    assert best.consistent
    assert 2 <= best.lower_bound <= len(best.indices) < len(start.indices)


@pytest.mark.slow
def test_an_earlier_answer_is_mended_and_is_the_start():
    circle = wnn.datasets.load("circle", 300)
    earlier, y = wnn.condense(circle.X, circle.y, "nn-ip"), circle.y.copy()
    y[np.abs(np.hypot(*circle.X.T) - 0.65).argmin()] ^= 1
    cold, warm = (
        wnn.condense(circle.X, y, "nn-ip", time_limit=0, start=s) for s in (None, earlier)
    )
    assert warm.consistent
    assert len(warm.indices) < len(cold.indices)


@pytest.mark.slow
def test_every_reference_size_is_reproduced(reference, shared_data):
    sizes = json.loads((shared_data / "reference/sizes.json").read_text())
    assert sizes
    for name, expected in sizes.items():
        del expected["best-known-free-weights"]
        assert expected
        results = {method: wnn.condense(*reference(name), method) for method in expected}
        assert {method: len(result.indices) for method, result in results.items()} == expected
        assert all(r.consistent and r.optimal == m.endswith("-ip") for m, r in results.items())


@pytest.mark.slow
def test_banana1000_needs_177_points(reference):
    result = wnn.condense(*reference("banana1000.csv"), "nn-ip")
    assert (len(result.indices), result.optimal, result.consistent) == (177, True, True)


@pytest.mark.slow
@pytest.mark.parametrize("time_limit", [0, 0.5])
@pytest.mark.parametrize("method", EXACT)
def test_out_of_time_gives_a_consistent_set_and_a_bound(method, time_limit):
    points = wnn.datasets.load("circle", 6000 if method in ("bc-ip", "snn-ip") else 900, noise=0.02)
    result = wnn.condense(points.X, points.y, method, time_limit=time_limit)
    assert result.consistent
    assert 2 <= result.lower_bound <= len(result.indices)
    assert result.optimal == (result.lower_bound == len(result.indices))
    assert time_limit or not result.optimal
    rivals = ["cnn", "rnn", "fcnn", "mss", "rss"] if method == "nn-ip" else ["wnn-greedy"]
    for rival in ["mss", "rss"] if method == "snn-ip" else rivals:
        assert len(result.indices) <= len(wnn.condense(points.X, points.y, rival).indices)


@pytest.mark.slow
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


def test_a_small_set_that_fails_on_unwatched_points_is_mended_rather_than_lost():
    points = wnn.datasets.load("spirals", 1000, seed=12)
    nearly = wnn.condense(points.X, points.y, "rnn").indices[:-1]
    assert not wnn.verify(points.X, points.y, nearly).consistent
    climb = FixedClimb(Sample.of(points.X, points.y), Run(), np.arange(1000), Demand(np.ones(1000)))
    climb._offer(nearly, np.ones(len(nearly)))
    assert len(climb.best.rows) < 2 * len(nearly)
    assert oracles.right(oracles.matrix(points.X), points.y, climb.best.rows).all()
