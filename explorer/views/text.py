"""Text for Streamlit's Markdown: users' words made safe, and our terms given their meanings."""

import re
from html import escape

from explorer.teaching import glossary

# [[ball]], or [[its own words|ball]].
_MARKED_TERM = re.compile(r"\[\[(?:([^\]|]+)\|)?([^\]|]+)\]\]")


def literal(text: object) -> str:
    """Markdown that shows `text` as it is."""
    # A word joiner after each sign also stops emoji codes, arrows and bare links being recognised.
    return re.sub(r"([!-/:-@\[-`{-~])", "\\\\\\1\u2060", " ".join(str(text).split()))


def with_meanings(markdown: str) -> str:
    """Turn each marked term into HTML that shows its meaning on hover, focus or tap."""

    def explained(marked: re.Match[str]) -> str:
        words, name = marked.groups()
        meaning = escape(glossary.find(name).meaning)
        attributes = f'tabindex="0" data-meaning="{meaning}" aria-description="{meaning}"'
        return f'<span class="term" {attributes}>{words or name}</span>'

    return _MARKED_TERM.sub(explained, markdown)
