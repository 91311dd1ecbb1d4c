"""Users' text, made safe for Streamlit's Markdown."""

import re


def literal(text: object) -> str:
    """Markdown that shows `text` as it is."""
    # A word joiner after each sign also stops emoji codes, arrows and bare links being recognised.
    return re.sub(r"([!-/:-@\[-`{-~])", "\\\\\\1\u2060", " ".join(str(text).split()))
