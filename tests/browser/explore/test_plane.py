"""Only the rows that a learned plane never saw may test it."""

import numpy as np
import pandas as pd
from playwright.sync_api import expect
from sklearn.datasets import load_wine

import wnn
from explorer.scenes.scene import Scene
from tests.browser.explore.test_files import choose_picture

GREEDY = 2  # the position of its panel


def expect_error_on_reserved_rows(user, cell):
    scene = Scene.checked(user.read("board.scene"))
    X, y, held = scene.points.coordinates, scene.points.codes, np.array(scene.points.reserved)
    assert user.read("[...board.panels[2].picture.heldOut]") == np.flatnonzero(held).tolist()
    wrong = wnn.condense(X[~held], y[~held]).predict(X[held]) != y[held]
    expect(cell).to_have_text(f"{wrong.mean():.1%}")


def test_the_error_is_measured_on_unseen_rows_or_withheld(user, tmp_path):
    wine = load_wine()
    frame = pd.DataFrame(wine.data, columns=wine.feature_names).assign(label=wine.target)
    user.choose(3, "cnn")
    user.upload("wine.csv", frame.to_csv(index=False).encode())
    choose_picture(user, "Learned plane")
    user.load(178)
    expect(user.title(GREEDY)).to_contain_text("2 of 13 features · learned plane")
    notes = user.page.locator(".notes")
    expect(notes).to_contain_text("learned axis 1 across, learned axis 2 up")
    row = user.page.locator(".summary tbody tr").nth(GREEDY)
    error = row.locator("td").nth(3)

    user.setting("Hold out", "0.5")
    expect(error).to_have_text("withheld")
    expect(notes).to_contain_text("Hold out 30% or less")
    page = user.download("Web page").rename(tmp_path / "wine.html")
    user.page.keyboard.press("Escape")

    def edit_and_check():
        user.press("Add")
        user.add(0, 0)
        user.expect_points(179)
        expect(error).to_have_text("withheld")
        user.press("Erase")
        user.click(*user.read("[board.scene.points.x[0], board.scene.points.y[0]]"))
        expect(user.page.locator(".board")).not_to_have_attribute("data-points", "179")
        user.setting("Hold out", "0.3")
        expect(error).to_contain_text("%")
        expect_error_on_reserved_rows(user.settle(), error)

    edit_and_check()
    user.page.goto(page.as_uri())
    expect(error).to_have_text("withheld")
    edit_and_check()
