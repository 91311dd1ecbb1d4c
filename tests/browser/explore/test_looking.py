"""Looking is safe: it adds no point, traps no page, and shows every class."""

import base64
import io
import re
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import wnn
from explorer.scenes.scene import Panel, Scene, panels
from tests.browser.driving import TOUCH_PHONE, Visitor

BANANA = wnn.datasets.load("banana", 200)
GREEDY = wnn.condense(BANANA.X, BANANA.y)
DROPPED = np.setdiff1d(range(200), GREEDY.indices)
LIGHT = [(0, 114, 178), (213, 94, 0), (28, 36, 48), (212, 0, 79)]
DARK = [(74, 174, 240), (255, 138, 61), (238, 242, 247), (255, 77, 141)]


def show(user, scene):
    loading = "({ board }, scene) => board.load(JSON.parse(scene))"
    user.page.locator(".board").evaluate(loading, scene.model_dump_json())
    user.expect_points(len(scene.points.x))


def tip_of(user, position=0):
    return user.panel(position).get_by_role("tooltip")


def test_a_click_or_enter_on_a_point_inspects_it(user):
    tip = tip_of(user, 2)
    for tool in ("Move", "Add", "Class 1"):
        user.press(tool)
        for row in (*GREEDY.indices[:2], *DROPPED[:2]):
            user.click(*BANANA.X[row], panel=2)
            user.page.mouse.move(0, 0)
            enemies = BANANA.X[BANANA.y != BANANA.y[row]]
            radius = np.linalg.norm(enemies - BANANA.X[row], axis=1).min()
            expect(tip).to_contain_text(f"another class, {radius:.3g} away")
            expect(tip).to_contain_text("It is dropped" if row in DROPPED else "It is kept")
            if row in DROPPED:
                marks = user.read("board.panels[2].inspection.marks")
                assert marks[1]["to"] == [BANANA.X[GREEDY.served_by[row]].tolist()]
    user.panel(0).locator(".plot").focus()
    for key in ("n", "Enter"):
        user.page.keyboard.press(key)
    expect(tip_of(user)).to_contain_text("hold Alt")
    expect(tip).to_be_hidden()
    assert user.read("[board.scene.points.x.length, board.history.past.length]") == [200, 0]
    user.page.keyboard.down("Alt")
    user.click(*BANANA.X[0])
    user.expect_points(201)


def test_an_inspection_tells_wrong_set_aside_and_held_out_points(user):
    X = np.array([[0, 0], [0, 0], [4, 0], [1, 1], [2, 3], [4, 4]], float)
    chosen = [Panel(method="by-hand", kept=[0, 2], weights=[1, 1], rule="nn")]
    scene = Scene.of(wnn.Points(X, np.array(list("abbbab"))), panels=chosen)
    show(user, scene)
    for spot, sentence in [
        ((0, 0), "It is kept"),
        ((0, 0), "It is set aside"),
        ((1, 1), "is wrong. The ringed kept point labels it a."),
        ((2, 3), "another class ties with it"),
    ]:
        user.click(*spot)
        expect(tip_of(user)).to_contain_text(sentence)
    scene = Scene.of(wnn.Points(X[1:], np.array(list("aaabb"))), held_out=0.3)
    show(user, scene)
    user.click(*scene.points.coordinates[scene.is_held_out][0])
    expect(tip_of(user)).to_contain_text("It is held out")


def test_a_tap_inspects_until_the_next_press(visit):
    phone = visit(**TOUCH_PHONE).settle()
    left, top = phone.pixel(*BANANA.X[DROPPED[0]])
    phone.page.touchscreen.tap(left + 5, top + 5)
    expect(tip_of(phone)).to_contain_text("To add a point here, zoom in.")
    phone.expect_points(200)
    phone.page.touchscreen.tap(*phone.pixel(-2, 2))
    phone.expect_points(201)
    expect(tip_of(phone)).to_be_hidden()


def test_only_a_file_s_points_are_called_edited(user):
    def is_edited():
        return user.settle().read("board.scene.edited ?? false")

    user.click(-2, 2)
    assert not is_edited()
    user.upload("four.csv", b"x,y,label\n0,0,a\n0,3,a\n3,0,b\n3,3,b\n")
    user.load(4)
    user.click(0, 0)
    user.read("board.takeSample(3)")
    assert not is_edited()
    user.press("Undo")
    for tool, end in (("Move", (1, 1)), ("Brush", (1, 1)), ("Erase", (0, 0.1))):
        user.press(tool)
        user.drag((0, 0), end)
        assert is_edited()
        user.press("Undo")
        assert not is_edited()
    show(user, Scene.from_file(user.download("Scene").read_bytes()))
    user.press("Add")
    user.click(1.5, 1.5)
    user.expect_points(5)
    user.page.reload()
    expect(user.panel(0).locator(".terms")).to_have_text("edited")
    assert Scene.from_file(user.download("Scene").read_bytes()).edited
    user.press("Clear")
    user.click(1, 1)
    assert not is_edited()


def turn_wheel(page, within, *, zooms):
    """Turn the wheel over the first plot, and see that it zooms or scrolls, but not both."""
    plot, board = within.locator(".plot").first, within.locator(".board")
    plot.hover()
    top, box = plot.bounding_box()["y"], board.evaluate("({ board }) => board.view.box")
    page.mouse.wheel(0, 40)
    for _ in range(500):
        scrolled = plot.bounding_box()["y"] != top
        zoomed = board.evaluate("({ board }) => board.view.box") != box
        if scrolled or zoomed:
            break
    assert (zoomed, scrolled) == (zooms, not zooms)


def test_the_wheel_scrolls_a_page_that_can_scroll(user):
    page = user.page
    turn_wheel(page, page, zooms=True)
    page.set_viewport_size({"width": 683, "height": 384})  # A laptop at 200%.
    expect(page.locator(".grid")).to_have_attribute("style", re.compile("columns: 2"))
    page.locator(".plot").first.dispatch_event("wheel", {"deltaY": 1})
    expect(page.locator(".hint").first).to_contain_text("To zoom, hold")
    turn_wheel(page, page, zooms=False)
    page.keyboard.down("Control")
    turn_wheel(page, page, zooms=True)
    page.keyboard.up("Control")
    user.read("board.present(true)")
    turn_wheel(page, page, zooms=True)


def test_the_wheel_scrolls_the_page_around_a_frame(user, server):
    handout = user.download("Web page").read_bytes()

    class Course(BaseHTTPRequestHandler):
        def do_GET(self):
            source = server.url if self.path == "/app" else "/handout"
            around = f'<body style="height: 3000px"><iframe src="{source}" width=1340 height=900>'
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(handout if self.path == "/handout" else around.encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Course) as course:
        Thread(target=course.serve_forever, daemon=True).start()
        for path in ("app", "notes"):
            user.page.goto(f"http://127.0.0.1:{course.server_port}/{path}")
            frame = user.page.frame_locator("iframe")
            expect(frame.locator(".panel[data-state=done]")).to_have_count(4)
            turn_wheel(user.page, frame, zooms=False)
        course.shutdown()


def test_a_link_on_loopback_says_so(user):
    user.export("Share link")
    outcome = user.page.locator(".outcome-of-export")
    expect(outcome).to_contain_text("opens on this computer only. To share, send the Web page")


def crowd():
    """An even mix of two classes in the unit square, sorted by class, and two far points."""
    X = np.vstack([np.random.default_rng(0).random((3000, 2)), [[-3, -3], [4, 4]]])
    return X, np.arange(len(X)) >= len(X) // 2


def assert_both_classes_show(png, centre, reach, palette):
    """Each pixel near the centre counts for the nearest of: the classes, the ink and the alarm."""
    (left, top), image = map(int, centre), np.array(Image.open(io.BytesIO(png)).convert("RGB"))
    core = image[top - reach : top + reach, left - reach : left + reach].reshape(-1, 1, 3)
    nearest = np.linalg.norm(core - np.array(palette), axis=2).argmin(axis=1)
    first, second, ink, alarm = np.bincount(nearest, minlength=4) / len(nearest)
    assert min(first, second) > 0.25
    assert ink < 0.12
    assert alarm < 0.3


@pytest.mark.parametrize(("scheme", "palette"), [("light", LIGHT), ("dark", DARK)])
def test_classes_show_in_a_dense_core(visit, scheme, palette):
    user = visit(color_scheme=scheme, device_scale_factor=2).settle()
    few = Panel(method="by-hand", kept=list(range(0, 3000, 30)), weights=[1] * 100, rule="nn")
    show(user, Scene.of(wnn.Points(*crowd()), panels=[few, *panels("rss", "bc-greedy", "1nn")]))
    screen = user.page.screenshot()
    for position in range(4):
        assert_both_classes_show(screen, 2 * np.array(user.pixel(0.5, 0.5, position)), 30, palette)
    if scheme == "dark":
        return
    user.read("board.enlarge(board.panels[1])")
    png, svg = (user.download(item).read_bytes() for item in ("Picture", "Vector picture"))
    assert_both_classes_show(png, (3 * 254, 3 * 272), 70, palette)
    user.page.goto("about:blank")
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
    user.page.set_content(f'<img src="{source}">')
    assert_both_classes_show(user.page.locator("img").screenshot(), (508, 544), 46, palette)


def test_classes_show_in_a_dense_plot(browser, tmp_path):
    X, y = crowd()
    figure = wnn.plot(wnn.condense(X, y), wnn.verify(X, y, list(range(0, 3000, 3))))
    drawn = sum(len(trace.x) for trace in figure.data if trace.meta and trace.xaxis == "x")
    assert drawn == len(X) + len(wnn.condense(X, y).indices)
    figure.write_html(tmp_path / "plot.html")
    reader = Visitor(browser, (tmp_path / "plot.html").as_uri(), device_scale_factor=2)
    expect(reader.page.locator(".nsewdrag")).to_have_count(2)
    screen = reader.page.screenshot()
    for area in reader.page.locator(".nsewdrag").all():
        box = area.bounding_box()
        centre = 2 * box["x"] + box["width"], 2 * box["y"] + box["height"]
        assert_both_classes_show(screen, centre, 40, LIGHT)
    reader.leave()
