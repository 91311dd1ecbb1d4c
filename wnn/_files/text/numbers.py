"""Numbers as people write them: decimal commas, grouped digits, currency signs and gaps."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wnn._basics.cells import MISSING_NUMBER
from wnn._basics.types import Bools, Floats

# Patterns and their replacements, applied in this order.
_TIDYING = (
    # A spreadsheet's guards, currency signs and per cent signs are dropped.
    (r"^(?:'|=\"?)|\"$|^[$€£¥]\s?|\s?[$€£¥]$|\s?%$", ""),
    # A minus may be a dash, stand before a currency sign, be brackets, or come last.
    (r"^[−–]", "-"),
    (r"^([+-])[$€£¥]", r"\1"),
    (r"^\(\s*[$€£¥]?([\d.,]+)\s*\)$", r"-\1"),
    (r"^(\d[\d.,]*)-$", r"-\1"),
    # Spaces and apostrophes group digits. Matches cannot overlap, so this takes two passes.
    (r"(\d)[ \xa0  '’](\d{3})", r"\1\2"),
    (r"(\d)[ \xa0  '’](\d{3})", r"\1\2"),
    # Fortran writes its exponents with D.
    (r"([.,]\d*)[dD]([+-]\d+)$", r"\1e\2"),
)


def _form(decimal: str, group: str) -> str:
    # Groups have three digits, or in India two before the last.
    grouped = rf"[1-9]\d{{0,2}}(?:[{group}]\d{{2}})*(?:[{group}]\d{{3}})+"
    return rf"^[+-]?(?:(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?$"


_FORMS = {".": _form(".", ","), ",": _form(",", ".")}
_EITHER_FORM = re.compile("|".join(_FORMS.values()), re.ASCII)
_COMPILED_TIDYING = [(re.compile(pattern), replacement) for pattern, replacement in _TIDYING]
_GAPS = pa.array(sorted(MISSING_NUMBER | {"inf", "-inf", "+inf", "infinity", "-infinity"}))
_GAP_SET = frozenset(_GAPS.to_pylist())
# A column of words fails within its first rows, which saves converting the rest.
_GLANCE_ROWS = 200


def is_gap(cell: str) -> bool:
    return cell.lower() in _GAP_SET


def looks_numeric(cell: str) -> bool:
    if _EITHER_FORM.match(cell):
        return True
    if not any(map(str.isdigit, cell)):
        return False
    for pattern, replacement in _COMPILED_TIDYING:
        cell = pattern.sub(replacement, cell)
    return _EITHER_FORM.match(cell) is not None


@dataclass
class Parsed:
    """NaN stands for a gap, and for the cells marked in `words`."""

    values: Floats
    words: Bools

    def at(self, positions: Any) -> "Parsed":
        return Parsed(self.values.take(positions), self.words.take(positions))


def _flags(array: Any) -> Bools:
    return np.array(array.to_numpy(zero_copy_only=False), dtype=bool)


def finite(values: Floats) -> Parsed:
    infinite = np.isinf(values)
    values = np.where(infinite, np.nan, values) if infinite.any() else values
    return Parsed(values, np.zeros(len(values), bool))


def plain(cells: Any) -> Parsed | None:
    """The quick way, for a column that holds nothing but ordinary numbers."""
    if isinstance(cells, pa.DictionaryArray):
        distinct = plain(cells.dictionary)
        return None if distinct is None else distinct.at(cells.indices.to_numpy())
    try:
        pc.cast(cells[:_GLANCE_ROWS], pa.float64())
        values = pc.cast(cells, pa.float64()).to_numpy(zero_copy_only=False)
    except pa.ArrowInvalid:
        return None
    return finite(values)


class Written:
    """A column's distinct cells, and which way of writing numbers each one fits."""

    def __init__(self, cells: Any) -> None:
        coded = pc.dictionary_encode(cells)
        self._codes = coded.indices.to_numpy()
        self._given = coded.dictionary
        tidy = self._given
        for pattern, replacement in _TIDYING:
            tidy = pc.replace_substring_regex(tidy, pattern, replacement)
        self._tidy = tidy
        self._fits = {
            mark: _flags(pc.match_substring_regex(tidy, form)) for mark, form in _FORMS.items()
        }
        self._numeric = self._fits["."] | self._fits[","]
        self._gap = _flags(pc.is_in(pc.utf8_lower(self._given), _GAPS))
        # A few numbers among words say nothing about how the file writes numbers.
        self._is_evidence = self._numeric.sum() >= (~self._numeric & ~self._gap).sum()

    def marks(self) -> set[str]:
        """The decimal marks that some cell proves."""
        only = {".": self._fits["."] & ~self._fits[","], ",": self._fits[","] & ~self._fits["."]}
        return {mark for mark, cells in only.items() if self._is_evidence and cells.any()}

    def doubtful(self, sign: str) -> tuple[int, str] | None:
        """The first row, and its cell, in which `sign` may be a decimal mark or group digits."""
        cells = self._fits["."] & self._fits[","] & _flags(pc.match_substring(self._tidy, sign))
        if not self._is_evidence or not cells.any():
            return None
        row = int(cells[self._codes].argmax())
        return row, self._given[self._codes[row]].as_py()

    def parse(self, decimal: str) -> Parsed:
        """Cells that fit `decimal` are read by it; others by the only way that they fit."""
        values = np.full(len(self._tidy), np.nan)
        for mark in sorted(_FORMS, key=lambda mark: mark == decimal):
            cells = self._tidy.filter(pa.array(self._fits[mark]))
            cells = pc.replace_substring(cells, "," if mark == "." else ".", "")
            values[self._fits[mark]] = pc.cast(pc.replace_substring(cells, ",", "."), pa.float64())
        values[_flags(pc.ends_with(self._given, "%"))] /= 100
        values[np.isinf(values)] = np.nan
        return Parsed(values, ~self._numeric & ~self._gap).at(self._codes)
