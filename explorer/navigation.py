"""The script that Streamlit runs for each visit: the pages, and the way between them."""

from pathlib import Path

import streamlit as st

from explorer.views import pages, parts

HERE = Path(__file__).parent
COURSE = "Lessons"
EXPLORE = pages.page(pages.EXPLORE)
START = pages.page(pages.START)
GLOSSARY = pages.page(pages.GLOSSARY)
LESSONS = [pages.page(address) for address in pages.LESSONS]


def _lesson_bar(position: int) -> None:
    def toggle() -> None:
        st.session_state.presenting = not presenting

    presenting = st.session_state.get("presenting", False)
    around = [START, *LESSONS, EXPLORE]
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
parts.begin_page()
menu = st.session_state.get("menu", COURSE)
current = st.navigation({"": [EXPLORE, START, GLOSSARY], menu: LESSONS}, position="top")
# The menu is named after the lesson, which is known only once the menu stands.
st.session_state.menu = f"{COURSE}: {current.title}" if current in LESSONS else COURSE
if st.session_state.menu != menu:
    st.rerun()
if current in LESSONS:
    _lesson_bar(LESSONS.index(current))
else:
    st.session_state.presenting = False
current.run()
