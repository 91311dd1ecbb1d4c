"""Files that people keep: versioned JSON, spreadsheet-safe CSV, and advice on reading a table."""

import csv
import hashlib
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

from wnn._basics.advice import Advice
from wnn._basics.cells import escape

__all__ = ["Advice", "seal", "to_csv", "unseal"]

# Hexadecimal digits of SHA-256. The checksum shows accidents, and is no signature.
_CHECKSUM_DIGITS = 16


def seal(kind: str, version: int, body: Mapping[str, Any]) -> str:
    """JSON text that names its format and version, and carries a checksum of `body`."""
    document = {"format": f"wnn-{kind}", "version": version, "checksum": _checksum(body), **body}
    lines = (f"{json.dumps(key)}: {_compact(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def unseal(text: str | bytes, kind: str, newest_version: int) -> dict[str, Any]:
    """The body of what `seal` wrote, or a `ValueError` that says what is wrong with it."""
    try:
        body = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ValueError(
            f"This is not a whole {kind}: it is cut short or not JSON ({error})."
        ) from None
    if not isinstance(body, dict) or body.pop("format", None) != f"wnn-{kind}":
        raise ValueError(f'This is not a {kind}: its "format" is not "wnn-{kind}".')
    version = body.pop("version", None)
    checksum = body.pop("checksum", None)
    if type(version) is not int or version < 1:
        raise ValueError(f'This {kind} has no valid "version".')
    if version > newest_version:
        raise ValueError(
            f"This {kind} has version {version}, and this release reads up to version "
            f"{newest_version}. Upgrade wnn to open it."
        )
    if checksum is not None and checksum != _checksum(body):
        raise ValueError(
            f"This {kind} was altered after it was saved. "
            'If that was on purpose, delete its "checksum" line.'
        )
    return body


def _compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), sort_keys=True)


def _checksum(body: Mapping[str, Any]) -> str:
    return hashlib.sha256(_compact(body).encode()).hexdigest()[:_CHECKSUM_DIGITS]


def to_csv(names: Sequence[str], columns: Iterable[Sequence[Any]]) -> str:
    """CSV at full precision. Text that a spreadsheet would run as a formula gets an apostrophe,
    which `read_points` takes off again.

    >>> print(to_csv(["x", "label"], [[0.1, 2.0], ["=1+1", "-1"]]), end="")
    x,label
    0.1,'=1+1
    2.0,-1
    """
    text = io.StringIO()
    plain = csv.writer(text, lineterminator="\n")
    quoting = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in chain([names], zip(*columns, strict=True)):
        cells = [escape(cell) if isinstance(cell, str) else cell for cell in row]
        # Without double quotes, the apostrophes of 'a' would be read back as its quotes.
        looks_quoted = any(isinstance(cell, str) and cell.endswith("'") for cell in cells)
        (quoting if looks_quoted else plain).writerow(cells)
    return text.getvalue()
