"""Tabs that serve one test after another, since loading Streamlit costs more than most tests do.

Between two tests a tab rests on the Glossary, which has no board. There its session on the server
and its storage are emptied, so that the next page opens as it does for a new visitor.
"""

from pathlib import Path

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

from explorer.views import pages
from tests.browser.driving import Visitor, promptly

_SCRIPT = Path(__file__).with_name("tabs.js")
_EMPTY_THE_SESSION = list(BackMsg(clear_cache=True).SerializeToString())
# Links, queries and other addresses are always loaded in full.
_PAGES = {"", pages.COMPARE, pages.START, pages.EXERCISES, *pages.LESSONS}


class Tab(Visitor):
    def __init__(self, browser, app_url, **options):
        super().__init__(browser, "about:blank", **options)
        self.page.add_init_script(path=_SCRIPT)
        self._app_url = app_url
        self._is_resting = False

    def open(self, path, viewport):
        self.page.set_viewport_size(viewport)
        if self._is_resting and path in _PAGES:
            self._switch_to(path)
            promptly(expect(self._glossary).to_have_count, 0)
        else:
            self.page.goto(f"{self._app_url}/{path}")

    def forget(self):
        """Drop all that this visit stored, routed or held down."""
        page = self.page
        page.unroute_all(behavior="ignoreErrors")
        for key in ("Alt", "Control", "Shift"):
            page.keyboard.up(key)
        page.mouse.up()
        page.mouse.move(0, 0)
        self._is_resting = page.url.startswith(f"{self._app_url}/") and page.evaluate("canRest()")
        if self._is_resting:
            self._switch_to(pages.GLOSSARY)
            promptly(expect(self._glossary).to_be_attached)
            expect(page.get_by_test_id("stApp")).to_have_attribute(
                "data-test-script-state", "notRunning"
            )
            expect(page.locator(".board")).to_have_count(0)
            page.evaluate("message => tellServer(message)", _EMPTY_THE_SESSION)
        else:
            # This page has the app's origin, and so its storage, but none of its scripts.
            page.goto(f"{self._app_url}/_stcore/health")
        page.evaluate("emptyStorage()")

    @property
    def _glossary(self):
        return self.page.locator("h2", has_text="Glossary")

    def _switch_to(self, path):
        self.page.evaluate("address => switchTo(address)", f"{self._app_url}/{path}")
