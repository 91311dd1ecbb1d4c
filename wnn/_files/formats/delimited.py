"""Text with commas, semicolons, tabs, bars or aligned spaces between its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from mmap import mmap
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from wnn._basics.advice import Advice
from wnn._basics.cells import MISSING_NUMBER
from wnn._basics.types import Ints
from wnn._files import limits
from wnn._files.raw import Options, Raw
from wnn._files.text.layout import (
    HEAD_ROWS,
    Layout,
    Row,
    filled,
    find_layout,
    holds_names,
    is_comment,
)
from wnn._files.text.numbers import looks_numeric
from wnn._files.text.rows import is_counted, to_raw

SPACES = " "
_DELIMITERS = ("\t", ";", ",", "|", SPACES)
_SPOKEN = {"tab": "\t", "\\t": "\t", "space": SPACES, "comma": ",", "semicolon": ";"}
# A number with a point that cannot be grouping thousands.
_FRACTION = re.compile(r" ?-?(0\.\d*[1-9]\d*|\d+\.(?!\d{3}$)\d*[1-9]\d*)")
_SINGLE_QUOTED = re.compile(r"(?<![^\s,;|])'(?:[^'\n]|'')*+'(?![^\s,;|])")
# The layout is told from about this much of the start of the file.
_HEAD_BYTES = 128 * 2**10
# However long the lines are, this many are needed to tell a header from data.
_LEAST_HEAD_LINES = 8
# A line may have the most columns allowed, of 50 bytes each.
_LONGEST_LINE_BYTES = 50 * limits.COLUMNS
# A row that runs over more lines than this has a quote that was not closed.
_MOST_LINES_IN_A_ROW = 20
# Each delimiter is tried on this many lines, which keeps detection quick.
_SCORED_LINES = 60
# Of a wide line, only this many cells are scored.
_SCORED_CELLS = 50
# Another delimiter wins over spaces if it has this share of their score.
_SHARE_TO_BEAT_SPACES = 0.7
# Where no number shows the delimiter, it must cut this share of the lines into as many cells.
_REGULAR_SHARE = 0.7
_SEVERAL_CELLS = re.compile(rb"[,;|\t]|\d +\d|\.(?i:png|jpe?g) ")
_ONE_WORD = re.compile(r"[\w+?-]+")
# A column that starts with more different values than this is hardly a label.
_MANY_VALUES = 100
_SHORTEST_ROW_BYTES = len("1,1\n")
# Gaps that start like a number would slow every cell down; they are left to the slow way.
_GAPS = [form for gap in MISSING_NUMBER if gap[:1] != "-" for form in (gap, gap.upper())]


def read_delimited(content: bytes | mmap, options: Options) -> Raw:
    delimiter = _SPOKEN.get(options.delimiter or "", options.delimiter)
    if delimiter is not None and (
        len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\n\r'
    ):
        raise ValueError(f"delimiter must be one character, 'tab' or 'space', not {delimiter!r}.")
    # Excel may name the delimiter in a first line, such as "sep=;".
    declared = re.match(rb'"?sep=([^\n"])"?[^\n\w]*(?=\n)', content)
    if declared:
        delimiter = delimiter or declared[1].decode()
        content = content[declared.end() :]
    if options.are_labels and not _SEVERAL_CELLS.search(content):
        delimiter = ","  # A label may hold spaces.
    lines = _head_lines(content)
    quote = _quote(lines)
    delimiter = delimiter or _delimiter_of_names(lines, quote, options)
    delimiter = delimiter or _best_delimiter(lines, quote, options.header)
    if delimiter == "\t" and _is_aligned_by_tabs(content):
        content = re.sub(rb"\t\t+", b"\t", content)
        lines = _head_lines(content)
    head = list(split_rows(lines, delimiter, quote))
    layout = find_layout([row for _, row in head], options)
    if layout.first_data >= len(head):
        raise ValueError("The file has a header but no rows.")
    first_line = head[layout.first_data][0]
    start = sum(len(line.encode()) for line in lines[: first_line - 1])
    may_be_too_long = len(content) > _SHORTEST_ROW_BYTES * limits.ROWS
    limits.check_shape(_count(content, "\n", start) if may_be_too_long else 0, layout.width)
    beginnings = zip(*(row for _, row in head[layout.first_data :] if row), strict=False)
    point_is_decimal = delimiter != ";" and options.decimal != ","
    kinds = [_likely_kind(cells, point_is_decimal) for cells in beginnings]
    raw = _read_rectangle(content, start, delimiter, quote, layout, first_line, kinds)
    if raw is None:
        text = io.StringIO(content[start:].decode(), newline=None)
        raw = to_raw(split_rows(text, delimiter, quote, first_line), layout)
    raw.point_may_group = delimiter == ";"
    return raw


def _count(content: bytes | mmap, sign: str, start: int) -> int:
    return int(np.count_nonzero(np.frombuffer(content, np.uint8, offset=start) == ord(sign)))


def _count_lines(content: bytes | mmap, start: int) -> int:
    line_ends = _count(content, "\n", start)
    return line_ends if content[-1:] == b"\n" else line_ends + 1


def _head_lines(content: bytes | mmap) -> list[str]:
    lines = []
    size = 0
    for found in islice(re.finditer(rb".+\n?|\n", content), HEAD_ROWS):
        line = found[0]
        limits.check(len(line), _LONGEST_LINE_BYTES, "bytes in one line")
        lines.append(line.decode())
        size += len(line)
        if size > _HEAD_BYTES and len(lines) >= _LEAST_HEAD_LINES:
            break
    return lines


def _quote(lines: list[str]) -> str:
    """Single quotes count only if all that open are closed: a lone one guards a formula."""
    text = "".join(line for line in lines if not line.startswith(("#", "%")))
    rest, quoted = _SINGLE_QUOTED.subn("", text)
    return "'" if quoted and not re.search(r"""(?<![^\s,;|])['"]""", rest) else '"'


def _is_aligned_by_tabs(content: bytes | mmap) -> bool:
    """Whether doubled tabs only line cells up. They are not gaps if rows agree without them."""
    if content.find(b"\t\t") < 0:
        return False
    cell_counts = set()
    tab_counts = set()
    for line in re.finditer(rb"(?m)^[^#%\n].*", content):
        cells = line[0].rstrip().split(b"\t")
        if len(cells) > 1:
            cell_counts.add(len(cells) - cells.count(b""))
            tab_counts.add(line[0].count(b"\t"))
        if len(cell_counts) > 1:
            return False
    return len(tab_counts) > 1


def split_rows(
    lines: Iterable[str], delimiter: str, quote: str, first_line: int = 1
) -> Iterator[tuple[int, Row]]:
    """Each row with the number of the line on which it starts."""
    if delimiter == SPACES:
        lines = (line.replace("\t", " ").strip() for line in lines)
    # A stray quote in a comment must not swallow the lines below it.
    lines = (line.replace(quote, "") if line.startswith(("#", "%")) else line for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, quotechar=quote, skipinitialspace=True)
    line = first_line
    try:
        for row in reader:
            if first_line + reader.line_num - line > _MOST_LINES_IN_A_ROW:
                raise csv.Error("a quote is not closed")
            yield line, row
            line = first_line + reader.line_num
    except csv.Error as error:
        raise ValueError(f"Line {line} cannot be split into cells: {error}.") from None


@dataclass(frozen=True)
class _Cut:
    """How a delimiter cuts the lines."""

    width: int = 0  # the usual number of cells
    regular: float = 0.0  # the share of the lines that have so many
    numeric: float = 0.0  # the share of their cells that are numbers

    @property
    def score(self) -> float:
        return self.regular * self.numeric

    @property
    def cells(self) -> float:
        return self.regular * self.width


def _cut(lines: list[str], delimiter: str, quote: str) -> _Cut:
    rows = [
        [cell.strip() for cell in row]
        for line in lines
        for _, row in split_rows([line], delimiter, quote)
    ]
    rows = [row for row in rows if any(row) and not is_comment(row)]
    if not rows:
        return _Cut()
    width, count = Counter(map(len, rows)).most_common(1)[0]
    if width < 2:
        return _Cut()
    regular = [row[: min(filled(row), _SCORED_CELLS)] for row in rows if len(row) == width]
    numeric = sum(looks_numeric(cell) for row in regular for cell in row)
    return _Cut(width, count / len(rows), numeric / sum(map(len, regular)))


def _delimiter_of_names(lines: list[str], quote: str, options: Options) -> str | None:
    """The one that cuts a line into the names of a model's columns."""
    if holds_names([lines[0].strip().strip(quote)], options):
        return "|"  # There is one column, so any delimiter that it lacks will do.
    for line in lines if options.names else []:
        if all(name in line for name in options.names):
            for delimiter in _DELIMITERS:
                row = next(split_rows([line], delimiter, quote))[1]
                if len(row) > 1 and holds_names(row, options):
                    return delimiter
    return None


def _best_delimiter(lines: list[str], quote: str, header: bool | None) -> str:
    """The one that gives rows of equal length, made most fully of numbers if there are any."""
    sample = [line for line in lines if line.strip()]
    # One line of words is a header without rows, unless the user says otherwise.
    may_be_words = len(sample) > 1 or header is False
    # The first third may be a preamble.
    sample = sample[len(sample) // 3 :][-_SCORED_LINES:]
    cuts = {delimiter: _cut(sample, delimiter, quote) for delimiter in _DELIMITERS}
    spaces = cuts.pop(SPACES)
    # Spaces also split at tabs and inside dates and labels, so a true delimiter comes first.
    marked = max(cuts, key=lambda delimiter: cuts[delimiter].score)
    if cuts[marked].score:
        return marked if cuts[marked].score >= _SHARE_TO_BEAT_SPACES * spaces.score else SPACES
    regular = [each for each in cuts if may_be_words and cuts[each].regular >= _REGULAR_SHARE]
    if regular:
        marked = max(regular, key=lambda each: (cuts[each].regular, cuts[each].width))
        # Spaces find numbers inside values too, such as "size 3".
        if not spaces.score or cuts[marked].cells > spaces.cells:
            return marked
    if spaces.score or (may_be_words and spaces.regular >= _REGULAR_SHARE):
        return SPACES
    # Queries for one feature have one column, so any delimiter that they lack will do.
    one_word_each = may_be_words and all(_ONE_WORD.fullmatch(line.strip()) for line in sample)
    if sample and (one_word_each or looks_numeric(sample[-1].strip())):
        return "|"
    cure = (
        "Each row needs a point's features and its label; "
        "if an unusual character separates them, set {delimiter}."
    )
    raise ValueError(Advice("Found no columns of numbers or words.", cure))


def _likely_kind(cells: tuple[str, ...], point_is_decimal: bool) -> Any:
    """The type in which a column that begins with these cells is read most quickly.

    Only measurements become numbers at once: a label's spelling matters, and so does that of a
    number whose point might group thousands.
    """
    distinct = len(set(cells))
    if distinct <= _MANY_VALUES:  # Of a wide file only a few rows are seen, and nothing repeats.
        return pa.dictionary(pa.int32(), pa.string()) if 2 * distinct <= len(cells) else pa.string()
    return (
        pa.float64() if point_is_decimal and any(map(_FRACTION.fullmatch, cells)) else pa.string()
    )


def _read_rectangle(
    content: bytes | mmap,
    start: int,
    delimiter: str,
    quote: str,
    layout: Layout,
    first_line: int,
    kinds: list[Any],
) -> Raw | None:
    """The quick way, for rows that are all alike. None if they are not."""

    def holds(text: bytes) -> bool:
        return content.find(text[-1:], start) >= 0 and content.find(text, start) >= 0

    quoted = holds(quote.encode())
    untidy = quoted and (holds(f" {quote}".encode()) or _count(content, quote, start) % 2 == 1)
    if delimiter == SPACES or untidy:
        return None
    # Where the first column is read as numbers, a comment shows itself by failing.
    if kinds[:1] != [pa.float64()] and any(map(holds, (b"\n#", b"\n%", b"\n/"))):
        return None
    types = {str(at): kinds[at] if at < len(kinds) else pa.string() for at in range(layout.width)}
    try:
        table = arrow_csv.read_csv(
            pa.py_buffer(content).slice(start),
            arrow_csv.ReadOptions(column_names=list(types)),
            arrow_csv.ParseOptions(delimiter=delimiter, quote_char=quote, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(check_utf8=False, column_types=types, null_values=_GAPS),
        )
    except pa.ArrowInvalid:
        if pa.float64() not in kinds:
            return None
        return _read_rectangle(content, start, delimiter, quote, layout, first_line, [])
    # A quoted cell that holds a line end would put the numbers of the lines out of step.
    if quoted and table.num_rows != _count_lines(content, start):
        return None
    limits.check_shape(table.num_rows, layout.width)
    columns = [cells.to_numpy() if cells.type == pa.float64() else cells for cells in table.columns]
    lines = np.arange(first_line, first_line + table.num_rows)
    raw = Raw(columns, lines, layout.names, layout.notes, layout.declared)
    above = sum(map(is_counted, layout.above_data))
    if all(map(_has_empty_cell, table.columns)):
        codes = np.frombuffer(content, np.uint8, offset=start)
        starts = np.append(0, np.flatnonzero(codes[:-1] == ord("\n")) + 1)[: table.num_rows]
        if _has_row_of_written_gaps(columns, codes, starts, delimiter + quote):
            return _read_rectangle(content, start, delimiter, quote, layout, first_line, [])
        # Arrow reads a blank line as it does ",,".
        raw.undivided = np.isin(codes[starts], list(b"\r\n"))
        raw.counted = above + np.cumsum(~raw.undivided) - ~raw.undivided
    elif above:
        raw.counted = above + raw.rows
    return raw


def _has_empty_cell(cells: Any) -> bool:
    if cells.type == pa.float64():
        return bool(cells.null_count)
    texts = (getattr(chunk, "dictionary", chunk) for chunk in cells.chunks)
    return any(pc.min(pc.binary_length(text)).as_py() == 0 for text in texts)


def _has_row_of_written_gaps(columns: list[Any], codes: Any, starts: Ints, signs: str) -> bool:
    """Once it is read as numbers, a line such as "NA,NA" cannot be told from empty cells."""
    gaps = [np.isnan(cells) for cells in columns if isinstance(cells, np.ndarray)]
    if not gaps:
        return False
    ends = np.append(starts[1:], len(codes))
    rows = np.flatnonzero(np.logical_and.reduce(gaps))
    blanks = f"{signs} \r\n".encode()
    return any(codes[starts[row] : ends[row]].tobytes().strip(blanks) for row in rows)
