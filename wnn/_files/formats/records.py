"""JSON: records in a list or one to a line, rows as lists, or columns by name."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from wnn._basics.cells import MISSING, escape
from wnn._files import limits
from wnn._files.raw import Raw
from wnn._files.text.numbers import is_gap, looks_numeric

START = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{\]])')
# Numbers stay as they were written, like the cells of any other text.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=lambda _: None)
_BETWEEN_DOCUMENTS = re.compile(r"[\s,]*")


def read_json(content: bytes) -> Raw:
    try:
        rows = [
            _named(list(_cells("", record))) for record in _records(_documents(content.decode()))
        ]
        names = list(dict.fromkeys(name for row in rows for name in row))
        limits.check_shape(len(rows), len(names))
        columns = [_column([row.get(name, "") for row in rows]) for name in names]
    except (json.JSONDecodeError, RecursionError, UnicodeError) as error:
        raise ValueError(f"This JSON file is damaged or cut short: {error}.") from None
    numbered = names == [str(at) for at in range(len(names))]
    return Raw(columns, np.arange(1, len(rows) + 1), None if numbered else names, unit="record")


def _named(cells: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(cells)
    if len(record) < len(cells):
        name, _ = Counter(name for name, _ in cells).most_common(1)[0]
        raise ValueError(f"A record of this JSON file has several values named {name!r:.60}.")
    return record


def _column(cells: list[str]) -> Any:
    """JSON has null for a gap, so text such as NA is a value. Only among numbers is it a gap."""
    distinct = set(cells)
    guarded = {cell: escape(cell) for cell in distinct if cell and cell.lower() in MISSING}
    if guarded:
        values = [cell for cell in distinct if not is_gap(cell)]
        if 2 * sum(map(looks_numeric, values)) < len(values):
            cells = [guarded.get(cell, cell) for cell in cells]
    return pa.array(cells, pa.string())


def _documents(text: str) -> list[Any]:
    """Values that follow one another, on lines of their own or not."""
    documents = []
    end = 0
    while (gap := _BETWEEN_DOCUMENTS.match(text, end)) and gap.end() < len(text):
        document, end = _DECODER.raw_decode(text, gap.end())
        documents.append(document)
    return documents


def _records(documents: list[Any]) -> list[Any]:
    whole = documents[0]
    if len(documents) > 1:
        return documents
    if isinstance(whole, list):
        return whole
    if str(whole.get("format")).startswith("wnn-"):
        raise ValueError(
            f"This is a saved {whole['format'].removeprefix('wnn-'):.20}, not a table of points. "
            "wnn explore opens scenes, and wnn predict takes models."
        )
    lists = [value for value in whole.values() if isinstance(value, list)]
    if isinstance(whole.get("columns"), list) and isinstance(whole.get("data"), list):
        names = list(map(str, whole["columns"]))
        if not all(isinstance(row, list) and len(row) <= len(names) for row in whole["data"]):
            raise ValueError("The rows of this JSON file's data do not fit its columns.")
        return [_named(list(zip(names, row, strict=False))) for row in whole["data"]]
    wrapped = [each for each in lists if each and isinstance(each[0], dict)]
    if len(wrapped) == 1:
        return wrapped[0]
    if len(lists) == len(whole) and len(set(map(len, lists))) == 1:
        return [dict(zip(whole, row, strict=True)) for row in zip(*lists, strict=True)]
    inner = {frozenset(value) if isinstance(value, dict) else None for value in whole.values()}
    if len(inner) == 1 and None not in inner:  # As pandas writes columns, or rows by their index.
        if all(map(str.isdecimal, whole)) and not all(map(str.isdecimal, _first(whole))):
            return list(whole.values())
        return [{name: cells.get(row) for name, cells in whole.items()} for row in _first(whole)]
    if any(isinstance(value, dict) for value in whole.values()):
        raise ValueError("This JSON file holds no list of records, and no columns of equal length.")
    return documents


def _first(mapping: dict[str, Any]) -> Any:
    return next(iter(mapping.values()))


def _cells(name: str, value: Any) -> Iterator[tuple[str, str]]:
    """What is nested gets a dotted name."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _cells(f"{name}.{key}" if name else str(key), inner)
    else:
        yield name, "" if value is None else str(value)
