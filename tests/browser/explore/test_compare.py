"""The Compare page, and a panel that has to wait."""

import json
import re

import pandas as pd
from playwright.sync_api import expect

import wnn
from explorer.scenes import examples
from explorer.scenes.scene import Panel, Source, panels
from tests.browser.driving import PHONE, TOUCH_PHONE
from tests.browser.pages.accessibility import expect_accessible

SHOWN = [*panels("rss", "wnn-greedy"), Panel(method="kmeans", size=7)]
SCENE = examples.scene_of(Source(dataset="banana", size=60), panels=SHOWN)


def open_compare(user):
    user.expect_points(60)
    user.press("Compare")
    expect(user.page.get_by_role("button", name="Runs as CSV")).to_be_visible()


def spot_of(user, method, size):
    """Where the chart draws this result."""
    chart = user.page.locator(".js-plotly-plot")
    expect(chart.locator(".point").first).to_be_attached()
    chart.scroll_into_view_if_needed()
    return chart.evaluate(
        """(chart, [method, size]) => {
          const isIt = ({ __data__: { data } }) => data?.[0] === method && data[1] === size;
          const box = [...chart.querySelectorAll(".point")].find(isIt).getBoundingClientRect();
          return [box.x + box.width / 2, box.y + box.height / 2];
        }""",
        [method, size],
    )


def test_a_click_or_the_keyboard_opens_a_result_and_undo_takes_it_back(visit):
    user = visit(f"#scene={SCENE.to_link()}")
    open_compare(user)
    with user.page.expect_download() as started:
        user.page.get_by_role("button", name="Runs as CSV").click()
    runs = pd.read_csv(started.value.path()).query("method == 'rss'")
    expected = wnn.compare(SCENE.points.coordinates, SCENE.named_labels, ["rss"]).runs
    assert runs["size"].tolist() == expected.query("method == 'rss'")["size"].tolist()

    user.page.mouse.click(*spot_of(user, "kmeans", 2), delay=50)
    expect(user.outcome(2)).to_contain_text("2 of 60")
    user.press("Undo")
    expect(user.outcome(2)).to_contain_text("7 of 60")

    open_compare(user)
    choice = user.page.get_by_role("combobox", name="choose it here")
    choice.focus()
    choice.press_sequentially("20 points")
    expect(user.page.get_by_role("listbox").get_by_role("option")).to_have_count(1)
    choice.press("ArrowDown")
    choice.press("Enter")
    expect(user.outcome(2)).to_contain_text("20 of 60")


def test_a_phone_gets_a_chart_that_fits_and_shows_the_result_that_was_tapped(visit):
    user = visit(f"#scene={SCENE.to_link()}", **TOUCH_PHONE)
    open_compare(user)
    expect_accessible(user)
    user.page.set_viewport_size(PHONE)
    expect(user.page.locator(".main-svg").first).to_have_attribute("width", re.compile(r"^3\d\d"))
    spot = spot_of(user, "kmeans", 2)
    plot = user.page.locator(".nsewdrag").bounding_box()
    assert min(plot["width"], plot["height"]) > 200
    user.page.touchscreen.tap(*spot)
    expect(user.page.locator(".panel:visible")).to_have_attribute("data-method", "kmeans")


def test_a_blank_panel_says_why_it_waits(visit):
    user = visit().settle()
    update = {"panel": 0, "state": "working", "stage": "starting", "waiting": "Others came first."}
    user.page.route("**/panels", lambda route: route.fulfill(body=json.dumps(update) + "\n"))
    user.choose(0, "bc-ip")
    expect(user.panel(0).locator(".notice")).to_have_text("Others came first.")
