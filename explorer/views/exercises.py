"""The Exercises page: one built-in exercise at a time, and the way to the others."""

from pathlib import Path

import streamlit as st

from explorer import board
from explorer.teaching.exercise_book import BOOK
from explorer.views import pages, parts, walk

_STYLE = Path(__file__).with_suffix(".css")


def show() -> None:
    st.html(_STYLE)
    position = walk.position_in_address("exercise", len(BOOK))
    entry = BOOK[position]
    with st.container(horizontal=True, vertical_alignment="center", key="exercise-heading"):
        st.title(f"{position + 1}. {entry.title}", anchor=False)
        _show_way(position)
    with st.container(horizontal=True, vertical_alignment="center", key="exercise-reminder"):
        parts.explained(entry.reminder)
        lesson = pages.page(entry.taught_at)
        st.page_link(lesson, label="Read about this", icon=":material/school:")
    board.exercise(entry.scene)


def _go_to(position: int) -> None:
    walk.put_in_address("exercise", position)


def _show_way(position: int) -> None:
    with st.container(horizontal=True, gap=None, width="content", key="exercise-numbers"):
        for other in range(len(BOOK)):
            number = str(other + 1)
            st.button(
                number,
                f"exercise-{number}",
                on_click=_go_to,
                args=[other],
                type="secondary" if other == position else "tertiary",
            )
    if position + 1 < len(BOOK):
        st.button("Next exercise", on_click=_go_to, args=[position + 1], type="primary")
    elif st.button("Go to Explore", type="primary"):
        st.switch_page(pages.page(pages.EXPLORE))
