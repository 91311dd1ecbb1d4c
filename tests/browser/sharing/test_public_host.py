"""The entry for a public host, as a visitor meets it."""

from playwright.sync_api import expect

from explorer.workers.limits import PUBLIC_HOST
from tests.browser.driving import Visitor
from tests.installs.test_public import public_server


def test_settings_offer_no_more_time_than_the_host_grants(browser):
    granted = PUBLIC_HOST.solver_seconds
    with public_server() as server:
        user = Visitor(browser, server.url).settle()
        field = user.page.locator(".menu").get_by_label("Time limit", exact=True)
        user.setting("Time limit", 5)
        user.setting("Time limit", 600)
        assert user.read("board.scene.settings.time_limit") == granted
        # A link that was made on another server may ask for more.
        longer = "{...board.scene.settings, time_limit: 90}"
        user.read(f"board.edit({{...board.scene, settings: {longer}}})")
        expect(field).to_have_value(str(granted))
        user.leave()
