"""The switch between a file's two views, and opening pictures."""

import io

import numpy as np
from playwright.sync_api import expect


def view(user, name):
    return user.page.get_by_role("radio", name=name, exact=True)


def test_the_switch_and_compare_follow_the_view_and_undo_takes_it_back(user):
    user.setting("Time limit", 1)
    user.pick("Example", "Digits")
    user.expect_points(1797)
    expect(user.outcome(1)).to_contain_text("109 of 1,797")
    view(user, "In a plane").click()
    expect(user.page.locator(".notes")).to_contain_text("component 1 across")
    user.press("Undo")
    expect(view(user, "All features")).to_be_checked()
    expect(user.outcome(1)).to_contain_text("109 of 1,797")
    expect(user.page.get_by_label("Example")).to_have_value("Digits")
    user.press("Compare")
    expect(user.page.get_by_text("1,797 points with all 64 features")).to_be_visible()


def as_npy(array):
    saved = io.BytesIO()
    np.save(saved, array)
    return saved.getvalue()


def test_an_array_of_pictures_takes_its_labels_from_a_second_upload(user):
    pictures = np.random.default_rng(0).integers(0, 256, (30, 5, 4), np.uint8)
    dialog = user.page.get_by_role("dialog")
    user.upload("pictures.npy", as_npy(pictures))
    expect(dialog.get_by_role("alert")).to_contain_text("Labels")
    labels = {"name": "y.npy", "mimeType": "text/plain", "buffer": as_npy(np.arange(30) % 3)}
    dialog.locator("input[type=file]").nth(1).set_input_files(labels)
    expect(dialog).to_contain_text("The first pictures of 3 classes")
    user.load(30)
    assert user.read("board.scene.all_features") == {"count": 20, "image_shape": [5, 4]}
    expect(user.outcome(1)).to_contain_text("of 30 · consistent")
    expect(user.page.get_by_label("Example")).to_have_value("")
