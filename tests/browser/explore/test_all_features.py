"""A picture of two features says so, and the table gives the figures on all of them."""

import numpy as np
from playwright.sync_api import expect
from sklearn.datasets import load_digits

import wnn
from explorer.scenes.scene import FeatureCount, Scene
from tests.browser.driving import LAPTOP
from tests.browser.explore.test_files import choose_picture

X, Y = load_digits(return_X_y=True)
GREEDY = 2  # the position of its panel


def digits_csv():
    header = ",".join([*(f"pixel{at}" for at in range(64)), "label"])
    rows = (",".join(map(str, row)) for row in np.column_stack([X, Y]).astype(int))
    return "\n".join([header, *rows]).encode()


def greedy_error(points, held):
    result = wnn.condense(points[~held], Y[~held])
    return f"{np.mean(result.predict(points[held]) != Y[held]):.1%}"


def test_digits_has_the_library_s_figures_on_all_its_features(user, run, tmp_path):
    user.choose(3, "cnn")  # An exact method would look for a proof until its time is up.
    user.upload("digits.csv", digits_csv())
    choose_picture(user, "PCA")
    user.load(1797)
    for position in range(4):
        expect(user.title(position)).to_contain_text("2 of 64 features")
    assert user.download("Vector picture").read_text("utf-8").count("2 of 64 features") == 4

    saved = Scene.from_file(user.download("Scene").read_bytes())
    assert Scene.from_link(saved.to_link()).features == FeatureCount(shown=2, total=64)
    held = Scene.checked(saved.model_dump() | {"held_out": 0.3}).is_held_out
    shown = saved.points.coordinates
    expected = wnn.condense(X, Y)
    cells = user.page.locator(".summary tbody tr").nth(GREEDY).locator("td")
    figures = [str(len(expected.indices)), greedy_error(X, held)]
    figures += [str(len(wnn.condense(shown, Y).indices)), greedy_error(shown, held)]
    for position, figure in enumerate(figures):
        expect(cells.nth(position)).to_have_text(figure)
    note = user.page.locator(".footnote")
    expect(note).to_contain_text("holds out 30% of them")
    box = note.bounding_box()
    assert box["y"] + box["height"] <= LAPTOP["height"]

    user.page.get_by_label("Panel to export").select_option(str(GREEDY))
    model = user.download("All-features model")
    assert np.array_equal(wnn.load_model(model).weights, expected.model.weights)
    (tmp_path / "digits.csv").write_bytes(digits_csv())
    printed = run("predict", model, tmp_path / "digits.csv").out
    assert printed.split()[-len(Y) :] == [str(label) for label in Y]

    page = user.download("Web page").rename(tmp_path / "digits.html")
    user.page.keyboard.press("Escape")
    user.add(0, 0)
    expect(cells.first).to_have_text("edited")
    user.press("Undo")
    expect(cells.first).to_have_text(figures[0])

    user.press("Compare")
    expect(user.page.get_by_text("1,797 points with all 64 features")).to_be_visible()

    user.page.goto(page.as_uri())
    expect(user.title(GREEDY)).to_contain_text("2 of 64 features")
    expect(cells.first).to_have_text("file not open")
