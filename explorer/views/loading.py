"""The Explore page's state: which example its controls show, and what the board should load."""

import uuid

import streamlit as st

import wnn
from explorer.board import Load
from explorer.scenes import examples
from explorer.scenes.scene import MOST_POINTS, OpenFile, Scene, Source

# The points that an example opens with, which an exact method still proves in a moment.
_DEFAULT_SIZE = 200
# The Lemma's sets open with so few points that each ball can be seen.
_LEMMA_SIZE = 23
# The most points that the controls offer of a generated example.
_MOST_GENERATED_POINTS = min(200_000, MOST_POINTS)
# The most points that they offer of the Lemma's sets, of which some methods keep every one.
_MOST_LEMMA_POINTS = 2001
# In the plane's units. The examples are a few units wide, so more noise would hide their shape.
MOST_NOISE = 1.0
# As many classes as the board can draw by hand.
MOST_CLASSES = 10


def load(scene: Scene, *, points_only: bool) -> None:
    st.session_state.load = Load(uuid.uuid4().hex, scene, points_only)
    set_controls(scene.source, scene.file)


def pending() -> Load | None:
    order: Load | None = st.session_state.get("load")
    return order


def shown(first: Scene) -> tuple[Source | None, OpenFile | None]:
    """The example and the file in the controls. A new visitor's are those of `first`."""
    if "controls" not in st.session_state:
        set_controls(first.source, first.file)
    return st.session_state.controls, st.session_state.file


def set_controls(source: Source | None, file: OpenFile | None) -> None:
    known = _within_range(source) if source and source.dataset in examples.TITLES else None
    state = st.session_state
    if (state.get("controls", False), state.get("file")) != (known, file):
        state.controls, state.file = known, file
        renew_controls()


def renew_controls() -> None:
    st.session_state.edition = uuid.uuid4().hex


def _within_range(source: Source) -> Source:
    """What the controls can show and load. A scene file or link may name anything."""
    dataset = wnn.datasets.CATALOGUE.get(source.dataset)
    noise = classes = None
    if dataset and dataset.noise is not None:
        noise = min(MOST_NOISE, dataset.noise if source.noise is None else source.noise)
    if dataset and dataset.classes is not None:
        classes = min(MOST_CLASSES, max(2, source.classes or dataset.classes))
    size = min(max(2, source.size), most_points(source.dataset))
    return Source(
        dataset=source.dataset,
        size=size,
        noise=noise,
        classes=classes,
        seed=source.seed,
        flipped=source.flipped if dataset else 0.0,
    )


def key_of(field: str) -> str:
    """Controls that the page sets get new keys, and the old ones are ignored. Otherwise a message
    that was already on its way would look like a choice, and load the old example again."""
    return f"{field}-{st.session_state.edition}"


def most_points(name: str) -> int:
    dataset = wnn.datasets.CATALOGUE.get(name)
    if dataset is None:
        return _MOST_LEMMA_POINTS
    return dataset.rows or _MOST_GENERATED_POINTS


def pick_example(key: str) -> None:
    if key != key_of("dataset"):
        return
    name = st.session_state[key]
    if name is None:
        set_controls(None, st.session_state.file)
    elif name == examples.DIGITS.token:
        load(examples.digits(), points_only=True)
    else:
        size = _DEFAULT_SIZE if name in wnn.datasets.CATALOGUE else _LEMMA_SIZE
        load_example(_within_range(Source(dataset=name, size=size)))


def change_example(field: str, key: str) -> None:
    source = st.session_state.controls
    if key == key_of(field) and source:
        # The controls show this already, and keep their keys and the keyboard's focus.
        value = st.session_state[key] / 100 if field == "flipped" else st.session_state[key]
        st.session_state.controls = source.model_copy(update={field: value})
        load_example(st.session_state.controls)


def load_example(source: Source) -> None:
    load(examples.scene_of(source), points_only=True)
