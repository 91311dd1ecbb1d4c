"""The glossary as a page, with the methods and the paper."""

import streamlit as st

import wnn
from explorer.teaching import glossary


def show() -> None:
    st.header("Glossary", anchor=False)
    st.markdown(
        f"The app follows the paper *{glossary.PAPER_TITLE}*, by {glossary.PAPER_AUTHORS}. "
        "Wherever a word is underlined with dots, point at it or tap it to see its meaning."
    )
    for column, (heading, terms) in zip(st.columns(3), glossary.SECTIONS.items(), strict=True):
        column.subheader(heading, anchor=False)
        entries = [f"**{term.name[0].upper()}{term.name[1:]}.** {term.meaning}" for term in terms]
        column.markdown("\n\n".join(entries))
    st.subheader("Methods", anchor=False)
    entries = [f"**{method.title}.** {method.description}" for method in wnn.METHODS.values()]
    st.markdown("\n\n".join(entries))
