"""Excel and OpenDocument workbooks."""

import io
import re
from collections.abc import Iterable
from typing import Any

from wnn._basics.advice import Advice
from wnn._basics.wording import listed
from wnn._files.raw import Options, Raw
from wnn._files.text.layout import HEAD_ROWS, Row, find_layout, holds_names, rows_of_words
from wnn._files.text.numbers import looks_numeric
from wnn._files.text.rows import to_raw

# A cover sheet may hold a few numbers too. One this many times shorter than another is no table.
_COVER_SHEET_RATIO = 10
# Such as 1.234, which might be read as a grouped thousand.
_LIKE_A_THOUSAND = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def read_workbook(content: bytes, options: Options) -> Raw:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        shown = {s.name: s.visible == SheetVisibleEnum.Visible for s in book.sheets_metadata}
        sheets = {}
        for name in _wanted(shown, options):
            sheet = book.get_sheet_by_name(name)
            sheets[name] = _rows(sheet.iter_rows() if sheet.height else [])
    except CalamineError as error:
        raise ValueError(f"This workbook is damaged or protected: {error}.") from None
    return _table(sheets, options)


def read_xls(content: bytes, options: Options) -> Raw:
    """Calamine trusts the sizes in this format, and a damaged one can end the whole process.
    xlrd checks them, and expands nothing."""
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return "" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    try:
        book = xlrd.open_workbook(file_contents=content, ragged_rows=True, logfile=io.StringIO())
        found = {s.name: _rows([value(c) for c in row] for row in s) for s in book.sheets()}
    except Exception as error:  # This parser has no common error type.
        raise ValueError(f"This workbook is damaged or protected: {error}.") from None
    shown = {sheet.name: not sheet.visibility for sheet in book.sheets()}
    return _table({name: found[name] for name in _wanted(shown, options)}, options)


def _wanted(shown: dict[str, bool], options: Options) -> list[str]:
    if options.sheet is None:
        return [name for name, is_visible in shown.items() if is_visible]
    if options.sheet not in shown:
        raise ValueError(f"There is no sheet {options.sheet!r}. Sheets: {listed(list(shown))}.")
    return [options.sheet]


def _table(sheets: dict[str, list[Row]], options: Options) -> Raw:
    counts = {name: _rows_of_numbers(rows) for name, rows in sheets.items()}
    # Words beside a sheet of numbers usually describe it, unless that is a mere cover sheet.
    cover = _COVER_SHEET_RATIO * max(counts.values(), default=0)
    counts |= {name: n for name, rows in sheets.items() if (n := _rows_of_words(rows)) > cover}
    named = [name for name, rows in sheets.items() if _has_known_header(rows, options)]
    counts = {name: sum(map(any, sheets[name])) for name in named} or counts
    most = max(counts.values(), default=0)
    tables = [name for name, count in counts.items() if _COVER_SHEET_RATIO * count > most]
    if not tables:
        raise ValueError("The workbook holds no rows of numbers or words.")
    if len(tables) > 1:
        finding = f"Several sheets hold tables: {listed(tables)}."
        raise ValueError(Advice(finding, "Set {sheet} to one of them.", tables))
    rows = sheets[tables[0]]
    used = sorted({at for row in rows for at, cell in enumerate(row) if cell})
    # What is above the first filled row is a margin, and holds no rows of empty cells.
    top = next(at for at, row in enumerate(rows) if row)
    rows[top:] = [[row[at] if at < len(row) else "" for at in used] for row in rows[top:]]
    layout = find_layout(rows[:HEAD_ROWS], options)
    if len(sheets) > 1:
        layout.notes.append(f"Read the sheet {tables[0]!r}.")
    if layout.first_data >= len(rows):
        raise ValueError("The sheet has a header but no rows.")
    return to_raw(enumerate(rows[layout.first_data :], layout.first_data + 1), layout, unit="row")


def _has_known_header(rows: list[Row], options: Options) -> bool:
    return any(holds_names(row, options) for row in rows[:HEAD_ROWS])


def _rows(rows: Iterable[list[Any]]) -> list[Row]:
    """An empty row is an empty list, as a stray cell far below leaves very many."""
    return [[] if row.count("") == len(row) else list(map(_text, row)) for row in rows]


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        if cell.is_integer():
            return str(int(cell))
        # A fourth decimal tells 1.234 from a grouped thousand.
        text = repr(cell)
        return f"{text}0" if _LIKE_A_THOUSAND.fullmatch(text) else text
    return str(cell).strip()


def _rows_of_numbers(rows: list[Row]) -> int:
    return sum(sum(map(bool, row)) > 1 and any(map(looks_numeric, row)) for row in rows)


def _rows_of_words(rows: list[Row]) -> int:
    is_words = rows_of_words(rows[:HEAD_ROWS])
    return sum(sum(map(bool, row)) > 1 for row in rows) if is_words else 0
