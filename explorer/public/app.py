"""The app for a public host, such as Streamlit Community Cloud: any host name, and low limits."""

import os
import runpy
from pathlib import Path

import streamlit as st

# The limits are read as the packages are imported, here and in each worker.
os.environ["WNN_EXPLORER_PUBLIC"] = "1"
os.environ.setdefault("WNN_MOST_CELLS", "500000")
# Each thread takes memory, and such a host may show far more cores than it grants.
os.environ.setdefault("OMP_NUM_THREADS", "2")
# Arrow's own allocator keeps the memory of the files that it has read.
os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")

EXPLORER = Path(__file__).resolve().parents[1]
runpy.run_path(str(EXPLORER / "launch.py"))["find_own_packages"]()

from explorer.server.lifetime import lifespan  # noqa: E402
from explorer.server.offline import forbid_address_lookups  # noqa: E402
from explorer.server.routes import ROUTES  # noqa: E402

forbid_address_lookups()
app = st.App(EXPLORER / "navigation.py", routes=ROUTES, lifespan=lifespan)
