"""The script that Streamlit runs for each visit: the pages, and the way between them."""

from pathlib import Path

import streamlit as st

from explorer.views import pages, parts

HERE = Path(__file__).parent
EXPLORE = pages.page(pages.EXPLORE)
COMPARE = pages.page(pages.COMPARE)
START = pages.page(pages.START)
EXERCISES = pages.page(pages.EXERCISES)
GLOSSARY = pages.page(pages.GLOSSARY)
LESSONS = [pages.page(address) for address in pages.LESSONS]


def _menu(current: st.Page) -> None:
    """Streamlit's own menu hides behind an arrow on a phone."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="menu"):
        st.page_link(EXPLORE)
        st.page_link(START)
        # Each page has a list of its own, so that the list closes when a lesson opens.
        with st.popover("Lessons", type="tertiary", key=f"lessons-of-{current.url_path}"):
            for lesson in LESSONS:
                st.page_link(lesson)
        st.page_link(EXERCISES)
        st.page_link(GLOSSARY)


def _lesson_bar(position: int) -> None:
    def toggle() -> None:
        st.session_state.presenting = not presenting

    presenting = st.session_state.get("presenting", False)
    previous = [START, *LESSONS][position]
    following = [*LESSONS, EXERCISES][position + 1]
    with st.container(horizontal=True, vertical_alignment="center", key="lesson-bar"):
        st.page_link(previous, label="Previous", icon=":material/arrow_back:", help=previous.title)
        st.page_link(following, label="Next", icon=":material/arrow_forward:", help=following.title)
        label, key = ("Leave", "Esc") if presenting else ("Present", "P")
        st.button(label, on_click=toggle, shortcut=key, type="tertiary")
    if presenting:
        st.html(HERE / "presenter.css")


st.set_page_config("Nearest neighbor condensing", HERE / "icon.svg", layout="wide")
st.html(HERE / "page.css")
st.html(HERE / "board" / "static" / "term.css")
parts.begin_page()
current = st.navigation([EXPLORE, COMPARE, START, *LESSONS, EXERCISES, GLOSSARY], position="hidden")
_menu(current)
if current in LESSONS:
    _lesson_bar(LESSONS.index(current))
else:
    st.session_state.presenting = False
current.run()
