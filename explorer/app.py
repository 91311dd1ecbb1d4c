"""The Streamlit script: navigation only."""

from pathlib import Path

import streamlit as st

from explorer.views import explore, lemma

st.set_page_config(
    "Nearest neighbor condensing", page_icon=Path(__file__).with_name("icon.svg"), layout="wide"
)
st.html(Path(__file__).with_name("page.css"))
COURSE = [
    st.Page(lemma.show, title="2. The Lemma", url_path="lemma"),
]
st.navigation(
    {"": [st.Page(explore.show, title="Explore", default=True)], "The paper, live": COURSE},
    position="top",
).run()
