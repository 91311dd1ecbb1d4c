"""What the server does once it listens, and how it stops."""

import importlib
import os
import signal
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import streamlit as st

import wnn
from explorer.server.hosts import allow_own_names
from explorer.workers import catalogue, express, tasks
from explorer.workers.job import Job
from explorer.workers.limits import LIMITS
from explorer.workers.pool import POOL
from explorer.workers.worker import take_standard_input

_OPEN_FILES = 4096


@asynccontextmanager
async def lifespan(_app: st.App) -> AsyncIterator[None]:
    allow_own_names()
    _allow_more_open_files()
    if threading.current_thread() is threading.main_thread():
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, _stop_at_once)
    for chore in (express.open_lane, catalogue.refresh, _warm_up, _announce, _end_with_input):
        threading.Thread(target=chore, daemon=True).start()
    yield
    _end_workers()


def _end_workers() -> None:
    POOL.close()
    express.LANE.close()


def _stop_at_once(*_: object) -> None:
    """Uvicorn would wait for every stream to end. Browsers hold their own scenes, and ask again."""
    _end_workers()
    sys.stdout.flush()
    os._exit(0)


def _end_with_input() -> None:
    """For `wnn.explore`: a notebook's kernel may be killed, and nobody be left to stop the app."""
    if os.environ.get("WNN_EXPLORER_ENDS_WITH_INPUT"):
        take_standard_input().read(1)
        _stop_at_once()


def _allow_more_open_files() -> None:
    """macOS starts a process with 256, which forty browsers use up."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            wanted = _OPEN_FILES if hard < 0 else min(hard, _OPEN_FILES)
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))


def _announce() -> None:
    host = st.get_option("browser.serverAddress")
    if ":" in host:  # A URL puts an IPv6 address in brackets.
        host = f"[{host}]"
    port = st.get_option("server.port")
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    path = st.get_option("server.baseUrlPath").strip("/")
    url = f"{scheme}://{host}:{port}/{path}"
    print(f"The explorer is at {url} until you press Ctrl-C.", flush=True)
    if not st.get_option("server.headless"):
        webbrowser.open(url)


def _warm_up() -> None:
    """A worker compiles, so that the server stays quick; the server then only loads the cache."""
    if os.environ.get("WNN_EXPLORER_SKIPS_WARM_UP"):  # For a server that lives for one test.
        return
    with suppress(ValueError):  # Whatever is not compiled now is compiled on first use.
        POOL.run("compile", Job(tasks.warm_up, (False,)))
        tasks.warm_up(None, solvers=False)
        if LIMITS.quick_map_points:  # The first map would otherwise wait for t-SNE's import.
            importlib.import_module("sklearn.manifold")
        _load_what_compare_needs()
        POOL.run("compile solvers", Job(tasks.warm_up, (True,)))


def _load_what_compare_needs() -> None:
    """The first chart would otherwise wait for Plotly, pandas and SciPy to be imported."""
    found = wnn.compare(wnn.datasets.load("moons", 20), methods="rss", repeats=2)
    wnn.plot(found)
    found.table.to_html()
