"""The entry for a public host. Foreign names go into headers only: it listens on loopback here."""

import gzip
import http.client
import json
import os
import subprocess
import sys
import tomllib
from contextlib import closing
from dataclasses import replace

import pytest

import wnn
from explorer.answers import panels
from explorer.scenes.scene import Panel, Scene
from explorer.workers import pool
from explorer.workers.limits import MEGABYTE, PUBLIC_HOST
from tests import ROOT
from tests.browser.driving import Server
from tests.installs.hoarding import hoard
from tests.installs.test_processes import ACCEPTED, get, websocket_status
from tests.installs.test_setup import PROJECT

PUBLIC = ROOT / "explorer/public"
FOREIGN = "course.example.test"


def public_server():
    server = Server(WNN_EXPLORER_SKIPS_WARM_UP="1")
    address = ["--server.address=127.0.0.1", f"--server.port={server.port}"]
    server.command = [sys.executable, "-m", "streamlit", "run", "explorer/public/app.py", *address]
    return server


@pytest.fixture(scope="module")
def server():
    with public_server() as server:
        yield server
        assert "Traceback" not in server.output()


def post(server, body):
    headers = {"Host": FOREIGN, "Content-Type": "application/json"}
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=90)) as connection:
        connection.request("POST", "/_explorer/panels", body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()


def request_for(count):
    points = {"x": list(range(count)), "y": [0] * count, "classes": [0] * (count - 1) + [1]}
    scene = {"points": points, "labels": ["a", "b"], "panels": [{"method": "rss"}]}
    return json.dumps({"scene": scene})


@pytest.mark.slow
def test_a_foreign_host_name_is_served(server):
    # Community Cloud shows an app under /~/+/, which its proxy may or may not take off.
    for path in ("/", "/_explorer/methods", "/~/+/_explorer/static/mount.js"):
        assert get(server, path, Host=FOREIGN)[0] == 200
    assert websocket_status(server, FOREIGN) == ACCEPTED
    assert json.loads(post(server, request_for(10))[1])["state"] == "done"


@pytest.mark.slow
def test_large_scenes_and_requests_are_refused(server):
    status, message = post(server, request_for(PUBLIC_HOST.points + 1))
    assert status == 400
    assert str(PUBLIC_HOST.points) in message.replace(",", "")
    assert post(server, b" " * (PUBLIC_HOST.request_bytes + 1))[0] == 413


def test_a_scene_gets_no_more_time_than_the_host_grants(monkeypatch):
    monkeypatch.setattr(panels, "LIMITS", PUBLIC_HOST)
    scene = Scene.of(wnn.datasets.load("moons", 10), settings={"time_limit": 600})
    question = panels.question_for(scene, Panel(method="nn-ip"), extensions=3)
    assert question.options["time_limit"] == PUBLIC_HOST.solver_seconds


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_job_that_takes_too_much_memory_fails_alone(monkeypatch):
    most = pool._private_memory(os.getpid()) + 100 * MEGABYTE
    monkeypatch.setattr(pool, "LIMITS", replace(PUBLIC_HOST, memory_bytes=most))
    with closing(pool.Pool(2, niceness=0)) as workers:
        with pytest.raises(ValueError, match="short of memory"):
            workers.run("large", pool.Job(hoard, (200 * MEGABYTE, 30)))
        assert workers.run("small", pool.Job(hoard, (MEGABYTE, 0.1))) == MEGABYTE


@pytest.mark.slow
def test_a_small_archive_may_not_unpack_to_much(tmp_path):
    (tmp_path / "points.gz").write_bytes(gzip.compress(b"1,2,a\n3,4,b\n" * 1000))
    command = [sys.executable, "-m", "wnn", "condense", tmp_path / "points.gz"]
    environment = os.environ | {"WNN_MOST_CELLS": "1000"}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 2
    assert "the limit is 8,000" in done.stderr


def test_its_dependencies_are_the_project_s():
    lines = (PUBLIC / "requirements.txt").read_text("utf-8").splitlines()
    assert [line for line in lines if not line.startswith("#")] == PROJECT["dependencies"]


def test_its_settings_differ_only_for_the_server():
    usual, public = (
        tomllib.loads((folder / ".streamlit/config.toml").read_text("utf-8"))
        for folder in (PUBLIC.parent, PUBLIC)
    )
    assert usual.pop("server")["address"] == "127.0.0.1"
    assert "address" not in public.pop("server")
    assert usual == public
