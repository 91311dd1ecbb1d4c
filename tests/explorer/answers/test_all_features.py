"""The routes' answers on all the features, against the library's and against brute force."""

import base64
import gzip
import io
import json
import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import wnn
from explorer.answers import maps, wide
from explorer.scenes import examples
from explorer.scenes import scene as scenes
from explorer.scenes.files import Reader
from explorer.scenes.scene import OpenFile, Scene, panels
from explorer.server import uploads
from explorer.workers import measuring
from tests import FROZEN
from tests.explorer.calling import post

X = np.random.default_rng(0).normal(size=(90, 5)).round(3)
Y = np.where(X[:, 2] + X[:, 3] > 0, "high", "low")
FRAME = pd.DataFrame(X, columns=list("abcde")).assign(label=Y)
CONTENT = FRAME.to_csv(index=False).encode()
SAMPLE = np.arange(1, 90, 2)


@pytest.fixture(autouse=True)
def quick_maps(monkeypatch):
    """A map is the first two features."""
    monkeypatch.setattr(wnn.geometry, "neighbor_map", lambda X, _: (np.arange(len(X)), X[:, :2]))


def scene_of(content=CONTENT, rows=None, reading=None, **fields):
    token = uploads.hold(uploads.Upload("it's.csv", content))
    file = OpenFile(token=token, label="label", in_plane=False, **(reading or {}))
    points = wnn.read_points(content, "label", **(reading or {}))
    points = points if rows is None else points.take(rows)
    return Scene.on_all_features(points, file=file, **fields)


def unpacked(array):
    ((kind, text),) = array.items()
    return np.frombuffer(base64.b64decode(text), f"<{kind}")


def updates_of(scene):
    last = {line["panel"]: line for line in post("/panels", {"scene": scene}).lines}
    return [last[position] for position in sorted(last)]


def filled_in(scene):
    """As the board sends it for an export."""
    shown = [update["picture"] for update in updates_of(scene)]
    filled = [
        {
            "method": panel.method,
            "rule": picture["rule"],
            "kept": unpacked(picture["kept"]["rows"]).tolist(),
            "weights": unpacked(picture["kept"]["weights"]).tolist(),
        }
        for panel, picture in zip(scene.panels, shown, strict=True)
    ]
    return scene.changed(panels=filled)


@pytest.mark.parametrize("method", ["rss", "bc-greedy", "wnn-greedy", "enn"])
@pytest.mark.parametrize(("metric", "order"), [("euclidean", 2), ("manhattan", 1)])
def test_who_decides_each_row_its_enemy_and_the_mistakes(method, metric, order):
    scene = scene_of(panels=panels(method), settings={"metric": metric}, held_out=0.3)
    training, held = scene.sample_rows, scene.is_held_out
    expected = wnn.condense(X[training], Y[training], method, metric)
    picture = updates_of(scene)[0]["picture"]
    kept = training[expected.indices]
    assert unpacked(picture["kept"]["rows"]).tolist() == kept.tolist()
    distances = np.linalg.norm(X[:, None] - X, order, axis=2)
    deciders = kept[(distances[:, kept] / expected.weights).argmin(axis=1)]
    assert unpacked(picture["servedBy"]).tolist() == deciders.tolist()
    enemies = np.where((Y[:, None] != Y) & ~held, distances, np.inf).argmin(axis=1)
    assert unpacked(picture["enemies"]).tolist() == np.where(held, -1, enemies).tolist()
    mistakes = np.flatnonzero(held & (Y[deciders] != Y))
    assert unpacked(picture["mistakes"]["rows"]).tolist() == mistakes.tolist()
    assert unpacked(picture["mistakes"]["misledBy"]).tolist() == deciders[mistakes].tolist()
    assert picture["heldOutError"] == len(mistakes) / held.sum() > 0


def test_a_plane_has_its_mistakes_too():
    scene = Scene.of(wnn.Points(X[:, :2], Y), panels=panels("rss"), held_out=0.3)
    picture = updates_of(scene)[0]["picture"]
    kept = unpacked(picture["kept"]["rows"])
    deciders = kept[np.linalg.norm(X[:, None, :2] - X[kept, :2], axis=2).argmin(axis=1)]
    mistakes = np.flatnonzero(scene.is_held_out & (Y[deciders] != Y))
    assert unpacked(picture["mistakes"]["rows"]).tolist() == mistakes.tolist()
    assert unpacked(picture["mistakes"]["misledBy"]).tolist() == deciders[mistakes].tolist()


@pytest.mark.slow
def test_a_worker_s_answer_is_the_library_s():
    picture = updates_of(scene_of(panels=panels("nn-ip")))[0]["picture"]
    assert picture["optimal"]
    assert picture["lowerBound"] == len(wnn.condense(X, Y, "nn-ip").indices)


@pytest.mark.slow
def test_digits_keeps_109_and_its_link_needs_no_upload():
    scene = examples.digits().changed(panels=panels("wnn-greedy"))
    linked = Scene.from_link(post("/export/link", filled_in(scene)).text)
    digits = wnn.datasets.load("digits")
    kept = unpacked(updates_of(linked)[0]["picture"]["kept"]["rows"])
    assert kept.tolist() == wnn.condense(digits.X, digits.y).indices.tolist()
    assert len(kept) == 109
    answer = post("/rows", {"scene": linked, "rows": [7]}).json()
    assert answer["imageShape"] == [8, 8]
    pixels = base64.b64decode(answer["rows"][0]["pixels"])
    assert list(pixels) == np.rint(digits.X[7] * 255 / 16).tolist()
    assert "wnn.datasets.load('digits')" in post("/export/snippet", linked).text


@pytest.mark.parametrize("held_out", [0, 0.3])
def test_the_exports_give_the_library_s_rows(held_out, tmp_path, monkeypatch):
    scene = scene_of(rows=SAMPLE, reading={"standardise": True}, held_out=held_out)
    points = wnn.read_points(CONTENT, "label", standardise=True).take(SAMPLE)
    points = points.prepared_on(scene.sample_rows) if held_out else points
    points = points.take(scene.sample_rows)
    expected = wnn.condense(points.X, points.y, "rss")
    monkeypatch.chdir(tmp_path)
    for kind in ("kept", "model"):
        (tmp_path / kind).write_text(post(f"/export/{kind}", filled_in(scene)).text)
    kept = pd.read_csv("kept")
    assert kept.kept_row.tolist() == points.rows[expected.indices].tolist()
    assert wnn.read_points("kept").X.tolist() == points.X[expected.indices].tolist()
    predicted = expected.model.prepared_by(points.preparation).predict(FRAME)
    assert wnn.load_model("model").predict(FRAME).tolist() == predicted.tolist()
    (tmp_path / "it's.csv").write_bytes(CONTENT)
    for asked in (scene, filled_in(scene)):
        names = {}
        exec(post("/export/snippet", asked).text, names)
        assert names["X"].tolist() == points.X.tolist()
        assert names["results"][0].indices.tolist() == expected.indices.tolist()
    assert wnn.read_points(post("/export/points", scene).text.encode()).X.shape == (45, 5)


def test_held_out_rows_have_no_part_in_filling_and_standardising():
    frame = FRAME.drop(columns="label")
    frame.loc[::5, "c"] = np.nan
    content = frame.assign(label=Y).to_csv(index=False).encode()
    scene = scene_of(content, SAMPLE, {"standardise": True, "fill": True}, held_out=0.3)
    split = wide.split_of(scene, Reader(content, {}))
    training = SAMPLE[scene.sample_rows]
    filled = frame.fillna(frame.iloc[training].median())
    expected = (filled - filled.iloc[training].mean()) / filled.iloc[training].std(ddof=0)
    np.testing.assert_allclose(split.X, expected.iloc[SAMPLE], atol=1e-12)


def test_a_row_has_its_own_cells_and_a_drawn_point_has_none():
    content = b"a,coat,b,label\n1.50,silk,2,x\n,wool,3,y\n4,<b>,05,y\n"
    scene = scene_of(content)
    answer = post("/rows", {"scene": scene, "rows": [1, 0]}).json()
    assert answer["columns"] == ["a", "coat", "b", "label"]
    assert [row["cells"][:2] for row in answer["rows"]] == [["4", "<b>"], ["1.50", "silk"]]
    drawn = scene.changed(all_features=None, points=scene.points.model_dump() | {"rows": [0, None]})
    assert post("/rows", {"scene": drawn, "rows": [1]}).json()["rows"] == [None]
    assert post("/rows", {"scene": scene, "rows": [2]}).status == 400


def test_rows_beyond_a_map_s_sample_lie_on_the_nearest_of_it(monkeypatch):
    monkeypatch.setattr(wnn.geometry, "neighbor_map", lambda X, _: (SAMPLE, X[SAMPLE, :2]))
    answer = post("/map", scene_of()).json()
    nearest = SAMPLE[np.linalg.norm(X[:, None] - X[SAMPLE], axis=2).argmin(axis=1)]
    assert unpacked(answer["sample"]).tolist() == SAMPLE.tolist()
    assert unpacked(answer["x"]).tolist() == X[nearest, 0].tolist()


def test_a_larger_map_is_a_background_job_that_is_asked_for_again_if_it_gives_way(monkeypatch):
    jobs = []

    async def follow(_key, job, _look):
        job.end(result=job.task(None, *job.arguments) if jobs else None, gave_way=not jobs)
        jobs.append(job)
        return job

    monkeypatch.setattr(maps, "LIMITS", replace(maps.LIMITS, quick_map_points=0))
    monkeypatch.setattr(maps, "POOL", SimpleNamespace(follow=follow))
    assert unpacked(post("/map", scene_of()).json()["y"]).tolist() == X[:, 1].tolist()
    assert [job.in_background for job in jobs] == [True, True]


@pytest.mark.parametrize("method", ["1nn", "bc-greedy", "wnn-greedy", "optinet", "by-hand"])
@pytest.mark.parametrize("class_count", [1, 3])
def test_repeated_rows_and_a_lone_class_are_shown_and_saved(method, class_count):
    frame = (FRAME[list("abc")] > 0).astype(int).assign(label=np.arange(90) % class_count)
    panel = {"method": method}
    if method == "by-hand":
        panel |= {"kept": list(range(20)), "weights": [1.0] * 20}
    scene = scene_of(frame.to_csv(index=False).encode(), panels=[panel], held_out=0.3)
    shown = updates_of(scene)
    picture = shown[0]["picture"]
    assert set(unpacked(picture["servedBy"])) <= set(unpacked(picture["kept"]["rows"]))
    assert updates_of(Scene.from_file(post("/export/scene", scene).text)) == shown


def test_counts_do_not_ask_for_the_map(monkeypatch):
    monkeypatch.delattr(measuring, "lay_out")
    assert [update["state"] for update in updates_of(scene_of())] == ["done", "done"]


def test_a_saved_scene_answers_as_before_without_its_file():
    scene = scene_of(held_out=0.3)
    text = post("/export/scene", filled_in(scene)).text
    saved = Scene.from_file(text)
    assert scene.file.token not in text
    assert updates_of(saved) == updates_of(scene)
    assert updates_of(saved.changed(settings={"seed": 5})) == updates_of(scene)
    assert post("/map", saved).json() == post("/map", scene).json()
    assert post("/export/scene", filled_in(saved)).text == text
    pictures = [update["picture"] for update in updates_of(scene)]
    lists = [picture[name]["rows"] for picture in pictures for name in ("kept", "mistakes")]
    shown = set(np.concatenate(list(map(unpacked, lists))).tolist())
    with_file, without = (
        post("/rows", {"scene": each, "rows": list(range(90))}).json()["rows"]
        for each in (scene, saved)
    )
    assert without == [row if at in shown else None for at, row in enumerate(with_file)]
    kept = pd.read_csv(io.StringIO(post("/export/kept", filled_in(saved)).text))
    assert kept.kept_row.tolist() == unpacked(pictures[0]["kept"]["rows"]).tolist()
    for change in ({"held_out": 0}, {"settings": {"metric": "manhattan"}}):
        assert "needs the file" in updates_of(saved.changed(**change))[0]["message"]
    assert "needs the file" in updates_of(saved.changed(panels=panels("cnn")))[0]["message"]
    assert "needs the file" in post("/export/model", filled_in(saved)).text


def test_a_web_page_holds_the_map_the_results_and_the_kept_rows():
    scene = scene_of()
    chosen = filled_in(scene).panels[0].model_copy(update={"method": "by-hand"})
    page = post("/export/page", {"scene": scene, "shown": [{"chosen": chosen}, {}]}).text
    packed = re.search(r'data-stored="([^"]+)"', page)[1]
    text = gzip.decompress(base64.b64decode(packed)).decode()
    stored = json.loads(text)
    assert scene.file.token not in text
    assert stored["answers"][0]["picture"] == updates_of(scene)[0]["picture"]
    assert stored["map"] == post("/map", scene).json()
    assert stored["rows"]["records"][str(chosen.kept[0])]["cells"][-1] == Y[chosen.kept[0]]


def test_a_lost_file_and_too_many_numbers_have_their_reasons(monkeypatch):
    lost = scene_of().changed(file={"token": "forgotten"})
    assert "no longer holds" in updates_of(lost)[0]["message"]
    assert "no longer holds" in post("/map", lost).text
    monkeypatch.setattr(scenes, "LIMITS", replace(scenes.LIMITS, numbers=100))
    with pytest.raises(ValueError, match="on all 5 features, the app takes up to 20"):
        scene_of()


@pytest.mark.parametrize("values", [[0, 255], [0, 256], [-1, 3], [0.5, 3]])
def test_compact_points_are_the_same_numbers(values):
    assert wide.compact(np.array([values], float)).tolist() == [values]


def test_version_4_still_opens():
    scene = Scene.from_file((FROZEN / "scene-4.json").read_bytes())
    assert scene == Scene.from_link((FROZEN / "link-4.txt").read_text().strip())
    stored = json.loads((FROZEN / "scene-4.json").read_text())
    opened = scene.model_dump(mode="json")
    assert all(opened[key] == stored[key] for key in stored.keys() & opened.keys())
    kept = unpacked(updates_of(scene)[1]["picture"]["kept"]["rows"]).tolist()
    assert kept == stored["saved"]["results"][1]["outcome"]["kept"]
    answer = post("/rows", {"scene": scene, "rows": kept}).json()
    assert {len(base64.b64decode(row["pixels"])) for row in answer["rows"]} == {64}


def test_a_link_of_version_4_still_finds_the_digits():
    scene = Scene.from_link((FROZEN / "link-4-digits.txt").read_text().strip())
    points = wide.points_of(scene, uploads.reader_of(scene.file))
    assert points.X.tolist() == wnn.datasets.load("digits").X[:40].tolist()


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (["results", 0, "outcome", "kept", 0], 999),
        (["results", 0, "outcome", "decided_by"], []),
        (["results", 0, "outcome", "classes", 0], 99),
        (["map", "x"], [0]),
        (["records", "image_shape"], [3, 3]),
    ],
)
def test_damaged_results_are_refused(path, value):
    content = Scene.from_file((FROZEN / "scene-4.json").read_bytes()).model_dump(mode="json")
    part = content["saved"]
    for step in path[:-1]:
        part = part[step]
    part[path[-1]] = value
    with pytest.raises(ValueError, match="not valid"):
        Scene.checked(content)
