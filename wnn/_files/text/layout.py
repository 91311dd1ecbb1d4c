"""Find the header and the first row of data among the top rows of a grid of text."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa

from wnn._basics.wording import listed
from wnn._files import limits
from wnn._files.raw import Declared, Raw
from wnn._files.text import orange
from wnn._files.text.names import is_label_name
from wnn._files.text.numbers import is_gap, looks_numeric

Row = list[str]
HEAD_ROWS = 400
_COMMENT_SIGNS = ("#", "%", "//")


@dataclass
class Layout:
    first_data: int
    width: int
    names: list[str] | None
    notes: list[str] = field(default_factory=list)
    declared: Declared = field(default_factory=Declared)


def is_comment(row: Row) -> bool:
    """A row that starts with a comment sign, unless that is part of a label such as #1 or #N/A."""
    if not row or not row[0].startswith(_COMMENT_SIGNS) or is_gap(row[0]):
        return False
    text = row[0].lstrip("#%/")
    is_label = text.isalnum() and any(map(looks_numeric, row[1:]))
    return not is_label


def filled(row: Row) -> int:
    """The length of a row without its trailing empty cells."""
    return next((len(row) - back for back, cell in enumerate(reversed(row)) if cell), 0)


def find_layout(head: list[Row], header: bool | None) -> Layout:
    head = [[cell.strip() for cell in row] for row in head]
    if header is not False and (declared := orange.three_rows(head)):
        return Layout(3, filled(head[0]), head[0][: filled(head[0])], declared=declared)
    candidates = [row for row in head if any(map(looks_numeric, row)) and not is_comment(row)]
    if not candidates:
        raise ValueError("The file holds no rows of numbers.")
    body = candidates[len(candidates) // 3 :]
    width = max(Counter(map(filled, body)).most_common(), key=lambda pair: pair[::-1])[0]
    numeric = [at for at in range(width) if _is_numeric([row[at] for row in body if at < len(row)])]

    def is_data(row: Row) -> bool:
        cells = [row[at] for at in numeric if at < len(row)]
        gaps, numbers = sum(map(is_gap, cells)), sum(map(looks_numeric, cells))
        wide = len(row) >= width and sum(map(bool, row)) >= min(width, 2)
        return wide and not is_comment(row) and numbers > 0 and numbers + gaps == len(cells)

    first = next((at for at, row in enumerate(head) if is_data(row)), head.index(candidates[0]))
    above = [at for at in range(first) if _could_name(head[at], width)]
    # A row with a slip of the keyboard or with gaps is still data, and is reported as such later.
    while above and _resembles_data(head[above[-1]], body, numeric):
        first = above.pop()
    if header is False:
        first, above = above[0] if above and not is_comment(head[above[0]]) else first, []
    elif not above and (
        header or _names_look_like_numbers(head[first], head[first + 1 :], numeric)
    ):
        above, first = [first], first + 1
    named = _header_row(head, above, width)
    names = None if named is None else _names(head[named], body, width)
    skipped = [at + 1 for at in range(first) if (at != named or not names) and any(head[at])]
    notes = (
        []
        if names
        else ["Found no header." if skipped else "Found no header, so every row is data."]
    )
    if skipped:
        notes.append(f"Passed over text above the data, in lines {listed(skipped)}.")
    if len({len(row) for row in body}) == 1:  # Rows differ only in their empty last cells.
        width = max(map(filled, body))
    width = max(width, len(names or []))
    if not names:
        return Layout(first, width, None, notes)
    names, declared = orange.prefixed(names + [""] * (width - len(names)))
    return Layout(first, width, names, notes, declared)


def _is_numeric(cells: Row) -> bool:
    numbers = sum(map(looks_numeric, cells))
    return numbers > 0 and 2 * numbers > len(cells) - sum(map(is_gap, cells))


def _uncommented(row: Row) -> Row:
    first = row[0].lstrip("#%/ ")
    return row if not is_comment(row) else [first, *row[1:]] if first else row[1:]


def _could_name(row: Row, width: int) -> bool:
    if not is_comment(row) or (row[0] == "#" and filled(row) == width):
        return sum(map(bool, row)) >= max(min(width, 2), (width + 1) // 2)
    names = _uncommented(row)
    return filled(names) == width and not any(map(looks_numeric, names))


def _resembles_data(row: Row, body: list[Row], numeric: list[int]) -> bool:
    cells = [row[at] for at in numeric if at < len(row)]
    if is_comment(row) or any(map(is_label_name, row)):
        return False
    if all(is_gap(cell) or looks_numeric(cell) for cell in cells):
        return len(row) >= filled(body[0]) and any(cells)
    repeats = any(
        cell and cell == other[at]
        for other in body
        for at, cell in enumerate(row[: len(other)])
        if at not in numeric
    )
    fractions = any(looks_numeric(cell) and not cell.isdigit() for cell in cells)
    return (repeats or fractions) and 2 * sum(map(looks_numeric, cells)) >= len(cells)


def _names_look_like_numbers(row: Row, below: list[Row], numeric: list[int]) -> bool:
    """pandas numbers its columns 0, 1, 2; and a label's column may be all that has a name."""
    for at, cell in enumerate(row):
        if (
            is_label_name(cell)
            and len(cell) > 1
            and all(other[at : at + 1] != [cell] for other in below)
        ):
            return True
    cells = [row[at] for at in numeric if row[at]]
    counting = len(cells) >= 2 and cells == [str(number) for number in range(len(cells))]
    others = [other[at] for other in below for at in numeric if at < len(other)]
    fractions = sum(looks_numeric(cell) and not cell.lstrip("-").isdigit() for cell in others)
    unseen = all(
        other[at : at + 1] != [cell]
        for other in below
        for at, cell in enumerate(row)
        if at not in numeric
    )
    return (
        counting
        and unseen
        and (
            row[0] == ""
            or 3 * fractions > len(others)
            or (0 < len(numeric) < len(row) and fractions > 0)
        )
    )


def _describes(row: Row) -> bool:
    units = all(not cell or cell[0] in "([" or len(cell) <= 3 for cell in row)
    return units or 2 * len(set(row)) <= len(row)


def _header_row(head: list[Row], above: list[int], width: int) -> int | None:
    """The fullest row above the data. A row of units or types under the names does not count."""
    plain = [at for at in above if not is_comment(head[at])] or above[-1:]
    while len(plain) > 1 and _describes(head[plain[-1]]):
        if plain[-2] != plain[-1] - 1 or filled(head[plain[-2]]) != width:
            break
        plain.pop()
    near = [at for at in plain if filled(head[at]) in (width - 1, width)] or plain
    if near and plain[-1] not in near:
        return plain[-1]
    return near[-1] if near else None


def _names(row: Row, body: list[Row], width: int) -> list[str] | None:
    if is_comment(row) and not (row[0] == "#" and filled(row) == width):
        row = _uncommented(row)
    if len(row) == width - 1:
        return ["", *row] if _first_is_unnamed(row, body, width) else [*row, ""]
    if len(row) < width or (filled(row) > width and all(len(each) < filled(row) for each in body)):
        return None
    return row[: filled(row)]


def _first_is_unnamed(names: Row, body: list[Row], width: int) -> bool:
    """Under a header one name short: R's row names come first, and a label at either end."""
    rows = [row for row in body if len(row) >= width]
    first, last = ([row[at] for row in rows] for at in (0, width - 1))
    row_names = len(set(first)) == len(first) and (
        all(map(str.isdigit, first)) or not _is_numeric(first)
    )
    if row_names or (is_label_name(names[-1]) and names[-1] not in ("y", "Y")):
        return True
    return (_is_numeric(first), len(set(first))) < (_is_numeric(last), len(set(last)))


def to_raw(rows: Iterable[tuple[int, Row]], layout: Layout, unit: str = "line") -> Raw:
    """Columns from numbered rows of data, however untidy."""
    kept, lines, comments, width = [], [], [], layout.width
    for line, row in rows:
        if is_comment(row):
            comments.append(line)
            continue
        if len(row) > width and any(extra := [cell.strip() for cell in row[width:]]):
            if not extra[0].startswith("#") and sum(looks_numeric(c.strip()) for c in row) > 1:
                raise ValueError(
                    f"{unit.capitalize()} {line} has {filled(row)} cells, but the others have "
                    f"{width}. Mend it, or set delimiter or decimal."
                )
            row = row if extra[0].startswith("#") else [" ".join(row)]
        kept.append(row[:width] + [""] * (width - len(row)))
        lines.append(line)
    limits.check_shape(len(kept), width)
    if comments:
        layout.notes.append(f"Passed over comments in {unit}s {listed(comments)}.")
    columns: list[Any] = [pa.array(cells, pa.string()) for cells in zip(*kept, strict=True)]
    return Raw(
        columns, np.array(lines, np.int64), layout.names, layout.notes, layout.declared, unit
    )
