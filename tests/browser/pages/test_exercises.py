"""The Exercises page, and the dialog in which a lecturer makes an exercise."""

import math

from playwright.sync_api import expect

import wnn
from explorer.scenes.scene import Scene
from explorer.teaching.exercise_book import BOOK
from tests.browser.driving import PHONE

MARKUP = '<img src=x onerror="throw 1"> **Keep** <b>few</b> & [win](x) </script>'
# A drag of this many pixels doubles a weight, as in weigh.js.
PIXELS_PER_DOUBLING = 70


def mark(user):
    return user.page.locator(".marking .mark")


def expect_prompt(user, prompt):
    shown = user.page.locator(".prompt")
    # As a list, this also waits until the board of the last exercise has gone.
    expect(shown).to_have_text([prompt])
    expect(shown.locator("*")).to_have_count(0)
    expect(mark(user)).not_to_have_attribute("data-state", "checking")


def solve(user, scene):
    task, (X, y) = scene.exercise, scene.sample
    if task.kind == "next":
        for row in wnn.condense(X, y, task.method).indices[task.given :][: task.rounds]:
            user.click(*X[row])
    else:
        for row in set(task.solution.kept) ^ set(scene.panels[0].kept):
            user.click(*X[row])
        for row, weight in zip(task.solution.kept, task.solution.weights, strict=False):
            if rise := PIXELS_PER_DOUBLING * math.log2(weight) / user.read("board.view.scale"):
                user.drag(X[row], X[row] + (0, rise))
    expect(mark(user)).to_have_attribute("data-state", "solved")


def test_a_student_solves_them_all_and_loses_no_work(user):
    user.add(0, 0)
    user.expect_points(201)
    user.page.get_by_role("link", name="Exercises").click()
    for entry in BOOK:
        expect_prompt(user, entry.exercise.prompt)
        expect(mark(user)).to_have_attribute("data-state", "open")
        solve(user, entry.scene)
        if entry is not BOOK[-1]:
            user.press("Next exercise")
    expect(user.page.get_by_role("button", name="Leave the exercise")).to_be_hidden()
    user.press("3")
    expect_prompt(user, BOOK[2].exercise.prompt)
    assert user.page.url.endswith("/exercises?exercise=3")
    user.page.reload()
    expect_prompt(user, BOOK[2].exercise.prompt)
    expect(mark(user)).to_have_attribute("data-state", "solved")
    user.page.get_by_role("link", name="Explore", exact=True).click()
    user.expect_points(201)


def test_a_phone_shows_the_menu_the_plot_and_the_way_on(visit):
    user = visit("exercises?exercise=nonsense", viewport=PHONE, has_touch=True)
    for entry in BOOK:
        expect_prompt(user, entry.exercise.prompt)
        assert user.panel(0).locator(".plot").bounding_box()["y"] < 0.3 * PHONE["height"]
        expect(mark(user)).to_be_in_viewport(ratio=1)
        if entry is not BOOK[-1]:
            way_on = user.page.get_by_role("button", name="Next exercise")
            expect(way_on).to_be_in_viewport(ratio=1)
            way_on.tap()
    last_link = user.page.get_by_role("link", name="Glossary").bounding_box()
    corner = user.page.get_by_test_id("stMainMenu").bounding_box()
    assert last_link["x"] + last_link["width"] <= corner["x"]
    assert user.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= PHONE["width"]


def test_a_lecturer_makes_both_kinds_and_a_prompt_stays_text(user):
    dialog = user.page.get_by_role("dialog")
    banana = wnn.datasets.load("banana", 200)
    fewest = len(wnn.condense(banana.X, banana.y, "bc-ip").indices)
    user.export("Exercise…")
    user.pick("Rule", "Ball cover (BC)")
    expect(dialog).to_contain_text(f"{fewest} points, by a proof. No fewer balls")
    limit = dialog.get_by_role("spinbutton", name="Students may keep at most")
    expect(limit).to_have_value(str(fewest))
    expect(limit).to_have_attribute("min", str(fewest))
    user.type_number("Students may keep at most", fewest + 2)
    dialog.get_by_role("textbox").fill(MARKUP)
    user.press("Open the exercise")
    expect(dialog).to_have_count(0)
    expect_prompt(user, MARKUP)
    task = Scene.from_file(user.download("Scene").read_bytes()).exercise
    assert (task.prompt, task.rule, task.at_most) == (MARKUP, "bc", fewest + 2)
    assert len(task.solution.kept) == fewest

    user.export("Exercise…")
    expect(dialog.get_by_role("textbox")).to_have_value(MARKUP)
    dialog.get_by_text("Pick the point that a method keeps next").click()
    expect(dialog.get_by_role("spinbutton", name="Points to pick")).to_have_value("3")
    user.press("Open the exercise")
    expect(dialog).to_have_count(0)
    expect(mark(user)).to_contain_text("Round 1 of 3")
    scene = Scene.from_file(user.download("Scene").read_bytes())
    user.page.locator("summary", has_text="Export").click()
    solve(user, scene)


def test_an_exercise_is_undone_and_an_empty_scene_makes_none(user):
    user.page.get_by_role("button", name="Gallery").click()
    user.page.get_by_text("Can you beat the greedy?").click()
    expect_prompt(user, BOOK[-1].exercise.prompt)
    expect(user.page.get_by_role("button", name="Leave the exercise")).to_be_visible()
    user.press("Undo")
    user.expect_points(200)
    expect(user.page.locator(".panel")).to_have_count(4)
    user.press("Clear")
    user.export("Exercise…")
    expect(user.page.get_by_role("dialog")).to_contain_text("There are no points yet.")
