"""The methods that give up on noise, and the yardsticks beside them."""

import json
import tracemalloc
from functools import partial

import numpy as np
import pytest
from sklearn.datasets import make_classification

import wnn
from tests import oracles
from tests.samples import SHAPES, grid, scattered
from wnn._comparing.trials import Trial, run_trials
from wnn._condensers.optinet import labelled_net
from wnn._fit import annealing, fit, rivals
from wnn._problem.sample import Sample
from wnn.experiments import _keel

NOISY = wnn.datasets.load("circle", 1500, flipped=0.2)
CLEAN = wnn.datasets.held_out("circle")


def error(result):
    return np.mean(result.predict(CLEAN.X) != CLEAN.y)


def same(first, second):
    return all(
        np.array_equal(*pair)
        for pair in zip(*[(r.indices, r.weights) for r in (first, second)], strict=True)
    )


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(3))
def test_the_yardsticks_follow_their_definitions(shape, seed, each_index):
    X, y = shape(seed, 70, classes=2 + seed)
    D = oracles.matrix(X)
    expected = {
        "mcnn": oracles.mcnn(D, X, y),
        "enn": oracles.enn(D, y),
        "drop3": oracles.drop3(D, y),
    }
    for method, rows in expected.items():
        assert wnn.condense(X, y, method).indices.tolist() == rows, method
    sample = Sample.of(X, y)
    for radius in (0.1, 0.3, 1.0):
        kept, codes = labelled_net(sample, radius)
        labels = np.array(list(dict.fromkeys(y)))[codes]
        assert (kept.tolist(), labels.tolist()) == oracles.labelled_net(D, y, radius)


def test_optinet_relabels_its_points_and_everything_agrees():
    result = wnn.condense(NOISY.X, NOISY.y, "optinet")
    assert (result.labels != NOISY.y[result.indices]).any()
    assert error(result) < 0.1
    assert result.wrong.tolist() == np.flatnonzero(result.predict(NOISY.X) != NOISY.y).tolist()
    again = wnn.verify(NOISY.X, NOISY.y, result.indices, labels=result.labels)
    assert again.wrong.tolist() == result.wrong.tolist()
    X, y = wnn.CondensedNeighborsClassifier("optinet").fit_resample(NOISY.X, NOISY.y)
    assert y.tolist() == result.predict(X).tolist()


@pytest.mark.slow
def test_the_fit_finds_the_circle_under_the_noise_and_names_its_mistakes():
    result = wnn.condense(NOISY.X, NOISY.y, "wnn-fit", effort=0.5)
    assert len(result.indices) <= 12 and error(result) < 0.04
    right = oracles.right(oracles.matrix(NOISY.X), NOISY.y, result.indices, result.weights)
    assert result.wrong.tolist() == np.flatnonzero(~right).tolist()


def test_weights_do_not_run_away_as_a_large_set_grows():
    X, y = make_classification(3000, 12, n_informative=10, n_classes=20, random_state=0)
    few, many = (wnn.condense(X, y, "wnn-fit", size=size, effort=0.02) for size in (100, 600))
    assert len(many.wrong) < len(few.wrong) and many.weights.max() < 10 * many.weights.min()


def test_a_tiny_fit_keeps_the_best_of_its_starts(monkeypatch):
    starts, best = [], rivals.best
    monkeypatch.setattr(
        rivals, "best", lambda sets, *rest: starts.extend(sets) or best(sets, *rest)
    )
    result = wnn.condense(NOISY.X, NOISY.y, "wnn-fit", size=2, effort=0.1)
    mistakes = [len(wnn.verify(NOISY.X, NOISY.y, *start).wrong) for start in starts]
    assert len(result.wrong) == min(mistakes) < max(mistakes)


@pytest.mark.slow
@pytest.mark.parametrize("size", [None, 9])
def test_the_fit_repeats_by_seed_on_one_core_or_two(size, monkeypatch):
    def fitted(seed):
        return wnn.condense(
            NOISY.X[:300], NOISY.y[:300], "wnn-fit", size=size, seed=seed, effort=0.1
        )

    first = fitted(1)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert same(first, fitted(1)) and not same(first, fitted(2))


@pytest.mark.parametrize(
    ("size", "count"), [(1, 1), (2, 2), (7, 7), (0.25, 15), (1.0, 60), (99, 60)]
)
@pytest.mark.parametrize("limit", [{"effort": 0.05}, {"time_limit": 0}])
def test_the_size_is_kept_to_and_every_class_has_a_point(size, count, limit):
    for X, y in (scattered(0, classes=5, dimension=6), grid(0, classes=5)):
        result = wnn.condense(X, y, "wnn-fit", size=size, **limit)
        assert len(set(result.indices)) == len(result.indices) == count
        assert len(set(result.labels)) == min(count, 5)


@pytest.mark.parametrize("metric", ["manhattan", "precomputed", lambda a, b: abs(a - b).max()])
def test_the_fit_takes_any_metric(metric):
    X, y = scattered(1, 80)
    given = oracles.matrix(X) if metric == "precomputed" else X
    assert len(wnn.condense(given, y, "wnn-fit", metric, size=5, effort=0.02).wrong) < 25


def test_the_tables_stay_true_to_the_kept_points():
    X, y = scattered(2, 200, classes=4, dimension=5)
    annealer = annealing.Annealer(Sample.of(X, y), np.arange(200), np.ones(4), 0)
    annealer.grow(12, lambda: True)
    annealer.anneal(400, lambda share: share)
    kept, weights = annealer.chosen
    others = ~np.isin(annealer._rows, kept)
    right = annealer._fit.scores[0] < annealer._fit.scores[2]
    assert (right == oracles.right(oracles.matrix(X), y, kept, weights)[annealer._rows])[
        others
    ].all()


@pytest.mark.slow
def test_balanced_weights_win_ground_for_a_rare_class():
    rng = np.random.default_rng(0)
    y = (np.arange(1000) < 40).astype(int)
    X, rare = rng.normal(size=(1000, 2)) + 1.2 * y[:, None], rng.normal(size=(500, 2)) + 1.2
    plain, balanced = (
        wnn.condense(X, y, "wnn-fit", size=4, class_weight=weight, effort=0.3).predict(rare).mean()
        for weight in (None, "balanced")
    )
    assert plain < 0.2 and balanced > 0.5


def test_no_row_that_judges_a_size_was_fitted_to(monkeypatch):
    judged, trial = [], fit._trial

    def watched(sample, annealer, test, *rest):
        judged.append(np.intersect1d(annealer._rows, test).size == 0 < test.size)
        return trial(sample, annealer, test, *rest)

    monkeypatch.setattr(fit, "_trial", watched)
    wnn.condense(NOISY.X[:200], NOISY.y[:200], "wnn-fit", effort=0.05)
    assert len(judged) > 8 and all(judged)


def error_in_the_trial(X, y, name, seed):
    split = partial(_keel._scaled_split, X, y, seed)
    trial = Trial(split, name, {"seed": seed, "metric": "euclidean"}, condenser=_keel._condensed)
    return next(run_trials([trial])).score.error


@pytest.mark.slow
def test_nothing_held_out_reaches_the_trial_s_methods(monkeypatch):
    from sklearn.model_selection import train_test_split

    (X, y), seen, condensed = scattered(0, 100), [], _keel._condensed
    held = train_test_split(np.arange(100), test_size=0.3, stratify=y, random_state=0)[1]
    monkeypatch.setattr(
        _keel,
        "_condensed",
        lambda *given, **named: seen.append(condensed(*given, **named)) or seen[-1],
    )
    moved = X + 50 * np.isin(range(100), held)[:, None]
    errors = [error_in_the_trial(points, y, "wnn-fit", 0) for points in (X, moved)]
    assert same(*seen) and errors[0] != errors[1]


def test_a_large_sample_needs_no_table_of_pairs():
    moons = wnn.datasets.load("moons", 100_000, noise=0.3)
    wnn.condense(moons.X[:50], moons.y[:50], "wnn-fit", size=3, effort=0.01)
    tracemalloc.start()
    wnn.condense(moons.X, moons.y, "wnn-fit", size=30, effort=0.01)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"size": 0}, "at least 1"),
        ({"size": 2.5}, "count, or a share"),
        ({"size": True}, "whole number"),
        ({"class_weight": "fair"}, "balanced"),
        ({"method": "rss", "size": 3}, "size applies to wnn-fit"),
    ],
)
def test_bad_options_name_their_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        wnn.condense(*scattered(0), **{"method": "wnn-fit"} | options)


def test_flipped_labels_are_that_share_and_nested():
    clean, some, more = (wnn.datasets.load("blobs", 200, flipped=s).y for s in (0, 0.1, 0.3))
    assert ((clean != some).sum(), (clean != more).sum()) == (20, 60)
    assert (some == more)[clean != some].all()


@pytest.mark.slow
def test_the_commands_take_a_size_and_run_the_trial_on_a_folder(run, tmp_path):
    X, y = scattered(0, 60)
    np.savetxt(tmp_path / "mine.dat", np.column_stack([X, y]), "%g", ", ")
    assert (
        json.loads(run("condense", tmp_path / "mine.dat", "--size", 0.1, "--json").out)["size"] == 6
    )
    assert "never predicts the label" in run("condense", tmp_path / "mine.dat", "--size", 2).err
    trial = json.loads(run("reproduce", "keel", "--data", tmp_path, "--repeats", 1, "--json").out)
    sizes = {name: found["size"]["mean"] for name, found in trial["mine"]["methods"].items()}
    assert (sizes["1nn"], sizes["wnn-fit 2%"], sizes["k-means 2%"], sizes["random 2%"]) == (
        42,
        3,
        3,
        3,
    )


def test_the_trial_gives_the_reference_figures(shared_data):
    expected = json.loads((shared_data / "reference/keel.json").read_text())["segment"]
    points = _keel._read(shared_data / "keel/segment.dat")
    for name, key in (("1nn", "one_nn"), ("wnn-greedy", "greedy")):
        errors = [error_in_the_trial(*points, name, seed) for seed in range(3)]
        assert 100 * np.mean(errors) == pytest.approx(expected[key], abs=0.06)
