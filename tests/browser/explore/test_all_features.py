"""Digits opens on all its features, and every way out of the app gives that result."""

import pandas as pd
from playwright.sync_api import expect
from sklearn.datasets import load_digits

import wnn

X, Y = load_digits(return_X_y=True)
GREEDY = 1  # the position of its panel


def expect_map_with_pictures(user):
    expect(user.title(GREEDY)).to_contain_text("109 of 1,797")
    expect(user.page.locator(".board")).to_have_attribute("data-has-map", "")
    drawing = user.download("Vector picture").read_text("utf-8")
    user.page.keyboard.press("Escape")
    assert "109 of 1,797" in drawing
    assert "no boundaries, balls or axes" in drawing
    assert drawing.count("<image ") > 50


def test_digits_shows_inspects_and_exports_the_library_s_rows(user, tmp_path):
    expected = wnn.condense(X, Y).indices
    frame = pd.DataFrame(X.astype(int)).add_prefix("pixel").assign(label=Y)
    user.upload("digits.csv", frame.to_csv(index=False).encode())
    user.load(1797)
    expect_map_with_pictures(user)
    expect(user.page.get_by_role("button", name="Brush")).to_be_hidden()

    user.click(1.06, 1.06, GREEDY)
    user.click(
        *user.read(f"[board.placed.x[{expected[0]}], board.placed.y[{expected[0]}]]"), GREEDY
    )
    expect(user.panel(GREEDY).get_by_role("tooltip")).to_contain_text(f"Row {expected[0]},")
    user.expect_points(1797)
    assert user.read("board.history.past.length") == 1

    user.page.locator("summary", has_text="Export").click()
    user.page.get_by_label("Panel to export").select_option(str(GREEDY))
    assert pd.read_csv(user.download("Kept points"))["kept_row"].tolist() == expected.tolist()
    page = user.download("Web page").rename(tmp_path / "digits.html")
    scene = user.download("Scene").read_bytes()
    user.page.keyboard.press("Escape")

    caption = user.page.locator(".map-caption")
    expect(caption).not_to_contain_text("needs the file")
    user.upload("scene.json", scene)
    user.load(1797)
    expect(caption).to_contain_text("Computing anew needs the file")
    expect_map_with_pictures(user)

    user.page.goto(page.as_uri())
    expect(caption).to_contain_text("Computing anew needs the file")
    expect_map_with_pictures(user)
