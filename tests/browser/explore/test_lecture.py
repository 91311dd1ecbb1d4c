import re

from playwright.sync_api import expect

import wnn
from tests.browser.driving import ROOT, Server

BANANA = wnn.datasets.load("banana", 200)
GREEDY = wnn.condense(BANANA.X, BANANA.y, record_steps=True)
SIZE = len(GREEDY.indices)


def kept_count(user, position):
    return int(re.search(r"\d+", user.outcome(position).inner_text())[0])


def test_one_click_frees_the_weights(user):
    user.press("Free the weights")
    expect(user.panel(1)).to_have_attribute("data-method", "wnn-search")
    user.settle()
    expect(user.outcome(1)).to_contain_text("consistent")
    exact = kept_count(user, 1)
    assert exact < SIZE / 2
    user.setting("Errors allowed", 15)
    expect(user.outcome(1)).to_contain_text("wrong")
    assert kept_count(user.settle(), 1) < exact


def test_changing_a_weight_by_hand_moves_the_boundary_and_makes_points_wrong(user):
    before, (x, y) = user.image(2, "ground"), BANANA.X[GREEDY.indices[0]]
    user.press("Weigh")
    user.drag((x, y), (x, y + 2), panel=2)
    expect(user.panel(2)).to_have_attribute("data-method", "by-hand")
    spec = user.settle().read("board.scene.panels[2]")
    wrong = wnn.verify(BANANA.X, BANANA.y, spec["kept"], spec["weights"]).wrong
    assert spec["weights"][0] > 2 * GREEDY.weights[0]
    expect(user.outcome(2)).to_have_text(f" · {SIZE} of 200 · {len(wrong)} wrong")
    assert user.image(2, "ground") != before
    user.click(x, y, panel=2)
    expect(user.outcome(2)).to_contain_text(f"{SIZE - 1} of 200")


def test_playback_steps_without_the_server(user):
    user.panel(2).get_by_label("Play the steps").click()
    sentence = user.page.locator(".sentence")
    expect(sentence).to_contain_text(re.compile(r"Step [2-9] of"))
    requests = []
    user.page.on("request", requests.append)
    user.page.keyboard.press("Home")
    expect(sentence).to_have_text(f"Step 1 of {SIZE}. {GREEDY.steps[0].reason}")
    first = user.image(2, "ground")
    for _ in range(3):
        user.page.keyboard.press("ArrowRight")
    expect(user.outcome(2)).to_have_text(" · 4 of 200 so far")
    assert user.image(2, "ground") != first
    user.page.get_by_label("Step", exact=True).fill(str(SIZE))
    expect(sentence).to_contain_text(GREEDY.steps[-1].reason)
    user.page.keyboard.press("Escape")
    expect(user.outcome(2)).to_contain_text("consistent")
    assert not requests


def test_the_probe_names_each_panel_s_winner_and_disagreement_is_hatched(user):
    user.press("Probe")
    for spot in ((0, 0), (0, -1.3), (-2, -2)):
        user.page.mouse.move(*user.pixel(*spot))
        expect(user.panel(2).get_by_role("tooltip")).to_contain_text(
            re.compile(f"^Class {GREEDY.predict([spot])[0]} wins.*times as far")
        )
    expect(user.panel(1).get_by_role("tooltip")).to_contain_text("In no ball")
    before = [user.image(position, "ground") for position in (0, 2)]
    user.setting("Show disagreement with", "2")
    expect(user.page.locator(".notes")).to_contain_text("disagrees with WNN greedy")
    assert [
        user.image(position, "ground") == image
        for position, image in zip((0, 2), before, strict=True)
    ] == [False, True]


def test_the_presenter_view_hides_controls_and_enlarges_text(user):
    height = user.title(0).bounding_box()["height"]
    user.press("Present")
    expect(user.page.locator(".toolbar")).to_be_hidden()
    assert user.title(0).bounding_box()["height"] > 1.5 * height
    for position in range(4):
        expect(user.panel(position)).to_be_in_viewport(ratio=0.99)
    user.page.keyboard.press("Escape")
    expect(user.page.locator(".toolbar")).to_be_visible()


def test_the_gallery_shows_the_greedy_at_its_worst(user):
    user.page.get_by_role("button", name="Gallery").click()
    user.page.get_by_text("The greedy at its worst").click()
    expect(user.outcome(0)).to_contain_text("20 of 20")
    expect(user.outcome(3)).to_contain_text(" 2 of 20")


def test_plugins_that_work_raise_and_hang(visit, tmp_path):
    plugin, points = tmp_path / "plugin.py", tmp_path / "points.csv"
    plugin.write_text((ROOT / "tests/plugins.py").read_text())
    points.write_text("x,y,label\n0,0,a\n4,0,a\n6,0,b\n9,1,b\n")
    with Server(points, "--plugin", plugin) as server:
        user = visit(at=server).settle()
        for position, method in enumerate(["mine", "firsts", "raises"]):
            user.choose(position, method)
        expect(user.outcome(0)).to_have_text(" · 4 of 4 · consistent")
        expect(user.outcome(1)).to_have_text(" · 2 of 4 · 1 wrong")
        expect(user.panel(2)).to_contain_text(re.compile(r"RuntimeError in line \d+: <b>no</b>"))
        user.setting("Time limit", 4)
        user.choose(3, "hangs")
        expect(user.panel(3)).to_contain_text("No answer within 4 s")
        expect(user.outcome(0)).to_contain_text("4 of 4")
        user.choose(3, "rss")
        user.setting("Time limit", 60)
        plugin.write_text(plugin.read_text().replace("range(len(y))", "[1, 2]"))
        expect(user.outcome(0)).to_have_text(" · 2 of 4 · consistent")
        user.page.get_by_role("button", name="Gallery").click()
        user.page.get_by_text("Challenge a method…").click()
        user.pick("Method", "firsts")
        user.press("Search for up to 10 s")
        expect(user.page.locator(".notes")).to_contain_text("firsts is not consistent")
        expect(user.outcome(0)).to_have_text(" · 2 of 3 · 1 wrong")
        plugin.write_text("syntax error")
        expect(user.panel(0)).to_contain_text("SyntaxError")
        expect(user.outcome(1)).to_contain_text("consistent")


def test_the_size_slider_sets_the_count_and_wrong_points_are_no_alarm(user):
    user.page.get_by_role("button", name="Gallery").click()
    user.page.get_by_text("Many noisy labels").click()
    user.expect_points(600)
    user.page.get_by_role("button", name="More").click()
    expect(user.page.get_by_label("Labels flipped")).to_have_value("15")
    user.page.keyboard.press("Escape")
    slider = user.panel(3).get_by_label("Points to keep")
    expect(user.page.locator(".claim")).to_contain_text("the fit finds the circle")
    for size in (3, 17):
        slider.fill(str(size - 1))
        expect(user.outcome(3)).to_contain_text(re.compile(rf" {size} of 600 · \d+ wrong"))
    expect(user.panel(3)).to_contain_text(re.compile(r"% on the sample, [\d.]+% held out"))
    expect(user.page.locator(".outcome.bad")).to_have_count(0)
    expect(user.page.locator(".claim")).to_be_hidden()
    user.page.keyboard.press("Control+z")
    expect(user.outcome(3)).to_contain_text(" 3 of 600")
    circle = wnn.datasets.load("circle", 600, noise=0, flipped=0.15)
    user.page.locator("summary", has_text="Export").click()
    user.page.get_by_label("Panel to export").select_option("2")
    expected = wnn.condense(circle.X, circle.y, "optinet").predict(circle.X).astype(str)
    assert (wnn.load_model(user.download("Model")).predict(circle.X) == expected).all()
