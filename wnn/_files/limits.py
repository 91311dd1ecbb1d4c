"""How much a file may hold, so that a wrong one is refused before it fills the memory."""

import os


def _most_cells(usual: int) -> int:
    """A server with little memory lowers this limit, and with it those that follow from it."""
    asked = os.environ.get("WNN_MOST_CELLS") or str(usual)
    if not asked.isdecimal():
        raise ValueError(f"WNN_MOST_CELLS must be a whole number, not {asked!r}.")
    return min(usual, int(asked))


BYTES = 1024 * 2**20
# Each cell becomes a number of eight bytes.
CELLS = _most_cells(200_000_000)
# A small archive can unpack to any size.
UNPACKED_BYTES = min(512 * 2**20, 8 * CELLS)
ROWS = min(10_000_000, CELLS // 2)
COLUMNS = 20_000
# A workbook's cells cost more, since each becomes a Python object.
SHEET_CELLS = min(20_000_000, CELLS)
# A column with more values than this is hardly a label.
CLASSES = 1_000


def check(count: int, most: int, what: str) -> None:
    if count > most:
        raise ValueError(f"The file has {count:,} {what}; the limit is {most:,}.")


def check_shape(rows: int, columns: int) -> None:
    check(rows, ROWS, "rows")
    check(columns, COLUMNS, "columns")
    check(rows * columns, CELLS, "cells")
