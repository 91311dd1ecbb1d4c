"""Which view a file opens in, from the dialog and from the command line."""

import numpy as np
import pytest
from PIL import Image
from sklearn.datasets import load_digits, load_iris, load_wine
from streamlit.testing.v1 import AppTest

import wnn
from explorer.scenes import examples
from explorer.scenes.scene import OpenFile
from explorer.server import uploads
from explorer.teaching.gallery import GALLERY
from explorer.views import startup, switching


def csv_of(load):
    return load(as_frame=True).frame[:200].to_csv(index=False).encode()


def dialog_for(content):
    def page(content):
        import streamlit as st

        from explorer.scenes.files import Reader
        from explorer.scenes.scene import OpenFile
        from explorer.views import columns

        st.session_state.chosen = columns.choose(Reader(content, {}), OpenFile(token=""))

    dialog = AppTest.from_function(page, args=(content,), default_timeout=60).run()
    assert not dialog.exception
    return dialog


@pytest.mark.parametrize(
    ("load", "in_plane"), [(load_iris, True), (load_wine, False), (load_digits, False)]
)
def test_all_features_is_the_default_above_ten_columns_and_no_plane_is_learned(load, in_plane):
    chosen = dialog_for(csv_of(load)).session_state.chosen
    assert (chosen.in_plane, chosen.learned) == (in_plane, False)


def test_a_guess_that_columns_are_pixels_can_be_switched_off():
    content = csv_of(load_digits)
    reader, dialog = uploads.read(uploads.Upload("", content), {}), dialog_for(content)
    assert reader.scene(dialog.session_state.chosen, "").image_shape == (8, 8)
    dialog.toggle("pictures-True").set_value(False).run()
    scene = reader.scene(dialog.session_state.chosen, "")
    assert (scene.image_shape, scene.all_features.count) == (None, 64)


def test_the_switch_returns_to_the_plane_that_was_left(monkeypatch):
    class State(dict):
        __setattr__ = dict.__setitem__

    monkeypatch.setattr(switching.st, "session_state", State())
    reader = uploads.read(uploads.Upload("", csv_of(load_iris)), {})
    columns = reader.table.columns
    plane = OpenFile(token="", label="target", axes=columns[2:4])
    whole = switching._in_other_view(reader, plane)
    assert reader.scene(whole, "").all_features.count == 4
    assert switching._in_other_view(reader, whole) == plane
    another = whole.model_copy(update={"token": "another"})
    assert switching._in_other_view(reader, another).axes == columns[:2]


def test_the_digits_need_no_upload_and_are_the_library_s():
    scene = examples.digits()
    points = uploads.reader_of(scene.file).all_features(scene.file, np.array(scene.points.rows))
    X, y = load_digits(return_X_y=True)
    assert np.array_equal(points.X, X)
    assert np.array_equal(scene.points.codes, y)
    assert uploads.reader_of(scene.file).doubts_on(scene.file) == []


@pytest.fixture
def given(monkeypatch):
    def scene_of(path, labels=""):
        monkeypatch.setenv(uploads.FILE_VARIABLE, str(path))
        monkeypatch.setenv(uploads.LABEL_FILE_VARIABLE, str(labels))
        uploads.given.cache_clear()
        return startup.given_file.__wrapped__().scene

    yield scene_of
    uploads.given.cache_clear()


def test_a_folder_or_an_array_with_its_labels_opens_directly(given, tmp_path):
    pictures = np.random.default_rng(0).integers(0, 256, (12, 4, 3), np.uint8)
    labels = np.repeat(["cat", "dog"], 6)
    for number, (picture, label) in enumerate(zip(pictures, labels, strict=True)):
        (tmp_path / "pets" / label).mkdir(parents=True, exist_ok=True)
        Image.fromarray(picture).save(tmp_path / "pets" / label / f"{number:02}.png")
    np.save(tmp_path / "X.npy", pictures)
    np.save(tmp_path / "y.npy", labels)
    for paths in ([tmp_path / "pets"], [tmp_path / "X.npy", tmp_path / "y.npy"]):
        scene = given(*paths)
        assert (scene.image_shape, scene.named_labels.tolist()) == ((4, 3), labels.tolist())
        shown = uploads.reader_of(scene.file).shown(scene.file)
        assert np.array_equal(shown.X, pictures.reshape(12, -1))


@pytest.mark.slow
def test_ten_pictures_do_what_the_gallery_claims():
    scene = GALLERY["Ten pictures classify the rest"]()
    X, y = load_digits(return_X_y=True)
    held = scene.is_held_out
    results = [wnn.condense(X[~held], y[~held], p.method, size=p.size) for p in scene.panels]
    chosen, random = (np.mean(result.predict(X[held]) != y[held]) for result in results)
    assert [len(result.indices) for result in results] == [10, 10]
    assert chosen < 0.2
    assert random >= 2 * chosen
