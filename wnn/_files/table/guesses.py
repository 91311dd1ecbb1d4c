"""Which columns look like a label, to judge by their values."""

from functools import lru_cache

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._files.table import categories, leaks
from wnn._files.table.columns import Column
from wnn._files.text import names

# Whole numbers with more values than this may be counts or identifiers, rather than classes.
MANY_CLASSES = 30
# This many classes are believable, however few the rows are.
_FEW_CLASSES = 10
# Whole numbers with no more values than this look as much like a label as text does.
_VERY_FEW_CLASSES = 3
# With fewer rows, a pattern in the values may be chance.
_ENOUGH_ROWS = 10
# A column is nearly constant if one value has this share of its rows.
_NEARLY_ALL = 0.85
# A stray number stands in no more rows than this.
_STRAY_ROWS = 2
# With fewer columns, their likeness may be chance.
_WIDE_COLUMNS = 8
# Most columns show too many values within their first rows, which saves reading the rest.
_GLANCE_ROWS = 50
# Where every column must be examined, this many rows stand for all.
_SAMPLED_ROWS = 2000


def candidates(columns: list[Column]) -> list[Column]:
    """The column to guess, or several between which the user must choose."""
    found = _by_values(columns)
    hinted = [c for c in columns if names.starts_as_label(c.name) and is_plain_label(c)]
    is_weak = len(found) == 1 and found[0] is not columns[-1]
    if is_weak and len(hinted) == 1 and not _recodes(hinted[0], found[0]):
        return hinted
    # In a series, what recurs beside the dates is as likely to be the time of day.
    if is_weak and any(categories.holds_dates(c) and not has_too_many_classes(c) for c in columns):
        return [*found, columns[-1]]
    return found


def rivals(label: Column, columns: list[Column]) -> list[Column]:
    """The columns that look as much like a label as this one does, those of fewest values first."""
    ends = (columns[0], columns[-1])
    as_few = min(max(_VERY_FEW_CLASSES, len(label.classes[0])), _FEW_CLASSES)
    counts = {}
    for column in columns:
        if column is label:
            continue
        if column.is_whole:
            most = _FEW_CLASSES if column in ends else as_few
            if _count_numbers(column.values[:_GLANCE_ROWS]) > most:
                continue
            count = _count_numbers(_sample(column))
            if count <= min(most, len(column.values) / 2):
                counts[column] = count
        elif not column.is_numeric and categories.has_few_values(column) and could_be_label(column):
            counts[column] = column.value_count
    return sorted((column for column in counts if counts[column] > 1), key=counts.__getitem__)


def _by_values(columns: list[Column]) -> list[Column]:
    """Prefer text with few values, then few whole numbers at either end, then those elsewhere."""
    first, last = columns[0], columns[-1]
    words = [column for column in columns if not column.is_numeric and could_be_label(column)]
    if words:
        ends = [last] if words[-1] is last or words[0] is first else [first, last]
        plain = [end for end in ends if end.is_numeric and is_plain_label(end)]
        return words + [end for end in plain if not _recodes(end, words[0])]
    if could_be_label(last):
        is_first_fit = could_be_label(first) and not _is_nearly_constant(first)
        if _is_speckled(last):
            return [first] if is_first_fit else [last]
        if is_first_fit and _blends_in(last, columns) and len(first.classes[0]) <= MANY_CLASSES:
            return [first, last]
        has_fewer = could_be_label(first) and len(first.classes[0]) < len(last.classes[0])
        return [first, last] if has_fewer and len(last.values) > _ENOUGH_ROWS else [last]
    inner = [column for column in columns if could_be_label(column)]
    if first in inner:
        return [first]
    return inner or [last]


def _recodes(column: Column, label: Column) -> bool:
    return bool(leaks.recodings(label, [column], can_be_spared=True))


def _count_numbers(values: Floats) -> int:
    return len(set(values[~np.isnan(values)].tolist()))


def _sample(column: Column) -> Floats:
    count = len(column.values)
    return column.values[_sampled_rows(count)] if count > _SAMPLED_ROWS else column.values


@lru_cache(maxsize=1)
def _sampled_rows(count: int) -> Ints:
    return np.sort(np.random.default_rng(0).choice(count, _SAMPLED_ROWS, replace=False))


def _class_sizes(column: Column) -> Ints:
    codes = column.classes[1]
    return np.bincount(codes[codes >= 0])


def _is_nearly_constant(column: Column) -> bool:
    sizes = _class_sizes(column)
    return bool(sizes.max() >= _NEARLY_ALL * sizes.sum())


def _is_speckled(column: Column) -> bool:
    """Whether it is nearly constant and otherwise has stray numbers, as an image's corner does.

    Rare classes differ from that: they are few, and are numbered closely or recur.
    """
    if not column.is_numeric or not _is_nearly_constant(column):
        return False
    sizes = _class_sizes(column)
    span = np.nanmax(column.values) - np.nanmin(column.values)
    is_scattered = span > 2 * len(sizes) and np.median(np.sort(sizes)[:-1]) <= _STRAY_ROWS
    return bool(is_scattered or len(sizes) > _FEW_CLASSES)


def _blends_in(last: Column, columns: list[Column]) -> bool:
    """Whether it is nearly all 0 as the columns between are, while the first column is not."""
    if len(columns) < _WIDE_COLUMNS or not _is_nearly_constant(last):
        return False
    filled = np.array([np.mean(_sample(column) != 0) for column in columns])
    is_sparse = filled < 0.5
    stands_out = not is_sparse[0] or filled[0] > 2 * filled[1:].max()
    return bool(stands_out and is_sparse[-1] and is_sparse[1:].mean() >= _NEARLY_ALL)


def has_too_many_classes(column: Column) -> bool:
    count = column.value_count  # Numbers are counted far sooner than their spellings.
    return count > _FEW_CLASSES and 2 * count > len(column.values)


def could_be_label(column: Column) -> bool:
    if (column.is_numeric and not column.is_whole) or categories.holds_dates(column):
        return False
    return not has_too_many_classes(column) and len(column.classes[0]) > 1


def names_classes(column: Column) -> bool:
    """Fractions name no classes, and neither do many whole numbers of which some occur once."""
    if not could_be_label(column) or _is_speckled(column):
        return False
    sizes = _class_sizes(column)
    return not (column.is_numeric and len(sizes) > MANY_CLASSES and sizes.min() == 1)


def is_likely_label(column: Column) -> bool:
    """Whether it is worth offering when the user is asked for the label."""
    few = max(2, min(_FEW_CLASSES, len(column.values) / 2))
    return could_be_label(column) and (not column.is_numeric or len(column.classes[0]) <= few)


def is_plain_label(column: Column) -> bool:
    """Whether it looks so much like a label that choosing another column needs a question."""
    if not could_be_label(column):
        return False
    few_codes = len(column.classes[0]) <= _VERY_FEW_CLASSES and len(column.values) > _ENOUGH_ROWS
    return few_codes or not column.is_numeric
