"""Exercises on the board: what it marks, what it holds fixed, and what an answer carries."""

import numpy as np
from playwright.sync_api import expect

import wnn
from explorer.answers.clues import posed
from explorer.scenes.exercise import Choice, Exercise
from explorer.scenes.scene import BY_HAND, Panel, Scene
from tests.browser.driving import LAPTOP, PHONE

PROMPT = "<b>Keep</b> <img src=x> two."
# The last row is set aside, since the first has its spot.
LINE = Scene.of(wnn.Points(np.array([[0.0], [4], [6], [0]]), np.array(list("aabb"))))
# The balls of rows 0, 1 and 2 hold four points each, and that of row 3 holds only itself.
ROW = Scene.of(wnn.Points(np.array([[0.0], [1], [2], [8], [9], [9.5]]), np.array(list("aaaabb"))))


def keeping(rule, kept=(1, 2)):
    solution = Choice(kept=list(kept), weights=[3, 1])
    exercise = Exercise(kind="keep", prompt=PROMPT, rule=rule, at_most=2, solution=solution)
    return posed(LINE, exercise)


def picking(method):
    return posed(ROW, Exercise(kind="next", prompt=f"Be {method}.", method=method, rounds=2))


def open_link(user, scene):
    user.page.evaluate("packed => { location.hash = `scene=${packed}` }", scene.to_link())
    user.page.wait_for_function("!location.hash")
    expect(user.page.locator(".mark")).not_to_have_attribute("data-state", "checking")


def expect_mark(user, state, words):
    expect(user.page.locator(f".mark[data-state={state}]")).to_contain_text(words)


def test_an_answer_is_marked_saved_and_never_trusted(visit):
    user = visit(f"#scene={keeping('wnn').to_link()}")
    page = user.page
    expect_mark(user, "open", "No point is kept yet")
    expect(page.locator(".prompt")).to_have_text(PROMPT)
    expect(page.locator(".marking")).to_contain_text("not for exams")
    expect(page.locator(".panel select")).to_have_count(0)
    for key in "abmei1":
        page.keyboard.press(key)
        user.add(2, 1)
    assert user.read("board.scene.points") == LINE.points.model_dump()

    user.click(0, 0)
    user.click(6, 0)
    expect_mark(user, "open", "1 point is wrong")
    user.press("Show a solution")
    expect(user.outcome(0)).to_contain_text("consistent")
    user.click(4, 0)
    expect_mark(user, "solution", "does not count")
    user.press("Back to my answer")
    expect_mark(user, "open", "1 point is wrong")
    user.drag((0, 0), (0, 2))
    expect_mark(user, "solved", "You keep 2 points")
    held = []
    page.route("**/panels", lambda route: held.append(route))
    with page.expect_request("**/panels"):
        user.click(4, 0)
    expect_mark(user, "checking", "Checking")
    held.pop().continue_()
    page.unroute("**/panels")
    expect_mark(user, "open", "1 too many")
    user.press("Undo")
    with page.expect_download() as started:
        user.press("Save my answer")
    saved = Scene.from_file(started.value.path().read_bytes())
    assert saved.panels[0].kept == [0, 2]
    page.reload()
    expect_mark(user, "solved", "Solved")
    user.press("Start again")
    expect_mark(user, "open", "No point is kept yet")
    open_link(user, saved)
    expect_mark(user, "solved", "Solved")

    # These weights would solve it, but neither rule lets an answer choose them.
    forged = [Panel(method=BY_HAND, kept=[1, 2], weights=[5, 1])]
    open_link(user, keeping("bc", (0, 2)).model_copy(update={"panels": forged}))
    expect_mark(user, "open", "1 point is in no kept ball")
    open_link(user, keeping("nn").model_copy(update={"panels": saved.panels}))
    expect_mark(user, "open", "1 point is wrong")
    for key in ("n", "Enter", "n", "Enter"):
        page.locator(".plot").press(key)
    expect_mark(user, "solved", "Solved")

    user.press("Leave the exercise")
    expect(page.locator(".prompt")).to_be_hidden()
    user.add(2, 0.5)
    user.expect_points(5)


def test_a_pick_gets_its_reason_and_a_tie_is_right(visit):
    user = visit(f"#scene={picking('wnn-greedy').to_link()}", viewport=PHONE, has_touch=True)
    expect_mark(user, "open", "Round 1 of 2")
    assert user.page.locator(".plot").bounding_box()["y"] < 0.3 * PHONE["height"]

    def pick(x):
        user.page.touchscreen.tap(*user.pixel(x, 0))
        expect(user.page.get_by_role("tooltip")).to_contain_text("Tap it again")
        user.page.touchscreen.tap(*user.pixel(x, 0))

    pick(8)
    expect_mark(user, "wrong", "holds 1 uncovered point. The purple point's ball holds 4")
    pick(1)
    expect_mark(user, "right", "It ties with")
    pick(9.5)
    expect_mark(user, "finished", "1 of 2 right at the first try")
    user.press("Undo")
    expect_mark(user, "right", "round 2 of 2")

    for method, x, reason in (
        ("rss", 0, "radius 9. The purple point's is smaller, 1, and it is uncovered too"),
        ("mss", 2, "radius 7. The purple point's is smaller, 1,"),
        ("cnn", 2, "Your point is number 3. CNN starts with the first point"),
    ):
        open_link(user, picking(method))
        pick(x)
        expect_mark(user, "wrong", reason)

    # On a phone the examples are under the fold.
    user.page.set_viewport_size(LAPTOP)
    expect(user.page.get_by_role("combobox", name="Example")).to_be_in_viewport()
    user.pick("Example", "Moons")
    expect(user.page.locator(".prompt")).to_be_hidden()
    expect(user.page.locator(".panel")).to_have_count(4)
