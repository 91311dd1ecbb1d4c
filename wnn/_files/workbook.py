"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from typing import Any

from wnn._files import limits
from wnn._files.cells import listed
from wnn._files.layout import HEAD_ROWS, Row, find_layout, to_raw
from wnn._files.numbers import looks_numeric
from wnn._files.raw import Options, Raw


def check_extent(archive: zipfile.ZipFile) -> None:
    """One stray cell in a far corner would make a sheet's grid too large to hold."""
    for name in archive.namelist():
        if "worksheets/" in name and name.endswith(".xml"):
            rows = columns = 0
            for cell in re.finditer(rb'c [^>]*?r="([A-Z]+)(\d+)"[^>]*(?<!/)>', archive.read(name)):
                column = sum(26**at * (letter - 64) for at, letter in enumerate(cell[1][::-1]))
                rows, columns = max(rows, int(cell[2])), max(columns, column)
            limits.check(rows * columns, limits.SHEET_CELLS, "cells in a sheet")


def read_workbook(content: bytes, options: Options) -> Raw:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if options.sheet is not None and options.sheet not in book.sheet_names:
            raise ValueError(
                f"There is no sheet {options.sheet!r}. Sheets: {listed(book.sheet_names)}."
            )
        visible = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        sheets = {
            name: [
                [_text(cell) for cell in row]
                for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            ]
            for name in ([options.sheet] if options.sheet else visible)
        }
    except CalamineError as error:
        raise ValueError(f"This workbook is damaged or protected: {error}.") from None
    counts = {name: _rows_of_numbers(rows) for name, rows in sheets.items()}
    # A cover sheet may hold a few numbers too.
    tables = [name for name, count in counts.items() if count and 10 * count > max(counts.values())]
    if not tables:
        raise ValueError("The workbook holds no rows of numbers.")
    if len(tables) > 1:
        raise ValueError(
            f"Several sheets hold numbers: {listed(tables)}. Set sheet to one of them."
        )
    rows = sheets[tables[0]]
    used = [at for at, cells in enumerate(zip(*rows, strict=True)) if any(cells)]
    rows = [[row[at] for at in used] for row in rows]
    layout = find_layout(rows[:HEAD_ROWS], options.header)
    if len(sheets) > 1:
        layout.notes.append(f"Read the sheet {tables[0]!r}.")
    return to_raw(enumerate(rows[layout.first_data :], layout.first_data + 1), layout, unit="row")


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        if cell.is_integer():
            return str(int(cell))
        # A fourth decimal tells 1.234 from a grouped thousand.
        return repr(cell) + "0" * bool(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", repr(cell)))
    return str(cell).strip()


def _rows_of_numbers(rows: list[Row]) -> int:
    return sum(sum(map(bool, row)) > 1 and any(map(looks_numeric, row)) for row in rows)
