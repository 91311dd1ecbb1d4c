"""Fingers and keyboards."""

import pytest
from playwright.sync_api import expect

import wnn
from tests.browser.driving import TOUCH_PHONE

BANANA = wnn.datasets.load("banana", 200)


@pytest.fixture
def phone(visit):
    return visit(**TOUCH_PHONE).settle()


def swipe(user, start, up, rest_ms=0):
    session, (x, y) = user.context.new_cdp_session(user.page), start

    def touch(kind, *heights):
        points = [{"x": x, "y": height} for height in heights]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch("touchStart", y)
    user.page.wait_for_timeout(rest_ms)
    for step in range(1, 9):
        touch("touchMove", y - up * step / 8)
    touch("touchEnd")


def test_a_swipe_scrolls_and_only_a_tap_or_a_rest_edits(phone):
    plot = phone.panel(0).locator(".plot")
    expect(plot).to_be_in_viewport(ratio=0.99)
    top, points = plot.bounding_box()["y"], phone.read("board.scene.points")
    swipe(phone, phone.pixel(*BANANA.X[0]), 60, rest_ms=700)
    assert phone.read("board.scene.points.y[0]") > points["y"][0] + 0.5
    phone.press("Undo")
    phone.page.touchscreen.tap(*phone.pixel(-2, 2))
    phone.expect_points(201)
    phone.press("Undo")
    for tool in ("Add", "Brush", "Erase"):
        phone.press(tool)
        swipe(phone, phone.pixel(*BANANA.X[0]), 60)
        assert phone.read("board.scene.points") == points
    assert plot.bounding_box()["y"] < top


def test_a_phone_shows_playback_beside_its_panel(phone):
    phone.press("WNN greedy")
    phone.panel(2).get_by_label("Play the steps").click()
    for part in (phone.panel(2).locator(".plot"), phone.page.locator(".player")):
        expect(part).to_be_in_viewport(ratio=0.95)


def test_the_method_picker_keeps_the_keyboard(user):
    picker = user.panel(0).locator("select")
    picker.focus()
    for method in ("vss", "net"):
        user.page.keyboard.press("ArrowDown")
        expect(user.panel(0)).to_have_attribute("data-method", method)
    expect(picker).to_be_focused()


@pytest.mark.parametrize("letters", ["זנ", "яи"])
def test_shortcuts_work_on_other_layouts(user, letters):
    user.press("Clear")
    body = user.page.locator("body")
    body.dispatch_event("keydown", {"key": letters[0], "code": "KeyZ", "ctrlKey": True})
    user.expect_points(200)
    body.dispatch_event("keydown", {"key": letters[1], "code": "KeyB"})
    assert user.read("board.tool") == "brush"


def test_points_are_added_moved_weighed_and_probed_by_keyboard(user):
    def type_keys(*keys):
        for key in keys:
            user.page.keyboard.press(key)
        user.settle()

    user.panel(2).locator(".plot").focus()
    type_keys("ArrowRight", "Alt+Enter")
    user.expect_points(201)
    before = user.read("board.scene.points.x[200]")
    type_keys("Space", "ArrowRight", "ArrowRight", "Space")
    assert user.read("board.scene.points.x[200]") > before + 0.2
    weights = user.read("[...board.panels[2].picture.kept.weights]")
    type_keys("w", "n", "Space", *["ArrowUp"] * 7, "Space")
    assert user.read("board.scene.panels[2].weights[0]") == pytest.approx(2 * weights[0])
    type_keys("i", "ArrowDown")
    expect(user.panel(0).get_by_role("tooltip")).to_contain_text("wins")
