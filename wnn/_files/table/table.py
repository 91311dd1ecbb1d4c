"""A file's columns, and the labelled points that they hold."""

from collections.abc import Sequence
from functools import reduce
from operator import and_
from pathlib import Path
from typing import Any

import numpy as np

from wnn._basics.advice import Advice
from wnn._basics.checks import LARGEST_COORDINATE, as_points
from wnn._basics.types import Bools, Floats, Ints
from wnn._files import limits
from wnn._files.formats.detect import read_file, read_raw
from wnn._files.raw import Options
from wnn._files.table import remarks
from wnn._files.table.columns import Column
from wnn._files.table.contents import Contents
from wnn._files.table.queries import QueryRows
from wnn._preparation.inputs import Inputs, Key
from wnn._preparation.matching import match_features
from wnn._preparation.points import Points
from wnn._preparation.preparation import prepare


class Table:
    """A file as `read_table` found it. Columns go by name, or by position from 0.

    Attributes
    ----------
    columns : every column that holds anything.
    numeric : those that can be features.
    """

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self.columns: list[Key] = list(self._contents.keys.values())
        self.numeric: list[Key] = self.features()

    def __len__(self) -> int:
        return len(self._contents.lines)

    def head(self, rows: int = 5) -> dict[Key, list[str]]:
        """The first cells of each column, as written."""
        shown = range(min(rows, len(self)))
        return {
            key: [column.cell(row) for row in shown] for column, key in self._contents.keys.items()
        }

    def likely_label(self) -> Key:
        """The label's column. If that is in doubt, a `ValueError` asks the question."""
        return self._contents.keys[self._contents.roles.label()]

    def features(self, label: Key | None = None) -> list[Key]:
        """The columns that are features beside this label, unless others are chosen."""
        target = None if label is None else self._contents.find(label)
        found = self._contents.roles.features(target)[0]
        return [self._contents.keys[column] for column in found]

    def count_values(self, column: Key) -> int:
        """How many different values a column holds."""
        return self._contents.find(column).value_count

    def points(
        self,
        label: Key | None = None,
        features: Sequence[Key] | None = None,
        *,
        standardise: bool = False,
        components: int | None = None,
        categories: bool = False,
        fill: bool = False,
    ) -> Points:
        """The rows that have a label and all their features. See `read_points`."""
        contents = self._contents
        target = contents.roles.label() if label is None else contents.find(label)
        chosen, left_out = contents.features(features, target)
        classes = target.classes[0]
        limits.check(len(classes), limits.CLASSES, f"classes in {target}")
        X, codes, complete, inputs = self._complete_rows(chosen, target)

        notes = contents.notes + remarks.on_columns(target, chosen, left_out)
        if not standardise:
            notes += remarks.on_scales(X, chosen)
        notes += remarks.on_labels(target, codes)
        if len(codes) < len(self):
            lost = len(self) - len(codes)
            notes.append(f"Left out {lost:,} with a missing value: {contents.places(~complete)}.")

        X, preparation = prepare(X, inputs, standardise, components)
        feature_names = None
        if standardise or components is not None:
            feature_names = preparation.feature_names
        elif any(column.name for column in chosen):
            feature_names = [column.name or str(column) for column in chosen]
        rows = np.flatnonzero(complete)
        return Points(X, classes.take(codes), feature_names, target.key, notes, preparation, rows)

    def queries(self, names: Sequence[str] | None, count: int) -> Floats:
        """Every row's values for a model's `count` features: by name, or else by position."""
        return match_features(QueryRows(self._contents), names, count)

    def _complete_rows(
        self, chosen: list[Column], label: Column
    ) -> tuple[Floats, Ints, Bools, Inputs]:
        """The values and class codes of the rows with no gap, which rows those are, and the
        record of the columns that they came from."""
        codes = label.classes[1]
        labelled = codes >= 0
        fault = self._contents.stray_word(chosen, labelled)
        if fault:
            raise ValueError(Advice(fault, "Mend it, or set {features} to the other columns."))
        X = np.column_stack([column.values for column in chosen])
        measured = reduce(and_, (column.has_number for column in chosen))
        complete = measured & labelled
        if not complete.any():
            raise ValueError("No row has both a label and a number in every feature.")
        if not complete.all():
            X, codes = X[complete], codes[complete]
        inputs = self._inputs(chosen, label, had_gaps=not measured.all())
        if max(*inputs.high, -min(inputs.low)) > LARGEST_COORDINATE:
            X = as_points(X, "The file")  # It refuses the value, unless its row was left out.
        return X, codes, complete, inputs

    def _inputs(self, chosen: list[Column], label: Column, *, had_gaps: bool) -> Inputs:
        return Inputs(
            keys=tuple(self._contents.keys[column] for column in chosen),
            positions=tuple(column.position for column in chosen),
            width=len(self._contents.names),
            label=label.position,
            low=tuple(float(np.fmin.reduce(column.values)) for column in chosen),
            high=tuple(float(np.fmax.reduce(column.values)) for column in chosen),
            had_gaps=had_gaps,
            first_index=self._contents.raw.first_index,
        )


def read_contents(source: str | Path | bytes, options: Options) -> Contents:
    if options.decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {options.decimal!r}.")
    if isinstance(source, bytes):
        return Contents(read_raw(source, options), options.decimal)
    return Contents(read_file(Path(source), options), options.decimal)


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
    return Table(read_contents(source, Options(delimiter, decimal, encoding, header, sheet)))


def read_points(
    path: str | Path | bytes,
    label: Key | None = None,
    features: Sequence[Key] | None = None,
    *,
    standardise: bool = False,
    components: int | None = None,
    categories: bool = False,
    fill: bool = False,
    **options: Any,
) -> Points:
    """Read labelled points from text, JSON, a workbook, Parquet, ARFF, NumPy, MATLAB and others.

    The format is told by the content. What was decided or left out is listed in `.notes`. Where
    the file is ambiguous, a `ValueError` names the option that settles it, and
    `wnn.formats.Advice.of` gives that as data.

    Parameters
    ----------
    path : a path, or the file's bytes.
    label : the label's column, by name or by position from 0.
    features : the columns to use; otherwise every other column of measurements.
    standardise : give every feature mean 0 and deviation 1.
    components : project the features onto this many principal components.
    delimiter, decimal, encoding, header : how text is written, if it should not be detected.
    sheet : which sheet of a workbook, or which array, holds the points.

    Examples
    --------
    >>> points = read_points(b"width;height;kind\\n1,5;2;pear\\n3;0,25;plum\\n")
    >>> points.X.tolist(), points.y.tolist(), points.label_name
    ([[1.5, 2.0], [3.0, 0.25]], ['pear', 'plum'], 'kind')
    """
    table = read_table(path, **options)
    return table.points(label, features, standardise=standardise, components=components)
