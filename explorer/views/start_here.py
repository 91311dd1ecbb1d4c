"""Start here: the subject in six steps, for someone who has not read the paper."""

from functools import partial
from pathlib import Path
from typing import Literal

import streamlit as st

import wnn
from explorer import board
from explorer.scenes.scene import Scene
from explorer.views import pages, parts, walk
from explorer.views.first_steps import STEPS, VIEW, Attempt, Reply, X, y

_STYLE = Path(__file__).with_suffix(".css")
_KEYBOARD_HELP = (
    "Tab to the picture. The arrow keys move a cursor, N jumps to the next point, and Enter clicks."
)


def show() -> None:
    st.html(_STYLE)
    position = walk.position_in_address("step", len(STEPS))
    step, attempt = STEPS[position], _attempt(position)
    reply = step.reply(attempt)
    attempt.learned = reply.learned or attempt.learned
    words, picture = parts.lesson(step.title)
    with picture:
        _show_picture(position, reply)
    with words:
        parts.prose(step.idea)
        if attempt.learned:
            _announce("learned", f"**✓ Done.** {attempt.learned}")
        else:
            parts.to_try(step.task)
        _announce("answer", reply.answer)
        if attempt.learned and step is STEPS[-1]:
            _show_what_follows()
        if step.click != "nothing":
            parts.folded("With a keyboard").markdown(_KEYBOARD_HELP)
    _show_way(position)


def _go_to(position: int) -> None:
    walk.put_in_address("step", position)


def _attempt(position: int) -> Attempt:
    attempts: dict[int, Attempt] = st.session_state.setdefault("start_attempts", {})
    return attempts.setdefault(position, Attempt())


def _board_key(position: int) -> str:
    """A new key builds the board afresh, with its slider."""
    return f"start-{position}-{st.session_state.get('start_resets', 0)}"


def _reset(position: int) -> None:
    st.session_state.start_attempts[position] = Attempt()
    st.session_state.start_resets = st.session_state.get("start_resets", 0) + 1


def _note_change(attempt: Attempt, key: str) -> None:
    change = st.session_state[key].change or {}
    if "spot" in change:
        attempt.spots.append(change["spot"])
    elif "row" in change:
        attempt.row = change["row"]
    elif "kept" in change:
        chosen = parts.hand_panel(change["kept"], change["weights"])
        attempt.kept, attempt.weights = chosen.kept, chosen.weights


def _note_press(attempt: Attempt) -> None:
    """The button hands the choice of points over to the step's method."""
    attempt.presses += 1
    attempt.kept = None


def _show_picture(position: int, reply: Reply) -> None:
    step = STEPS[position]
    attempt = _attempt(position)
    key = _board_key(position)
    board.exhibit(
        key,
        Scene.of(wnn.Points(X, y), panels=[reply.panel], view=VIEW),
        [reply.caption],
        sliders=[step.slider] if step.slider else [],
        click=step.click,
        version=attempt.presses,
        on_change=partial(_note_change, attempt, key),
    )
    if step.button:
        press = partial(_note_press, attempt)
        st.button(step.button, on_click=press, type="primary", disabled=not reply.can_press)


def _announce(kind: str, markdown: str) -> None:
    parts.explained(f'<div class="{kind}" role="status">\n\n{markdown}\n\n</div>')


def _show_what_follows() -> None:
    parts.prose(
        "That is the whole idea. In Explore you can compare methods on larger examples, or on "
        "points of your own. The lessons go further into why weights help."
    )
    lesson = pages.page(next(iter(pages.LESSONS)))
    st.page_link(lesson, label="Go to the first lesson", icon=":material/school:")
    st.page_link(pages.page(pages.EXERCISES), label="Try the exercises", icon=":material/edit:")


def _show_way(position: int) -> None:
    attempt = _attempt(position)
    emphasis: Literal["primary", "secondary"] = "primary" if attempt.learned else "secondary"
    with st.container(horizontal=True, vertical_alignment="center", key="start-way"):
        st.button("Back", on_click=_go_to, args=[position - 1], disabled=position == 0)
        st.button("Reset", on_click=_reset, args=[position], disabled=attempt == Attempt())
        st.markdown(f"Step {position + 1} of {len(STEPS)}", width="content")
        if position + 1 < len(STEPS):
            st.button("Next", "start-next", on_click=_go_to, args=[position + 1], type=emphasis)
        elif st.button("Go to Explore", type=emphasis):
            st.switch_page(pages.page(pages.EXPLORE))
