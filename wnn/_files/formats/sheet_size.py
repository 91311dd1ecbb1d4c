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
_LETTERS = 26
# The type of the XLSB record that starts a row.
_XLSB_ROW = 0
# The types of the records that hold a filled cell.
_XLSB_CELLS = range(2, 12)
# An XLSB number takes at most this many bytes.
_XLSB_NUMBER_BYTES = 4
# A record's type and size have seven bits in each byte, and the top bit says that more follow.
_XLSB_BITS_PER_BYTE = 7
_XLSB_MORE_FOLLOW = 2**_XLSB_BITS_PER_BYTE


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
            rows = max(rows, row)
            columns = max(columns, column)
        total += rows * columns
        limits.check(total, limits.SHEET_CELLS, "cells in a sheet, up to its last filled one")


def _xlsx(sheet: bytes) -> Iterator[tuple[int, int]]:
    row = column = 0
    for tag in _XLSX_TAG.finditer(sheet):
        name, attributes, is_empty = tag.groups()
        # A row or a cell that does not give its place follows the one before.
        place = _XLSX_PLACE.search(attributes or b"")
        if name == b"row":
            row = int(place[2]) if place else row + 1
            column = 0
            continue
        column = _column_number(place[1]) if place else column + 1
        if not is_empty:
            yield int(place[2]) if place else row, column


def _column_number(letters: bytes) -> int:
    """A is 1, Z is 26, and AA is 27."""
    number = 0
    for letter in letters.upper():
        number = number * _LETTERS + letter - ord("A") + 1
    return number


def _xlsb(sheet: bytes) -> Iterator[tuple[int, int]]:
    at = row = 0
    while at < len(sheet):
        kind, at = _xlsb_number(sheet, at)
        size, at = _xlsb_number(sheet, at)
        # The record of a row or a cell starts with its number, from 0.
        place = int.from_bytes(sheet[at : at + _XLSB_NUMBER_BYTES], "little") + 1
        if kind == _XLSB_ROW:
            row = place
        elif kind in _XLSB_CELLS:
            yield row, place
        at += size


def _xlsb_number(sheet: bytes, at: int) -> tuple[int, int]:
    """The number of varying length that starts here, and the position after it."""
    value = 0
    for count, byte in enumerate(sheet[at : at + _XLSB_NUMBER_BYTES]):
        value += (byte % _XLSB_MORE_FOLLOW) << (_XLSB_BITS_PER_BYTE * count)
        if byte < _XLSB_MORE_FOLLOW:
            return value, at + count + 1
    return value, at + _XLSB_NUMBER_BYTES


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
            row += max(1, int(given.get("number-rows-repeated", 1)))
            column = 0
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
