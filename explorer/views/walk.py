"""A lesson that is read step by step: its controls, and the names that tie words to the picture."""

from collections.abc import Sequence
from typing import Literal

import streamlit as st

from explorer.board import Mark

# A class's number, or the name of one of the board's other colours.
Colour = int | Literal["ink", "accent"]
Side = Literal["above", "below", "left", "right"]

# Streamlit's names for the board's colours. It has none for the later classes.
_TINTS: dict[Colour, str] = {0: "blue", 1: "orange", 2: "green", "accent": "violet"}


def step_number(key: str, count: int) -> int:
    """Show the controls of a walk that opens at its first step, and return the step, from 1."""
    step: int = min(st.session_state.get(key, 1), count)
    # Writing on every run would pull back a slider that is still being moved.
    if step != st.session_state.get(key):
        st.session_state[key] = step

    def move(by: int) -> None:
        st.session_state[key] = max(1, min(count, st.session_state[key] + by))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.button("Back", on_click=move, args=(-1,), disabled=step == 1)
        st.slider("Step", 1, count, key=key, format=f"%d of {count}")
        st.button("Next step", on_click=move, args=(1,), disabled=step == count, type="primary")
    return step


def label(spot: Sequence[float], name: str, colour: Colour, side: Side = "below") -> Mark:
    """A point's name on the picture."""
    return {"kind": "text", "at": list(spot), "text": name, "colour": colour, "side": side}


def named(name: str, colour: Colour) -> str:
    """The same name in a sentence. Only its background is coloured, so it stays easy to read."""
    return f":{_TINTS.get(colour, 'gray')}-background[**{name}**]"


def lines(start: Sequence[float], *ends: Sequence[float]) -> Mark:
    return {"kind": "lines", "from": start, "to": ends, "colour": "accent", "dashed": True}


def rings(*spots: Sequence[float]) -> Mark:
    return {"kind": "rings", "at": spots, "colour": "accent", "radius": 8}
