"""Each route's answer, and what it says to a request that it cannot use."""

import base64
from dataclasses import replace

import numpy as np
import pytest

import wnn
from explorer.scenes import examples
from explorer.scenes.scene import Scene, Source, panels
from explorer.server import routes
from tests.explorer.calling import get, post

SCENE = examples.scene_of(Source(dataset="moons", size=40), panels=panels("rss", "no such", "mss"))
POSTS = ["/panels", "/map", "/rows", "/steps", "/clues", "/link", "/export/page"]


def test_each_panel_gets_its_own_answer_and_a_failure_costs_no_other():
    updates = {line["panel"]: line for line in post("/panels", {"scene": SCENE}).lines}
    assert updates[1]["message"] == "This server has no method named no such."
    for position, method in ((0, "rss"), (2, "mss")):
        rows = base64.b64decode(updates[position]["picture"]["kept"]["rows"]["i4"])
        expected = wnn.condense(*SCENE.sample, method).indices
        assert np.frombuffer(rows, "<i4").tolist() == expected.tolist()


def test_playback_has_a_step_for_each_kept_point():
    steps = post("/steps", {"scene": SCENE}).json()["steps"]
    assert len(steps) == len(wnn.condense(*SCENE.sample, "rss").indices)


def test_a_link_gives_its_scene_back():
    opened = Scene.checked(post("/link", {"packed": SCENE.to_link()}).json())
    assert opened.to_file() == SCENE.to_file()


def test_the_methods_are_the_library_s():
    assert set(get("/methods").json()["methods"]) == set(wnn.METHODS)


def test_scripts_have_their_type_and_are_never_stale():
    headers = get("/static/mount.js").headers
    assert headers["content-type"].startswith("text/javascript")
    assert headers["cache-control"] == "no-cache"


@pytest.mark.parametrize("path", POSTS)
def test_a_bad_request_is_refused_with_a_reason(path, monkeypatch):
    monkeypatch.setattr(routes, "LIMITS", replace(routes.LIMITS, request_bytes=100))
    replies = [
        post(path, b"{"),
        post(path, {}),
        post(path, b" " * 101),
        post(path, {}, content_type="text/plain"),
    ]
    assert [reply.status for reply in replies] == [400, 400, 413, 415]
    assert all(reply.text for reply in replies)


def test_an_unknown_export_is_not_found():
    assert post("/export/nothing", SCENE).status == 404
