"""A panel keeps its options, and the Python export gives what the panels show."""

import runpy

from playwright.sync_api import expect

SHOWN = "board.panels.map(({answer: {picture: {kept}}}) => [[...kept.rows], [...kept.weights]])"


def expect_python_to_give_the_panels(user):
    results = runpy.run_path(str(user.download("Python")))["results"]
    user.page.locator("summary", has_text="Export").click()
    assert [[r.indices.tolist(), r.weights.tolist()] for r in results] == user.read(SHOWN)


def test_the_fit_keeps_its_size_and_python_gives_the_sets_on_the_screen(user):
    user.setting("Time limit", 1)
    user.choose(1, "wnn-search")
    user.choose(2, "wnn-fit")
    user.panel(2).get_by_label("Points to keep").fill("6")
    expect(user.outcome(2)).to_contain_text(" 7 of 200")
    user.page.get_by_role("button", name="More").click()
    with user.page.expect_request("**/panels"):
        user.type_number("Seed", 5)
    user.page.keyboard.press("Escape")
    user.settle()
    assert user.read("[board.scene.source.seed, board.scene.panels[2].size]") == [5, 7]

    user.add(0, 0)
    user.expect_points(201)
    expect_python_to_give_the_panels(user)

    # The button shows only if a proof ran out of time, which depends on the computer.
    with user.page.expect_request("**/panels") as asked:
        user.read("board.panels[3].more.click()")
    assert asked.value.post_data_json["earlier"]["3"]["extensions"] == 1
    user.settle()
    expect_python_to_give_the_panels(user)
