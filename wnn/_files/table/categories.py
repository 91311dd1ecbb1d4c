"""Tell categories from names and free text, and recurring codes such as 4+ from slips."""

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
