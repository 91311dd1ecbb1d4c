"""The web page that needs no server."""

import base64
import io
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import wnn
from explorer.exports import handout
from explorer.scenes import examples
from explorer.scenes.scene import Scene, Source, panels
from explorer.teaching.exercise_book import BEAT_THE_GREEDY, BOOK
from tests.browser.driving import Visitor
from tests.browser.pages.test_exercises import solve

BANANA = wnn.datasets.load("banana", 200)


@pytest.fixture
def open_file(browser, tmp_path):
    """Opens a page from the disk with the network off, and checks that it asks for nothing."""
    readers, requests, file = [], [], tmp_path / "page.html"

    def open_page(content):
        file.write_text(content, "utf-8")
        readers.append(Visitor(browser, "about:blank", offline=True))
        readers[-1].context.on("request", lambda request: requests.append(request.url))
        readers[-1].page.goto(file.as_uri())
        return readers[-1].settle()

    yield open_page
    for reader in readers:
        reader.leave()
    assert {url for url in requests if not url.startswith("blob:")} == {file.as_uri()}


def page_of(scene):
    return handout.page(handout.Request(scene=scene, shown=[{}] * len(scene.panels)))


def points_in(reader):
    points = reader.read("board.scene.points")
    return np.column_stack([points["x"], points["y"]]), np.array(points["classes"])


def misplaced_pixels(reader, position, result):
    """Among the pixels of plain ground, those whose colour is not the library's prediction."""
    png = base64.b64decode(reader.image(position, "ground").partition(",")[2])
    red, _, blue, alpha = np.array(Image.open(io.BytesIO(png))).astype(int).transpose(2, 0, 1)
    left, right, bottom, top = reader.read("board.view.visible")
    rows, columns = np.indices(alpha.shape) + 0.5
    x = left + columns / alpha.shape[1] * (right - left)
    y = top - rows / len(alpha) * (top - bottom)
    wash = (alpha <= 34) & (abs(red - blue) > 120)  # Not under a line or a number.
    assert wash.mean() > 0.8
    predicted = result.predict(np.column_stack([x[wash], y[wash]]))
    return np.mean((predicted == 1) != (red > blue)[wash])


def test_the_page_shows_the_app_s_answers_and_then_its_own(user, open_file):
    content = user.download("Web page").read_text("utf-8")
    assert len(content.encode()) < 500_000
    reader = open_file(content)
    table = reader.page.locator("tbody")
    assert table.inner_text() == user.page.locator("tbody").inner_text()
    reader.click(-2, 2.2)
    expect(reader.panel(3)).to_contain_text("NN exact needs the app")
    reader.press("Undo")
    expect(reader.panel(3)).to_contain_text("Proven minimal")

    reader.press("Brush")
    reader.drag((-2, -2), (0, -2))
    reader.press("Erase")
    reader.click(*BANANA.X[0])
    reader.press("Move")
    reader.drag(BANANA.X[1], (2, 2))
    reader.press("Use NN selective (MSS) here")
    reader.choose(0, "cnn")
    X, y = points_in(reader)
    assert len(y) > 205
    rest = wnn.datasets.held_out("banana", 200)
    for position, method in enumerate(["cnn", "bc-greedy", "wnn-greedy", "mss"]):
        result = wnn.condense(X, y, method)
        outcome = f" · {len(result.indices)} of {len(y)} · consistent"
        expect(reader.outcome(position)).to_have_text(outcome)
        error = np.mean(result.predict(rest.X) != (rest.y == 1))
        expect(table.locator("tr").nth(position)).to_contain_text(f"{error:.1%}")

    reader.page.reload()
    reader.expect_points(len(y))
    user.upload("scene.json", reader.download("Scene").read_bytes())
    user.load(len(y))
    assert user.read("board.scene.points") == reader.read("board.scene.points")
    reader.press("Reset the page")
    reader.expect_points(200)


def test_the_page_s_regions_are_the_library_s_at_any_zoom(open_file):
    reader = open_file(page_of(examples.scene_of(examples.FIRST)))
    reader.click(-2, 2.2)
    X, y = points_in(reader)
    for metric in ("euclidean", "manhattan", "chebyshev"):
        reader.setting("Distance", metric)
        for position, method in ((0, "rss"), (2, "wnn-greedy")):
            result = wnn.condense(X, y, method, metric)
            for reach in (300, 3, 0.1):
                reader.read(
                    f"board.setBox([{0.4 - reach}, {0.4 + reach}, {1.5 - reach}, {1.5 + reach}])"
                )
                reader.page.evaluate("new Promise(requestAnimationFrame)")
                assert misplaced_pixels(reader, position, result) <= 0.001


def test_the_page_plays_weighs_and_holds_out_as_the_library_does(open_file):
    scene = Scene.of(BANANA, panels=panels("wnn-greedy", "mss"), held_out=0.3)
    reader, (X, y) = open_file(page_of(scene)), scene.sample
    reader.choose(1, "rss")
    steps = wnn.condense(X, y, "rss", record_steps=True).steps
    reader.panel(1).get_by_label("Play the steps").click()
    expect(reader.page.locator(".sentence")).to_contain_text(re.compile(r"Step [2-9] of"))
    reader.page.keyboard.press("End")
    expect(reader.page.locator(".sentence")).to_contain_text(steps[-1].reason)
    reader.page.keyboard.press("Escape")
    reader.press("Weigh")
    spot = X[wnn.condense(X, y).indices[0]]
    reader.drag(spot, spot + np.array([0, 2]))
    spec = reader.read("board.scene.panels[0]")
    result = wnn.verify(X, y, np.searchsorted(scene.sample_rows, spec["kept"]), spec["weights"])
    expect(reader.outcome(0)).to_contain_text(f" of {len(y)} · {len(result.wrong)} wrong")


def test_an_exercise_is_solved_in_the_page_and_its_answer_opens_in_the_app(user, open_file):
    scene = BEAT_THE_GREEDY.scene
    reader = open_file(page_of(scene))
    expect(reader.page.locator(".prompt")).to_have_text(scene.exercise.prompt)
    solve(reader, scene)
    with reader.page.expect_download() as started:
        reader.press("Save my answer")
    user.upload("answer.json", started.value.path().read_bytes())
    user.load(len(scene.points.x))
    expect(user.page.locator(".mark")).to_have_attribute("data-state", "solved")
    picking = next(entry.scene for entry in BOOK if entry.scene.exercise.kind == "next")
    solve(open_file(page_of(picking)), picking)


def test_beyond_its_limit_the_page_says_so_and_offers_a_sample(open_file):
    scene = examples.scene_of(Source(dataset="moons", size=2000), panels=panels("wnn-greedy"))
    reader = open_file(page_of(scene))
    expect(reader.outcome(0)).to_contain_text("of 2,000 · consistent")
    reader.add(0, 0)
    expect(reader.panel(0)).to_contain_text("This page computes for up to 2,000 points")
    reader.press("Use a sample of 2,000")
    expect(reader.outcome(0)).to_contain_text("of 2,000 · consistent")


def test_the_command_writes_a_handout_whose_text_stays_text(run, browser, tmp_path):
    label = "</script><img src=x onerror=alert(1)>$x"
    points = tmp_path / "a&amp;b.csv"
    points.write_text(f"x,y,label\n0,0,{label}\n1,0,{label}\n5,5,b\n")
    run("condense", points, "--method", "nn-ip", "-o", tmp_path / "page.html")
    reader = Visitor(browser, (tmp_path / "page.html").as_uri()).settle()
    expect(reader.outcome(0)).to_have_text(" · 2 of 3 · consistent")
    expect(reader.page.locator("tbody")).to_contain_text("proven minimal")
    expect(reader.page.locator(".legend")).to_contain_text(label)
    expect(reader.page.locator("h1")).to_have_text(points.name)
    expect(reader.page.locator("img")).to_have_count(0)
    reader.leave()
