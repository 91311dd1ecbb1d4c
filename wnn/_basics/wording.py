"""Pieces of messages."""

from collections.abc import Sequence


def listed(items: Sequence[object], most: int = 8) -> str:
    """A few items for a message."""
    shown = ", ".join(f"{item!s:.60}" for item in items[:most])
    return shown + (f" and {len(items) - most:,} more" if len(items) > most else "")
