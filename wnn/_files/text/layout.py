"""Find the header and the first row of data among the top rows of a grid of text."""

import re
from collections import Counter
from dataclasses import dataclass, field

from wnn._basics.advice import Advice
from wnn._basics.wording import listed
from wnn._files.raw import Declared, Options
from wnn._files.text import orange
from wnn._files.text.names import is_label_name
from wnn._files.text.numbers import is_gap, looks_numeric
from wnn._files.text.words import Vocabulary

Row = list[str]
# The layout is told from this many rows, which leaves room for a long preamble.
HEAD_ROWS = 400
# A unit without brackets, such as "cm", has at most this many characters.
_LONGEST_UNIT = 3
# In a table of words, more than this share of the cells recur in their column.
_RECURRING_SHARE = 0.5
_COMMENT_SIGNS = ("#", "%", "//")
_NUMBER_OR_COLOUR = re.compile(r"#(\d+|[\da-fA-F]{6})")


@dataclass
class Layout:
    first_data: int
    width: int
    names: list[str] | None
    notes: list[str] = field(default_factory=list)
    declared: Declared = field(default_factory=Declared)
    # The rows between the header and the data, such as units, which pandas takes for data.
    above_data: list[Row] = field(default_factory=list)


def is_comment(row: Row) -> bool:
    """A row that starts with a comment sign, unless that is part of a label such as #1 or #N/A."""
    if not row or not row[0].startswith(_COMMENT_SIGNS) or is_gap(row[0]):
        return False
    text = row[0].lstrip("#%/")
    is_label = text.isalnum() and any(map(looks_numeric, row[1:]))
    return not (is_label or (_NUMBER_OR_COLOUR.fullmatch(row[0]) and any(row[1:])))


def filled(row: Row) -> int:
    """The length of a row without its trailing empty cells."""
    return next((len(row) - back for back, cell in enumerate(reversed(row)) if cell), 0)


def holds_names(row: Row, options: Options) -> bool:
    """Whether it names all the columns that a model takes."""
    is_sought = bool(options.names) and options.header is not False
    return is_sought and options.names <= {cell.strip() for cell in row}


def find_layout(head: list[Row], options: Options) -> Layout:
    header = options.header
    head = [[cell.strip() for cell in row] for row in head]
    declared = None if header is False else orange.three_rows(head)
    if declared:
        width = filled(head[0])
        return Layout(orange.HEADER_ROWS, width, head[0][:width], declared=declared)
    known = next((at for at, row in enumerate(head) if holds_names(row, options)), None)
    if known is not None and not is_comment(head[known]):
        return _below_known_header(head, known)
    body = rows_of_words(head)
    only_words = bool(body)
    if only_words:
        width = _usual_width(body)
        first, above = _first_row_of_words(head, width, header)
    else:
        candidates = [row for row in head if _has_number(row) and not is_comment(row)]
        if not candidates:
            raise ValueError("The file holds no rows of numbers or words.")
        body = _past_preamble(candidates)
        width = _usual_width(body)
        numeric = _numeric_columns(body, width)
        first, above = _first_data_row(head, candidates[0], body, width, numeric, header)
    named = _header_row(head, above, width)
    names = None if named is None else _names(head[named], body, width)
    first = _first_row_with_gaps(head, named if names else None, first, body, options.values)
    notes: list[str] = []
    if only_words and names and header is None and not any(map(is_label_name, names)):
        finding = f"Took {listed(list(filter(None, names)))} for the names of the columns."
        notes.append(Advice(finding, "If they are data, set {header}."))
    skipped = _on_skipped(head, named if names else None, first)
    if not names:
        notes.append("Found no header." if skipped else "Found no header, so every row is data.")
    notes += skipped
    if len({len(row) for row in body}) == 1:  # Rows differ only in their empty last cells.
        alike = [row for row in head[first:] if len(row) == len(body[0]) and not is_comment(row)]
        width = max(map(filled, body + alike))
    width = max(width, len(names or []))
    if named is None or not names:
        return Layout(first, width, None, notes, Declared(), [] if skipped else head[:first])
    names, declared = orange.prefixed(names + [""] * (width - len(names)))
    return Layout(first, width, names, notes, declared, head[named + 1 : first])


def _below_known_header(head: list[Row], named: int) -> Layout:
    """Nothing need be told from the rows, which may be few and full of gaps."""
    first = named + 1
    while first < len(head) and any(head[first]) and _is_bracketed(head[first]):
        first += 1
    names = head[named][: filled(head[named])]
    body = [row for row in head[first:] if _has_number(row) and not is_comment(row)]
    width = max(len(names), _usual_width(body or [names]))
    if len(head[named]) == width - 1:
        names = _names(head[named], body, width) or names
    names = names + [""] * (width - len(names))
    notes = _on_skipped(head, named, first)
    return Layout(first, width, names, notes, Declared(), head[named + 1 : first])


def _on_skipped(head: list[Row], named: int | None, first: int) -> list[str]:
    skipped = [at + 1 for at in range(first) if at != named and any(head[at])]
    return [f"Passed over text above the data, in lines {listed(skipped)}."] if skipped else []


def _first_row_with_gaps(
    head: list[Row], named: int | None, first: int, body: list[Row], values: frozenset[str]
) -> int:
    """Rows too empty to show where the data start are data too, if each of their cells fits."""

    def fits(at: int, cell: str) -> bool:
        if is_gap(cell) or cell in values:
            return True
        others = [other[at] for other in body if at < len(other) and not is_gap(other[at])]
        return cell in others or (looks_numeric(cell) and (not others or _is_numeric(others)))

    # Without a header, a lone number above the data is more likely their count.
    least_cells = min(map(len, body)) if named is None else 1
    start = first
    for at in reversed(range(0 if named is None else named + 1, first)):
        row = head[at]
        if len(row) >= least_cells and all(fits(*cell) for cell in enumerate(row)):
            start = at
        elif named is None and row and not is_comment(row):
            break
    return start


def _has_number(row: Row) -> bool:
    return any(map(looks_numeric, row))


def _past_preamble(rows: list[Row]) -> list[Row]:
    """A preamble may look like data, so the first third does not count."""
    return rows[len(rows) // 3 :]


def _usual_width(rows: list[Row]) -> int:
    lengths = Counter(map(filled, rows))
    return max(lengths, key=lambda length: (lengths[length], length))


def _numeric_columns(body: list[Row], width: int) -> list[int]:
    return [at for at in range(width) if _is_numeric([row[at] for row in body if at < len(row)])]


def rows_of_words(head: list[Row]) -> list[Row]:
    """Typical rows of a table that has no column of numbers. Any other table gives none."""
    rows = [row for row in head if any(row) and not is_comment(row)]
    if not rows:
        return []
    body = _past_preamble(rows)
    width = _usual_width(body)
    body = [row for row in body if len(row) >= width]
    if any(_is_numeric([row[at] for row in body]) for at in range(width)):
        return []
    # The words may instead be a long preamble or footnote to a few rows of numbers.
    few_numbers = sum(map(_has_number, rows)) < min(len(body), 2)
    recur = width > 1 and Vocabulary(body, width).recurring_share() > _RECURRING_SHARE
    return body if few_numbers or recur else []


def _first_row_of_words(head: list[Row], width: int, header: bool | None) -> tuple[int, list[int]]:
    """As `_first_data_row`, where there are no numbers to go by."""
    full = [
        at
        for at, row in enumerate(head)
        if _could_name(row, width) and len(row) >= width - 1 and not is_comment(row)
    ]
    if not full:
        raise ValueError("The file holds no rows of numbers or words.")
    if header is False:
        return next((at for at in full if len(head[at]) >= width), full[0]), []
    vocabulary = Vocabulary([head[at] for at in full], width)
    # A row of rare values may come first, so only titles and units stand between names and data.
    top = next(
        (at for at in full if filled(head[at]) >= width or vocabulary.is_data(head[at])), full[0]
    )
    above = [at for at in range(top) if _could_name(head[at], width)]
    has_names = any(filled(head[at]) == width - 1 and not is_comment(head[at]) for at in above)
    if vocabulary.is_data(head[top]) and (has_names or not header):
        return top, above
    below = [at for at in full if at > top]
    has_units = len(below) > 1 and _is_bracketed(head[below[0]])
    is_apart = len(below) > 1 and not any(head[top + 1])
    if (
        is_apart
        and not has_units
        and not vocabulary.is_data(head[below[0]])
        and vocabulary.is_data(head[below[1]])
    ):
        return below[1], below[:1]  # The top row is a title with commas in it.
    return (below[1] if has_units else top + 1), [top]


def _first_data_row(
    head: list[Row],
    fallback: Row,
    body: list[Row],
    width: int,
    numeric: list[int],
    header: bool | None,
) -> tuple[int, list[int]]:
    """Where the data start, and the rows above that could be the header."""
    clean = (at for at, row in enumerate(head) if _is_data(row, width, numeric))
    first = next(clean, head.index(fallback))
    above = [at for at in range(first) if _could_name(head[at], width)]
    # A row with a typing error or with gaps is still data, and is reported as such later.
    while above and (
        _resembles_data(head[above[-1]], body, numeric)
        or _is_coded(head, above[-1], width, numeric)
    ):
        first = above.pop()
    if header is False:
        if above and not is_comment(head[above[0]]):
            first = above[0]
        return first, []
    if not above and (header or _names_look_like_numbers(head[first], head[first + 1 :], numeric)):
        return first + 1, [first]
    return first, above


def _is_data(row: Row, width: int, numeric: list[int]) -> bool:
    cells = [row[at] for at in numeric if at < len(row)]
    gaps = sum(map(is_gap, cells))
    numbers = sum(map(looks_numeric, cells))
    wide = len(row) >= width and sum(map(bool, row)) >= min(width, 2)
    return wide and not is_comment(row) and numbers > 0 and numbers + gaps == len(cells)


def _is_coded(head: list[Row], at: int, width: int, numeric: list[int]) -> bool:
    """Whether the row's words among numbers are codes, such as 4+, that other rows have too."""
    row = head[at]
    if len(row) < width or is_comment(row):
        return False
    below = [other for other in head[at + 1 :] if len(other) >= width and other != row]

    def recurs(place: int) -> bool:
        return bool(row[place]) and any(other[place] == row[place] for other in below)

    words = (place for place in numeric if not (looks_numeric(row[place]) or is_gap(row[place])))
    if not all(map(recurs, words)):
        return False
    # A repeated header shares words too, so the row must also hold a number or a known label.
    has_number = any(looks_numeric(row[place]) for place in numeric)
    has_code = any(recurs(place) and not looks_numeric(row[place]) for place in numeric)
    return has_code and (has_number or any(map(recurs, set(range(width)) - set(numeric))))


def _is_numeric(cells: Row) -> bool:
    numbers = sum(map(looks_numeric, cells))
    return numbers > 0 and 2 * numbers > len(cells) - sum(map(is_gap, cells))


def _uncommented(row: Row) -> Row:
    if not is_comment(row):
        return row
    first = row[0].lstrip("#%/ ")
    return [first, *row[1:]] if first else row[1:]


def _starts_with_number_sign(row: Row, width: int) -> bool:
    """Whether "#" is the name of the first column, rather than the sign of a comment."""
    return row[0] == "#" and filled(row) == width


def _could_name(row: Row, width: int) -> bool:
    if not is_comment(row) or _starts_with_number_sign(row, width):
        return sum(map(bool, row)) >= max(min(width, 2), (width + 1) // 2)
    names = _uncommented(row)
    return filled(names) == width and not any(map(looks_numeric, names))


def _resembles_data(row: Row, body: list[Row], numeric: list[int]) -> bool:
    cells = [row[at] for at in numeric if at < len(row)]
    if is_comment(row) or any(map(is_label_name, row)):
        return False
    repeats = any(
        cell and cell == other[at]
        for other in body
        for at, cell in enumerate(row[: len(other)])
        if at not in numeric
    )
    if all(is_gap(cell) or looks_numeric(cell) for cell in cells):
        return len(row) >= filled(body[0]) and (any(cells) or repeats)
    fractions = any(looks_numeric(cell) and not cell.isdigit() for cell in cells)
    return (repeats or fractions) and 2 * sum(map(looks_numeric, cells)) >= len(cells)


def _names_look_like_numbers(row: Row, below: list[Row], numeric: list[int]) -> bool:
    """Whether a row of numbers is a header: it names only the label, or counts as pandas does."""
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
    has_index = row[0] == ""
    many_fractions = 3 * fractions > len(others)
    fractions_beside_text = 0 < len(numeric) < len(row) and fractions > 0
    return counting and unseen and (has_index or many_fractions or fractions_beside_text)


def _is_bracketed(row: Row) -> bool:
    """Whether its cells are like [cm] or (kg), but not like the interval (0-5]."""
    return all(cell[0] + cell[-1] in ("()", "[]") for cell in row if cell)


def _is_units_or_types(row: Row) -> bool:
    """Whether it holds units, which are short, or types, which repeat."""
    units = all(not cell or cell[0] in "([" or len(cell) <= _LONGEST_UNIT for cell in row)
    return units or 2 * len(set(row)) <= len(row)


def _header_row(head: list[Row], above: list[int], width: int) -> int | None:
    """The fullest row above the data. A row of units or types under the names does not count."""
    plain = [at for at in above if not is_comment(head[at])] or above[-1:]
    while len(plain) > 1 and _is_units_or_types(head[plain[-1]]):
        # Short names look like units too, but do not stand right under a full row.
        is_apart = plain[-2] != plain[-1] - 1 and not _is_bracketed(head[plain[-1]])
        if is_apart or filled(head[plain[-2]]) != width:
            break
        plain.pop()
    near = [at for at in plain if filled(head[at]) in (width - 1, width)] or plain
    if near and plain[-1] not in near:
        return plain[-1]
    return near[-1] if near else None


def _names(row: Row, body: list[Row], width: int) -> list[str] | None:
    if is_comment(row) and not _starts_with_number_sign(row, width):
        row = _uncommented(row)
    if len(row) == width - 1:
        return ["", *row] if _first_is_unnamed(row, body, width) else [*row, ""]
    if len(row) < width or (filled(row) > width and all(len(each) < filled(row) for each in body)):
        return None
    return row[: filled(row)]


def _first_is_unnamed(names: Row, body: list[Row], width: int) -> bool:
    """Whether a header that is one name short lacks its first name, rather than its last.

    R leaves out the name of its row names, which come first. An unnamed label may be at either end,
    and is taken to be the column of text, or else the one with fewer values.
    """
    rows = [row for row in body if len(row) >= width]
    first, last = ([row[at] for row in rows] for at in (0, width - 1))
    row_names = len(set(first)) == len(first) and (
        all(map(str.isdigit, first)) or not _is_numeric(first)
    )
    if row_names or (is_label_name(names[-1]) and names[-1] not in ("y", "Y")):
        return True
    return (_is_numeric(first), len(set(first))) < (_is_numeric(last), len(set(last)))
