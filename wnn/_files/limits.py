"""How much a file may hold, so that a wrong one is refused before it fills the memory."""

BYTES = 1024 * 2**20
# A small archive can unpack to any size.
UNPACKED_BYTES = 512 * 2**20
ROWS = 10_000_000
COLUMNS = 20_000
# Each cell becomes a number of eight bytes.
CELLS = 200_000_000
# A workbook's cells cost more, since each becomes a Python object.
SHEET_CELLS = 20_000_000
# A column with more values than this is hardly a label.
CLASSES = 1_000


def check(count: int, most: int, what: str) -> None:
    if count > most:
        raise ValueError(f"The file has {count:,} {what}; the limit is {most:,}.")


def check_shape(rows: int, columns: int) -> None:
    check(rows, ROWS, "rows")
    check(columns, COLUMNS, "columns")
    check(rows * columns, CELLS, "cells")
