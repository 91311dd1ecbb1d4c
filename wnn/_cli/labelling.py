"""Apply a saved model to a file, and compare its labels with any that the file has."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

import wnn
from wnn._basics.advice import Advice
from wnn._basics.types import Floats, Labels
from wnn._basics.wording import listed
from wnn._files.raw import Options
from wnn._files.table.columns import Column
from wnn._files.table.contents import Contents, Expected
from wnn._files.table.queries import QueryRows
from wnn._files.table.table import read_contents
from wnn._files.text.names import is_label_name
from wnn._preparation.coding import GAP_CURE, Vocabulary
from wnn._preparation.matching import match_features

# Of the reader's notes, those that start so tell which lines get no answer.
_PASSED_OVER = "Passed over"


def label_rows(model: wnn.Model, contents: Contents) -> tuple[list[object], list[str]]:
    """A label for each row, and notes. An empty row, or a gap that is not refused, gives None."""
    rows = QueryRows(contents)
    if model.preparation:
        blocks = model.preparation._transform_in_blocks(rows)
    else:
        blocks = iter([match_features(rows, model.feature_names, model.points.shape[1])])
    plain = replace(model, preparation=None)
    labels = np.concatenate([_labels_of(X, plain) for X in blocks])
    has_gap = np.array([label is None for label in labels], bool)
    notes = [note for note in contents.notes if note.startswith(_PASSED_OVER)] + rows.notes
    if len(contents.raw.files or []) > 1:
        notes.append(
            f"The labels are in the order of the names: {listed(contents.raw.files or [])}."
        )
    if has_gap.any():
        places = contents.places(has_gap)
        finding = f"No label for {has_gap.sum():,} with a missing value: {places}."
        notes.append(Advice(finding, GAP_CURE))
    truth = _label_column(contents, rows.positions_read, model)
    if truth is not None:
        notes += _on_error(truth, labels)
    if len(contents.empty_lines):
        places = f"{contents.raw.unit}s {listed(contents.empty_lines.tolist())}"
        notes.append(f"No label for {len(contents.empty_lines):,} with only empty cells: {places}.")
    empty_rows = contents.lines.searchsorted(contents.empty_lines)
    return list(np.insert(labels, empty_rows, np.array(None))), notes


def _labels_of(X: Floats, model: wnn.Model) -> Labels:
    has_gap = np.isnan(X).any(axis=1)
    labels = np.full(len(X), None)
    labels[~has_gap] = model.predict(X[~has_gap]).tolist()
    return labels


def read_rows(model: wnn.Model, path: str, options: Options, label_file: str | None) -> Contents:
    """New rows may be too few to show which is the header, so the model's own words settle it."""
    preparation = model.preparation
    names = preparation.columns if preparation else model.feature_names or []
    options = replace(options, names=frozenset(name for name in names if isinstance(name, str)))
    if preparation is None:
        return read_contents(path, options, Expected(), label_file)
    categories = preparation._encoding.categories
    values = {value for known in categories.values() for value in known if value}
    options = replace(options, values=frozenset([*values, *map(str, set(model.labels))]))
    expected = Expected(values)
    contents = read_contents(path, options, expected, label_file)
    if options.header is not None or not values:
        return contents
    top = set(contents.names)
    if not top.isdisjoint(values) and top.isdisjoint(preparation.columns):
        return read_contents(path, replace(options, header=False), expected, label_file)
    return contents


def _label_column(contents: Contents, features: set[int], model: wnn.Model) -> Column | None:
    """The column named as the model's label was, or else a likely one that holds its labels."""
    spare = [column for column in contents.columns if column.position not in features]
    likely = []
    if model.preparation:
        inputs = model.preparation._inputs
        named = [column for column in spare if column.name and column.name == inputs.label_name]
        if len(named) == 1:
            return named[0]
        is_named_otherwise = inputs.label_name and any(contents.names)
        if len(contents.names) == inputs.width and not is_named_otherwise:
            likely.append(contents.all_columns[inputs.label])
    if spare:
        with suppress(ValueError):
            guess = contents.roles.label()
            # A guess by values alone could be any column of 0 and 1 that the model does not use.
            if len(spare) == 1 or is_label_name(guess.name):
                likely.append(guess)
    known = Vocabulary(np.unique(model.labels).tolist())
    for column in likely:
        found = [known.position_of(str(name)) is not None for name in column.classes[0]]
        if column in spare and 2 * sum(found) >= len(found):
            return column
    return None


def _on_error(truth: Column, labels: Labels) -> list[str]:
    classes, codes = truth.classes
    known = Vocabulary(classes.tolist())
    code_of = {label: known.position_of(str(label)) for label in set(labels)}
    right = [
        code_of[label] == code
        for label, code in zip(labels, codes.tolist(), strict=True)
        if label is not None and code >= 0
    ]
    if not right:
        return []
    wrong = right.count(False)
    return [
        f"The error against {truth} is {wrong / len(right):.1%}: {wrong:,} of {len(right):,} wrong."
    ]
