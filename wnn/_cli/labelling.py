"""Apply a saved model to a file, and compare its labels with any that the file has."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

import wnn
from wnn._basics.advice import Advice
from wnn._basics.types import Labels
from wnn._files.raw import Options
from wnn._files.table.columns import Column
from wnn._files.table.contents import Contents, Expected
from wnn._files.table.queries import QueryRows
from wnn._files.table.table import read_contents
from wnn._files.text.names import is_label_name
from wnn._preparation.coding import GAP_CURE, Vocabulary
from wnn._preparation.matching import match_features


def label_file(model: wnn.Model, path: str, options: Options) -> tuple[list[object], list[str]]:
    """A label for each row, and notes. A row with a gap that was not refused gets None."""
    contents = _read(path, options, model.preparation)
    rows = QueryRows(contents)
    if model.preparation:
        X = model.preparation.transform(rows)
    else:
        X = match_features(rows, model.feature_names, model.points.shape[1])
    has_gap = np.isnan(X).any(axis=1)
    labels = np.full(len(X), None)
    labels[~has_gap] = replace(model, preparation=None).predict(X[~has_gap]).tolist()
    notes = rows.notes
    if has_gap.any():
        places = contents.places(has_gap)
        finding = f"No label for {has_gap.sum():,} with a missing value: {places}."
        notes.append(Advice(finding, GAP_CURE))
    truth = _label_column(contents, rows.positions_read, model)
    if truth is not None:
        notes += _on_error(truth, labels)
    return list(labels), notes


def _read(path: str, options: Options, preparation: wnn.Preparation | None) -> Contents:
    """Among words a header looks like any other row, so the model's own words settle it."""
    if preparation is None:
        return read_contents(path, options)
    encoding = preparation._encoding
    values = {value for known in encoding.categories.values() for value in known if value}
    expected = Expected(values, gaps=encoding.fills or preparation._inputs.had_gaps)
    contents = read_contents(path, options, expected)
    if options.header is not None or not values:
        return contents
    has_header = any(contents.names)
    top = set(contents.names) if has_header else {column.cell(0) for column in contents.columns}
    names_the_columns = top >= set(preparation.columns)
    is_data = not top.isdisjoint(values) and top.isdisjoint(preparation.columns)
    if is_data if has_header else names_the_columns:
        return read_contents(path, replace(options, header=not has_header), expected)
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
