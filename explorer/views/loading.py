"""The Explore page's state: which example its controls show, and what the board should load."""

import uuid

import streamlit as st

import wnn
from explorer import examples
from explorer.board import Load
from explorer.scene import Scene, Source

_DEFAULT_SIZE = 200
_LEMMA_SIZE = 23


def load(scene: Scene, *, points_only: bool) -> None:
    st.session_state.load = Load(uuid.uuid4().hex, scene, points_only)
    set_controls(scene.source)


def pending() -> Load | None:
    order: Load | None = st.session_state.get("load")
    return order


def shown(first: Source | None) -> Source | None:
    """The example in the controls. A new visitor's is `first`."""
    if "controls" not in st.session_state:
        set_controls(first)
    source: Source | None = st.session_state.controls
    return source


def set_controls(source: Source | None) -> None:
    known = source if source and source.dataset in examples.TITLES else None
    if st.session_state.get("controls", False) != known:
        st.session_state.controls, st.session_state.edition = known, uuid.uuid4().hex


def key_of(field: str) -> str:
    """Controls that the page sets get new keys, and the old ones are ignored. Otherwise a message
    that was already on its way would look like a choice, and load the old example again."""
    return f"{field}-{st.session_state.edition}"


def most_points(name: str) -> int:
    dataset = wnn.datasets.CATALOGUE.get(name)
    return (dataset.rows or 200_000) if dataset else 2001


def pick_example(key: str) -> None:
    if key != key_of("dataset"):
        return
    name = st.session_state[key]
    if name is None:
        set_controls(None)
    elif dataset := wnn.datasets.CATALOGUE.get(name):
        size = min(_DEFAULT_SIZE, most_points(name))
        load_example(Source(dataset=name, size=size, noise=dataset.noise, classes=dataset.classes))
    else:
        load_example(Source(dataset=name, size=_LEMMA_SIZE))


def change_example(field: str, key: str) -> None:
    if key == key_of(field) and (source := st.session_state.controls):
        # The controls show this already, and keep their keys and the keyboard's focus.
        st.session_state.controls = source.model_copy(update={field: st.session_state[key]})
        load_example(st.session_state.controls)


def load_example(source: Source) -> None:
    load(examples.scene_of(source), points_only=True)
