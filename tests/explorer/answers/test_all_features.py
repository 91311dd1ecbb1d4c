"""The table's figures on all the features, against the library's own."""

import numpy as np
import pytest

import wnn
from explorer.answers import comparison, wide
from explorer.scenes.scene import BY_HAND, Scene
from explorer.server import uploads
from tests.explorer.answers.test_comparison import offer
from tests.explorer.calling import post

X = np.random.default_rng(0).integers(0, 50, (150, 5)).astype(float)
Y = np.where(X[:, 2] + X[:, 3] > 50, "high", "low")
LINES = [",".join([*map(str, row), label]) for row, label in zip(X, Y, strict=True)]
CONTENT = "\n".join(["a,b,c,d,e,label", *LINES]).encode()
TOKEN = uploads.hold(uploads.Upload("five.csv", CONTENT))
SAMPLE = np.arange(1, 150, 2)


def scene_of(method="wnn-greedy", **fields):
    """A sample of the file's rows, on two of its columns."""
    usual = {
        "file": {"token": TOKEN, "label": "label", "axes": ["a", "b"]},
        "features": {"shown": 2, "total": 5},
        "panels": [{"method": method}],
    }
    return Scene.of(wnn.Points(X[SAMPLE, :2], Y[SAMPLE], rows=SAMPLE), **(usual | fields))


def figures_of(scene):
    lines = post("/all-features", scene).lines
    return {name: value for line in lines for name, value in line.items()}


def condensed_without(held):
    rows = SAMPLE[~held]
    result = wnn.condense(X[rows], Y[rows])
    return result, np.mean(result.predict(X[SAMPLE[held]]) != Y[SAMPLE[held]])


@pytest.mark.slow
def test_a_sample_that_holds_points_out_is_measured_on_those_and_exported(tmp_path):
    scene = scene_of(held_out=0.2)
    expected, error = condensed_without(scene.is_held_out)
    figures = figures_of(scene)
    assert figures["chosen"]["kept"] == scene.sample_rows[expected.indices].tolist()
    assert figures["error"] == error
    chosen = scene_of(held_out=0.2, panels=[figures["chosen"] | {"method": BY_HAND}])
    (tmp_path / "model.json").write_text(post("/export/all-features", chosen).text)
    model = wnn.load_model(tmp_path / "model.json")
    assert model.predict(X).tolist() == expected.predict(X).tolist()


@pytest.mark.slow
def test_compare_and_the_table_give_one_error_on_all_the_features(monkeypatch):
    offer(monkeypatch, "wnn-greedy")
    tested = comparison.with_test_points(scene_of())
    expected, error = condensed_without(tested.is_held_out)
    split = wide.split_of(tested, wide.points_of(tested, CONTENT))
    (outcome,) = comparison.compare(tested, split, lambda title, share: None).outcomes
    assert (outcome.kept, outcome.error) == (len(expected.indices), error)
    assert figures_of(scene_of())["error"] == error


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"edited": True}, "were edited"),
        ({"file": None}, "needs the file"),
        ({"file": {"token": "forgotten"}}, "no longer holds"),
        ({"features": {"shown": 2, "total": 100_000}}, "up to 50 points"),
        ({"method": "unknown"}, "no method named"),
    ],
)
def test_missing_figures_have_a_reason(fields, words):
    figures = figures_of(scene_of(**fields))
    assert set(figures) == {"missing", "message"}
    assert words in figures["message"]
