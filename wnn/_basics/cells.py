"""What the text of one cell can mean."""

import re

# How a gap is written in any column, in lower case.
MISSING = frozenset(
    {
        "",
        "na",
        "n/a",
        "nan",
        "-nan",
        "null",
        "?",
        "#n/a",
        "<na>",
        "<null>",
        "#div/0!",
        "#value!",
        "#num!",
        "#ref!",
    }
)
# These mean "no number" among numbers, but can be real labels.
MISSING_NUMBER = MISSING | {"none", "-", "--", "–", "—", ".", "missing", "n.a.", "nd", "n.d."}

_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def is_plain_number(text: str) -> bool:
    return _PLAIN_NUMBER.fullmatch(text) is not None


def decoded(cell: bytes) -> str:
    """Bytes that are not UTF-8 are spelled out, so that different values stay different."""
    return cell.decode(errors="backslashreplace")


def _needs_guard(text: str) -> bool:
    text = text.lstrip("'")
    formula = text.startswith(("=", "+", "-", "@", "#", "%")) and not is_plain_number(text)
    return formula or text.lower() in MISSING or text != text.lstrip()


def escape(text: str) -> str:
    """Guard text that would be run as a formula, or read back as a comment or a gap."""
    return f"'{text}" if _needs_guard(text) else text


def unescape(text: str) -> str:
    """Undo `escape`."""
    return text[1:] if text.startswith("'") and _needs_guard(text) else text
