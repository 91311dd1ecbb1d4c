"""The rules that give columns their roles: the label, the features, and those left out.

What the format declares comes first, then what a name says, then what the values show.
"""

import re
from functools import cached_property

import numpy as np

from wnn._basics.wording import listed
from wnn._files.raw import Declared
from wnn._files.table.columns import Column
from wnn._files.text import names

EXPORTED_EXTRAS = ("kept_weight", "kept_row")
_CODED = ("declared nominal", "declared discrete")
_FEW_CLASSES = 30
_ENOUGH_ROWS = 10  # With fewer, a pattern in the values may be chance.
_LETTER_CODE = re.compile(r"[^\W\d_].*\d.*|\d{4,}[A-Z]+")


class Roles:
    def __init__(self, columns: list[Column], declared: Declared) -> None:
        self._columns, self._declared = columns, declared
        self._names = {(column.name or "").lower() for column in columns}

    def features(self, label: Column | None) -> tuple[list[Column], dict[Column, str]]:
        """The features, and for every other column but the label, why it is none."""
        others = [column for column in self._columns if column is not label]
        reasons = {column: why for column in others if (why := self._objections[column])}
        if len(reasons) == len(others):  # Categories coded as numbers are better than nothing.
            reasons = {
                c: why for c, why in reasons.items() if why not in _CODED or not c.is_numeric
            }
        measured = [column for column in others if column not in reasons]
        for column in measured:
            free = column.position not in self._declared.inputs
            if label and free and _recodes(column, label, spare=len(measured) > 2):
                reasons[column] = "a recoding of the label"
        return [column for column in measured if column not in reasons], reasons

    @cached_property
    def _objections(self) -> dict[Column, str | None]:
        return {column: self._objection(column) for column in self._columns}

    def _objection(self, column: Column) -> str | None:
        name = (column.name or "").lower()
        if column.position in self._declared.others:
            return self._declared.others[column.position]
        if not column.is_numeric:
            return "text"
        if 2 * column.number_count < len(column.values):
            return "mostly empty"
        if column.position in self._declared.inputs:
            return None
        if name in EXPORTED_EXTRAS:
            return "added by an export"
        if name == "batch" and {"x", "y"} < self._names and {"color", "label"} & self._names:
            return "drawdata's count of strokes"
        if self._numbers_rows(column) or (column.is_whole and names.says_id(column.name)):
            return "an identifier"
        return "codes that mix words and numbers" if _is_mixed_code(column) else None

    def _numbers_rows(self, column: Column) -> bool:
        columns, rows = self._columns, len(column.values)
        declared = self._declared.label is not None and not self._names - {""}
        if declared or len(columns) < 3 or (column.is_numeric and not column.is_whole):
            return False
        is_first = column is columns[0]
        unnamed_first = is_first and not column.name and columns[1].name
        surely = unnamed_first or names.says_id(column.name)
        if surely or names.may_number_rows(column.name):
            many = column.value_count > max(_FEW_CLASSES, 0 if surely else rows / 2)
            return many or column.value_count > 0.9 * rows
        # R calls its row names X on reading them back.
        from_r = column.name == "X" and "y" not in self._names
        may_count = is_first and len(columns) > 3 and column.number_count >= _ENOUGH_ROWS
        if may_count and (from_r or not names.is_axis_name(column.name)):
            values = column.values[column.has_number]
            return bool(values[0] in (0, 1) and (np.diff(values) == 1).all())
        return False

    def label(self) -> Column:
        """The label's column, or a `ValueError` that asks for it."""
        by_position: dict[int | None, Column] = {
            column.position: column for column in self._columns
        }
        usual = (by_position.get(at) for at in self._declared.usual_labels)
        label = (
            by_position.get(self._declared.label)
            or next((column for column in usual if column and _names_classes(column)), None)
            or self._named_label()
            or self._guessed_label()
        )
        if _has_too_many_classes(label):
            raise self._question([], label)
        return label

    @cached_property
    def _free(self) -> list[Column]:
        """The columns that a guess may choose."""
        return [
            column
            for column in self._columns
            if (column.name or "").lower() not in EXPORTED_EXTRAS and not self._numbers_rows(column)
        ] or self._columns

    def _named_label(self) -> Column | None:
        constant = None
        for pattern in names.LABEL_NAMES:
            named = [c for c in self._free if pattern.fullmatch((c.name or "").lower())]
            if pattern is names.LABEL_NAMES[-1]:  # y is as often a coordinate.
                beside_x = [c for c in named if "x" in self._names and c.name in ("y", "Y")]
                coordinates = [c for c in beside_x if c is not self._free[-1]]
                named = [c for c in named if _could_be_label(c) and c not in coordinates]
            varying = [column for column in named if not column.is_constant]
            if len(varying) == 1:
                return varying[0]
            if named and not varying and pattern is names.LABEL_NAMES[0]:
                constant = named[0]
        # A column headed "label" may hold one class, but then nothing else may look like a label.
        if constant and any(map(_is_plain_label, self._free)):
            raise self._question([constant])
        return constant

    def _guessed_label(self) -> Column:
        columns = self._free.copy()
        # An image's label may come first, and its last pixels be blank.
        while len(columns) > 1 and columns[-1].is_constant and not _could_be_label(columns[0]):
            columns.pop()
        candidates = _candidates(columns)
        if len(candidates) > 1:
            raise self._question(candidates)
        if not _names_classes(candidates[0]):
            raise self._question([], candidates[0])
        return candidates[0]

    def _question(self, candidates: list[Column], unfit: Column | None = None) -> ValueError:
        likely = [c for c in self._free if c in candidates or _is_likely_label(c)]
        if unfit is None:
            return ValueError(
                f"Which column is the label: {listed(likely, 40)}? Set label to its name, "
                "or to its position from 0."
            )
        count, rows = len(unfit.classes[0]), len(unfit.values)
        values = "one value" if count == 1 else f"{count:,} different values"
        choices = likely or self._columns
        return ValueError(
            f"Which column is the label? {unfit} has {values} in {rows:,} rows, so it seems not "
            f"to name classes. Set label to one of: {listed([c.key for c in choices], 40)}."
        )


def _candidates(columns: list[Column]) -> list[Column]:
    """Text with few values; else few whole numbers, at either end if possible."""
    first, last = columns[0], columns[-1]
    words = [column for column in columns if not column.is_numeric and _could_be_label(column)]
    if words:
        ends = [last] if words[-1] is last or words[0] is first else [first, last]
        rivals = [end for end in ends if end.is_numeric and _is_plain_label(end)]
        return words + [end for end in rivals if not _recodes(end, words[0], spare=True)]
    if _could_be_label(last):
        rival = _could_be_label(first) and len(first.classes[0]) < len(last.classes[0])
        return [first, last] if rival and len(last.values) > _ENOUGH_ROWS else [last]
    inner = [column for column in columns if _could_be_label(column)]
    return [first] if first in inner else inner or [last]


def _has_too_many_classes(column: Column) -> bool:
    count = len(column.classes[0])
    return count > _FEW_CLASSES / 3 and 2 * count > len(column.values)


def _could_be_label(column: Column) -> bool:
    if column.is_numeric and not column.is_whole:
        return False
    return len(column.classes[0]) > 1 and not _has_too_many_classes(column)


def _names_classes(column: Column) -> bool:
    """Not fractions, nor many whole numbers of which some stand alone."""
    if not _could_be_label(column):
        return False
    classes, codes = column.classes
    many = column.is_numeric and len(classes) > _FEW_CLASSES
    return not (many and np.bincount(codes[codes >= 0]).min() == 1)


def _is_likely_label(column: Column) -> bool:
    few = max(2, min(_FEW_CLASSES / 3, len(column.values) / 2))
    return _could_be_label(column) and (not column.is_numeric or len(column.classes[0]) <= few)


def _is_plain_label(column: Column) -> bool:
    if not _could_be_label(column):
        return False
    few_codes = len(column.classes[0]) <= 3 and len(column.values) > _ENOUGH_ROWS
    return few_codes or not column.is_numeric


def _recodes(column: Column, label: Column, *, spare: bool) -> bool:
    """Whether it has one value per class. A true coordinate can, so it needs a second sign:
    a name like the label's, or whole numbers that tell all classes apart and can be spared."""
    if not column.is_whole or column.is_constant:
        return False
    classes, codes = label.classes
    value_of = np.full(len(classes), np.nan)
    for rows in (slice(200), slice(None)):  # Most columns fail at a glance.
        known = (codes[rows] >= 0) & column.has_number[rows]
        row_codes, values = codes[rows][known], column.values[rows][known]
        value_of[row_codes] = values
        if (value_of[row_codes] != values).any():
            return False
    name, label_name = (column.name or "").lower(), (label.name or "").lower()
    if any(map(names.LABEL_NAMES[0].fullmatch, names.words_of(column.name))):
        return True
    repeated = len(codes) >= max(_ENOUGH_ROWS, 2 * len(classes))
    tells_all_apart = spare and len(np.unique(value_of)) == len(classes)
    return repeated and (tells_all_apart or (len(label_name) > 2 and label_name in name))


def _is_mixed_code(column: Column) -> bool:
    """Such as 391552 and K-704113. One stray word, or a few slips, make no column of codes."""
    rows = np.flatnonzero(column.words)
    words = {column.cell(row) for row in rows[:1000].tolist()}
    if sum(bool(_LETTER_CODE.fullmatch(word)) for word in words) >= 2:
        return True
    lettered = sum(any(map(str.isalpha, word)) for word in words)
    return column.is_whole and lettered >= 3 and 10 * len(rows) >= len(column.values)
