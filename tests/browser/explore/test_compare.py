"""The Compare dialog, and a panel that has to wait."""

import json
import re
from itertools import combinations

from playwright.sync_api import expect

import wnn
from explorer.scenes import examples
from explorer.scenes.scene import Scene, Source
from tests.browser.driving import TOUCH_PHONE

SCENE = examples.scene_of(Source(dataset="banana", size=30))
FIT = wnn.METHODS["wnn-fit"].title
SEARCH = wnn.METHODS["wnn-search"].title


def open_compare(user):
    user.press("Compare")
    chart = user.page.get_by_role("dialog").locator(".js-plotly-plot")
    expect(chart).to_contain_text("All points")
    return chart


def labels_apart(chart):
    """The labels' texts, which must lie inside the plot and clear of each other."""
    labels = chart.locator(".textpoint text")
    plot, *boxes = (each.bounding_box() for each in [chart.locator(".nsewdrag"), *labels.all()])
    assert min(plot["width"], plot["height"]) > 200
    for box in boxes:
        assert plot["x"] <= box["x"] <= plot["x"] + plot["width"] - box["width"]
    for one, other in combinations(boxes, 2):
        assert any(
            one[start] + one[side] <= other[start] or other[start] + other[side] <= one[start]
            for start, side in (("x", "width"), ("y", "height"))
        )
    return labels.all_text_contents()


def middle(part):
    box = part.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_click_or_the_keyboard_opens_that_very_result_and_undo_takes_it_back(visit):
    user = visit(f"#scene={SCENE.to_link()}")
    user.expect_points(30)
    chart = open_compare(user)
    titles = {method.title for method in wnn.METHODS.values()}
    on_show = {wnn.METHODS[panel.method].title for panel in SCENE.panels}
    labels = labels_apart(chart)
    assert on_show | {FIT, SEARCH} <= set(labels) <= titles
    assert len(labels) <= 10

    spot = middle(chart.locator(".textpoint text", has_text=FIT).first)
    user.page.mouse.move(*spot)
    card = chart.locator(".hovertext").text_content()
    kept, error = re.search(r"Keeps (\d+), error ([\d.]+)%", card).groups()
    user.page.mouse.click(*spot)
    expect(user.panel(3)).to_have_attribute("data-method", "wnn-fit")
    expect(user.page.get_by_role("dialog")).to_have_count(0)
    expect(user.outcome(3)).to_contain_text(f"{kept} of 30")
    assert f"{100 * user.read('board.panels[3].answer.picture.heldOutError'):.1f}" == error
    user.press("Undo")
    expect(user.panel(3)).to_have_attribute("data-method", SCENE.panels[3].method)

    open_compare(user)
    choice = user.page.get_by_role("dialog").get_by_role("combobox")
    choice.focus()
    choice.press_sequentially("allowed 3 wrong")
    expect(user.page.get_by_role("listbox").get_by_role("option")).to_have_count(1)
    choice.press("ArrowDown")
    choice.press("Enter")
    expect(user.panel(3)).to_have_attribute("data-method", "wnn-search")
    assert Scene.checked(user.read("board.scene")).settings.max_errors == 3


def test_a_phone_gets_a_readable_chart_and_shows_the_result_that_was_tapped(visit):
    user = visit(f"#scene={SCENE.to_link()}", **TOUCH_PHONE)
    user.expect_points(30)
    chart = open_compare(user)
    assert {SEARCH, "WNN greedy"} <= set(labels_apart(chart))
    user.page.touchscreen.tap(*middle(chart.locator(".textpoint text", has_text=SEARCH).first))
    expect(user.page.locator(".panel:visible")).to_have_attribute("data-method", "wnn-search")


def test_a_blank_panel_says_why_it_waits(visit):
    user = visit().settle()
    update = {"panel": 0, "state": "working", "stage": "starting", "waiting": "Others came first."}
    user.page.route("**/panels", lambda route: route.fulfill(body=json.dumps(update) + "\n"))
    user.choose(0, "bc-ip")
    expect(user.panel(0).locator(".notice")).to_have_text("Others came first.")
