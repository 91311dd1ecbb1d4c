"""The products give the oracles' rows on awkward data, in NumPy and compiled, and at small cost."""

import itertools
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import wnn
from tests import oracles
from wnn._basics.ties import SHRINK
from wnn._space import bit_reach, products
from wnn._space.multiplying import bounds, holders, kernels, lanes
from wnn._space.multiplying.enemies import EnemyRecord
from wnn._space.products import Products

KINDS = [
    "plain",
    "identity",
    "binary",
    "one-hot",
    "grid",
    "wild",
    "very wild",
    "sentinels",
    "unlike scales",
    "far clusters",
]


def awkward(kind, n, classes=3):
    """About n distinct rows."""
    rng = np.random.default_rng(0)
    X = rng.normal(size=(n, 12))
    if kind == "identity":
        X = np.eye(n)
    elif kind == "binary":
        X = np.unique(rng.integers(2, size=(n, 13)), axis=0) * 0.1
    elif kind == "one-hot":
        X = np.eye(40)[np.unique(rng.integers(40, size=(n, 3)), axis=0)].reshape(-1, 120)
    elif kind == "grid":
        X = np.array([*itertools.product(range(round(n**0.25)), repeat=4)]) * 0.3 + 1e3
    elif kind in ("wild", "very wild"):
        X[0, 0] = 9999999 if kind == "wild" else 1e30
    elif kind == "sentinels":
        X[::3, 0] = 9999999
    elif kind == "unlike scales":
        X *= np.logspace(-4, 8, 12)
    elif kind == "far clusters":
        X[::2, 0] += 1e9
    return rng.permutation(X), rng.integers(classes, size=len(X))


@pytest.fixture(params=["numpy", "compiled"])
def each_engine(request, monkeypatch):
    monkeypatch.setattr(kernels.least_bounds, "pays", lambda *_, **__: request.param == "compiled")


@pytest.fixture
def small_tiles(monkeypatch):
    monkeypatch.setattr(wnn._space, "_FEWEST_FOR_PRODUCTS", 0)
    monkeypatch.setattr(wnn._space, "_WARM_TREE_COST", np.inf)
    monkeypatch.setattr(products, "_LEAST_TILE", 70)
    monkeypatch.setattr(products, "_TILE_ENTRIES", 2000)
    monkeypatch.setattr(products, "STRIP_COLUMNS", 64)
    monkeypatch.setattr(holders, "STRIP_COLUMNS", 64)
    monkeypatch.setattr(bit_reach, "_LEAST_BATCH", 9)
    monkeypatch.setattr(bit_reach, "_PAIRS_PER_BATCH", 500)


@pytest.mark.slow
@pytest.mark.parametrize("classes", [2, 40])
@pytest.mark.parametrize("kind", KINDS)
def test_awkward_data_gives_the_oracles_rows(kind, classes, each_engine, small_tiles):
    X, y = awkward(kind, 301, classes)
    D = oracles.matrix(X)
    found = Products(X, y).nearest_enemies()
    to_enemies = np.where(y[:, None] == y, np.inf, D)
    np.testing.assert_allclose(found.distances, to_enemies.min(axis=1), rtol=1e-12)
    assert found.rows.tolist() == [oracles.first_min(row) for row in to_enemies]
    for method in ("wnn-greedy", "rss", "mss"):
        expected = getattr(oracles, method.split("-")[-1])(D, y)
        assert wnn.condense(X, y, method).indices.tolist() == expected


def test_large_balls_are_weighed_by_their_copies(each_engine):
    rng = np.random.default_rng(0)
    X = rng.normal(size=(2300, 5))
    y = (X[:, 0] > 0).astype(int)
    copies = rng.integers(1, 400, len(X))
    D = oracles.matrix(X)
    radii = oracles.radii(D, y) * SHRINK
    holds = radii[:, None] > D
    counts = holds @ copies
    uncovered = np.ones(len(X), bool)
    for centre, covered in Products(X, y).fullest_balls(radii, copies=copies):
        assert centre == counts.argmax()
        assert covered.tolist() == np.flatnonzero(holds[centre] & uncovered).tolist()
        uncovered[covered] = False
        counts -= holds[:, covered] @ copies[covered]
    assert not uncovered.any()


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_a_chain_of_ties_is_settled_in_any_order(order):
    distances = np.array([1 + 1.4e-9, 1 + 0.7e-9, 1])  # The middle one ties with both others.
    record = EnemyRecord(3)
    for _ in range(2):
        for row in order:
            record.offer(np.array([0]), np.array([row]), distances[[row]])
        if not record.unsure[0]:
            break
    assert (record.rows[0], record.radii[0]) == (1, 1)


def test_a_chain_of_ties_across_tiles(each_engine, monkeypatch):
    monkeypatch.setattr(products, "_LEAST_TILE", 1)
    X = np.vstack([np.diag([1 + 1.4e-9, 1 + 0.7e-9, 1]), np.zeros(3)])
    assert Products(X, np.array([0, 0, 0, 1])).nearest_enemies().rows[3] == 1


def test_ties_take_no_memory_of_their_own(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    # Two circles in planes at right angles: each point is equally far from all its enemies.
    angles = np.linspace(0, 6, 1500)
    X = np.kron(np.eye(2), np.column_stack([np.cos(angles), np.sin(angles)]))
    pairs = Products(X, np.repeat([0, 1], 1500))
    pairs.nearest_enemies()  # Whatever must be imported or compiled is not counted.
    tracemalloc.start()
    found = pairs.nearest_enemies()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found.rows.tolist() == [1500] * 1500 + [0] * 1500
    assert peak < 40e6  # A list of the pairs would take 108 MB.


@pytest.mark.parametrize("kind", KINDS)
def test_few_pairs_are_measured_one_by_one(kind, monkeypatch):
    X, y = awkward(kind, 1200)
    in_doubt, in_tiles = [], []
    distances, ranks = bounds.Bounds.distances, bounds._ranks

    def counted_distances(self, first, second):
        in_doubt.append(len(first))
        return distances(self, first, second)

    def counted_ranks(positions, distinct):
        in_tiles.append(len(positions) / 2)  # It is called for the rows and for the columns.
        return ranks(positions, distinct)

    monkeypatch.setattr(bounds.Bounds, "distances", counted_distances)
    monkeypatch.setattr(bounds, "_ranks", counted_ranks)
    pairs = Products(X, y)
    list(pairs.fullest_balls(pairs.nearest_enemies().distances * SHRINK))
    assert sum(in_doubt) - sum(in_tiles) < 0.1 * len(X) ** 2
    if kind in ("plain", "wild", "very wild", "unlike scales"):
        assert sum(in_doubt) < 10 * len(X)


def test_the_lanes_mean_what_they_compile_to(monkeypatch):
    X, y = awkward("plain", 90, classes=2)
    monkeypatch.setattr(holders, "STRIP_COLUMNS", 32)
    monkeypatch.setattr(kernels.least_bounds, "pays", lambda *_, **__: True)
    for name in ("least_bounds", "mark_bounds", "cover_class", "next_reaching"):
        each = getattr(kernels, name)
        monkeypatch.setattr(each, "_compiled", each.interpreted)
    monkeypatch.setattr(wnn._space, "_FEWEST_FOR_PRODUCTS", 0)
    D = oracles.matrix(X)
    assert wnn.condense(X, y).indices.tolist() == oracles.greedy(D, y)
    assert wnn.condense(X, y, "mss").indices.tolist() == oracles.mss(D, y)
    assert lanes.nonzero_words(np.arange(40, dtype=np.uint32) % 2, 1) == 0x55555555


@pytest.mark.slow
def test_a_first_small_call_waits_for_no_compiler():
    code = """if True:
        import sys, numpy, wnn
        X = numpy.random.default_rng(0).normal(size=(3000, 24))
        wnn.condense(X, X[:, 0] > 0)
        assert "numba" not in sys.modules
    """
    subprocess.run([sys.executable, "-c", code], check=True)
