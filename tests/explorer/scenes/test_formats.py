"""Scenes, links, models and CSV read back the same; damaged ones are refused."""

import ast
import base64
import csv
import io
import json
import zlib

import numpy as np
import pytest

import wnn
from explorer.exports import writers
from explorer.scenes import examples
from explorer.scenes.scene import OpenFile, Panel, Scene
from tests import FROZEN
from tests.samples import scattered

AWKWARD = [
    "<b>x</b>",
    "$a$",
    "*a*",
    "=1+1",
    "-1",
    "@SUM(A1)",
    "'=x",
    "NA",
    'a "b", c',
    "桃",
    "'a'",
    "# 1",
    "'); exit()",
]


def random_scene(seed, n=None):
    rng = np.random.default_rng(seed)
    n = rng.integers(26, 60) if n is None else n
    x, y = rng.normal(size=(2, n)) * 10.0 ** rng.integers(-12, 12)
    labels = rng.permutation(AWKWARD).tolist()
    return Scene.checked(
        {
            "title": labels[0],
            "points": {"x": x.tolist(), "y": y.tolist(), "classes": (np.arange(n) % 13).tolist()},
            "labels": labels,
            "axes": labels[1:3],
            "panels": [
                {"method": "by-hand", "kept": [3, 1], "weights": rng.random(2).tolist()},
                {"method": "rss"},
            ],
            "settings": {"metric": "manhattan", "seed": seed, "max_errors": 2},
            "view": sorted(rng.normal(size=4).tolist()),
        }
    )


@pytest.mark.parametrize("seed", range(25))
def test_scenes_links_and_csv_round_trip(seed):
    scene = random_scene(seed)
    assert Scene.from_file(scene.to_file()) == Scene.from_link(scene.to_link()) == scene
    text = writers.points_csv(scene)
    points = wnn.read_points(text.encode())
    assert points.X.tolist() == scene.points.coordinates.tolist()
    assert (points.y.tolist(), points.feature_names) == (
        scene.named_labels.tolist(),
        list(scene.axes),
    )
    cells = {cell for row in csv.reader(io.StringIO(text)) for cell in row}
    assert "-1" in cells
    assert not any(cell.startswith(("=", "@")) for cell in cells)
    assert wnn.read_points(writers.kept_csv(scene).encode()).X.tolist() == points.X[[3, 1]].tolist()


@pytest.mark.parametrize(
    "labels",
    [np.arange(3), np.array([0.5, -1, 2]), np.array(AWKWARD), np.array([True, False, True])],
)
@pytest.mark.parametrize(
    ("metric", "p"), [("euclidean", None), ("chebyshev", None), ("minkowski", 3)]
)
def test_models_round_trip(labels, metric, p, tmp_path):
    (X, y), Q = scattered(0, dimension=3), scattered(1, 300, dimension=3)[0]
    result = wnn.condense(X, labels[y], metric=metric, p=p)
    (tmp_path / "model").write_text(result.model.to_json())
    loaded = wnn.load_model(tmp_path / "model")
    assert loaded.to_json() == result.model.to_json()
    assert loaded.predict(Q).tolist() == result.predict(Q).tolist()


def test_version_1_still_opens():
    scene = Scene.from_file((FROZEN / "scene-1.json").read_bytes())
    assert scene == Scene.from_link((FROZEN / "link-1.txt").read_text().strip())
    stored = json.loads((FROZEN / "scene-1.json").read_text())
    opened = scene.model_dump(mode="json")
    assert all(
        opened[key] == stored[key] for key in stored.keys() - {"format", "version", "checksum"}
    )
    model = wnn.load_model((FROZEN / "model-1.json").read_bytes())
    assert model.predict([[0, 0], [2.9, 0], [9, 9]]).tolist() == ["heavy", "light", "heavy"]


@pytest.mark.parametrize("kind", ["scene", "model"])
def test_truncated_altered_and_later_files_get_a_message(kind, tmp_path):
    text = (FROZEN / f"{kind}-1.json").read_text()

    def refused(content, cause):
        (tmp_path / "file").write_text(content)
        with pytest.raises(ValueError, match=cause):
            Scene.from_file(content) if kind == "scene" else wnn.load_model(tmp_path / "file")

    for cut in range(0, len(text) - 2, 7):
        refused(text[:cut], "cut short")
    refused(text.replace("3.0", "3.1"), "altered after it was saved")
    refused(text.replace('"version": 1', '"version": 99'), "version 99.*Upgrade")
    refused(text.replace("wnn-", "x-"), f"not a {kind}")
    unsealed = {key: value for key, value in json.loads(text).items() if key != "checksum"}
    for key in ("points", "labels"):
        for value in (None, [], [[]], "x", {"x": [float("nan")]}):
            refused(json.dumps(unsealed | {key: value}), "not valid|damaged")


def test_version_2_still_opens():
    scene = Scene.from_file((FROZEN / "scene-2.json").read_bytes())
    assert scene == Scene.from_link((FROZEN / "link-2.txt").read_text().strip())
    stored = json.loads((FROZEN / "scene-2.json").read_text())
    opened = scene.model_dump(mode="json")
    assert all(opened[key] == stored[key] for key in stored.keys() & opened.keys())
    assert (scene.held_out, scene.sampled_from, scene.preparation["width"]) == (0.3, 9, 5)
    model = wnn.load_model(FROZEN / "model-2.json")
    assert model.preparation.columns == ["pay", "age", "rooms"]
    assert model.predict([[7, 22, 900, 1, "?"], [8, 61, 820, 5, "?"]]).tolist() == ["no", "yes"]


def test_a_saved_scene_does_not_give_away_its_open_file():
    scene = random_scene(0).model_copy(update={"file": OpenFile(token="secret")})
    assert "secret" not in scene.to_file()
    assert Scene.from_link(scene.to_link()).file is None


def test_held_out_points_reach_no_export_of_a_result():
    source = examples.Source(dataset="moons", size=100)
    scene = examples.scene_of(source, held_out=0.3, panels=[{"method": "1nn"}])
    assert np.bincount(scene.points.codes[scene.is_held_out]).tolist() == [15, 15]
    names = {}
    exec(writers.snippet(scene), names)
    assert names["results"][0].model.points.tolist() == scene.sample[0].tolist()
    everything = Panel(method="by-hand", kept=list(range(100)), weights=[1.0] * 100)
    kept = writers.kept_csv(scene.model_copy(update={"panels": [everything]})).encode()
    rows = wnn.read_points(kept, features=["kept_row"]).X[:, 0]
    assert rows.tolist() == np.flatnonzero(~scene.is_held_out).tolist()


def test_damaged_and_oversized_links_get_a_message():
    link = random_scene(0).to_link()
    for cut in range(0, len(link) - 2, 41):
        for damaged in (
            link[:cut],
            link[:cut] + ("A" if link[cut] != "A" else "B") + link[cut + 1 :],
        ):
            with pytest.raises(ValueError, match="cut short or damaged"):
                Scene.from_link(damaged)
    with pytest.raises(ValueError, match="unpacks to more than"):
        Scene.from_link(base64.urlsafe_b64encode(zlib.compress(b" " * 10**7)).decode())
    with pytest.raises(ValueError, match="too large for a link"):
        random_scene(0, 5000).to_link()
    assert Scene.from_link(
        examples.scene_of(examples.Source(dataset="banana", size=5300)).to_link()
    )


@pytest.mark.parametrize("scene", [random_scene(3), examples.scene_of(examples.FIRST)])
def test_the_snippet_reproduces_the_panels(scene):
    names = {}
    exec(compile(ast.parse(writers.snippet(scene)), "snippet", "exec"), names)
    assert list(map(str, names["y"])) == scene.named_labels.tolist()
    position = [panel.method for panel in scene.panels].index("rss")
    expected = wnn.condense(
        scene.points.coordinates, scene.points.codes, "rss", scene.settings.metric
    )
    assert names["results"][position].indices.tolist() == expected.indices.tolist()
