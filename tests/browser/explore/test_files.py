import json
import os
import re
import runpy
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pandas as pd
from PIL import Image
from playwright.sync_api import expect
from sklearn.datasets import load_digits

import wnn
from explorer.scenes.scene import VERSION, Scene, Source
from tests.browser.driving import PHONE, ROOT, Server, Visitor
from tests.explorer.scenes.test_needs import customers

FRUIT = (
    b"a,b,*c*,kind,farm\n1,9,100,<b>x</b>,n\n2,8,300,<b>x</b>,s\n3,7,200,=1+1,n\n4,5,900,=1+1,s\n"
)


def switch(user, name, *, on):
    """Flip a switch of the dialog, and wait until the preview has followed."""
    dialog = user.page.get_by_role("dialog")
    expect(dialog.get_by_role("switch", name=name)).to_be_checked(checked=not on)
    preview = dialog.locator(".js-plotly-plot").first
    expect(preview).to_contain_text(re.compile(r"\d"))
    before = preview.text_content()
    dialog.locator("label", has_text=name).click()
    expect(preview).not_to_have_text(before)


def choose_picture(user, name):
    """Choose PCA or the learned plane, and wait until the preview has followed."""
    dialog = user.page.get_by_role("dialog")
    dialog.get_by_role("radio", name="In a plane").click()
    dialog.get_by_role("radio", name=name, exact=True).click()
    axis = "component 1" if name == "PCA" else "learned axis 1"
    expect(dialog.locator(".js-plotly-plot").first).to_contain_text(axis)
    expect(user.page.get_by_test_id("stApp")).to_have_attribute(
        "data-test-script-state", "notRunning"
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
    switch(user, "Standardise", on=False)
    user.load(4)
    assert user.read("board.scene.points.y") == [100, 300, 200, 900]
    expect(user.page.locator(".notes")).to_contain_text("a across, *c* up")
    user.page.mouse.move(*user.pixel(1, 100))
    expect(user.panel(0).get_by_role("tooltip")).to_contain_text("<b>x</b> at (1, 100)")
    assert "'=1+1" in user.download("Points").read_text("utf-8")
    assert "<b>x</b>" in ElementTree.parse(user.download("Vector picture")).getroot().itertext()


def test_pasted_cells_can_be_standardised_and_projected(user):
    user.page.get_by_role("button", name="Open…").click()
    user.page.get_by_text("Paste", exact=True).click()
    user.page.get_by_role("textbox").first.fill("1,5\t2\t7\tp\n2,5\t1\t3\tp\n8\t9\t1\tq\n")
    user.press("Read the cells")
    choose_picture(user, "PCA")
    expect(user.page.get_by_role("combobox", name="Across")).to_have_count(0)
    switch(user, "Standardise", on=True)
    user.load(3)
    points = user.read("board.scene.points")
    np.testing.assert_allclose(np.var(points["x"]) + np.var(points["y"]), 3)


def test_the_dialog_names_the_rivals_of_a_guess_until_another_label_is_chosen(user):
    rows = [f"{at}.5,{at % 2},{at * at % 7}.25,{at // 10}" for at in range(20)]
    user.upload("loans.csv", "\n".join(["sum,repaid,rate,urban", *rows]).encode())
    doubt = user.page.get_by_text("The label is a guess")
    expect(doubt).to_contain_text("repaid")
    user.page.get_by_role("combobox", name="Label").click()
    user.page.get_by_role("option", name="repaid").click()
    expect(doubt).to_have_count(0)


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
    user.setting("Time limit", 1)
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


def test_each_download_holds_what_is_on_the_screen(user, capsys):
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
    with Image.open(user.download("Picture")) as picture:
        assert picture.width > 2500
    texts = list(ElementTree.parse(user.download("Vector picture")).getroot().itertext())
    assert f"WNN greedy · {len(greedy.indices)} of 200 · consistent" in texts
    runpy.run_path(str(user.download("Python")), run_name="__main__")
    printed = capsys.readouterr().out
    assert f"{len(greedy.indices)} of 200, rule wnn" in printed
    assert json.loads(scene.read_text())["version"] == VERSION
    user.press("Clear")
    user.upload("scene.json", scene.read_bytes())
    user.load(200)


def test_reset_works_on_a_scene_whose_example_is_out_of_range(user):
    source = Source(dataset="banana", size=9000, noise=7, classes=50)
    scene = Scene.of(wnn.Points(np.eye(2), np.arange(2)), source=source, settings={"time_limit": 1})
    user.upload("odd.json", scene.to_file().encode())
    user.load(2)
    user.page.get_by_role("button", name="More").click()
    user.page.get_by_role("button", name="Reset").click()
    user.expect_points(5300)


def staff_file():
    rng = np.random.default_rng(0)
    age, pay, rooms = rng.integers(20, 70, 90), rng.integers(20, 150, 90) * 999, rng.random(90)
    kinds = np.where(age * 2000 > pay, "猫", "no").tolist()
    columns = [range(500, 590), [0] * 90, age.tolist(), pay.tolist(), rooms.tolist(), kinds]
    return wnn.formats.to_csv(["StaffId", "flat", "age", "pay", "rooms", "label"], columns), kinds


def test_an_open_file_changes_its_columns_and_its_model_predicts_it(user, tmp_path):
    text, kinds = staff_file()
    (tmp_path / "staff.csv").write_text(text, "utf-8")
    dialog, notes = user.page.get_by_role("dialog"), user.page.locator(".notes")
    user.upload("staff.csv", text.encode())
    expect(dialog).to_contain_text("an identifier")
    switch(user, "Standardise", on=False)
    user.load(90)
    expect(notes).to_contain_text("age across, pay up")
    user.page.reload()
    user.page.get_by_role("button", name="Columns…").click()
    choose_picture(user, "PCA")
    expect(user.page.get_by_role("combobox", name="Across")).to_have_count(0)
    switch(user, "Standardise", on=True)
    user.load(90)
    expect(notes).to_contain_text("component 1 across, component 2 up")
    user.settle()
    command = [
        sys.executable,
        "-m",
        "wnn",
        "predict",
        user.download("Model JSON"),
        tmp_path / "staff.csv",
    ]
    printed = subprocess.check_output(
        command, cwd=ROOT, env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert printed.decode().split() == kinds
    user.press("Undo")
    expect(notes).to_contain_text("age across, pay up")
    expect(user.page.get_by_test_id("stApp")).to_have_attribute(
        "data-test-script-state", "notRunning"
    )
    user.page.get_by_role("button", name="Columns…").click()
    expect(user.page.get_by_role("combobox", name="Across")).to_have_value("age")


def test_words_and_gaps_open_prepared_and_the_model_takes_the_original_rows(user):
    frame = customers()
    user.setting("Time limit", 1)
    user.upload("churn.csv", frame.to_csv(index=False).encode())
    for name in ("Use categories", "Fill gaps", "Standardise"):
        expect(user.page.get_by_role("switch", name=name)).to_be_checked()
    choose_picture(user, "PCA")
    load = user.page.get_by_role("button", name="Load 200 points")
    expect(load).to_be_in_viewport(ratio=1)
    laptop = user.page.viewport_size
    user.page.set_viewport_size(PHONE)
    expect(load).to_be_in_viewport(ratio=1)
    user.page.set_viewport_size(laptop)
    user.load(200)
    model = wnn.load_model(user.download("Model JSON"))
    assert model.predict(frame).tolist() == frame.target.tolist()


def test_kept_rows_join_back_through_edits_and_a_scene_saved_from_the_page(user, browser, tmp_path):
    frame = pd.DataFrame(np.random.default_rng(0).random((330, 2)).round(5), columns=["x", "y"])
    frame["label"] = pd.Series(np.where(frame.x > frame.y, "a", "b")).mask(frame.index % 11 == 0)
    user.setting("Time limit", 1)
    user.upload("gaps.csv", frame.to_csv(index=False).encode())
    user.load(300)
    user.choose(0, "wnn-exact")
    user.press("Use a sample of 100")
    user.expect_points(100)
    user.choose(0, "1nn")
    user.settle()
    (tmp_path / "page.html").write_bytes(user.download("Web page").read_bytes())

    reader = Visitor(browser, (tmp_path / "page.html").as_uri()).settle()
    reader.add(0.5, 0.5)
    reader.expect_points(101)
    expect(reader.title(0)).to_contain_text("edited")
    user.page.locator("summary", has_text="Export").click()
    user.upload("scene.json", reader.download("Scene").read_bytes())
    reader.leave()
    user.load(101)

    def point_near(*spot):
        """The sample is random, and any given row may lie under a button or by the added point."""
        points = np.transpose(user.read("[board.scene.points.x, board.scene.points.y]"))
        return points[np.linalg.norm(points - spot, axis=1).argmin()].tolist()

    user.press("Erase")
    user.click(*point_near(0.2, 0.2))
    expect(user.page.locator(".board")).not_to_have_attribute("data-points", "101")
    user.press("Undo")
    user.click(*point_near(0.8, 0.2))
    user.press("Move")
    moved = point_near(0.2, 0.8)
    user.drag(moved, (0.4, 0.6))
    user.settle()
    kept = pd.read_csv(user.download("Kept points"))
    assert len(kept) < 101
    assert kept.kept_row.isna().tolist() == [False] * (len(kept) - 1) + [True]
    joined = kept[:-1].join(frame.add_suffix("_file"), on="kept_row")
    assert joined.label.tolist() == joined.label_file.tolist()
    assert joined[joined.x != joined.x_file][["x_file", "y_file"]].to_numpy().tolist() == [moved]


def test_many_columns_can_be_projected_and_every_class_is_named(user):
    user.setting("Time limit", 1)
    digits = load_digits()
    rows = np.column_stack([digits.data, digits.target + 10 * (np.arange(1797) % 2)])[:400]
    user.upload("digits.csv", "\n".join(",".join(f"{v:g}" for v in row) for row in rows).encode())
    choose_picture(user, "PCA")
    user.load(400)
    expect(user.page.locator(".notes")).to_contain_text("component 1 across, component 2 up")
    swatches = user.page.locator(".legend li.class:visible path")
    expect(swatches).to_have_count(20)
    assert len(set(swatches.evaluate_all("all => all.map(p => p.getAttribute('fill'))"))) == 20


def test_titles_and_pictures_say_what_qualifies_a_result(user):
    user.setting("Time limit", 1)
    rows = [f"{at % 15},{at % 4},{'ab'[at % 7 == 0]}" for at in range(300)]
    user.upload("grid.csv", "\n".join(["x,y,label", *rows]).encode())
    user.load(300)
    user.setting("Distance", "manhattan")
    user.choose(0, "wnn-exact")
    user.press("Use a sample of 100")
    user.expect_points(100)
    user.setting("Hold out", "0.2")
    terms = re.compile(r"\d+ set aside · \d+ held out · L1 distance · a sample of 300")
    expect(user.title(2)).to_contain_text(terms)
    user.settle()
    assert user.title(2).evaluate("t => t.scrollWidth <= t.clientWidth")
    assert terms.search(user.download("Vector picture").read_text("utf-8"))


def test_held_out_points_fill_the_error_column(user):
    moons = wnn.datasets.load("moons", 150, noise=0.4)
    user.upload("m.json", Scene.of(moons).to_file().encode())
    user.load(150)
    user.setting("Hold out", "0.3")
    expect(user.title(2)).to_contain_text("held out")
    held = np.isin(range(150), user.read("[...board.panels[2].picture.heldOut]"))
    greedy = wnn.condense(moons.X[~held], moons.y[~held])
    error = np.mean(greedy.predict(moons.X[held]) != moons.y[held])
    expect(user.page.locator("tbody tr").nth(2)).to_contain_text(f"{error:.1%}")
    assert (
        user.read("[...board.panels[2].picture.kept.rows]")
        == np.flatnonzero(~held)[greedy.indices].tolist()
    )
