"""Decide, column by column, what is a number."""

from collections.abc import Container
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any
from unicodedata import normalize

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wnn._basics.advice import Advice
from wnn._basics.cells import MISSING, is_plain_number, unescape
from wnn._basics.types import Bools, Floats, Ints, Labels
from wnn._files.raw import Raw
from wnn._files.text import numbers
from wnn._preparation.coding import TRUTHS

# Spaces of every width, which are trimmed from cells.
_BLANKS = " \t\xa0\u200b\ufeff\u3000\u202f"
# The first rows settle most questions about a column, which saves reading the rest.
_GLANCE_ROWS = 100
# This many rows of plain numbers are searched for a decimal point.
_DECIMAL_POINT_ROWS = 500
# From here on, a float cannot hold every whole number.
_EXACT_WHOLE_LIMIT = 2**53
# A number of this many characters always fits in 64 bits.
_LONGEST_NUMERIC_LABEL = 18
# NumPy pads all strings to the longest, so labels of more characters are held as objects.
_LONGEST_PADDED_LABEL = 64


@dataclass(eq=False)
class Column:
    """`cells` are as written. `values` is NaN at a gap, and where `words` marks other text."""

    name: str | None
    position: int
    cells: Any
    values: Floats
    words: Bools

    @property
    def key(self) -> str | int:
        return self.name or self.position

    def __str__(self) -> str:
        return repr(self.name) if self.name else f"column {self.position}"

    def cell(self, row: int) -> str:
        is_gap = isinstance(self.cells, np.ndarray) and np.isnan(self.cells[row])
        return "" if is_gap else str(self.cells[row])

    def only(self, rows: Bools) -> "Column":
        # A dictionary would still list the values of the dropped rows, so text is made plain.
        is_text = not isinstance(self.cells, np.ndarray)
        cells = self.cells.filter(rows).cast(pa.string()) if is_text else self.cells[rows]
        return Column(self.name, self.position, cells, self.values[rows], self.words[rows])

    @cached_property
    def has_number(self) -> Bools:
        return ~np.isnan(self.values)

    @cached_property
    def number_count(self) -> int:
        return int(np.count_nonzero(self.has_number))

    @property
    def is_numeric(self) -> bool:
        return self.number_count >= max(1, int(np.count_nonzero(self.words)))

    @cached_property
    def is_boolean(self) -> bool:
        """Whether it holds TRUE and FALSE, and at most 1 and 0 beside them."""
        first_word = int(self.words.argmax())
        if not self.words[first_word] or self.cell(first_word).lower() not in TRUTHS:
            return False
        return {str(name).lower() for name in self.classes[0]} <= {*TRUTHS, "0", "1"}

    @property
    def as_numbers(self) -> "Column":
        """The column as a feature, in which TRUE and FALSE are 1 and 0."""
        if not self.is_boolean:
            return self
        classes, codes = self.classes
        truths = np.array([TRUTHS.get(str(name).lower(), np.nan) for name in classes])
        values = np.where(self.words, truths[codes], self.values)
        return replace(self, values=values, words=np.zeros_like(self.words))

    @property
    def as_codes(self) -> "Column":
        """The column as a category, whose values are positions among its classes."""
        codes = self.classes[1]
        values = np.where(codes < 0, np.nan, codes)
        return replace(self, values=values, words=np.zeros_like(self.words))

    def holds(self, texts: Container[str | None]) -> Bools:
        """The rows whose cell is one of these."""
        classes, codes = self.classes
        # The last entry serves the gaps, whose code is -1.
        return np.array([*(str(name) in texts for name in classes), False])[codes]

    @cached_property
    def is_whole(self) -> bool:
        parts = (self.values[:_GLANCE_ROWS], self.values)
        return self.is_numeric and not any((part > np.floor(part)).any() for part in parts)

    @cached_property
    def is_constant(self) -> bool:
        glance = self.values[:_GLANCE_ROWS]
        return not np.fmin.reduce(glance) < np.fmax.reduce(glance) and self.value_count < 2

    @cached_property
    def value_count(self) -> int:
        """How many different values it holds."""
        is_measured = self.is_numeric and not self.words.any()
        return len(np.unique(self.values[self.has_number]) if is_measured else self.classes[0])

    @cached_property
    def classes(self) -> tuple[Labels, Ints]:
        """The distinct labels, and each row's position among them: -1 where it has none."""
        if isinstance(self.cells, np.ndarray):
            return _classes_of_numbers(self.cells, self.is_whole)
        return _classes_of_text(self.cells)


def _classes_of_numbers(cells: Any, is_whole: bool) -> tuple[Labels, Ints]:
    distinct, codes = np.unique(cells, return_inverse=True)
    present = np.isfinite(distinct)
    recode = np.where(present, np.cumsum(present) - 1, -1)
    distinct = distinct[present]
    if distinct.dtype.kind == "f" and is_whole and np.abs(distinct).max() < _EXACT_WHOLE_LIMIT:
        distinct = distinct.astype(np.int64)
    return distinct, recode[codes]


def _classes_of_text(cells: Any) -> tuple[Labels, Ints]:
    coded = pc.dictionary_encode(cells)
    spellings = coded.dictionary.to_pylist()
    present = [text for text in spellings if text.lower() not in MISSING]
    # "1", "1.0" and "+1" are one class, but "1.1" and "1.10" or "01" and "1" may not be.
    by_value = all(map(_is_exact_whole_number, present))
    code_of_meaning: dict[float | str, int] = {}
    code_of_spelling = {}
    names: list[str] = []
    for text in present:
        name = normalize("NFC", unescape(text))
        has_leading_zero = text[:1] == "0" and text[1:2].isdigit()
        meaning = float(text) if by_value and not has_leading_zero else name
        if meaning not in code_of_meaning:
            code_of_meaning[meaning] = len(names)
            names.append(name)
        code_of_spelling[text] = code_of_meaning[meaning]
    recode = np.array([code_of_spelling.get(text, -1) for text in spellings], dtype=np.int64)
    return _typed(names), recode.take(coded.indices.to_numpy())


def _is_exact_whole_number(text: str) -> bool:
    return is_plain_number(text) and float(text) % 1 == 0 and abs(float(text)) < _EXACT_WHOLE_LIMIT


def _typed(names: list[str]) -> Labels:
    """Labels become numbers only if they then print as they were written."""
    if all(is_plain_number(name) and len(name) <= _LONGEST_NUMERIC_LABEL for name in names):
        for kind in (int, float):
            try:
                if all(str(kind(name)) == name for name in names):
                    return np.array([kind(name) for name in names])
            except ValueError:
                continue
    longest = max(map(len, names), default=0)
    return np.array(names, dtype=object if longest > _LONGEST_PADDED_LABEL else str)


def trimmed(cells: Any) -> Any:
    cells = cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells
    if isinstance(cells, pa.DictionaryArray):
        return pa.DictionaryArray.from_arrays(cells.indices, trimmed(cells.dictionary), safe=False)
    return pc.utf8_trim(cells, _BLANKS)


def interpret(raw: Raw, decimal: str | None) -> list[Column]:
    cells = [c if isinstance(c, np.ndarray) else trimmed(c) for c in raw.columns]
    parsed = [_direct(column) for column in cells]
    if decimal == "," or raw.point_may_group or any(each is None for each in parsed):
        _read_written_numbers(raw, cells, parsed, decimal)
    names = raw.names or [""] * len(cells)
    return [
        Column(
            unescape(names[position]) or None, position, cells[position], each.values, each.words
        )
        for position, each in enumerate(parsed)
        if each is not None
    ]


def _direct(cells: Any) -> numbers.Parsed | None:
    if not isinstance(cells, np.ndarray):
        return numbers.plain(cells)
    return numbers.finite(cells.astype(np.float64, copy=False))


def _read_written_numbers(
    raw: Raw, cells: list[Any], parsed: list[numbers.Parsed | None], decimal: str | None
) -> None:
    """Fill in `parsed` for the columns whose numbers depend on the decimal mark.

    A column goes by the mark that its own cells prove, or else by the one that the file's do.
    """
    written = {at: numbers.Written(cells[at]) for at, each in enumerate(parsed) if each is None}
    plain = [at for at, each in enumerate(parsed) if each and not isinstance(cells[at], np.ndarray)]
    marks = set().union(*(column.marks() for column in written.values()))
    # Columns that arrive as numbers were written with points, if they were written at all.
    if raw.unit == "line" and any(isinstance(column, np.ndarray) for column in cells):
        marks.add(".")
    for at in plain:
        if "." in numbers.Written(cells[at][:_DECIMAL_POINT_ROWS].cast(pa.string())).marks():
            marks.add(".")
            if decimal != ",":
                continue
        if decimal == "," or "," in marks or raw.point_may_group:
            written[at] = numbers.Written(cells[at])
            marks |= written[at].marks()
    for at, column in written.items():
        settled = column.marks() if len(column.marks()) == 1 else marks
        if decimal is None and len(settled) != 1:
            signs = ",." if raw.point_may_group or "," in settled else ","
            _refuse_doubtful(raw, column, signs)
        parsed[at] = column.parse(decimal or ("," if settled == {","} else "."))
    if decimal is None and "," in marks:
        raw.notes.append("Read commas in numbers as decimal marks.")


def _refuse_doubtful(raw: Raw, column: numbers.Written, signs: str) -> None:
    for sign in signs:
        doubt = column.doubtful(sign)
        if doubt:
            row, cell = doubt
            finding = (
                f"In {raw.unit} {raw.lines[row]}, the {sign!r} in {cell} may be a decimal mark "
                "or may group thousands."
            )
            raise ValueError(Advice(finding, "Set {decimal} to '.' or ','.", [".", ","]))
