"""The Challenge dialog: find a set on which a method fails, and open it."""

import streamlit as st

import wnn
from explorer.scenes.scene import Scene, panels
from explorer.views import loading, parts
from explorer.workers import catalogue

_SECONDS = 10
# A worker may have to start first, and a plug-in may never return.
_TIMEOUT_SECONDS = 60


@st.dialog("Challenge a method")
def dialog() -> None:
    st.markdown("Search for a small set on which a method is wrong, or furthest from the optimum.")
    methods = catalogue.current().methods
    # Plug-ins come first, and then RSS.
    names = sorted(methods, key=lambda name: (not methods[name]["plugin"], name != "rss"))
    name = st.selectbox("Method", names, format_func=parts.title_of)
    seed = st.number_input("Seed", 0, 10**6)
    if not st.button(f"Search for up to {_SECONDS} s", type="primary"):
        return
    found = parts.study(
        "challenge", timeout=_TIMEOUT_SECONDS, method=name, time_limit=_SECONDS, seed=seed
    )
    outcome = (
        f"keeps {found.size} where {found.optimum} would do"
        if found.consistent
        else "is not consistent"
    )
    raised = f" (on other sets, {found.error:.200})" if found.error else ""
    claim = f"{parts.title_of(name)} {outcome}{raised}"
    scene = Scene.of(
        wnn.Points(found.points, found.labels),
        title=claim,
        claim=claim,
        panels=panels(name, found.reference),
    )
    loading.load(scene, points_only=False)
    st.rerun()
