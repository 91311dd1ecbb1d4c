"""No held-out row reaches a learned plane, and where one would, the error is withheld."""

import json
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest

import wnn
from explorer.answers.pictures import picture
from explorer.answers.split import Split
from explorer.exports import writers
from explorer.scenes import plane
from explorer.scenes.files import Reader
from explorer.scenes.scene import OpenFile, Panel, Scene
from explorer.teaching import gallery
from explorer.views import planes
from tests import FROZEN

FILE = OpenFile(token="", label="label", learned=True, standardise=True, categories=True, fill=True)
SHARES = (0.1, 0.2, 0.3, 0.5)


def patients(count=150):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(count, 4)).round(3), columns=list("abcd"))
    label = np.where(frame.a + frame.b > 0, "ill", "well")
    frame = frame.mask(rng.random(frame.shape) < 0.1)
    frame.insert(1, "town", rng.choice(["Ayr", "Ely"], count))
    return frame.assign(label=label)


def csv_of(frame):
    return frame.to_csv(index=False).encode()


def by_moments(X, y):
    """A quick stand-in for the learning, which any change of a value or a label would move."""
    return np.array([X[y == 0].mean(axis=0), X[y == 1].std(axis=0)])


def scene_of(frame, learn=by_moments, file=FILE, **changes):
    reader = Reader(csv_of(frame), {})
    assert reader.learn_plane(file, learn) is None
    return reader.scene(file, "patients").changed(**changes)


def error_of(scene):
    return Split.of(scene).error_of(wnn.condense(*scene.sample))


@pytest.mark.slow
@pytest.mark.parametrize("learn", [by_moments, wnn.geometry.learned_plane])
def test_the_values_and_labels_of_held_out_rows_do_not_move_the_plane(learn):
    frame = patients()
    before = scene_of(frame, learn, held_out=0.3)
    held = before.is_held_out
    frame.loc[held, ["a", "b"]] = 1000.0
    frame.loc[held, "c"] = np.nan
    frame.loc[held, ["town", "label"]] = ["Bath", "cured"]
    after = scene_of(frame, learn, held_out=0.3)
    assert after.is_held_out.tolist() == held.tolist()
    assert after.preparation["medians"] == before.preparation["medians"]
    np.testing.assert_allclose(after.sample[0], before.sample[0], atol=1e-12)


def test_another_row_does_move_the_plane():
    frame = patients()
    before = scene_of(frame)
    frame.loc[before.points.reserved.index(False), "a"] = 1000.0
    assert scene_of(frame).preparation["components"] != before.preparation["components"]


@pytest.mark.parametrize("seed", range(8))
def test_the_error_is_withheld_exactly_when_the_learning_saw_a_held_out_row(seed):
    given = []

    def spy(X, y):
        given.extend(X[:, -1].tolist())
        return by_moments(X, y)

    frame = patients().assign(d=np.arange(150) ** 2 / 7)
    whole = scene_of(frame, spy)
    was_seen = np.isclose(frame.d.to_numpy()[:, None], given).any(axis=1)
    stays = np.flatnonzero(np.random.default_rng(seed).random(150) < (seed + 1) / 8)
    points = {name: [values[at] for at in stays] for name, values in dict(whole.points).items()}
    for share in SHARES:
        scene = Scene.from_link(whole.changed(points=points, held_out=share).to_link())
        leaks = was_seen[stays][scene.is_held_out].any()
        assert leaks == (share == 0.5)
        drawn = picture(scene, wnn.condense(*scene.sample), None, with_ground=False)
        assert drawn["errorWithheld"] == leaks
        assert (drawn["heldOutError"] is None) == (leaks or not scene.is_held_out.any())


@pytest.mark.parametrize("share", SHARES)
def test_the_share_that_is_asked_for_is_held_out(share):
    assert scene_of(patients(600), held_out=share).is_held_out.mean() == pytest.approx(share, 0.05)


def test_the_model_takes_the_original_rows_and_the_exported_points(tmp_path):
    frame = patients()
    result = wnn.condense(*scene_of(frame).sample)
    chosen = Panel(method="by-hand", kept=result.indices.tolist(), weights=result.weights.tolist())
    scene = scene_of(frame, panels=[chosen])
    (tmp_path / "model.json").write_text(writers.model_json(scene))
    (tmp_path / "points.csv").write_text(writers.points_csv(scene))
    model = wnn.load_model(tmp_path / "model.json")
    for rows in (frame, pd.read_csv(tmp_path / "points.csv")):
        assert model.predict(rows).tolist() == frame.label.tolist()


def test_a_plane_that_cannot_be_learned_gives_its_reason(monkeypatch):
    assert "classes" in Reader(csv_of(patients().assign(label="ill")), {}).learn_plane(FILE, None)
    monkeypatch.setattr(plane, "MOST_FEATURES", 5)
    assert "up to 5 features" in Reader(csv_of(patients()), {}).learn_plane(FILE, None)


def test_pca_stands_in_with_a_word_and_the_learning_is_not_tried_again(monkeypatch):
    failing, warning = Mock(side_effect=ValueError("No answer")), Mock()
    monkeypatch.setattr(planes, "learn", failing)
    monkeypatch.setattr(planes.st, "warning", warning)
    reader = Reader(csv_of(patients()), {})
    for _ in range(2):
        scene = reader.scene(planes.learned_or_pca(reader, FILE), "")
        assert (scene.axes[0], scene.points.reserved) == ("component 1", [])
    assert failing.call_count == 1
    assert "No answer" in warning.call_args.args[0]


@pytest.mark.slow
def test_the_gallery_s_claim_is_true():
    scene = gallery.digits_in_a_learned_plane("", wnn.geometry.learned_plane)
    by_pca = Reader(gallery.digits_file(), {}).scene(OpenFile(token="", label="digit"), "")
    assert "a third less" in scene.claim
    assert error_of(scene) <= error_of(by_pca.changed(held_out=scene.held_out)) * 2 / 3


def test_the_frozen_scene_in_a_learned_plane_opens():
    text = (FROZEN / "scene-3-plane.json").read_text()
    scene = Scene.from_file(text)
    assert scene == Scene.from_link((FROZEN / "link-3-plane.txt").read_text().strip())
    assert scene.is_held_out.tolist() == json.loads(text)["points"]["reserved"]
    assert np.flatnonzero(scene.is_held_out).tolist() == [1, 4, 9]
    assert scene.changed(held_out=0.5).withholds_error


def test_the_reserved_rows_must_match_the_points():
    content = scene_of(patients()).model_dump()
    content["points"]["reserved"].pop()
    with pytest.raises(ValueError, match="reserved rows do not match"):
        Scene.checked(content)
