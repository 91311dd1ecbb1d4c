"""The Explore page: a row of data controls over the board."""

import streamlit as st

import wnn
from explorer import board, examples
from explorer.gallery import GALLERY
from explorer.scene import OpenFile, Scene, Source
from explorer.views import challenging, comparing, loading, opening, start

_BOARD = "board"
_NARROW = 700


def show() -> None:
    given, first = start.given_file(), start.first_scene()
    source, file = loading.shown(first.source), loading.open_file(first.file)
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="data"):
        _example_controls(source)
        wants_columns = file and st.button(
            "Columns…", icon=":material/view_column:", help="Change the label, axes or scaling"
        )
        st.space("stretch")
        st.menu_button(
            "Gallery",
            list(GALLERY),
            icon=":material/photo_library:",
            key="gallery",
            on_click=lambda: loading.load(GALLERY[st.session_state.gallery](), points_only=False),
        )
        wants_challenge = st.button("Challenge…", icon=":material/swords:")
        wants_open = st.button("Open…", icon=":material/folder_open:")
    to_compare = board.workbench(
        _BOARD, first, start.memory(), loading.pending(), source, file, _follow_board
    )
    if wants_open:
        opening.dialog()
    elif file and wants_columns:
        opening.columns_dialog(file)
    elif wants_challenge:
        challenging.dialog()
    elif to_compare:
        comparing.dialog(Scene.checked(to_compare["scene"]), narrow=to_compare["width"] < _NARROW)
    elif given and given.scene is None and not st.session_state.get("asked"):
        st.session_state.asked = True
        opening.columns_dialog(given.file)


def _follow_board() -> None:
    """After an undo, a reload or a link, the controls show where the points came from."""
    origin = st.session_state[_BOARD].source or {}
    source, file = origin.get("source"), origin.get("file")
    try:
        st.session_state.file = file and OpenFile.checked(file)
        loading.set_controls(source and Source.checked(source))
    except ValueError:
        loading.set_controls(None)


def _example_controls(source: Source | None) -> None:
    names, key = list(examples.TITLES), loading.key_of("dataset")
    st.selectbox(
        "Example",
        names,
        index=names.index(source.dataset) if source else None,
        format_func=examples.TITLES.__getitem__,
        placeholder="Load an example",
        key=key,
        on_change=loading.pick_example,
        args=(key,),
        label_visibility="collapsed",
        width=170,
    )
    if source is None:
        return
    _number("Points", "size", source.size, 2, loading.most_points(source.dataset), 50)
    if source.noise is not None:
        _number("Noise", "noise", source.noise, 0.0, loading.MOST_NOISE, 0.05)
    if source.classes is not None:
        _number("Classes", "classes", source.classes, 2, loading.MOST_CLASSES, 1)
    if source.dataset in wnn.datasets.CATALOGUE:
        _number("Seed", "seed", source.seed, 0, 2**32 - 1, 1)
        _number("Labels flipped, %", "flipped", round(100 * source.flipped), 0, 50, 5, "Flip %")
    st.button(
        "Reset",
        icon=":material/restart_alt:",
        type="tertiary",
        on_click=loading.load_example,
        args=(source,),
        help="Load this example again",
    )


def _number(
    label: str, field: str, value: float, least: float, most: float, step: float, shown: str = ""
) -> None:
    key = loading.key_of(field)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.markdown(shown or label, width="content")
        st.number_input(
            label,
            least,
            most,
            value,
            step=step,
            key=key,
            on_change=loading.change_example,
            args=(field, key),
            label_visibility="collapsed",
            width=124 if field == "size" else 60,
        )
