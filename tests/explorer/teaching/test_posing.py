"""The dialog in which a lecturer makes an exercise keeps what was typed."""

from streamlit.testing.v1 import AppTest


def form():
    import streamlit as st

    from explorer.scenes import examples
    from explorer.views import posing

    st.session_state.fields = posing._ask_for_next(examples.scene_of(examples.FIRST), {})


def test_typed_numbers_outlast_a_change_of_their_bounds_and_stay_within_them():
    dialog = AppTest.from_function(form, default_timeout=60).run()

    def numbers():
        assert not dialog.exception
        return dialog.session_state.fields["given"], dialog.session_state.fields["rounds"]

    last_step = int(dialog.number_input[0].max)
    dialog.number_input[1].set_value(5).run()
    dialog.number_input[0].set_value(last_step - 5).run()
    assert numbers() == (last_step - 5, 5)
    dialog.selectbox[0].set_value("rss").run()
    assert numbers() == (last_step - 5, 5)
    last_step = int(dialog.number_input[0].max)
    dialog.number_input[0].set_value(last_step).run()
    assert numbers() == (last_step, 1)
