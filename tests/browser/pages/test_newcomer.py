"""The app as someone sees it who has not read the paper."""

import re

import pytest
from playwright.sync_api import expect

from explorer.teaching import glossary
from explorer.views import pages
from tests.browser.driving import PHONE, TOUCH_PHONE
from tests.browser.pages.accessibility import expect_accessible

# The Experiments page is checked in its own test, so that its slow study runs only once.
QUICK_LESSONS = [address for address in pages.LESSONS if address != "experiments"]
WITH_A_PLOT = ["", pages.START, *QUICK_LESSONS, pages.EXERCISES]


def test_the_first_screen_says_what_it_shows(user):
    page = user.page
    expect(page.get_by_role("heading", name="Nearest neighbor condensing")).to_be_in_viewport()
    expect(page.get_by_text(glossary.PAPER_AUTHORS)).to_be_in_viewport(ratio=1)
    expect(page.locator(".legend .term")).to_contain_text(["kept", "dropped", "wrong", "ball"])
    for text in (page.locator("body").inner_text(), page.locator(".board").inner_text()):
        assert not re.search(r"Seed|Flip|Challenge|At[12]|\bIP\b|enemy|paper's", text)
    for words, name in (("nearest neighbor rule", "nearest neighbor"), ("Proof", "proof")):
        term = page.locator(".term", has_text=words)
        term.hover()
        shown = term.evaluate("term => getComputedStyle(term, '::after').content")
        assert glossary.MEANINGS[name] in shown
    page.locator(".st-key-introduction").get_by_role("link", name="Start here").click()
    expect(page).to_have_url(re.compile("/start$"))


def test_a_proof_says_what_it_is_of(user):
    user.choose(0, "wnn-ip")
    expect(user.panel(0)).to_contain_text("Proven minimal with ball weights")
    expect(user.page.locator("tbody tr").first).to_contain_text("proven minimal with ball weights")


def test_stale_numbers_fade(user):
    kept = user.page.locator("tbody td").first
    user.page.route("**/_explorer/panels", lambda route: route.abort())
    user.click(-2, 2.2)
    expect(kept).to_have_css("opacity", "0.35")
    user.page.unroute("**/_explorer/panels")
    user.settle()
    expect(kept).to_have_css("opacity", "1")


def test_a_phone_shows_the_panel_that_changes_and_names_the_lessons(visit):
    user = visit(**TOUCH_PHONE).settle()
    user.press("Free the weights")
    expect(user.page.locator(".panel:visible")).to_have_attribute("data-method", "wnn-search")
    user.page.get_by_role("button", name="Lessons").tap()
    user.page.get_by_role("link", name="2. The Lemma").tap()
    expect(user.page).to_have_url(re.compile("/lemma$"))


@pytest.mark.parametrize("address", [*WITH_A_PLOT, pages.GLOSSARY])
def test_each_page_is_accessible_and_a_phone_shows_its_plot_first(visit, address):
    expect_accessible(visit(address, viewport=PHONE), has_plot=address in WITH_A_PLOT)


def test_nothing_overprints_a_lesson_s_controls_while_it_computes(visit):
    user = visit("generalisation")
    present = user.page.get_by_role("button", name="Present")
    expect(present).to_be_visible()
    # Streamlit adds this element while a page runs for more than a moment.
    user.page.get_by_test_id("stHeader").evaluate(
        "header => header.insertAdjacentHTML('beforeend', '<p data-testid=stStatusWidget>Stop</p>')"
    )
    expect(user.page.get_by_test_id("stStatusWidget").last).to_be_hidden()
