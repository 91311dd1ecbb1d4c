"""The exported page starts wherever scripts run, and says why not where they do not."""

from base64 import b64encode

import pytest
from playwright.sync_api import expect

from explorer.scenes import examples
from explorer.scenes.scene import Source, panels
from tests.browser.driving import Visitor
from tests.browser.sharing.test_handout import page_of

MESSAGE = "The panels have not started."
OPEN_AS_BLOB = "page => { location = URL.createObjectURL(new Blob([page], {type: 'text/html'})) }"


@pytest.fixture(scope="module")
def content():
    return page_of(examples.scene_of(Source(dataset="moons", size=40), panels=panels("rss")))


def data_address(content):
    return f"data:text/html;base64,{b64encode(content.encode()).decode()}"


@pytest.mark.parametrize("scheme", ["data", "blob"])
def test_the_page_works_under_an_address_without_a_path(browser, server, content, scheme):
    if scheme == "data":
        reader = Visitor(browser, data_address(content))
    else:
        reader = Visitor(browser, f"{server.url}/_stcore/health")
        reader.page.evaluate(OPEN_AS_BLOB, content)
    reader.expect_points(40)
    assert reader.page.url.startswith(scheme)
    expect(reader.page.get_by_text(MESSAGE)).to_have_count(0)
    reader.add(0, 0)
    expect(reader.outcome(0)).to_contain_text("of 41 · consistent")
    reader.press("Reset the page")
    reader.expect_points(40)
    reader.leave()


@pytest.mark.parametrize("cause", ["forbidden", "failing"])
def test_a_page_whose_script_does_not_start_says_so(browser, content, cause):
    reader = Visitor(browser, "about:blank", java_script_enabled=cause != "forbidden")
    reader.page.add_init_script("delete window.DecompressionStream")
    reader.page.goto(data_address(content))
    expect(reader.page.get_by_text(MESSAGE)).to_be_visible()
    expect(reader.page.get_by_role("button")).to_have_count(0)
    reader.context.close()
