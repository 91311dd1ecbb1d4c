"""Nothing is lost or hidden."""

from playwright.sync_api import expect

SHOWN = "board.scene.points.x.filter((x, at) => view.shows(view.left(x), view.top(y[at]), 0))"
COUNT_SHOWN = f"(({{view, scene: {{points: {{y}}}}}}) => {SHOWN}.length)(board)"


def test_undo_survives_another_page_and_a_reload(user):
    user.press("Clear")
    user.expect_points(0)
    user.page.get_by_role("button", name="Lessons").click()
    user.page.get_by_text("1. Two points").click()
    user.expect_points(2)
    user.page.get_by_role("link", name="Explore").click()
    user.expect_points(0)
    user.press("Undo")
    user.expect_points(200)
    user.page.reload()
    user.press("Redo")
    user.expect_points(0)


def test_a_new_tab_offers_the_last_scene(user):
    user.click(-2, 2)
    user.expect_points(201)
    user.page = user.context.new_page()
    user.page.goto(user.context.pages[0].url)
    user.expect_points(200)
    user.press("Open it")
    user.expect_points(201)


def test_what_is_visible_stays_visible(visit):
    user = visit(viewport={"width": 1920, "height": 1080}).settle()
    box = user.panel(0).locator(".plot").bounding_box()
    for down in (4, box["height"] - 4):
        user.page.mouse.click(box["x"] + 60, box["y"] + down)
    user.expect_points(202)
    for change in (
        lambda: user.press("Present"),
        lambda: user.page.keyboard.press("Escape"),
        lambda: user.press("Enlarge"),
        lambda: user.page.set_viewport_size({"width": 1500, "height": 600}),
    ):
        before = user.read("[board.view.width, board.view.height]")
        change()
        board = user.page.locator(".board").element_handle()
        resized = "([{board}, size]) => String([board.view.width, board.view.height]) != size"
        user.page.wait_for_function(resized, arg=[board, before])
        assert user.read(COUNT_SHOWN) == 202
    picture = user.download("Vector picture").read_text("utf-8")
    circles = [line for line in picture.splitlines() if 'fill-opacity="0.85"' in line]
    assert sum(line.count("M") for line in circles) == 202


def test_a_claim_is_prominent_until_an_edit_ends_it(user):
    claim = user.page.locator(".claim")
    user.page.get_by_role("button", name="Gallery").click()
    user.page.get_by_text("The greedy at its worst").click()
    user.expect_points(20)
    user.press("Present")
    expect(claim).to_contain_text("the greedy keeps all")
    expect(claim).to_be_in_viewport()
    user.click(3.5, 1)
    expect(user.page.locator(".board")).not_to_contain_text("the greedy keeps all")
    user.page.keyboard.press("Control+z")
    expect(claim).to_be_visible()
