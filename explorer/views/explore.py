"""The Explore page: what the app is, a row of data controls, and the board."""

from typing import Any

import streamlit as st

import wnn
from explorer import board
from explorer.scenes import examples
from explorer.scenes.checked import LARGEST_COUNT
from explorer.scenes.scene import OpenFile, Scene, Source
from explorer.teaching import glossary
from explorer.teaching.gallery import GALLERY, LEARNED_PLANE
from explorer.views import (
    challenging,
    loading,
    opening,
    pages,
    parts,
    planes,
    posing,
    startup,
    switching,
)
from explorer.views.text import literal

_BOARD = "board"
_CHALLENGE = "Challenge a method…"
_EXAMPLES = examples.TITLES | {examples.DIGITS.token: examples.DIGITS_TITLE}


def show() -> None:
    given = startup.given_file()
    first = startup.first_scene()
    source, file = loading.shown(first)
    _introduce()
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="data"):
        _example_controls(source, file)
        if file:
            switching.offer(file)
        wants_columns = file and st.button(
            "Columns…", icon=":material/view_column:", help="Change the label, plane or scaling"
        )
        with st.container(key="credit"):
            st.markdown(f"After the paper *{glossary.PAPER_TITLE}*, by {glossary.PAPER_AUTHORS}")
        picked = st.menu_button(
            "Gallery",
            [*GALLERY, LEARNED_PLANE, _CHALLENGE],
            icon=":material/photo_library:",
            key="gallery",
            on_click=_load_from_gallery,
        )
        wants_open = st.button("Open…", icon=":material/folder_open:")
    asked = board.workbench(
        _BOARD, first, startup.memory(), loading.pending(), source, file, _follow_board
    )
    if news := st.session_state.pop("news", None):
        st.toast(news)
    if wants_open:
        opening.dialog()
    elif file and wants_columns:
        opening.columns_dialog(file)
    elif picked == LEARNED_PLANE:
        planes.gallery_dialog()
    elif picked == _CHALLENGE:
        challenging.dialog()
    elif asked.compare:
        st.switch_page(pages.page(pages.COMPARE))
    elif asked.pose:
        posing.dialog(Scene.checked(asked.pose))
    elif given and not st.session_state.get("asked"):
        st.session_state.asked = True
        if given.scene is None:
            opening.columns_dialog(given.file)
        elif given.notes:
            st.toast(literal(given.notes), duration="long")


def _introduce() -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="introduction"):
        st.title("Nearest neighbor condensing", anchor=False, width="content")
        parts.explained(
            "Each panel keeps a few points that still classify all the rest, "
            "by the [[nearest neighbor rule]] (NN) or its [[weighted form|WNN]] (WNN)."
        )
        st.page_link(
            pages.page(pages.START), icon=":material/arrow_forward:", icon_position="right"
        )


def _load_from_gallery() -> None:
    make = GALLERY.get(st.session_state.gallery)
    if make:
        loading.load(make(), points_only=False)


def _follow_board() -> None:
    """After an undo, a reload or a link, the controls show where the points came from."""
    origin = st.session_state[_BOARD].source or {}
    source, file = origin.get("source"), origin.get("file")
    try:
        loading.set_controls(source and Source.checked(source), file and OpenFile.checked(file))
    except ValueError:
        loading.set_controls(None, None)


def _example_controls(source: Source | None, file: OpenFile | None) -> None:
    names, key = list(_EXAMPLES), loading.key_of("dataset")
    shown = source.dataset if source else file and file.token
    st.selectbox(
        "Example",
        names,
        index=names.index(shown) if shown in names else None,
        format_func=_EXAMPLES.__getitem__,
        placeholder="Load an example",
        key=key,
        on_change=loading.pick_example,
        args=(key,),
        label_visibility="collapsed",
        width=170,
    )
    if source is None:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.markdown("Points", width="content")
        most = loading.most_points(source.dataset)
        _number("Points", "size", source.size, 2, most, 50, label_visibility="collapsed", width=124)
    with st.popover("More", type="tertiary"):
        _further_controls(source)


def _further_controls(source: Source) -> None:
    if source.noise is not None:
        label = "Noise: how far each point is shaken"
        _number(label, "noise", source.noise, 0.0, loading.MOST_NOISE, 0.05)
    if source.classes is not None:
        _number("Classes", "classes", source.classes, 2, loading.MOST_CLASSES, 1)
    if source.dataset in wnn.datasets.CATALOGUE:
        _number("Seed: another number draws other points", "seed", source.seed, 0, LARGEST_COUNT, 1)
        label = "Labels flipped to another class, %"
        _number(label, "flipped", round(100 * source.flipped), 0, 50, 5)
    st.button(
        "Reset",
        icon=":material/restart_alt:",
        on_click=loading.load_example,
        args=(source,),
        help="Load this example again",
    )


def _number(
    label: str, field: str, value: float, least: float, most: float, step: float, **look: Any
) -> None:
    key = loading.key_of(field)
    st.number_input(
        label,
        least,
        most,
        value,
        step=step,
        key=key,
        on_change=loading.change_example,
        args=(field, key),
        **look,
    )
