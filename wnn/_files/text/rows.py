"""From the rows of a grid of text to columns, with each row's number."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa

from wnn._basics.advice import Advice
from wnn._basics.wording import listed
from wnn._files import limits
from wnn._files.raw import Raw
from wnn._files.text.layout import Layout, Row, filled, is_comment
from wnn._files.text.numbers import looks_numeric

# A row that is too long is compared with this many rows above it.
_COMPARED_ROWS = 100


def is_counted(row: Row, unit: str = "line") -> bool:
    """pandas counts every row of a sheet, but no line of text that is blank or a comment."""
    is_blank = len(row) < 2 and not "".join(row).strip()
    return unit != "line" or not (is_blank or is_comment(row))


def to_raw(rows: Iterable[tuple[int, Row]], layout: Layout, unit: str = "line") -> Raw:
    """Columns from numbered rows of data, however untidy."""
    width = layout.width
    kept: list[Row] = []
    lines = []
    comments = []
    counted = []
    undivided = []
    count = sum(is_counted(row, unit) for row in layout.above_data)
    for line, row in rows:
        if is_comment(row):
            comments.append(line)
            count += is_counted(row, unit)
            continue
        counted.append(count)
        count += len(row) > 1 or is_counted(row, unit)
        if len(row) > width:
            row = _shortened(row, layout, kept[-_COMPARED_ROWS:], f"{unit.capitalize()} {line}")
        undivided.append(len(row) < min(width, 2))
        kept.append(row + [""] * (width - len(row)))
        lines.append(line)
    limits.check_shape(len(kept), width)
    if comments:
        layout.notes.append(f"Passed over comments in {unit}s {listed(comments)}.")
    columns: list[Any] = [pa.array(cells, pa.string()) for cells in zip(*kept, strict=True)]
    return Raw(
        columns,
        np.array(lines, np.int64),
        layout.names,
        layout.notes,
        layout.declared,
        unit,
        counted=np.array(counted, np.int64),
        undivided=np.array(undivided, bool),
    )


def _shortened(row: Row, layout: Layout, above: list[Row], place: str) -> Row:
    """A row that is too long may end in blanks or a comment, or be a remark with commas in it."""
    width = layout.width
    extra = [cell.strip() for cell in row[width:]]
    if not any(extra) or extra[0].startswith("#"):
        return row[:width]
    seen = {cell for other in above for cell in other if cell}
    has_values = 2 * sum(cell in seen for cell in row) > width
    if has_values or sum(looks_numeric(cell.strip()) for cell in row) > 1:
        finding = f"{place} has {filled(row)} cells, but the others have {width}."
        raise ValueError(Advice(finding, "Mend it, or set {delimiter} or {decimal}."))
    return [" ".join(row)]
