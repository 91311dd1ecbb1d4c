import json

import numpy as np
import pytest

import wnn
from tests import oracles
from tests.samples import grid, scattered
from wnn._metrics.metric import Minkowski
from wnn._problem.sample import Sample
from wnn._search import neighbors, search
from wnn._search.centring import centred


def smallest_margin(X, y, kept, weights):
    scores, friendly = oracles.matrix(X, X[kept]) / weights, y[:, None] == y[kept]
    friend = np.where(friendly, scores, np.inf).min(axis=1)
    return (np.where(friendly, np.inf, scores).min(axis=1)[friend > 0] / friend[friend > 0]).min()


def test_the_search_keeps_under_half_of_the_greedy_and_is_repeatable():
    banana = wnn.datasets.load("banana", 200)
    first, again, other = (
        wnn.condense(banana.X, banana.y, "wnn-search", seed=s, effort=0.2) for s in (1, 1, 2)
    )
    assert first.consistent
    assert len(first.indices) < len(wnn.condense(banana.X, banana.y).indices) / 2
    assert (first.indices.tolist(), first.weights.tolist()) == (
        again.indices.tolist(),
        again.weights.tolist(),
    )
    assert first.indices.tolist() != other.indices.tolist()
    assert wnn.verify(
        banana.X, banana.y, first.indices, first.weights.astype(np.float32)
    ).consistent


@pytest.mark.slow
def test_a_fixed_effort_reaches_the_best_known_sizes(reference, shared_data):
    known = json.loads((shared_data / "reference/sizes.json").read_text())
    assert known
    for name, sizes in known.items():
        result = wnn.condense(*reference(name), "wnn-search", effort=2)
        assert result.consistent
        assert len(result.indices) <= sizes["best-known-free-weights"], name


@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"effort": 1e-6}, {"effort": 0.02}])
def test_it_is_never_larger_than_the_greedy(limit):
    for seed in range(6):
        X, y = (grid, scattered)[seed % 2](seed, 90, classes=2 + seed, dimension=1 + seed)
        result = wnn.condense(X, y, "wnn-search", **limit)
        assert oracles.right(oracles.matrix(X), y, result.indices, result.weights).all()
        assert len(result.indices) <= len(wnn.condense(X, y).indices)


@pytest.mark.slow
@pytest.mark.parametrize("room", [10**6, 20_000])
def test_short_lists_that_are_fetched_and_forgotten_stay_sound(room, monkeypatch, each_index):
    monkeypatch.setattr(search, "_AMPLE_ENTRIES", 0)
    monkeypatch.setattr(neighbors, "MOST_ENTRIES", room)
    monkeypatch.setattr(neighbors, "_ENTRIES_PER_FETCH", 2000)
    moons = wnn.datasets.load("moons", 800, noise=0.4)
    result = wnn.condense(moons.X, moons.y, "wnn-search", effort=0.1)
    assert result.consistent
    assert len(result.indices) < 0.8 * len(wnn.condense(moons.X, moons.y).indices)


@pytest.mark.slow
def test_allowed_errors_shrink_the_set_and_are_named():
    banana, sizes = wnn.datasets.load("banana", 200), []
    for allowed in (0, 5, 20, 200):
        result = wnn.condense(banana.X, banana.y, "wnn-search", effort=0.2, max_errors=allowed)
        right = oracles.right(oracles.matrix(banana.X), banana.y, result.indices, result.weights)
        assert result.wrong.tolist() == np.flatnonzero(~right).tolist()
        assert len(result.wrong) <= allowed
        sizes.append(len(result.indices))
    assert sizes[0] > sizes[1] > sizes[2] > sizes[3] == 1


def test_centring_finds_the_widest_margin_for_two_points():
    X, y = np.array([[0.0], [3], [5], [10]]), np.array([0, 0, 1, 1])
    weights = centred(Sample.of(X, y), np.array([0, 3]), np.array([0.99, 1.0]))
    assert weights[0] / weights[1] == pytest.approx(np.sqrt(3 / 7))


@pytest.mark.parametrize("seed", range(5))
def test_centring_widens_the_greedy_s_smallest_margin(seed):
    X, y = scattered(seed, 120)
    greedy = wnn.condense(X, y)
    weights = centred(Sample.of(X, y), greedy.indices, greedy.weights)
    assert smallest_margin(X, y, greedy.indices, weights) > smallest_margin(
        X, y, greedy.indices, greedy.weights
    )


@pytest.mark.parametrize(
    "points", [wnn.datasets.parallel_rows(12), wnn.datasets.interleaved_columns(11)]
)
def test_free_weights_need_two_points_on_both_of_the_lemma_s_sets(points):
    result = wnn.condense(points.X, points.y, "wnn-exact")
    assert (len(result.indices), result.optimal, result.consistent) == (2, True, True)


@pytest.mark.parametrize("seed", range(10))
def test_thirty_points_of_banana_are_proven(seed):
    banana = wnn.datasets.load("banana", 30, seed=seed)
    result = wnn.condense(banana.X, banana.y, "wnn-exact")
    assert result.consistent and result.optimal
    assert len(result.indices) <= len(wnn.condense(banana.X, banana.y, "wnn-ip").indices)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [scattered, grid])
def test_the_proof_finds_the_minimum_without_the_search_s_help(shape, monkeypatch):
    monkeypatch.setattr(search.FreeClimb, "_offer", lambda *_: None)
    improved = 0
    for seed in range(10):
        X, y = shape(seed, 12)
        result = wnn.condense(X, y, "wnn-exact", effort=1e-9)
        assert result.consistent and result.optimal
        assert len(result.indices) == oracles.minimum("wnn-exact", oracles.matrix(X), y)
        improved += len(result.indices) < len(wnn.condense(X, y, "wnn-search", effort=1e-9).indices)
    assert improved


@pytest.mark.slow
def test_past_its_size_the_exact_method_gives_an_honest_bound():
    banana = wnn.datasets.load("banana", 150)
    result = wnn.condense(banana.X, banana.y, "wnn-exact", effort=0.1)
    assert result.consistent
    assert not result.optimal
    assert 2 <= result.lower_bound < len(result.indices)


@pytest.mark.slow
def test_a_large_set_is_searched_without_measuring_all_pairs(monkeypatch):
    moons, measured, to = wnn.datasets.load("moons", 30_000, noise=0.2), [], Minkowski.to

    def counted(metric, targets):
        return lambda points: (
            measured.append(len(points) * len(targets)) or to(metric, targets)(points)
        )

    monkeypatch.setattr(Minkowski, "to", counted)
    monkeypatch.setattr(search, "_MOST_PAIRS_CENTRED", 0)
    result = wnn.condense(moons.X, moons.y, "wnn-search", effort=0.05)
    assert result.consistent
    assert len(result.indices) < 0.7 * len(wnn.condense(moons.X, moons.y).indices)
    assert 0 < sum(measured) < 30_000**2 / 100


@pytest.mark.slow
def test_the_search_goes_on_from_an_earlier_answer():
    banana = wnn.datasets.load("banana", 400)
    earlier = wnn.condense(banana.X, banana.y, "wnn-search", effort=0.5)
    moved = banana.X + np.outer(np.arange(400) == 7, [0.2, 0.1])
    cold, warm = (
        wnn.condense(moved, banana.y, "wnn-search", effort=0.002, start=start)
        for start in (None, earlier)
    )
    assert warm.consistent
    assert len(warm.indices) <= len(earlier.indices) + 3 < len(cold.indices)
