"""The Explore page: a row of data controls over the board."""

import streamlit as st

import wnn
from explorer import board, examples
from explorer.gallery import GALLERY
from explorer.scene import Scene, Source
from explorer.views import challenging, comparing, loading, opening, start

_BOARD = "board"


def show() -> None:
    given, first = start.given_file(), start.first_scene()
    if "example" not in st.session_state:
        loading.set_controls(first.source)
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        _example_controls()
        st.space("stretch")
        if shown := st.menu_button("Gallery", list(GALLERY), icon=":material/photo_library:"):
            loading.load(GALLERY[shown](), points_only=False)
        wants_challenge = st.button("Challenge…", icon=":material/swords:")
        wants_open = st.button("Open…", icon=":material/folder_open:")
    to_compare = board.workbench(_BOARD, first, start.memory(), loading.pending(), _follow_board)
    if wants_open:
        opening.dialog()
    elif wants_challenge:
        challenging.dialog()
    elif to_compare:
        comparing.dialog(Scene.checked(to_compare))
    elif given and given.scene is None and not st.session_state.get("asked"):
        st.session_state.asked = True
        opening.dialog((given.name, given.content))


def _follow_board() -> None:
    """After an undo, a reload or a link, the controls show where the points came from."""
    source = (st.session_state[_BOARD].source or {}).get("source")
    try:
        loading.set_controls(source and Source.checked(source))
    except ValueError:
        loading.set_controls(None)


def _example_controls() -> None:
    name = st.selectbox(
        "Example",
        list(examples.TITLES),
        index=None,
        format_func=examples.TITLES.__getitem__,
        placeholder="Load an example",
        key="example",
        on_change=loading.pick_example,
        label_visibility="collapsed",
        width=190,
    )
    if name is None:
        return
    dataset = wnn.datasets.CATALOGUE.get(name)
    _number("Points", "size", 2, loading.most_points(name), 50)
    if dataset and dataset.noise is not None:
        _number("Noise", "noise", 0.0, 1.0, 0.05)
    if dataset and dataset.classes is not None:
        _number("Classes", "classes", 2, 10, 1)
    if dataset:
        _number("Seed", "seed", 0, 2**32 - 1, 1)
    st.button(
        "Reset",
        icon=":material/restart_alt:",
        type="tertiary",
        on_click=loading.load_example,
        help="Load this example again",
    )


def _number(label: str, key: str, least: float, most: float, step: float) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.markdown(label, width="content")
        st.number_input(
            label,
            least,
            most,
            step=step,
            key=key,
            on_change=loading.load_example,
            label_visibility="collapsed",
            width=124 if key in ("size", "seed") else 70,
        )
