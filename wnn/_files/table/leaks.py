"""Columns that give the label away, though each looks like a feature when seen alone.

These functions only look at values. `roles.py` leaves out the counters and the recodings, and
`giveaways.py` finds any other column that tells the classes apart by itself.
"""

from collections.abc import Sequence

import numpy as np

from wnn._basics.types import Floats
from wnn._files.table.columns import Column
from wnn._files.text import names

# With fewer rows, a pattern in the values may be chance.
_ENOUGH_ROWS = 10
# A shorter count, such as 1, 2, 3, may be the levels of an experiment.
_SHORTEST_COUNT = 5
# Most columns show what they are within their first rows, which saves reading the rest.
_GLANCE_ROWS = 200
# Numbers drawn at random would hardly all differ, if they had this many equal pairs on average.
_EXPECTED_REPEATS = 10
# A counter of which some rows remain starts within this many of its average steps from 0.
_STEPS_FROM_ZERO = 10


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


def recodings(label: Column, columns: Sequence[Column], *, can_be_spared: bool) -> set[int]:
    """The positions of the columns that are the label over again, with one value for each class.

    A true feature may have one value for each class too, as feathers have among animals. So a
    second sign is needed. Either the name is like the label's, or the columns can be spared and
    tell all classes apart: one by itself, or 0/1 indicators together.
    """
    classes, codes = label.classes
    repeated = len(codes) >= max(_ENOUGH_ROWS, 2 * len(classes))
    found = set()
    class_of_indicator = {}
    for column in columns:
        values = _value_of_each_class(column, label)
        if values is None:
            continue
        if column.is_whole and names.has_label_word(column.name):
            found.add(column.position)
        if not repeated:
            continue
        tells_all_apart = can_be_spared and len(np.unique(values)) == len(classes)
        if tells_all_apart or names.is_named_after(column.name, label.name):
            found.add(column.position)
        if can_be_spared and _is_indicator(column) and np.nansum(values) == 1:
            class_of_indicator[column.position] = int(np.nanargmax(values))
    # One class needs no indicator, since it is what remains.
    spell_the_label = len(set(class_of_indicator.values())) >= len(classes) - 1
    if spell_the_label and len(class_of_indicator) < len(columns):
        found.update(class_of_indicator)
    return found


def _value_of_each_class(column: Column, label: Column) -> Floats | None:
    """None unless the column varies between the classes, and never within one."""
    if not column.is_numeric or column.is_constant:
        return None
    classes, codes = label.classes
    value_of = np.full(len(classes), np.nan)
    for rows in (slice(_GLANCE_ROWS), slice(None)):
        known = (codes[rows] >= 0) & column.has_number[rows]
        row_codes = codes[rows][known]
        values = column.values[rows][known]
        value_of[row_codes] = values
        if (value_of[row_codes] != values).any():
            return None
    return value_of


def counts_rows(column: Column, *, in_any_order: bool) -> bool:
    """Whether it numbers the rows from 0 or 1, though some rows may since have been taken out.

    A measurement repeats values or lies far apart, and years do not start near 0.
    """
    glance = column.values[:_GLANCE_ROWS]
    if column.number_count < _ENOUGH_ROWS or len(set(glance.tolist())) < len(glance):
        return False
    if not column.is_whole:
        return False
    values = column.values[column.has_number]
    if in_any_order:
        values = np.sort(values)
    steps = np.diff(values)
    if values[0] < 0 or steps.min() != 1:
        return False
    if values[0] <= 1 and steps.max() == 1:
        return True
    average_step = values[-1] / len(values)
    expected_repeats = len(values) / (2 * average_step)
    starts_near_zero = values[0] <= min(_STEPS_FROM_ZERO * average_step, values[-1] / 2)
    return bool(expected_repeats >= _EXPECTED_REPEATS and starts_near_zero)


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
