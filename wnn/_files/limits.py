"""How much a file may hold."""

BYTES = 1 << 30
UNPACKED_BYTES = 512 << 20
ROWS = 10_000_000
COLUMNS = 20_000
CELLS = 200_000_000
SHEET_CELLS = 20_000_000
CLASSES = 1_000


def check(count: int, most: int, what: str) -> None:
    if count > most:
        raise ValueError(f"The file has {count:,} {what}; the limit is {most:,}.")


def check_shape(rows: int, columns: int) -> None:
    check(rows, ROWS, "rows")
    check(columns, COLUMNS, "columns")
    check(rows * columns, CELLS, "cells")
