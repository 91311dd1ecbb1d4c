"""`kept_row` joins back to the file, and is empty wherever the row is not known."""

import io

import numpy as np
import pandas as pd
import pytest

import wnn
from explorer.exports import writers
from explorer.scenes import examples, files
from explorer.scenes.scene import OpenFile, Panel, Scene
from tests import FROZEN


def birds(count=120):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(count, 3)).round(4), columns=["bill", "wing", "mass"])
    frame = frame.mask(rng.random(frame.shape) < 0.1)
    frame["label"] = pd.Series(rng.choice(["tern", "gull"], count)).mask(rng.random(count) < 0.1)
    return frame.to_csv(index=False).encode()


BIRDS = birds()
TWO_AXES = OpenFile(token="", label="label", axes=["bill", "wing"])


def scene_of(content):
    return files.Reader(content, {}).scene(TWO_AXES, "birds")


def all_kept(scene):
    count = len(scene.points.x)
    everything = Panel(method="by-hand", kept=list(range(count)), weights=[1.0] * count)
    text = writers.kept_csv(scene.model_copy(update={"panels": [everything]}))
    return pd.read_csv(io.StringIO(text))


def with_points(scene, positions, drawn=False):
    content = scene.model_dump()
    extra = {"x": [9.0], "y": [9.0], "classes": [0], "rows": [None]}
    content["points"] = {
        name: (extra[name] if drawn else []) + [values[at] for at in positions]
        for name, values in content["points"].items()
    }
    return Scene.checked(content)


@pytest.mark.parametrize("held_out", [0, 0.3])
def test_kept_rows_join_back_through_gaps_erasing_files_and_links(held_out):
    scene = with_points(scene_of(BIRDS), range(1, 80, 3), drawn=True)
    scene = scene.model_copy(update={"held_out": held_out})
    kept = all_kept(Scene.from_link(Scene.from_file(scene.to_file()).to_link()))
    assert kept.kept_row.isna().tolist() == [True] + [False] * (len(scene.sample_rows) - 1)
    joined = pd.read_csv(io.BytesIO(BIRDS)).iloc[kept.kept_row[1:].astype(int)]
    names = ["bill", "wing", "label"]
    assert joined[names].to_numpy().tolist() == kept[names][1:].to_numpy().tolist()


def test_rows_hardly_lengthen_a_link():
    points = wnn.read_points(birds(3000), features=["bill", "wing"])
    without = Scene.of(wnn.Points(points.X, points.y, preparation=points.preparation))
    assert len(Scene.of(points).to_link()) < 1.08 * len(without.to_link())


def test_an_example_gives_its_own_rows_after_edits():
    scene = with_points(examples.scene_of(examples.FIRST), [3, 50, 199], drawn=True)
    assert all_kept(scene).kept_row.fillna(-1).tolist() == [-1, 3, 50, 199]


def test_an_earlier_scene_of_a_file_gives_no_rows():
    kept = all_kept(Scene.from_file((FROZEN / "scene-2.json").read_bytes()))
    assert kept.kept_row.isna().tolist() == [True, True]


def test_rows_must_match_the_points():
    content = scene_of(BIRDS).model_dump()
    content["points"]["rows"].pop()
    with pytest.raises(ValueError, match="rows do not match"):
        Scene.checked(content)


def test_all_features_follow_the_shown_rows_past_gaps_in_other_columns():
    scene = with_points(scene_of(BIRDS), range(0, 80, 2))
    points = files.Reader(BIRDS, {}).all_features(TWO_AXES, np.array(scene.points.rows))
    frame = pd.read_csv(io.BytesIO(BIRDS))
    expected = frame.fillna({"mass": frame.dropna(subset="label").mass.median()})
    expected = expected.iloc[scene.points.rows]
    assert frame.mass.iloc[scene.points.rows].isna().any()
    np.testing.assert_allclose(points.X, expected[["bill", "wing", "mass"]])
    assert points.y.tolist() == expected.label.tolist()
    assert (scene.features.shown, scene.features.total) == (2, 3)


def test_the_frozen_scene_with_rows_opens():
    scene = Scene.from_file((FROZEN / "scene-3-rows.json").read_bytes())
    assert scene == Scene.from_link((FROZEN / "link-3-rows.txt").read_text().strip())
    assert scene.points.rows == [0, 1, 3, 4, 5, 6, 7, 8, None]
    assert (scene.features.shown, scene.features.total) == (2, 4)
    preparation = wnn.Preparation.from_dict(scene.preparation)
    first = pd.DataFrame({"age": [None], "pay": [900], "town": ["Ayr"]})
    np.testing.assert_allclose(preparation.transform(first), scene.points.coordinates[:1])
