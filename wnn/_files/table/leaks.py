"""Columns that give the label away, though each looks like a feature when seen alone.

Both functions only look. Call them once the label is known, with the columns that would otherwise
be features:

- `one_hot_group(label, columns)` gives the indicators that together spell one label. Those besides
  `label` are no features. If there are more than two, `label` is only one class against the rest,
  so a label that was guessed needs a question.
- `counts_within_classes(column, label)` says that a column numbers the rows of each class, and so
  is an identifier.
"""

from collections.abc import Sequence

import numpy as np

from wnn._files.table.columns import Column
from wnn._files.text import names

# With fewer rows, a pattern in the values may be chance.
_ENOUGH_ROWS = 10
# A shorter count, such as 1, 2, 3, may be the levels of an experiment.
_SHORTEST_COUNT = 5
# Most columns show what they are within their first rows, which saves reading the rest.
_GLANCE_ROWS = 200


def one_hot_group(label: Column, columns: Sequence[Column]) -> list[Column]:
    """`label` and the columns next to it that have exactly one 1 in each row, in the file's order.

    The list is empty if there are none. `columns` may include `label`.
    """
    if label.number_count < _ENOUGH_ROWS or not _is_indicator(label):
        return []
    by_position = {column.position: column for column in columns}
    rows = label.has_number
    for directions in ((-1, 1), (1, -1)):
        group = [label]
        ones = label.values[rows]
        for step in directions:
            position = label.position + step
            while (column := by_position.get(position)) and _is_indicator(column):
                more = ones + column.values[rows]
                if not (more <= 1).all():
                    break
                if (more > ones).any():
                    group.append(column)
                ones = more
                position += step
        if len(group) > 1 and ones.all():
            return sorted(group, key=lambda column: column.position)
    return []


def _is_indicator(column: Column) -> bool:
    parts = (column.values[:_GLANCE_ROWS], column.values)
    return all(((part == 0) | (part == 1) | np.isnan(part)).all() for part in parts)


def counts_within_classes(column: Column, label: Column) -> bool:
    """Whether, down the rows of each class, it runs 1, 2, 3 or 0, 1, 2.

    A measurement that was sorted repeats or skips values, and so does not.
    """
    if column.values[0] not in (0, 1) or names.is_axis_name(column.name) or not column.is_whole:
        return False
    codes = label.classes[1]
    for rows in (slice(_GLANCE_ROWS), slice(None)):
        labelled = codes[rows] >= 0
        row_codes = codes[rows][labelled]
        sizes = np.bincount(row_codes)
        by_class = column.values[rows][labelled][np.argsort(row_codes, kind="stable")]
        counted = np.arange(len(by_class)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        if not np.array_equal(by_class, counted + column.values[0]):
            return False
    return bool(np.count_nonzero(sizes >= _SHORTEST_COUNT) > 1)
