"""Which column is the label, and which only number the rows."""

import re
from collections import Counter
from unicodedata import normalize

import numpy as np

from wnn._files.cells import listed
from wnn._files.columns import Column

_LABEL_NAMES = (
    re.compile(r"(class|label|target)e?s?([ _.-]?(name|id|label|class|type))?"),
    re.compile(r"species|variety|category|outcome|diagnosis|klasse|classe|clase|gnd"),
    re.compile(r"y|y_?train|cluster|group|type"),
)
_CODE_NAME = re.compile(r".+[ _.]id")
_ROW_NAME = re.compile(
    r"unnamed: \d+|index|idx|id|row([ _.]?(names?|id|num(ber)?))?|n[or]\.?|#|\.\.\.1|"
    + _CODE_NAME.pattern
)
_EXPORTED_EXTRAS = ("kept_weight", "kept_row")
_FEW_CLASSES = 30


def is_label_name(name: str) -> bool:
    return any(pattern.fullmatch(name.lower()) for pattern in _LABEL_NAMES)


def is_bookkeeping(column: Column, columns: list[Column]) -> bool:
    """An index, a row name, or what an export of kept points adds."""
    name = (column.name or "").lower()
    if name in _EXPORTED_EXTRAS:
        return True
    if len(columns) < 3 or (column.is_numeric and not column.is_whole):
        return False
    has_header = any(other.name for other in columns)
    unnamed_first = column is columns[0] and not name and has_header and columns[1].name
    if _ROW_NAME.fullmatch(name) or unnamed_first:
        distinct = (
            len(np.unique(column.values[column.has_number]))
            if column.is_numeric
            else len(column.classes[0])
        )
        return distinct > _FEW_CLASSES or distinct > 0.9 * len(column.values)
    # R calls its row names X on reading them back.
    may_count = column is columns[0] and len(columns) > 3 and column.number_count > 9
    if may_count and (
        not has_header or (column.name == "X" and "Y" not in [c.name for c in columns])
    ):
        values = column.values[column.has_number]
        return bool(values[0] in (0, 1) and (np.diff(values) == 1).all())
    return False


def lookalikes(labels: list[str]) -> list[str]:
    """Labels that differ only in case, width or a full stop, and may be meant as one."""
    plain = [normalize("NFKC", label).casefold().rstrip(".") for label in labels]
    counts = Counter(plain)
    return [repr(label) for label, form in zip(labels, plain, strict=True) if counts[form] > 1]


def lone_labels(column: Column) -> list[str]:
    """Labels with one row each, where classes are otherwise large: likely slips of the keyboard."""
    names, codes = column.classes
    if not 2 < len(names) <= len(codes) / 20:
        return []
    counts = np.bincount(codes[codes >= 0], minlength=len(names))
    return list(map(repr, names[counts == 1].tolist()))


def has_too_many_classes(column: Column) -> bool:
    count = len(column.classes[0])
    return count > _FEW_CLASSES / 3 and 2 * count > len(column.values)


def looks_measured(column: Column) -> bool:
    """Fractions, or many whole numbers of which some stand alone."""
    if not column.is_numeric or not column.is_whole:
        return column.is_numeric
    names, codes = column.classes
    return len(names) > _FEW_CLASSES and np.bincount(codes[codes >= 0]).min() == 1


def is_code(column: Column) -> bool:
    """Such as species_id, which may be the label but measures nothing."""
    return column.is_whole and _CODE_NAME.fullmatch((column.name or "").lower()) is not None


def _could_be_label(column: Column) -> bool:
    if column.is_numeric and not column.is_whole:
        return False
    return len(column.classes[0]) > 1 and not has_too_many_classes(column)


def choose_label(columns: list[Column]) -> Column:
    """The label's column, or a `ValueError` that asks for it."""
    for pattern in _LABEL_NAMES:
        named = [column for column in columns if pattern.fullmatch((column.name or "").lower())]
        if pattern is _LABEL_NAMES[-1]:  # y is as often a coordinate.
            beside_x = any((column.name or "").lower() == "x" for column in columns)
            named = [
                c
                for c in named
                if _could_be_label(c)
                and not (beside_x and c.name in ("y", "Y") and c is not columns[-1])
            ]
        if len(named) == 1:
            return named[0]
    candidates = _candidates(columns)
    if len(candidates) > 1:
        raise ValueError(
            f"Which column is the label: {listed(candidates)}? Set label to its name, "
            "or to its position from 0."
        )
    return candidates[0] if candidates else columns[-1]


def _candidates(columns: list[Column]) -> list[Column]:
    first, last = columns[0], columns[-1]
    words = [column for column in columns if not column.is_numeric and _could_be_label(column)]
    if words:
        coded_last = last.is_numeric and _could_be_label(last) and len(last.classes[0]) <= 3
        return [*words, last] if coded_last and len(last.values) > 10 else words
    if not last.is_numeric and len(last.classes[0]) == 1:  # A remark, unless it is the one class.
        return [column for column in columns if _could_be_label(column)] or [last]
    if _could_be_label(last):
        rival = _could_be_label(first) and len(first.classes[0]) < len(last.classes[0])
        return [first, last] if rival and len(last.values) > 10 else [last]
    if last.is_whole and len(last.classes[0]) == 1 and not _could_be_label(first):
        return [last]
    return [first] if _could_be_label(first) else [c for c in columns if _could_be_label(c)]
