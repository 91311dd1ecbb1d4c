"""The app, for `streamlit run`: its pages, and the routes that the board talks to."""

import runpy
import sys
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

HERE = Path(__file__).resolve().parent
# Streamlit puts this folder on the path. The packages are in its parent, installed or not.
sys.path[:] = [entry for entry in sys.path if Path(entry) != HERE]
runpy.run_path(str(HERE / "launch.py"))["find_own_packages"]()

from explorer.server.hosts import OwnHostsOnly  # noqa: E402
from explorer.server.lifetime import lifespan  # noqa: E402
from explorer.server.offline import forbid_address_lookups  # noqa: E402
from explorer.server.routes import ROUTES  # noqa: E402

forbid_address_lookups()
app = st.App(
    HERE / "navigation.py", routes=ROUTES, middleware=[Middleware(OwnHostsOnly)], lifespan=lifespan
)
