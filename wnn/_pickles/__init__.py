"""How estimators, models, results and preparations are pickled, and how old pickles still load.

A pickle names the module of every class in it, so it would break when a module moves. Ours name
only `wnn._pickles.blank`, which must therefore never move, and hold plain data otherwise.
"""

from importlib import import_module
from typing import Any

# Raise this when a state changes so that an earlier release would misread it.
VERSION = 1


def blank(kind: str | type, version: int) -> Any:
    """An object for pickle to fill. `kind` is a public name in `wnn`, or a user's subclass."""
    if version > VERSION:
        raise ValueError(
            f"This pickle has version {version}, and this release reads up to version "
            f"{VERSION}. Upgrade wnn to open it."
        )
    return object.__new__(getattr(import_module("wnn"), kind) if isinstance(kind, str) else kind)
