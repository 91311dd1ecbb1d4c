"""Labels that come in a second file, with one for each row of the first."""

from dataclasses import replace
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np

from wnn._basics.advice import Advice
from wnn._basics.wording import listed
from wnn._files.formats import idx
from wnn._files.formats.detect import as_content, read_source
from wnn._files.raw import Options
from wnn._files.table.columns import Column
from wnn._files.table.contents import Contents
from wnn._files.text.names import is_label_name


def add_labels(contents: Contents, source: Any, label_file: Any) -> None:
    """Give `contents` the labels in `label_file`, or in the file that is named after `source`."""
    lacks_labels = contents.raw.declared.image_shape and contents.raw.declared.label is None
    if label_file is None and lacks_labels and isinstance(source, str | PathLike):
        label_file = idx.labels_beside(Path(source))
        if label_file:
            contents.notes.append(f"Took the labels from {label_file.name}.")
    if label_file is None:
        return
    count = len(contents.lines)
    try:
        labels = _read(as_content(label_file), count)
        label = _by_file_name(labels, contents.raw.files) or _in_order(labels, contents)
    except ValueError as error:
        # The options that would cure it apply to the first file only.
        advice = Advice.of(error)
        cause = advice.finding if advice else error
        raise ValueError(f"The file of labels cannot be used. {cause}") from None
    contents.add_label(label)


def _read(source: Any, count: int) -> Contents:
    def read(**options: Any) -> Contents:
        return Contents(read_source(source, Options(are_labels=True, **options)), None, None)

    labels = read()
    # A first label that never recurs looks like a header.
    only = labels.columns[0]
    may_be_label = len(labels.columns) == 1 and not only.is_numeric and not is_label_name(only.name)
    return read(header=False) if may_be_label and len(labels.lines) == count - 1 else labels


def _in_order(labels: Contents, contents: Contents) -> Column:
    if len(labels.lines) != len(contents.lines):
        noun = "pictures" if contents.raw.declared.image_shape else "rows"
        raise ValueError(
            f"It has {len(labels.lines):,} labels, but there are {len(contents.lines):,} {noun}."
        )
    if contents.raw.files:
        order = listed(contents.raw.files)
        contents.notes.append(f"The labels go to the pictures in this order: {order}.")
    if len(labels.columns) == 1:
        return labels.columns[0]
    return _from_indicators(labels.columns) or labels.roles.label()


def _from_indicators(columns: list[Column]) -> Column | None:
    """One-hot labels have a column for each class."""
    table = np.column_stack([column.values for column in columns])
    if not np.isin(table, (0, 1)).all() or (table.sum(axis=1) != 1).any():
        return None
    codes = table.argmax(axis=1)
    return Column(None, 0, codes, codes.astype(np.float64), np.zeros(len(codes), bool))


def _by_file_name(labels: Contents, files: list[str] | None) -> Column | None:
    """If a column names the pictures, with or without folder and suffix, the order is free."""
    if not files or len(labels.columns) < 2:
        return None
    paths = list(map(PurePosixPath, files))
    for spellings in (files, [path.name for path in paths], [path.stem for path in paths]):
        for column in labels.columns:
            row_of = {column.cell(row): row for row in range(len(labels.lines))}
            absent = [name for name in spellings if name not in row_of]
            if len(set(spellings)) < len(files) or 2 * len(absent) > len(files):
                continue
            if absent:
                raise ValueError(f"It has no label for {listed(absent)}.")
            others = [other for other in labels.columns if other is not column]
            label = others[0] if len(others) == 1 else labels.roles.label()
            rows = np.array([row_of[name] for name in spellings])
            cells = label.cells.take(rows)
            return replace(label, cells=cells, values=label.values[rows], words=label.words[rows])
    return None
