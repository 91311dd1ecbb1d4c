"""Pieces of messages."""

from collections.abc import Sequence

# An item may be a whole cell of a file, so it is cut to this many characters.
_LONGEST_ITEM = 60


def listed(items: Sequence[object], most: int = 8) -> str:
    """A few items for a message."""
    shown = ", ".join(f"{item!s:.{_LONGEST_ITEM}}" for item in items[:most])
    return f"{shown} and {len(items) - most:,} more" if len(items) > most else shown


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """A table for a terminal."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("   ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
