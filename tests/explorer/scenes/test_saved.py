"""What a saved scene on all the features gives away, and what is refused of one."""

import json

import numpy as np
import pandas as pd
import pytest

import wnn
from explorer.scenes.files import Reader
from explorer.scenes.scene import OpenFile, Scene
from explorer.server import uploads
from tests import FROZEN
from tests.explorer.calling import post
from tests.wnn.files.test_pictures import GREY, png


@pytest.mark.parametrize("header", [True, False])
def test_a_saved_scene_holds_no_token_and_no_unused_column(monkeypatch, header):
    monkeypatch.setattr(wnn.geometry, "neighbor_map", lambda X, _: (np.arange(len(X)), X[:, :2]))
    X = np.random.default_rng(0).normal(size=(60, 3)).round(3)
    frame = pd.DataFrame(X, columns=list("abc")).assign(label=np.where(X[:, 0] > 0, "up", "down"))
    frame.insert(0, "name", [f"Private person {row}" for row in range(60)])
    frame.loc[[0, 7], "b"] = np.nan
    content = frame.to_csv(index=False, header=header).encode()
    token = uploads.hold(uploads.Upload("people.csv", content))
    file = OpenFile(token=token, label="label" if header else 4, in_plane=False)
    scene = Reader(content, {}).scene(file, "People").changed(held_out=0.3)
    post("/panels", {"scene": scene})
    text = post("/export/scene", scene).text
    assert token not in text
    assert "Private" not in text
    records = Scene.from_file(text).saved.records
    assert records.by_position
    for position, record in records.by_position.items():
        row = frame.iloc[scene.points.rows[position]]
        assert record.cells == list(map(str, row[["a", "b", "c", "label"]]))


@pytest.mark.parametrize("options", [{"label_file": "y.csv"}, {"colour": "red"}, {"sheet": True}])
def test_unknown_reading_options_are_refused(options):
    with pytest.raises(ValueError, match="these options"):
        OpenFile.checked({"token": "example:digits", "options": options})


def test_a_picture_s_shape_and_a_saved_row_must_fit_the_scene():
    scene = Scene.from_file((FROZEN / "scene-4.json").read_bytes())
    with pytest.raises(ValueError, match="shape does not match"):
        scene.changed(all_features={"count": 4, "image_shape": [50_000, 50_000]})
    saved = json.loads(scene.saved.model_dump_json())
    rows = saved["records"]["by_position"]
    rows[len(scene.points.x)] = next(iter(rows.values()))
    with pytest.raises(ValueError, match="do not match the points"):
        scene.changed(saved=saved)


def test_the_app_reads_a_folder_with_a_linked_class_as_the_library_does(tmp_path):
    for at, folder in enumerate(["set/a", "elsewhere", "set/.cache"]):
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "1.png").write_bytes(png(GREY[at]))
    (tmp_path / "set/b").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "set/a/circle").symlink_to(tmp_path / "set")
    in_app = wnn.read_points(uploads._as_archive(tmp_path / "set"))
    assert in_app.y.tolist() == ["a", "b"]
    assert np.array_equal(in_app.X, wnn.read_points(tmp_path / "set").X)
