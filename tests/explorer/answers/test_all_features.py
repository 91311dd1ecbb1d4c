"""The table's figures on all the features, against the library's own."""

import numpy as np
import pandas as pd
import pytest

import wnn
from explorer.answers import all_features, wide
from explorer.scenes.scene import BY_HAND, Scene
from explorer.server import uploads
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
def test_without_a_hold_out_the_error_comes_from_a_second_run():
    _, error = condensed_without(all_features.with_test_points(scene_of()).is_held_out)
    assert figures_of(scene_of())["error"] == error


def test_held_out_rows_have_no_part_in_filling_and_standardising():
    file = {"token": "gaps", "label": "label", "standardise": True, "fill": True}
    scene = scene_of(file=file, held_out=0.3)
    frame = pd.DataFrame(X, columns=list("abcde"))
    frame.loc[::5, "c"] = np.nan
    frame.loc[SAMPLE[scene.is_held_out], "d"] *= 3
    content = frame.assign(label=Y).to_csv(index=False).encode()
    split = wide.split_of(scene, wide.points_of(scene, content))
    training = SAMPLE[scene.sample_rows]
    filled = frame.fillna(frame.iloc[training].median())
    expected = (filled - filled.iloc[training].mean()) / filled.iloc[training].std(ddof=0)
    np.testing.assert_allclose(split.X, expected.iloc[SAMPLE], atol=1e-12)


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
