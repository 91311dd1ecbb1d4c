"""The app, for `streamlit run`: its pages, and the routes that the board talks to."""

import sys
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

HERE = Path(__file__).resolve().parent
# Streamlit puts this folder on the path. The packages are in its parent, installed or not.
sys.path[:] = [str(HERE.parent) if Path(entry) == HERE else entry for entry in sys.path]

from explorer.server.hosts import OwnHostsOnly  # noqa: E402
from explorer.server.lifetime import lifespan  # noqa: E402
from explorer.server.routes import ROUTES  # noqa: E402

app = st.App(
    HERE / "navigation.py", routes=ROUTES, middleware=[Middleware(OwnHostsOnly)], lifespan=lifespan
)
