"""A tab that is used again shows nothing of its last visit."""

from playwright.sync_api import expect

from tests.browser.driving import LAPTOP


def test_a_forgotten_visit_leaves_no_points_steps_or_controls(user):
    user.type_number("Points", 50)
    user.expect_points(50)
    user.read("board.setBox([0, 1, 0, 1])")
    user.page.evaluate("window.isSameLoad = true")
    user.forget()
    user.open("", LAPTOP)
    user.expect_points(200)
    assert user.page.evaluate("window.isSameLoad")
    assert user.read("board.history.past.length") == 0
    expect(user.page.get_by_role("spinbutton", name="Points")).to_have_value("200")
    expect(user.page.locator(".offer")).to_be_empty()
