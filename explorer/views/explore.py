"""The Explore page: a row of data controls over the board."""

import os
from functools import cache
from pathlib import Path

import streamlit as st

import wnn
from explorer import board, examples
from explorer.scene import Scene, Source
from explorer.settings import FILE_VARIABLE
from explorer.views import loading, opening

_BOARD = "board"


@cache
def first_scene() -> Scene:
    return examples.scene_of(examples.FIRST)


@cache
def _given_file() -> tuple[str, bytes, Scene | None] | None:
    """The file named on the command line, with its scene if that needs no questions."""
    if not os.environ.get(FILE_VARIABLE):
        return None
    path = Path(os.environ[FILE_VARIABLE])
    content = path.read_bytes()
    try:
        if opening.is_scene(content):
            return path.name, content, Scene.from_file(content)
        points = wnn.read_points(content)
        if points.X.shape[1] == 2:
            return path.name, content, Scene.of(points, title=path.name)
    except ValueError:
        pass  # The dialog shows the message, beside the options that settle it.
    return path.name, content, None


def memory() -> str:
    """A server that was given a file must show it, not what the tab held before."""
    given = _given_file()
    return f"{loading.MEMORY}:{given[0]}:{len(given[1])}" if given else loading.MEMORY


def show() -> None:
    given = _given_file()
    first = (given and given[2]) or first_scene()
    if "example" not in st.session_state:
        loading.set_controls(first.source)
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="controls"):
        _example_controls()
        st.space("stretch")
        wants_open = st.button(
            "Open…", icon=":material/folder_open:", help="A file, pasted cells or a saved scene"
        )
    board.workbench(_BOARD, first, memory(), loading.pending(), _follow_board, lambda: None)
    if wants_open:
        opening.dialog()
    elif given and given[2] is None and not st.session_state.get("asked"):
        st.session_state.asked = True
        opening.dialog(given[:2])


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
