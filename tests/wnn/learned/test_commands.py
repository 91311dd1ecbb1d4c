"""The command line and the experiments count the map, and show it no held-out row."""

import json

import numpy as np
import pandas as pd
import pytest
from sklearn.model_selection import train_test_split

import wnn
from wnn.experiments._splits import split

MAP = np.array([[0.1], [3.0]])
X = np.random.default_rng(0).uniform(size=(60, 2))
Y = (X[:, 1] > 0.5).astype(int)


@pytest.fixture
def file(tmp_path):
    def written(points=X):
        frame = pd.DataFrame(points, columns=["noise", "signal"]).assign(label=Y)
        frame.to_csv(tmp_path / "points.csv", index=False)
        return tmp_path / "points.csv"

    return written


def test_the_features_are_weighed_whatever_their_units(run, file, teach):
    found = []
    for units in (np.array([1, 1]), np.array([1e-4, 1e5])):
        teach(MAP / units[:, None], rows=[0, 1])
        said = run("condense", file(X * units), "--metric", "learned", "--seed", 2, "--json")
        assert "no effect" not in said.err
        found.append(json.loads(said.out))
    first, second = ([each["share"] for each in summary["map"]["features"]] for summary in found)
    np.testing.assert_allclose(first, second)
    summary = found[1]
    assert summary["map"]["share_stored"] == pytest.approx((2 * summary["size"] + 2) / X.size)
    text = run("condense", file(X * units), "--metric", "learned").out
    assert "The map adds 2 numbers" in text
    assert "It weighs most: signal (9" in text


def test_the_command_says_what_did_not_help_or_cannot_be_written(run, file, teach, tmp_path):
    teach(MAP, helped=False, rows=[0, 1])
    command = ("condense", file(), "--metric", "learned")
    said = run(*command, "-o", tmp_path / "kept.csv")
    assert "did not help" in said.out
    assert "lacks the map" in said.err
    assert "web page needs" in run(*command, "-o", tmp_path / "page.html", status=2).err
    assert "for keel" in run("reproduce", "table1", "--metric", "learned", status=2).err


def test_a_learned_model_takes_words_and_gaps(run, tmp_path):
    frame = pd.DataFrame(X, columns=["noise", "signal"])
    frame = frame.assign(town=["north", "south", "west"] * 20, label=Y)
    frame.loc[::9, "noise"] = np.nan
    frame.to_csv(tmp_path / "rows.csv", index=False)
    options = ("--metric", "learned", "--effort", 0.05, "--categories", "--fill")
    run("condense", tmp_path / "rows.csv", *options, "-o", tmp_path / "model.json")
    said = run("predict", tmp_path / "model.json", tmp_path / "rows.csv")
    assert said.out.split() == list(map(str, Y))


def test_a_split_trial_learns_from_training_rows_and_counts_the_map(teach):
    shown = teach(MAP, rows=[0, 1])
    methods = ["rss", "wnn-fit"]
    trial = wnn.experiments.split_trial(X, Y, methods, 2, metric="learned", effort=0.1)
    for number, (points, run) in zip([0, 1, 0, 1], shown, strict=True):
        np.testing.assert_array_equal(points, X[split(len(X), 0, number)[0]])
        assert run.effort == 0.1
    assert trial["methods"]["wnn-fit"]["share_stored"]["mean"] == pytest.approx(6 / 84)


def test_the_keel_trial_learns_from_training_rows_and_counts_the_map(run, file, teach):
    shown = teach(MAP, rows=[0, 1])
    lines = run("reproduce", "keel", "--data", file(), "--metric", "learned", "--repeats", 1).out
    train = train_test_split(X, test_size=0.3, stratify=Y, random_state=0)[0]
    assert len(shown) == 8
    for points, _ in shown:
        np.testing.assert_allclose(points, (train - train.min(axis=0)) / np.ptp(train, axis=0))
    rows = {line.split("   ")[1].strip(): line for line in lines.splitlines()[1:]}
    assert rows["1nn"].split()[-4:] == ["102.4%", "1", "of", "1"]
    assert rows["1nn euclidean"].split()[-3:] == ["100.0%", "no", "map"]
    assert rows["random 2%"].split()[-3] == "4.8%"
