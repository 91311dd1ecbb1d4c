"""A file's columns, and the labelled points that they hold."""

import re
from collections.abc import Sequence
from functools import reduce
from operator import or_
from pathlib import Path
from typing import Any

import numpy as np

from wnn._checks import as_points
from wnn._files import limits, roles
from wnn._files.cells import listed
from wnn._files.columns import Column, interpret
from wnn._files.detect import read_file, read_raw
from wnn._files.raw import Options, Raw
from wnn._points import Points
from wnn._types import Bools, Floats

Key = str | int
_SUMMARY_WORD = re.compile(r"(grand |sub)?totals?:?|sum|mean|average|summe|gesamt", re.IGNORECASE)


class Table:
    """A file as `read_table` found it. Columns go by name, or by position from 0.

    Attributes
    ----------
    columns : every column that holds anything.
    numeric : those that can be features.
    """

    def __init__(self, raw: Raw, decimal: str | None) -> None:
        found = interpret(raw, decimal)
        self._raw, self._lines, self._notes = raw, raw.lines, list(raw.notes)
        self._columns = [c for c in found if c.number_count or c.words.any()]
        if not any(column.is_numeric for column in self._columns):
            raise ValueError("The file holds no column of numbers.")
        self._drop_rows_that_are_not_data()
        free = raw.label is None or raw.names is not None
        self._bookkeeping = [
            column
            for column in self._columns
            if free and column.position != raw.label and roles.is_bookkeeping(column, self._columns)
        ]
        names = [column.name for column in self._columns]
        repeated = len(set(filter(None, names))) < len(list(filter(None, names)))
        self._keys = {
            c: c.position if repeated and names.count(c.name) > 1 else c.key for c in self._columns
        }
        self.columns: list[Key] = list(self._keys.values())
        self.numeric: list[Key] = [self._keys[c] for c in self._columns if self._is_feature(c)]

    def __len__(self) -> int:
        return len(self._lines)

    def head(self, rows: int = 5) -> dict[Key, list[str]]:
        """The first cells of each column, as written."""
        shown = range(min(rows, len(self)))
        return {key: [column.cell(row) for row in shown] for column, key in self._keys.items()}

    def likely_label(self) -> Key:
        """The label's column. If that is in doubt, a `ValueError` asks the question."""
        declared = [column for column in self._columns if column.position == self._raw.label]
        free = [column for column in self._columns if column not in self._bookkeeping]
        label = declared[0] if declared else roles.choose_label(free or self._columns)
        guessed = not declared and not roles.is_label_name(label.name or "")
        if roles.has_too_many_classes(label) or (guessed and roles.looks_measured(label)):
            raise ValueError(
                f"Which column is the label? {label} has {len(label.classes[0]):,} different "
                f"values in {len(self):,} rows, so it seems not to name classes. "
                f"Set label to one of: {listed(self.columns)}."
            )
        return self._keys[label]

    def points(self, label: Key | None = None, features: Sequence[Key] | None = None) -> Points:
        """The rows that have a label and all their features."""
        target = self._find(self.likely_label() if label is None else label)
        notes, unit = [*self._notes, f"The label is {target}."], self._raw.unit
        chosen = self._features(features, target, notes)
        names, codes = target.classes
        limits.check(len(names), limits.CLASSES, f"classes in {target}")
        if alike := roles.lookalikes(list(map(str, names))):
            notes.append(f"These labels look alike, but count as different: {listed(alike)}.")
        if lone := roles.lone_labels(target):
            notes.append(f"These labels have one row each: {listed(lone)}.")
        X = self._matrix(chosen, needed=codes >= 0)
        whole = codes >= 0
        for column in chosen:
            whole &= column.has_number
        if not whole.any():
            raise ValueError("No row has both a label and a number in every feature.")
        if not whole.all():
            left_out = self._lines[~whole].tolist()
            notes.append(
                f"Left out {len(left_out):,} with a missing value: {unit}s {listed(left_out)}."
            )
            X, codes = X[whole], codes[whole]
        named = any(column.name for column in chosen)
        feature_names = [column.name or str(column) for column in chosen] if named else None
        return Points(as_points(X, "The file"), names.take(codes), feature_names, target.key, notes)

    def queries(self, names: Sequence[str] | None, count: int) -> Floats:
        """Every row's values for a model's `count` features: by name, or else by position."""
        known = [column.name for column in self._columns]
        if names and all(name in known for name in names) and len(set(names)) == count:
            chosen = [self._find(name) for name in names]
        elif names and any(known):
            raise ValueError(
                f"The model needs the columns {listed(names)}; found {listed(self.columns)}."
            )
        else:
            chosen = self._features(None, None, [])
            if len(chosen) > count or self._raw.label is not None:
                chosen = self._features(None, self._find(self.likely_label()), [])
        if len(chosen) != count:
            raise ValueError(f"The model needs {count} features, but the file has {len(chosen)}.")
        X = self._matrix(chosen, needed=np.ones(len(self), bool))
        if np.isnan(X).any():
            line = self._lines[np.isnan(X).any(axis=1).argmax()]
            raise ValueError(
                f"A value is missing in {self._raw.unit} {line}, so it has no prediction."
            )
        return X

    def _find(self, key: Key) -> Column:
        for matches in (
            lambda c: c.name == key,
            lambda c: (c.name or "").lower() == str(key).lower() and isinstance(key, str),
            lambda c: str(key) in (str(c.position), str(c.position - len(self._raw.columns))),
        ):
            found = [column for column in self._columns if matches(column)]
            if len(found) > 1:
                raise ValueError(f"Several columns are named {key!r}. Give a position from 0.")
            if found:
                return found[0]
        raise ValueError(f"There is no column {key!r}. Columns: {listed(self.columns, 20)}.")

    def _is_feature(self, column: Column) -> bool:
        usable = column not in self._bookkeeping and column.position not in self._raw.ignored
        measured = column.is_numeric and not roles.is_code(column)
        return usable and measured and 2 * column.number_count >= len(self)

    def _features(
        self, keys: Sequence[Key] | None, label: Column | None, notes: list[str]
    ) -> list[Column]:
        if keys is not None:
            chosen = [self._find(key) for key in keys]
        else:
            others = [column for column in self._columns if column is not label]
            chosen = [column for column in others if self._is_feature(column)]
            if unused := [column for column in others if not self._is_feature(column)]:
                notes.append(
                    f"Not features, being text, identifiers or mostly empty: {listed(unused)}."
                )
        if not chosen:
            raise ValueError("There is no column of numbers besides the label.")
        return chosen

    def _matrix(self, columns: list[Column], needed: Bools) -> Floats:
        for column in columns:
            if (column.words & needed).any():
                row = int((column.words & needed).argmax())
                raise ValueError(
                    f"In {self._raw.unit} {self._lines[row]}, {column} holds "
                    f"{column.cell(row)!r:.60}, which is not a number. "
                    "Mend it, or set features to the other columns."
                )
        return np.column_stack([column.values for column in columns])

    def _drop_rows_that_are_not_data(self) -> None:
        """Empty rows, remarks, repeated headers and a closing total."""
        numeric = [column for column in self._columns if column.is_numeric]
        has_number = reduce(or_, (column.has_number for column in numeric))
        has_word = reduce(or_, (column.words for column in self._columns))
        remark = ~has_number & reduce(or_, (column.words for column in numeric))
        last = len(self) - 1 - int(has_number[::-1].argmax())
        remark[last] = any(
            column.words[last]
            and _SUMMARY_WORD.fullmatch(column.cell(last))
            and (column.classes[1] == column.classes[1][last]).sum() == 1
            for column in self._columns
        )
        if remark.any():
            lines = listed(self._lines[remark].tolist())
            self._notes.append(f"Passed over remarks or totals in {self._raw.unit}s {lines}.")
        keep = ~remark & (has_number | has_word)
        for row in np.flatnonzero(~keep & ~remark).tolist():
            keep[row] = any(column.cell(row) for column in self._columns)
        if not keep.all():
            self._lines = self._lines[keep]
            self._columns = [column.only(keep) for column in self._columns]


def read_table(
    source: str | Path | bytes,
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
) -> Table:
    """Read a file's columns without yet choosing the label. See `read_points` for the options."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}.")
    options = Options(delimiter, decimal, encoding, header, sheet)
    raw = (
        read_raw(source, options) if isinstance(source, bytes) else read_file(Path(source), options)
    )
    return Table(raw, decimal)


def read_points(
    path: str | Path | bytes,
    label: Key | None = None,
    features: Sequence[Key] | None = None,
    **options: Any,
) -> Points:
    """Read labelled points from delimited text, a workbook, ARFF, KEEL, LIBSVM, npy, npz or MATLAB.

    The format is told by the content. What was decided or left out is listed in `.notes`. Where
    the file is ambiguous, a `ValueError` names the option that settles it.

    Parameters
    ----------
    path : a path, or the file's bytes.
    label : the label's column, by name or by position from 0.
    features : the columns to use; otherwise every other column of numbers.
    delimiter, decimal, encoding, header : how text is written, if it should not be detected.
    sheet : which sheet of a workbook, or which array, holds the points.

    Examples
    --------
    >>> points = read_points(b"width;height;kind\\n1,5;2;pear\\n3;0,25;plum\\n")
    >>> points.X.tolist(), points.y.tolist(), points.label_name
    ([[1.5, 2.0], [3.0, 0.25]], ['pear', 'plum'], 'kind')
    """
    return read_table(path, **options).points(label, features)
