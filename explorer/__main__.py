"""Starts the server. `wnn explore` runs this module with its settings as one JSON argument."""

import json
import os
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any

import streamlit as st

from explorer.server import catalogue, tasks
from explorer.server.pool import POOL, Job
from explorer.server.routes import ROUTES
from explorer.settings import FILE_VARIABLE, STREAMLIT_OPTIONS

_APP = Path(__file__).with_name("app.py")


def _warm_up() -> None:
    """A worker compiles, so that the server stays quick; the server then only loads the cache."""
    with suppress(ValueError):  # Whatever is not compiled now is compiled on first use.
        POOL.run("compile", Job(tasks.warm_up, (False,)))
        tasks.warm_up(None, solvers=False)
        POOL.run("compile solvers", Job(tasks.warm_up, (True,)))


@asynccontextmanager
async def _lifespan(_app: st.App) -> AsyncIterator[None]:
    for chore in (catalogue.refresh, _warm_up):
        threading.Thread(target=chore, daemon=True).start()
    yield
    POOL.close()


def serve(settings: dict[str, Any], script: Path = _APP) -> None:
    for variable, name in ((FILE_VARIABLE, "file"), (catalogue.PLUGIN_VARIABLE, "plugin")):
        os.environ[variable] = settings.get(name) or ""
    options = STREAMLIT_OPTIONS | {
        "server.address": settings["host"],
        "server.headless": settings["headless"],
        # Naming the address keeps Streamlit from asking the internet for it.
        "browser.serverAddress": "localhost"
        if settings["host"] in ("0.0.0.0", "::")
        else settings["host"],
    }
    if settings["port"] is not None:
        options["server.port"] = settings["port"]
    sys.argv = sys.argv[:1]
    with suppress(KeyboardInterrupt):
        st.App(script, routes=ROUTES, lifespan=_lifespan).run(config=options)


if __name__ == "__main__":
    serve(json.loads(sys.argv[1]))
