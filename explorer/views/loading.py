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
    if points_only and scene.source is None:
        set_controls(None)


def pending() -> Load | None:
    order: Load | None = st.session_state.get("load")
    return order


def set_controls(source: Source | None) -> None:
    known = source is not None and source.dataset in examples.TITLES
    st.session_state.example = source.dataset if source and known else None
    if source and known:
        dataset = wnn.datasets.CATALOGUE.get(source.dataset)
        st.session_state.size = min(max(source.size, 2), most_points(source.dataset))
        st.session_state.seed = source.seed
        st.session_state.noise = min(1.0, source.noise or 0.0)
        st.session_state.classes = min(
            10, max(2, source.classes or (dataset and dataset.classes) or 2)
        )


def most_points(name: str) -> int:
    dataset = wnn.datasets.CATALOGUE.get(name)
    return (dataset.rows or 200_000) if dataset else 2001


def pick_example() -> None:
    name = st.session_state.example
    if name is None:
        return
    dataset = wnn.datasets.CATALOGUE.get(name)
    if dataset:
        size = min(_DEFAULT_SIZE, most_points(name))
        set_controls(Source(dataset=name, size=size, noise=dataset.noise, classes=dataset.classes))
    else:
        set_controls(Source(dataset=name, size=_LEMMA_SIZE))
    load_example()


def load_example() -> None:
    state = st.session_state
    dataset = wnn.datasets.CATALOGUE.get(state.example)
    options = {
        option: state[option]
        for option in ("noise", "classes")
        if dataset and getattr(dataset, option) is not None
    }
    seed = state.seed if dataset else 0
    source = Source(dataset=state.example, size=state.size, seed=seed, **options)
    load(examples.scene_of(source), points_only=True)
