"""Starting, proxying and stopping the server."""

import http.client
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from playwright.sync_api import expect

from explorer.scenes import examples
from explorer.scenes.scene import Source, panels
from tests.browser.driving import ROOT, Server, free_port

posix_only = pytest.mark.skipif(os.name != "posix", reason="uses signals and a shell script")
NGINX = shutil.which("nginx", path=f"{sys.prefix}/nginx/usr/sbin") or shutil.which("nginx")
PROXY = """
daemon off; master_process off; pid nginx.pid; error_log stderr; events {{}}
http {{
    access_log off;
    client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t;
    scgi_temp_path t;
    server {{ listen 127.0.0.1:{port}; {location} }}
}}
"""


def until(condition):
    for _ in range(600):
        if condition():
            return
        time.sleep(0.1)
    raise TimeoutError


@contextmanager
def hard_solve(port, base=""):
    """The lines of a solve that takes minutes."""
    scene = examples.scene_of(
        Source(dataset="circle", size=3000), panels=panels("nn-ip"), settings={"time_limit": 600}
    )
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=90)) as connection:
        body = json.dumps({"scene": scene.model_dump(mode="json")})
        connection.request(
            "POST", f"{base}/_explorer/panels", body, {"Content-Type": "application/json"}
        )
        yield map(json.loads, connection.getresponse())


@posix_only
def test_a_browser_is_opened_and_ctrl_c_stops_a_streaming_server(tmp_path):
    stand_in, opened = tmp_path / "browser", tmp_path / "opened"
    stand_in.write_text(f'#!/bin/sh\necho "$1" > {opened}\n')
    stand_in.chmod(0o755)
    server = Server(BROWSER=str(stand_in))
    server.command.remove("--headless")
    with server, hard_solve(server.port) as lines:
        next(line for line in lines if "picture" in line)
        until(opened.exists)
        assert opened.read_text() == f"{server.url}/\n"
        assert server.url in server.output() and "Streamlit" not in server.output()
        workers = psutil.Process(server.process.pid).children()
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(30) == 0
        assert workers and not psutil.wait_procs(workers, 10)[1]
        assert "Traceback" not in server.output()


def test_a_killed_worker_costs_one_answer(server, user):
    with hard_solve(server.port) as lines:
        next(line for line in lines if "picture" in line)
        for worker in psutil.Process(server.process.pid).children():
            worker.kill()
        assert "ended without an answer" in list(lines)[-1]["message"]
    user.click(-2, 2.1)
    expect(user.outcome(3)).to_contain_text("of 201 · consistent")


@pytest.mark.parametrize("path", ["/", "/_explorer/methods", "/_explorer/static/api.js"])
def test_only_its_own_names_are_answered(server, path):
    def status(host):
        with closing(http.client.HTTPConnection("127.0.0.1", server.port)) as connection:
            connection.request("GET", path, headers={"Host": f"{host}:{server.port}"})
            return connection.getresponse().status

    hosts = ["localhost", "[::1]", "example.test", "localhost.example.test"]
    assert list(map(status, hosts)) == [200, 200, 403, 403]


@pytest.mark.skipif(not NGINX, reason="nginx is not installed")
def test_streamlit_run_works_under_a_sub_path_behind_the_manual_s_nginx(visit, tmp_path):
    server, port = Server(base="/course/wnn"), free_port()
    options = [f"port={server.port}", "headless=true", "baseUrlPath=course/wnn"]
    script = ["-m", "streamlit", "run", "explorer/app.py"]
    server.command[1:] = [*script, *(f"--server.{option}" for option in options)]
    location = Path(ROOT, "docs/app.md").read_text("utf-8").split("```nginx")[1].split("```")[0]
    location = location.replace("8501", str(server.port))
    (tmp_path / "nginx.conf").write_text(PROXY.format(port=port, location=location))
    proxied = SimpleNamespace(url=f"http://127.0.0.1:{port}/course/wnn")
    command = [NGINX, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"]
    with server, subprocess.Popen(command) as proxy:
        try:
            until((tmp_path / "nginx.pid").exists)
            listening = psutil.Process(server.process.pid).net_connections()
            assert {each.laddr.ip for each in listening} == {"127.0.0.1"}
            with hard_solve(port, "/course/wnn") as lines:
                assert next(lines)["stage"] == "starting"
            user = visit(at=proxied).settle()
            user.click(-2, 2)
            user.export("Share link")
            link = user.page.get_by_label("Link", exact=True).input_value()
            assert link.startswith(f"{proxied.url}/#scene=")
            visit(link[link.index("#") :], at=proxied).expect_points(201)
            expect(visit("two-points", at=proxied).settle().title(0)).to_contain_text(
                "A straight line"
            )
        finally:
            proxy.kill()
