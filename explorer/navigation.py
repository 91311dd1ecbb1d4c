"""The script that Streamlit runs for each visit: the pages, and the way between them."""

from pathlib import Path

import streamlit as st

from explorer.views import (
    compression,
    experiments,
    explore,
    generalisation,
    lemma,
    search,
    two_points,
)

HERE = Path(__file__).parent
COURSE = "The paper, live"
LESSONS = [
    st.Page(two_points.show, title="1. Two points", url_path="two-points"),
    st.Page(lemma.show, title="2. The Lemma", url_path="lemma"),
    st.Page(compression.show, title="3. Compression", url_path="compression"),
    st.Page(generalisation.show, title="4. Generalisation", url_path="generalisation"),
    st.Page(search.show, title="5. Search", url_path="search"),
    st.Page(experiments.show, title="6. Experiments", url_path="experiments"),
]
EXPLORE = st.Page(explore.show, title="Explore", default=True)


def _lesson_bar(position: int) -> None:
    def toggle() -> None:
        st.session_state.presenting = not presenting

    presenting = st.session_state.get("presenting", False)
    around = [EXPLORE, *LESSONS, EXPLORE]
    with st.container(horizontal=True, vertical_alignment="center", key="lesson-bar"):
        for offset, label, icon in ((0, "Previous", "arrow_back"), (2, "Next", "arrow_forward")):
            page = around[position + offset]
            st.page_link(page, label=label, icon=f":material/{icon}:", help=page.title)
        label, key = ("Leave", "Esc") if presenting else ("Present", "P")
        st.button(label, on_click=toggle, shortcut=key, type="tertiary")
    if presenting:
        st.html(HERE / "presenter.css")


st.set_page_config("Nearest neighbor condensing", HERE / "icon.svg", layout="wide")
st.html(HERE / "page.css")
menu = st.session_state.get("menu", COURSE)
current = st.navigation({"": [EXPLORE], menu: LESSONS}, position="top")
# The menu is named after the lesson, which is known only once the menu stands.
st.session_state.menu = f"{COURSE}: {current.title}" if current in LESSONS else COURSE
if st.session_state.menu != menu:
    st.rerun()
if current in LESSONS:
    _lesson_bar(LESSONS.index(current))
else:
    st.session_state.presenting = False
current.run()
