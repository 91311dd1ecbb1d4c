"""What every page owes a phone and a screen reader."""

from playwright.sync_api import expect

from tests.browser.driving import LAPTOP, PHONE
from tests.scripts.tools import installed


def serious_faults(page):
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    return [
        (fault["id"], node["html"])
        for fault in found
        for node in fault["nodes"]
        if fault["impact"] in ("serious", "critical")
    ]


def expect_accessible(user, *, has_plot=True):
    """The visitor must be at a phone's size, and is left at a laptop's."""
    page = user.page
    plot = page.locator(".plot:visible, .js-plotly-plot:visible").first
    expect(plot if has_plot else page.get_by_text("Methods").last).to_be_visible()
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    busy = page.locator(".panel:is([data-state=stale], [data-state=working])")
    expect(busy).to_have_count(0)
    if has_plot:
        assert plot.bounding_box()["y"] < 0.3 * PHONE["height"]
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= PHONE["width"]
    page.evaluate(installed("axe-core/axe.min.js").read_text("utf-8"))
    assert serious_faults(page) == []
    page.set_viewport_size(LAPTOP)
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    expect(busy).to_have_count(0)
    assert serious_faults(page) == []
