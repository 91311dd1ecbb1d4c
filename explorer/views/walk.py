"""The way through a page that is read one step at a time."""

import streamlit as st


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


def position_in_address(parameter: str, count: int) -> int:
    """Which of `count` steps the address names, from 0. Anything else there means the first.

    With the step in the address, a link, a reload and the browser's Back button all work.
    """
    numbers = [str(number) for number in range(1, count + 1)]
    asked = st.query_params.get(parameter)
    return numbers.index(asked) if asked in numbers else 0


def put_in_address(parameter: str, position: int) -> None:
    st.query_params[parameter] = str(position + 1)
