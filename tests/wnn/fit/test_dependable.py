"""Both fits with rare classes and time limits, and what sets `nn-fit` apart."""

import itertools
import json
import warnings

import numpy as np
import pytest
from sklearn.neighbors import KNeighborsClassifier

import wnn
from tests import oracles
from tests.samples import scattered
from wnn._condensing.cautions import warn_of_poor_fit
from wnn._problem import run as run_module
from wnn._problem.run import Selection
from wnn._problem.sample import Sample

NOISY = wnn.datasets.load("circle", 1000, flipped=0.2)
CLEAN = wnn.datasets.held_out("circle")
both = pytest.mark.parametrize("method", ["wnn-fit", "nn-fit"])


def error(result):
    return np.mean(result.predict(CLEAN.X) != CLEAN.y)


@pytest.fixture
def ticking(monkeypatch):
    """A clock that moves on by a second whenever it is read."""
    ticks = itertools.count(run_module.clock())
    monkeypatch.setattr(run_module, "clock", lambda: next(ticks))


def test_nn_fit_s_rows_serve_plain_nearest_neighbors():
    sampler = wnn.CondensedNeighborsClassifier("nn-fit", size=20, effort=0.1)
    X, y = sampler.fit_resample(NOISY.X, NOISY.y)
    assert len(y) == 20
    assert KNeighborsClassifier(1).fit(X, y).score(CLEAN.X, CLEAN.y) > 0.9


@pytest.mark.parametrize("metric", ["cosine", "precomputed"])
def test_nn_fit_chooses_a_size_under_any_metric(metric):
    X, y = scattered(1, 60)
    given = oracles.matrix(X) if metric == "precomputed" else X
    result = wnn.condense(given, y, "nn-fit", metric, effort=0.02)
    assert result.rule == "nn" and (result.weights == 1).all()
    assert len(set(y)) <= len(result.indices) <= 12


@both
@pytest.mark.parametrize("size", [10, 20])
def test_a_rare_class_is_not_pushed_out(method, size):
    random = np.random.default_rng(0)
    X = random.normal(size=(1000, 10))
    score = X[:, 0] + X[:, 1] / 2 + random.normal(size=1000) / 3
    y = score > np.quantile(score, 0.9)
    assert len(wnn.condense(X, y, method, size=size, effort=0.1).wrong) < 65


@both
def test_a_class_that_is_never_predicted_is_named_unless_all_its_rows_are_kept(method):
    X = np.append(np.linspace(0, 1, 50), [0.505, 9])[:, None]
    y = ["common"] * 50 + ["rare", "lone"]
    with pytest.warns(UserWarning, match=f"{method} never predicts the label 'rare'") as caught:
        wnn.condense(X, y, method, size=1, effort=0.02)
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        wnn.condense(X, ["common"] * 51 + ["lone"], method, size=2, effort=0.02)


@both
@pytest.mark.parametrize("size", [None, 3, 12])
@pytest.mark.slow
def test_a_generous_time_limit_changes_nothing(method, size):
    X, y = NOISY.X[:150], NOISY.y[:150]
    free = wnn.condense(X, y, method, size=size, effort=0.05)
    limited = wnn.condense(X, y, method, size=size, effort=0.05, time_limit=600)
    assert not limited.cut_short
    assert limited.indices.tolist() == free.indices.tolist()
    assert limited.weights.tolist() == free.weights.tolist()


@both
@pytest.mark.parametrize("ticks", [100, 400])
@pytest.mark.slow
def test_work_that_is_cut_short_says_so_and_beats_random_rows(method, ticks, ticking):
    with pytest.warns(UserWarning, match="cut short by its time limit"):
        result = wnn.condense(NOISY.X, NOISY.y, method, size=90, time_limit=ticks)
    assert result.cut_short and len(set(result.indices)) == 90
    assert error(result) < error(wnn.condense(NOISY.X, NOISY.y, "random", size=90))


def test_a_comparison_warns_once_for_all_its_runs():
    with pytest.warns(UserWarning, match="In at least one run, nn-fit was cut short") as caught:
        wnn.compare(NOISY.X, NOISY.y, "nn-fit", sizes=[20, 40], repeats=3, time_limit=0)
    assert len(caught) == 1


def test_the_command_says_that_time_ran_out(run, tmp_path):
    path = tmp_path / "points.csv"
    np.savetxt(path, np.column_stack([NOISY.X, NOISY.y]), "%g", ",")
    answer = run("condense", path, "--method", "nn-fit", "--size", 20, "--time-limit", 0, "--json")
    assert answer.err.count("cut short") == 1
    assert json.loads(answer.out)["cut_short"]


def test_copies_of_a_kept_row_do_not_hide_a_lost_class():
    X = np.repeat([0, 1, 2, 3, 4, 5], 2)[:, None]
    sample = Sample.of(X, np.repeat([0, 1, 0, 1, 0, 1], 2))
    faint = Selection(np.array([0, 2]), np.array([1, 1e-6]))
    with pytest.warns(UserWarning, match="never predicts the label 1 "):
        warn_of_poor_fit("wnn-fit", sample, faint)


def test_a_class_that_is_mostly_kept_is_not_called_lost():
    sample = Sample.of([[0], [1], [2], [3], [10], [11], [1.4]], [0, 0, 0, 0, 1, 1, 1])
    with warnings.catch_warnings(action="error"):
        warn_of_poor_fit("nn-fit", sample, Selection(np.arange(6)))
