import json
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import wnn
from explorer.scene import Scene, Source
from tests.browser.driving import ROOT, Server

FRUIT = (
    b"a,b,*c*,kind,farm\n1,9,100,<b>x</b>,n\n2,8,300,<b>x</b>,s\n3,7,200,=1+1,n\n4,5,900,=1+1,s\n"
)


def test_a_plain_csv_upload_can_be_undone(user):
    user.upload("plain.csv", b"x,y,label\n0,0,a\n1,0,a\n5,5,b\n")
    user.load(3)
    expect(user.outcome(3)).to_have_text(" · 2 of 3 · consistent")
    user.press("Undo")
    user.expect_points(200)


def test_a_late_message_with_the_old_example_does_not_undo_a_load(user):
    user.page.evaluate(
        """() => {
            const send = WebSocket.prototype.send;
            WebSocket.prototype.send = function (message) {
                const copy = message.slice();
                window.sendAgain ??= () => send.call(this, copy);
                send.call(this, message);
            };
        }"""
    )
    user.upload("plain.csv", b"x,y,label\n0,0,a\n1,0,a\n5,5,b\n")
    user.load(3)
    user.page.evaluate("sendAgain()")  # The press of Open, when the controls still said banana.
    expect(user.page.get_by_role("dialog")).to_be_visible()
    expect(user.page.get_by_test_id("stApp")).to_have_attribute(
        "data-test-script-state", "notRunning"
    )
    expect(user.page.get_by_label("Example")).to_have_value("")
    user.expect_points(3)


def test_upload_with_a_choice_of_columns_keeps_text_as_text(user):
    user.upload("fruit.csv", FRUIT)
    expect(user.page.get_by_role("dialog")).to_contain_text("Which column is the label")
    user.pick("Label", "kind")
    user.pick("Up", "*c*")
    expect(user.page.get_by_role("dialog")).to_contain_text("very different spreads")
    user.load(4)
    assert user.read("board.scene.points.y") == [100, 300, 200, 900]
    expect(user.page.locator(".notes")).to_contain_text("*c* against a")
    user.page.mouse.move(*user.pixel(1, 100))
    expect(user.panel(0).get_by_role("tooltip")).to_contain_text("<b>x</b> at (1, 100)")
    assert "'=1+1" in user.download("Points").read_text("utf-8")
    assert "<b>x</b>" in ElementTree.parse(user.download("Vector picture")).getroot().itertext()


def test_pasted_cells_can_be_standardised_and_projected(user):
    user.page.get_by_role("button", name="Open…").click()
    user.page.get_by_text("Paste", exact=True).click()
    user.page.get_by_role("textbox").first.fill("1,5\t2\t7\tp\n2,5\t1\t3\tp\n8\t9\t1\tq\n")
    user.press("Read the cells")
    user.page.get_by_text("with PCA").click()
    expect(user.page.get_by_role("combobox", name="Across")).to_have_count(0)
    user.page.get_by_text("Standardise", exact=True).click()
    user.page.wait_for_timeout(1000)
    user.load(3)
    points = user.read("board.scene.points")
    np.testing.assert_allclose(np.var(points["x"]) + np.var(points["y"]), 3)


def test_a_bad_file_leaves_the_points_alone(user):
    user.upload("bad.csv", b"x,y,label\n1,2,a\n3,*4*,b\n5,6,a\n")
    expect(user.page.get_by_role("dialog").get_by_role("alert")).to_contain_text(
        "which is not a number"
    )
    expect(user.page.get_by_role("dialog").locator("em")).to_have_count(0)
    user.page.keyboard.press("Escape")
    user.expect_points(200)


def test_a_reload_and_a_server_restart_lose_no_point(visit):
    server = Server()
    with server:
        user = visit(at=server).settle()
        user.type_number("Points", 100)
        user.expect_points(100)
        user.click(-2, 2)
        user.page.reload()
        user.expect_points(101)
    user.click(2, 2)
    with server:
        expect(user.outcome(3)).to_contain_text("of 102 · consistent")
        user.page.get_by_role("button", name="Open…").click()
        expect(user.page.get_by_label("Points", exact=True)).to_have_value("100")
        user.page.reload()
        user.expect_points(102)


def test_a_link_restores_the_scene_in_a_new_browser_and_nobody_else_sees_it(user, visit):
    user.click(-2, 2)
    user.choose(0, "fcnn")
    user.setting("Distance", "manhattan")
    user.export("Share link")
    link = "#" + user.page.get_by_label("Link", exact=True).input_value().partition("#")[2]
    guest = visit(link)
    guest.expect_points(201)
    assert guest.read("board.viewedScene") == user.read("board.viewedScene")
    guest.click(2, 2)
    guest.page.reload()
    guest.expect_points(202)
    stranger = visit(link[:-30])
    expect(stranger.page.locator(".alert")).to_contain_text("cut short")
    stranger.expect_points(200)


def test_a_large_scene_is_condensed_whole_survives_a_reload_and_offers_its_file(user):
    user.pick("Example", "Circle")
    expect(user.page.locator(".notes")).to_contain_text("Circle")
    user.type_number("Points", 60_000)
    expect(user.outcome(2)).to_contain_text("of 60,000 · consistent")
    expect(user.page.locator(".notes")).to_contain_text("at most 20,000 are drawn")
    user.page.reload()
    user.expect_points(60_000)
    user.export("Share link")
    with user.page.expect_download() as started:
        user.press("Download the scene file")
    assert len(Scene.from_file(started.value.path().read_bytes()).points.x) == 60_000


def test_each_download_holds_what_is_on_the_screen(user):
    banana = wnn.datasets.load("banana", 200)
    greedy, scene = wnn.condense(banana.X, banana.y), user.download("Scene")
    user.page.get_by_label("Panel to export").select_option("2")
    assert wnn.read_points(user.download("Points")).X.tolist() == banana.X.tolist()
    kept = wnn.read_points(user.download("Kept points"), features=["kept_row", "kept_weight"])
    np.testing.assert_allclose(
        kept.X, np.column_stack([greedy.indices, greedy.weights]), rtol=1e-14
    )
    assert wnn.load_model(user.download("Model")).predict(banana.X).tolist() == list(
        map(str, banana.y)
    )
    assert Image.open(user.download("Picture")).width > 2500
    texts = list(ElementTree.parse(user.download("Vector picture")).getroot().itertext())
    assert f"WNN greedy · {len(greedy.indices)} of 200 · consistent" in texts
    printed = subprocess.check_output(
        [sys.executable, "-c", user.download("Python").read_text()], cwd=ROOT, text=True
    )
    assert f"{len(greedy.indices)} of 200, rule wnn" in printed
    assert json.loads(scene.read_text())["version"] == 1
    user.press("Clear")
    user.upload("scene.json", scene.read_bytes())
    user.load(200)


def test_reset_works_on_a_scene_whose_example_is_out_of_range(user):
    source = Source(dataset="banana", size=9000, noise=7, classes=50)
    scene = Scene.of(wnn.Points(np.eye(2), np.arange(2)), source=source)
    user.upload("odd.json", scene.to_file().encode())
    user.load(2)
    user.page.get_by_role("button", name="Reset").click()
    user.expect_points(5300)
