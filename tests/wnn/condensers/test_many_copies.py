"""Many copies of few points cost little, and give what the definitions give."""

import numpy as np
import pytest

import wnn
from tests import oracles
from wnn._condensers import drop3, optinet
from wnn._problem.sample import Sample


def copied(seed, rows, points, on_grid=False):
    """A third of the points share nearly all the rows, and the others have one each."""
    random = np.random.default_rng(seed)
    X = random.random((points, 2))
    if on_grid:
        X = random.permutation(np.indices((5, 5)).reshape(2, -1).T)[:points].astype(float)
    y = random.integers(2, size=points)
    taken = random.permutation([*range(points), *random.integers(points // 3, size=rows - points)])
    return X[taken], y[taken]


@pytest.mark.slow
@pytest.mark.parametrize("on_grid", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_drop3_gives_the_oracle_s_rows(seed, on_grid):
    X, y = copied(seed, 60, 12, on_grid)
    assert wnn.condense(X, y, "drop3").indices.tolist() == oracles.drop3(oracles.matrix(X), y)


@pytest.mark.parametrize("on_grid", [False, True])
def test_drop3_takes_no_vote_for_each_copy(on_grid, monkeypatch):
    votes = []
    count_right = drop3._count_right
    monkeypatch.setattr(drop3, "_count_right", lambda *both: votes.append(1) or count_right(*both))
    wnn.condense(*copied(0, 5000, 24, on_grid), "drop3")
    assert 0 < len(votes) < 300


def test_optinet_s_radii_count_every_copy():
    X, y = copied(0, 320, 30)
    distances = np.sort(oracles.matrix(X)[::10].ravel())
    distances = distances[distances > 0]
    ranks = sorted({int((len(distances) - 1) * 1.5**-step) for step in range(16)}, reverse=True)
    assert optinet._radii(Sample.of(X, y)) == pytest.approx(distances[ranks])


def test_optinet_s_votes_count_every_copy():
    X, y = copied(1, 200, 30)
    kept, codes = optinet.labelled_net(Sample.of(X, y), 0.4)
    labels = np.array(list(dict.fromkeys(y)))[codes]
    assert (kept.tolist(), labels.tolist()) == oracles.labelled_net(oracles.matrix(X), y, 0.4)


def test_errors_that_no_point_can_use_leave_the_search_as_it_is():
    X, y = copied(0, 90, 90)
    X, y = np.tile(X, (11, 1)), np.tile(y, 11)
    strict = wnn.condense(X, y, "wnn-search", effort=0.05)
    lenient = wnn.condense(X, y, "wnn-search", effort=0.05, max_errors=10)
    assert lenient.indices.tolist() == strict.indices.tolist()


def test_the_search_spends_its_errors_by_the_row():
    X, y = copied(0, 20_000, 90)
    strict = wnn.condense(X, y, "wnn-search", effort=0.05)
    lenient = wnn.condense(X, y, "wnn-search", effort=0.05, max_errors=400)
    assert len(lenient.indices) < len(strict.indices)
    assert 0 < np.count_nonzero(lenient.model.predict(X) != y) <= 400
