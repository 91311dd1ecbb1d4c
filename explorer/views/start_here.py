"""Start here: the subject in six steps, for someone who has not read the paper."""

import streamlit as st


def show() -> None:
    st.header("Start here", anchor=False)
