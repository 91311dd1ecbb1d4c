"""The Challenge dialog: find a set on which a method fails, and open it."""

import streamlit as st

import wnn
from explorer.scenes.scene import BY_HAND, Panel, Scene, Settings
from explorer.views import loading, pages, parts
from explorer.workers import catalogue

_SECONDS = 10
# A worker may have to start first, and a plug-in may never return.
_TIMEOUT_SECONDS = 60
# As in the board's settings, which get this seed.
_LARGEST_SEED = 999_999


@st.dialog("Challenge a method")
def dialog() -> None:
    st.markdown("Search for a small set on which a method is wrong, or furthest from the optimum.")
    methods = catalogue.current().methods
    # Plug-ins come first, and then RSS.
    names = sorted(methods, key=lambda name: (not methods[name]["plugin"], name != "rss"))
    name = st.selectbox("Method", names, format_func=parts.title_of)
    seed = st.number_input("Seed", 0, _LARGEST_SEED)
    if not st.button(f"Search for up to {_SECONDS} s", type="primary"):
        return
    found = parts.study(
        "challenge", timeout=_TIMEOUT_SECONDS, method=name, time_limit=_SECONDS, seed=seed
    )
    loading.load(scene_of(found, name, seed), points_only=False)
    st.switch_page(pages.page(pages.EXPLORE))


def scene_of(found: wnn.Counterexample, name: str, seed: int) -> Scene:
    """The finding, with a first panel that shows the very answer that was judged."""
    outcome = (
        f"keeps {found.size} where {found.optimum} would do"
        if found.consistent
        else "is not consistent"
    )
    raised = f" (on other sets, {found.error:.200})" if found.error else ""
    claim = f"{parts.title_of(name)} {outcome}{raised}"
    judged = Panel(method=name)
    # A panel would run such a method with more effort than the challenge did.
    heeds_effort = "effort" in catalogue.current().methods[name]["heeds"]
    if found.result and (heeds_effort or not found.repeatable):
        judged = _by_hand(found.result)
        claim += ". Another run may differ, so its answer is kept in the panel “By hand”"
    return Scene.of(
        wnn.Points(found.points, found.labels),
        title=claim,
        claim=claim,
        panels=[judged, Panel(method=found.reference)],
        settings=Settings(seed=seed),
    )


def _by_hand(result: wnn.Condensed) -> Panel:
    rows = result.indices.tolist()
    return Panel(method=BY_HAND, kept=rows, weights=result.weights.tolist(), rule=result.rule)
