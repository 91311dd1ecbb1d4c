"""The Streamlit script: navigation only."""

from pathlib import Path

import streamlit as st

from explorer.views import (
    compression,
    experiments,
    explore,
    generalisation,
    lemma,
    search,
    two_points,
)

HERE = Path(__file__).parent
PAGES = {
    "": [st.Page(explore.show, title="Explore", default=True)],
    "The paper, live": [
        st.Page(two_points.show, title="1. Two points", url_path="two-points"),
        st.Page(lemma.show, title="2. The Lemma", url_path="lemma"),
        st.Page(compression.show, title="3. Compression", url_path="compression"),
        st.Page(generalisation.show, title="4. Generalisation", url_path="generalisation"),
        st.Page(search.show, title="5. Search", url_path="search"),
        st.Page(experiments.show, title="6. Experiments", url_path="experiments"),
    ],
}

st.set_page_config("Nearest neighbor condensing", HERE / "icon.svg", layout="wide")
st.html(HERE / "page.css")
st.navigation(PAGES, position="top").run()
