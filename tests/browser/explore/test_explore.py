import base64
import io
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import wnn

BANANA = wnn.datasets.load("banana", 200)


def test_the_first_screen_shows_four_results_without_scrolling(user):
    for position, method in enumerate(["rss", "bc-greedy", "wnn-greedy", "nn-ip"]):
        size = len(wnn.condense(BANANA.X, BANANA.y, method).indices)
        expect(user.outcome(position)).to_have_text(f" · {size} of 200 · consistent")
        expect(user.panel(position)).to_be_in_viewport(ratio=1)
        assert user.title(position).evaluate("title => title.scrollWidth <= title.clientWidth")
    expect(user.page.locator(".toolbar")).to_be_in_viewport(ratio=1)
    expect(user.page.locator(".summary tbody tr").last).to_contain_text("proven minimal")
    expect(user.page.locator(".summary tbody tr").last).to_be_in_viewport(ratio=0.9)


def test_from_no_points_to_two_labels_on_one_spot(user):
    user.press("Clear")
    expect(user.panel(3)).to_contain_text("No points yet")
    user.click(0, 0)
    expect(user.outcome(3)).to_have_text(" · 1 of 1 · consistent")
    user.click(1, 1, panel=2)
    expect(user.outcome(2)).to_have_text(" · 1 of 2 · consistent")
    expect(user.page.locator(".notes")).to_contain_text("one class")
    user.press("Class B")
    user.click(-1, 0)
    expect(user.outcome(3)).to_have_text(" · 2 of 3 · consistent")
    user.add(0, 0)
    expect(user.page.locator(".notes")).to_contain_text("1 point set aside")
    user.press("New class")
    user.click(0, -2)
    expect(user.outcome(3)).to_have_text(" · 3 of 5 · consistent")
    assert user.read("board.scene.points.classes") == [0, 0, 1, 1, 2]


def test_drag_brush_erase_undo_and_redo(user):
    original = user.read("board.scene.points")
    user.drag(BANANA.X[0], (-2, 2.2))
    user.expect_points(200)
    moved = user.read("board.scene.points")
    assert np.hypot(np.add(moved["x"], 2), np.subtract(moved["y"], 2.2)).min() < 0.05
    user.press("Erase")
    user.click(-2, 2.2, panel=1)
    user.expect_points(199)
    user.press("Brush")
    user.drag((-2, -2), (2, -2))
    sprayed = len(user.read("board.scene.points.x"))
    assert sprayed > 215
    expect(user.outcome(2)).to_contain_text(f"of {sprayed} · consistent")
    user.press("Undo")
    user.expect_points(199)
    user.page.keyboard.press("Control+z")
    user.expect_points(200)
    user.press("Undo")
    assert user.read("board.scene.points") == original
    user.press("Redo")
    assert user.read("board.scene.points") == moved


def test_twenty_rapid_clicks_give_twenty_points_and_keep_the_zoom(user):
    user.press("Clear")
    left, top = user.pixel(0, 0)
    before = user.read("board.view.box")
    user.page.mouse.move(left, top)
    user.page.mouse.wheel(0, -300)
    user.page.wait_for_timeout(200)
    zoomed = user.read("board.view.box")
    assert zoomed[1] - zoomed[0] < 0.8 * (before[1] - before[0])
    for click in range(20):
        user.page.keyboard.press("12"[click % 2])
        user.page.mouse.click(left + 6 * (click - 10), top + 9 * (click % 5))
    for position in range(4):
        expect(user.outcome(position)).to_contain_text("of 20 · consistent")
    assert user.read("board.view.box") == zoomed


def test_ink_appears_before_the_server_answers(user):
    before = user.image(3, "points")
    user.page.route("**/_explorer/panels", lambda route: route.abort())
    user.click(-2, 2.2)
    expect(user.page.locator(".alert")).to_contain_text("did not answer")
    assert user.image(3, "points") != before
    user.page.unroute("**/_explorer/panels")
    expect(user.outcome(0)).to_contain_text("of 201")
    expect(user.page.locator(".alert")).to_be_hidden()


def test_touch_draws(visit):
    user = visit(has_touch=True, viewport={"width": 390, "height": 800}).settle()
    user.page.touchscreen.tap(*user.pixel(-2, 2))
    user.expect_points(201)
    assert user.page.evaluate("document.documentElement.scrollWidth") <= 390


def test_hovering_a_kept_point_explains_it(user):
    result = wnn.condense(BANANA.X, BANANA.y)
    row = result.indices[0]
    user.page.mouse.move(*user.pixel(*BANANA.X[row], panel=2))
    tip = user.panel(2).get_by_role("tooltip")
    expect(tip).to_contain_text(f"with weight {result.weights[0]:.3g}")
    expect(tip).to_contain_text(f"labels {(result.served_by == row).sum() - 1} other point")
    expect(tip).to_contain_text(f"another class, {result.weights[0]:.3g} away")


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev"])
def test_the_painted_pixels_agree_with_predict(user, metric):
    user.setting("Distance", metric)
    for zoom in (0, -200, 200 * 12):
        user.page.mouse.move(*user.pixel(0.3, 1.5))
        for _ in range(abs(zoom) // 200):
            user.page.mouse.wheel(0, 200 if zoom > 0 else -200)
        user.page.wait_for_timeout(200)
        user.settle()
        left, right, bottom, top = user.read("board.view.visible")
        for position, method in ((0, "rss"), (2, "wnn-greedy")):
            png = base64.b64decode(user.image(position, "ground").partition(",")[2])
            red, _, blue, alpha = (
                np.array(Image.open(io.BytesIO(png))).astype(int).transpose(2, 0, 1)
            )
            rows, columns = np.indices(alpha.shape) + 0.5
            x, y = (
                left + columns / alpha.shape[1] * (right - left),
                top - rows / len(alpha) * (top - bottom),
            )
            wash = (alpha <= 34) & (abs(red - blue) > 120)  # Not under a line or a number.
            assert wash.mean() > 0.85
            result = wnn.condense(BANANA.X, BANANA.y, method, metric)
            predicted = result.predict(np.column_stack([x[wash], y[wash]]))
            assert np.mean((predicted == 1) == (red > blue)[wash]) >= 0.999


def test_all_of_banana_fills_four_panels_and_a_limited_method_offers_a_sample(user):
    user.setting("Time limit", 1)
    user.type_number("Points", 5300)
    user.expect_points(5300)
    expect(user.outcome(2)).to_have_text(" · 807 of 5,300 · consistent")
    expect(user.page.locator(".notes")).to_contain_text("1 point set aside (×): (0.423, 1.74)")
    expect(user.page.locator(".panel[data-state=done]")).to_have_count(4)
    user.choose(3, "wnn-exact")
    expect(user.panel(3)).to_contain_text("is for up to 100 points")
    user.setting("Time limit", 20)
    user.press("Use a sample of 100")
    user.choose(3, "nn-ip")
    user.expect_points(100)
    expect(user.panel(3)).to_contain_text("Proven minimal")


def test_a_hard_problem_shows_progress_then_its_bound_and_yields_to_an_edit(user):
    user.setting("Time limit", 4)
    user.pick("Example", "Circle")
    expect(user.page.locator(".notes")).to_contain_text("Circle")
    user.type_number("Points", 1500)
    expect(user.outcome(2)).to_contain_text("of 1,500 · consistent")
    expect(user.panel(3).get_by_role("progressbar")).to_be_visible()
    expect(user.panel(3)).to_contain_text(re.compile(r"at least \d+.*No proof in time"))
    user.add(0, 0)
    expect(user.panel(3)).to_have_attribute("data-state", "working")
    user.press("Undo")
    user.press("Undo")
    user.expect_points(200)
    expect(user.page.get_by_role("spinbutton", name="Points")).to_have_value("200")


def test_a_slider_moved_while_the_board_still_loads_is_obeyed(visit):
    user, held = visit("_stcore/health"), []
    user.page.route("**/mount.js", lambda request: held.append(request))
    user.page.goto(user.page.url.replace("_stcore/health", "lemma"))
    for gamma in (9, 11, 13):
        user.slide("Size", "ArrowRight")
        expect(user.page.get_by_text(f"needs all {2 * gamma}")).to_be_visible()
    held.pop().continue_()
    for position, count in enumerate(["26", "27"]):
        expect(user.page.locator(".board").nth(position)).to_have_attribute("data-points", count)


def test_an_unproven_panel_shows_its_bound_keeps_going_and_survives_a_drag(user):
    def shown():
        found = re.fullmatch(
            r" · (\d+) · the minimum is at least (\d+)", user.outcome(3).inner_text()
        )
        return int(found[1]), int(found[2])

    user.setting("Time limit", 1)
    user.pick("Example", "Circle")
    expect(user.page.locator(".notes")).to_contain_text("Circle")
    user.type_number("Points", 2500)
    user.expect_points(2500)
    size, bound = shown()
    user.press("Keep going")
    expect(user.panel(3)).to_have_attribute("data-state", "working")
    user.settle()
    assert size >= shown()[0] > shown()[1] >= bound
    with user.page.expect_request("**/panels") as asked:
        user.add(0, 0)
    assert len(asked.value.post_data_json["earlier"]["3"]["start"]["kept"]) <= size
    user.settle()


def test_a_lone_visitor_s_four_slow_panels_all_run(user):
    user.setting("Time limit", 4)
    for position, method in enumerate(["wnn-search", "wnn-ip", "bc-ip"]):
        user.choose(position, method)
    user.type_number("Points", 5300)
    user.expect_points(5300)
    expect(user.page.locator(".panel[data-state=done]")).to_have_count(4)
    expect(user.page.locator(".grid")).not_to_contain_text("other visitors")
