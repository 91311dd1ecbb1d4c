"""The app's pages: their addresses and titles, in the order in which a student reads them."""

from importlib import import_module

import streamlit as st

EXPLORE = "explore"
COMPARE = "compare"
START = "start"
EXERCISES = "exercises"
GLOSSARY = "glossary"

# Each address has a title, and a module of `explorer.views` whose `show` draws the page.
# The menu, the Previous and Next links and the test of accessibility all follow these tables.
LESSONS = {
    "two-points": ("1. Two points", "two_points"),
    "lemma": ("2. The Lemma", "lemma"),
    "compression": ("3. Compression", "compression"),
    "generalisation": ("4. Generalisation", "generalisation"),
    "search": ("5. Search", "search"),
    "experiments": ("6. Experiments", "experiments"),
}
_PAGES = {
    EXPLORE: ("Explore", "explore"),
    COMPARE: ("Compare", "compare"),
    START: ("Start here", "start_here"),
    **LESSONS,
    EXERCISES: ("Exercises", "exercises"),
    GLOSSARY: ("Glossary", "glossary"),
}


def page(address: str) -> st.Page:
    title, module = _PAGES[address]

    def show() -> None:
        # Imported late, because pages link to each other through this module.
        import_module(f"explorer.views.{module}").show()

    return st.Page(show, title=title, url_path=address, default=address == EXPLORE)
