"""The app's processes, started from a site-packages that is full of stray backports."""

import http.client
import json
import os
import shutil
import subprocess
import sys
from contextlib import closing
from importlib.util import find_spec

import pytest

from tests import ROOT
from tests.browser.driving import Server
from wnn._pictures import app_process

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses symbolic links")

# Python's command `-m streamlit`, with every way out of the machine replaced by a printed line.
SEALED_STREAMLIT = """
import runpy, sys
from streamlit import net_util

def note_outward_call():
    print("OUTWARD CALL", flush=True)

def refuse_outward_calls(event, arguments):
    resolves = event in ("socket.getaddrinfo", "socket.gethostbyname")
    if event in ("socket.connect", "socket.sendto") or resolves and arguments[0] != "127.0.0.1":
        note_outward_call()
        raise OSError("This server may only listen.")

net_util.get_external_ip = net_util.get_internal_ip = note_outward_call
sys.addaudithook(refuse_outward_calls)
runpy.run_module("streamlit", run_name="__main__")
"""
PLUGIN = """
import explorer, wnn

def where(X, y):
    return range(len(y))

where.__doc__ = explorer.__file__
wnn.method("where")(where)
"""
HANDSHAKE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
}
ACCEPTED = 101
REFUSED = 403


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = tmp_path_factory.mktemp("site-packages")
    shutil.copytree(ROOT / "explorer", site / "explorer")
    for name in ("wnn", "assets"):  # A copy would have to be compiled again.
        (site / name).symlink_to(ROOT / name)
    for name in filter(find_spec, sys.stdlib_module_names):
        (site / f"{name}.py").write_text(f"raise SystemExit('A stray {name} was imported.')")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(app_process, "_EXPLORER", site / "explorer")
        yield site


@pytest.fixture(scope="module")
def server(site, tmp_path_factory):
    plugin = tmp_path_factory.mktemp("plugin") / "where.py"
    plugin.write_text(PLUGIN)
    server = Server()
    server.environment = app_process.environment(plugin=plugin)
    server.environment["WNN_EXPLORER_SKIPS_WARM_UP"] = "1"
    server.command = app_process.server_command("127.0.0.1", server.port, headless=True)
    at = server.command.index("-m")
    server.command[at : at + 2] = ["-c", SEALED_STREAMLIT]
    server.command += ["--server.allowedHosts", "course.test"]
    with server:
        yield server


def get(server, path, **headers):
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=90)) as connection:
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        return response.status, response.read().decode()


def websocket_status(server, host, origin=None):
    """The names go into headers only. The connection is always to loopback."""
    host = f"{host}:{server.port}"
    return get(
        server, "/_stcore/stream", Host=host, Origin=f"http://{origin or host}", **HANDSHAKE
    )[0]


@pytest.mark.slow
def test_the_server_and_its_workers_find_the_standard_library_and_their_own_copy(server, site):
    status, methods = get(server, "/_explorer/methods")
    assert status == 200
    assert json.dumps(str(site.resolve() / "explorer/__init__.py")) in methods


@pytest.mark.slow
def test_the_exporter_finds_the_standard_library(site, run, tmp_path):
    (tmp_path / "points.csv").write_text("x,y,class\n0,0,a\n1,0,a\n3,1,b\n")
    run("condense", tmp_path / "points.csv", "-o", tmp_path / "page.html")
    assert "points.csv" in (tmp_path / "page.html").read_text("utf-8")


@pytest.mark.slow
def test_a_list_of_hosts_leaves_loopback_its_websocket(server):
    for host in ("course.test", "localhost", "127.0.0.1", "[::1]"):
        assert websocket_status(server, host) == ACCEPTED
    assert websocket_status(server, "other.test") == REFUSED


@pytest.mark.slow
def test_a_foreign_origin_is_refused_without_looking_up_any_address(server):
    assert websocket_status(server, "course.test", origin="other.test") == REFUSED
    assert "OUTWARD CALL" not in server.output()


@pytest.mark.slow
def test_the_server_ends_with_its_input_but_does_not_wait_on_the_standard_one():
    code = """
import os
from explorer.server import lifetime

lifetime._stop_at_once = lambda: print(os.path.samestat(os.fstat(0), os.stat(os.devnull)))
lifetime._end_with_input()
"""
    environment = os.environ | {"WNN_EXPLORER_ENDS_WITH_INPUT": "1"}
    printed = subprocess.check_output(
        [sys.executable, "-c", code], cwd=ROOT, env=environment, input="", text=True
    )
    assert printed == "True\n"
