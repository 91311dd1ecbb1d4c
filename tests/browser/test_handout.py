"""The web page that needs no server."""

import re

import numpy as np
from playwright.sync_api import expect

import wnn
from tests.browser.driving import Visitor

BANANA = wnn.datasets.load("banana", 200)
GREEDY = wnn.condense(BANANA.X, BANANA.y)


def test_a_handout_plays_probes_zooms_and_presents_offline(user, browser, tmp_path):
    file = tmp_path / "handout.html"
    file.write_bytes(user.download("Web page").read_bytes())
    assert file.stat().st_size < 1_000_000
    reader, requests = Visitor(browser, "about:blank", offline=True), []
    reader.context.on("request", lambda request: requests.append(request.url))
    reader.page.goto(file.as_uri())
    reader.expect_points(200)
    assert reader.page.locator("tbody").inner_text() == user.page.locator("tbody").inner_text()
    expect(reader.page.locator("header")).to_contain_text("drawing is off")
    reader.page.keyboard.press("a")
    reader.click(-2, 2)
    reader.expect_points(200)
    reader.panel(2).get_by_label("Play the steps").click()
    expect(reader.page.locator(".sentence")).to_contain_text(re.compile(r"Step [2-9] of"))
    reader.page.keyboard.press("Escape")
    reader.press("Probe")
    for spot in np.random.default_rng(0).uniform(-2, 2, (25, 2)):
        reader.page.mouse.move(*reader.pixel(*spot))
        tip = reader.panel(2).get_by_role("tooltip")
        expect(tip).to_contain_text(re.compile(f"^Class {GREEDY.predict([spot])[0]} wins"))
    before = reader.image(3, "ground")
    reader.page.mouse.wheel(0, -200)
    reader.press("Present")
    expect(reader.page.locator(".toolbar")).to_be_hidden()
    assert reader.image(3, "ground") != before
    assert [url for url in requests if not url.startswith("blob:")] == [file.as_uri()]
    reader.leave()


def test_the_command_writes_a_handout_whose_text_stays_text(run, browser, tmp_path):
    label = "</script><img src=x onerror=alert(1)>$x"
    points = tmp_path / "a&amp;b.csv"
    points.write_text(f"x,y,label\n0,0,{label}\n1,0,{label}\n5,5,b\n")
    run("condense", points, "--method", "nn-ip", "-o", tmp_path / "page.html")
    reader = Visitor(browser, (tmp_path / "page.html").as_uri()).settle()
    expect(reader.outcome(0)).to_have_text(" · 2 of 3 · consistent")
    expect(reader.page.locator("tbody")).to_contain_text("proven minimal")
    expect(reader.page.locator(".legend")).to_contain_text(label)
    expect(reader.page.locator("h1")).to_have_text(points.name)
    expect(reader.page.locator("img")).to_have_count(0)
    reader.leave()
