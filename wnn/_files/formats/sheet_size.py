"""How far a zipped workbook's sheets reach, found without expanding them.

The workbook reader holds each sheet as a full grid, so one stray cell in a far corner would take
gigabytes. Each function gives the (row, column), from 1, of the filled cells of a sheet.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator
from xml.parsers import expat

from wnn._files import limits

Cells = Iterable[tuple[int, int]]

_XLSX_TAG = re.compile(rb"<(?:\w+:)?(row|c)(\s[^>]*?)?(/?)>")
_XLSX_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)""")
_XLSB_ROW, _XLSB_CELLS = 0, range(2, 12)


def check_zipped(archive: zipfile.ZipFile) -> None:
    for name in archive.namelist():
        if name == "content.xml":
            _check(_ods(archive.read(name)))
        elif "sheet" in name.lower() and name.endswith((".xml", ".bin")):
            _check([(_xlsx if name.endswith(".xml") else _xlsb)(archive.read(name))])


def _check(sheets: Iterable[Cells]) -> None:
    """Sheets that are opened together share the limit."""
    total = 0
    for cells in sheets:
        rows = columns = 0
        for row, column in cells:
            rows, columns = max(rows, row), max(columns, column)
        total += rows * columns
        limits.check(total, limits.SHEET_CELLS, "cells in a sheet, up to its last filled one")


def _xlsx(sheet: bytes) -> Iterator[tuple[int, int]]:
    row = column = 0
    for tag in _XLSX_TAG.finditer(sheet):
        place = _XLSX_PLACE.search(tag[2] or b"")  # Left out, it is the next one.
        if tag[1] == b"row":
            row, column = int(place[2]) if place else row + 1, 0
            continue
        letters = enumerate(place[1].upper()[::-1]) if place else None
        column = sum(26**at * (letter - 64) for at, letter in letters) if letters else column + 1
        if not tag[3]:
            yield int(place[2]) if place else row, column


def _xlsb(sheet: bytes) -> Iterator[tuple[int, int]]:
    def number(at: int) -> tuple[int, int]:
        value = 0
        for count, byte in enumerate(sheet[at : at + 4]):
            value |= (byte & 127) << 7 * count
            if byte < 128:
                return value, at + count + 1
        return value, at + 4

    at = row = 0
    while at < len(sheet):
        kind, at = number(at)
        size, at = number(at)
        place = int.from_bytes(sheet[at : at + 4], "little") + 1
        row = place if kind == _XLSB_ROW else row
        if kind in _XLSB_CELLS:
            yield row, place
        at += size


def _ods(content: bytes) -> list[Cells]:
    sheets: list[list[tuple[int, int]]] = [[]]
    row = column = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        name = tag.rpartition(":")[2]
        given = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if name == "table":
            row = 0
            sheets.append([])
        elif name == "table-row":
            row, column = row + max(1, int(given.get("number-rows-repeated", 1))), 0
        elif name in ("table-cell", "covered-table-cell"):
            column += max(1, int(given.get("number-columns-repeated", 1)))
            if any("value" in key or key == "formula" for key in given):
                sheets[-1].append((row, column))

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    try:
        parser.Parse(content, True)
    except (expat.ExpatError, ValueError) as error:
        raise ValueError(f"This workbook is damaged or cut short: {error}.") from None
    return list(sheets)
