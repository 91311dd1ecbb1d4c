"""Tell categories from names, dates and free text, and recurring codes such as 4+ from slips."""

import re

import numpy as np
import pyarrow.compute as pc

from wnn._basics.types import Bools
from wnn._files.table.columns import Column

# A category has at most this many values, which leaves room for countries and states.
_MOST_VALUES = 100
# This many values are believable, however few the rows are.
_FEW_VALUES = 10
# Each of a few values stands in about this many rows, or more.
_ROWS_PER_VALUE_OF_FEW = 2
# More values must recur more often, since first names and tickets recur too.
_ROWS_PER_VALUE_OF_MANY = 4
# A declared nominal holds names if it has a value of its own in more than this share of the rows.
_UNIQUE_SHARE = 0.9
# Names show themselves within the first rows, which saves reading the rest.
_GLANCE_ROWS = 1000
# This many of a column's words must all be dates.
_EXAMINED_DATES = 50
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
# Such as 3/1/21, 2021-03-01 12:00, 1.3.2021, 1-Mar-21, March 1, 2021 and 2021-03.
_DATE = re.compile(
    r"""(?: \d{1,4} ([-/]) \d\d? \1 \d\d(?:\d\d)? | \d{4} [-/.] \d\d? [-/.] \d\d?
          | \d\d? \.\ ? \d\d? \.\ ? \d{4}
          | \d\d? \.?[-/\ ]? {month} [-/\ ]? \d\d(?:\d\d)?
          | {month} \ \d\d? ,?\ \d{4} | {month} [-\ ] \d{4}
          | (?:19|20)\d\d [-/] (?:0[1-9]|1[0-2])
        )
        (?: [T\ ] \d\d?:\d\d .* )?""".replace("{month}", _MONTH),
    re.VERBOSE | re.IGNORECASE,
)


def has_few_values(column: Column) -> bool:
    if _starts_with_many_values(column):
        return False
    count = len(column.classes[0])
    rows_per_value = _ROWS_PER_VALUE_OF_FEW if count <= _FEW_VALUES else _ROWS_PER_VALUE_OF_MANY
    return 0 < count <= _MOST_VALUES and rows_per_value * count <= filled_rows(column) + 1


def may_be_named(column: Column) -> bool:
    """Whether it is taken as a category if the user names it, which needs less evidence."""
    if column.is_numeric or column.is_boolean or _starts_with_many_values(column):
        return False
    return len(column.classes[0]) <= _MOST_VALUES and not holds_names(column)


def holds_names(column: Column) -> bool:
    return len(column.classes[0]) > max(_FEW_VALUES, _UNIQUE_SHARE * filled_rows(column))


def holds_dates(column: Column) -> bool:
    """Dates are no categories, however often they recur: new rows will have other dates."""
    if column.is_numeric:
        return False
    rows = np.flatnonzero(column.words)[:_EXAMINED_DATES].tolist()
    return bool(rows) and all(_DATE.fullmatch(column.cell(row)) for row in rows)


def filled_rows(column: Column) -> int:
    return int(np.count_nonzero(column.classes[1] >= 0))


def recurring_codes(column: Column) -> Bools:
    """The rows in which a column of few numbers has a word that other rows have too."""
    nowhere = np.zeros(len(column.words), bool)
    if not column.words.any() or not has_few_values(column):
        return nowhere
    classes, codes = column.classes
    if not column.is_whole and len(classes) > _FEW_VALUES:
        return nowhere
    recurs = np.bincount(codes[column.words], minlength=len(classes)) > 1
    repeats_header = classes.astype(str) == column.name
    found: Bools = column.words & (recurs & ~repeats_header)[codes]
    return found


def _starts_with_many_values(column: Column) -> bool:
    """Gaps have several spellings, so this allows for twice the values of a category."""
    glance = column.cells[:_GLANCE_ROWS]
    distinct = np.unique(glance) if isinstance(glance, np.ndarray) else pc.unique(glance)
    return len(distinct) > 2 * _MOST_VALUES
