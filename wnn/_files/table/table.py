"""A file's columns, and the labelled points that they hold."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from operator import and_, or_
from pathlib import Path
from typing import Any

import numpy as np

from wnn._basics.checks import LARGEST_COORDINATE, as_points
from wnn._basics.types import Bools, Floats
from wnn._basics.wording import listed
from wnn._files import limits
from wnn._files.formats.detect import read_file, read_raw
from wnn._files.raw import Options, Raw
from wnn._files.table import remarks
from wnn._files.table.columns import Column, interpret
from wnn._files.table.roles import Roles
from wnn._preparation.inputs import Inputs, Key
from wnn._preparation.points import Points
from wnn._preparation.preparation import Preparation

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
        self._roles = Roles(self._columns, raw.declared)
        self._names = [column.name for column in found]
        uses = Counter(column.name for column in self._columns)
        self._keys = {c: c.position if uses[c.name] > 1 else c.key for c in self._columns}
        self.columns: list[Key] = list(self._keys.values())
        self.numeric: list[Key] = self.features()

    def __len__(self) -> int:
        return len(self._lines)

    def head(self, rows: int = 5) -> dict[Key, list[str]]:
        """The first cells of each column, as written."""
        shown = range(min(rows, len(self)))
        return {key: [column.cell(row) for row in shown] for column, key in self._keys.items()}

    def likely_label(self) -> Key:
        """The label's column. If that is in doubt, a `ValueError` asks the question."""
        return self._keys[self._roles.label()]

    def features(self, label: Key | None = None) -> list[Key]:
        """The columns that are features beside this label, unless others are chosen."""
        found = self._roles.features(None if label is None else self._find(label))[0]
        return [self._keys[column] for column in found]

    def count_values(self, column: Key) -> int:
        """How many different values a column holds."""
        return self._find(column).value_count

    def points(
        self,
        label: Key | None = None,
        features: Sequence[Key] | None = None,
        *,
        standardise: bool = False,
        components: int | None = None,
    ) -> Points:
        """The rows that have a label and all their features. See `read_points`."""
        target = self._roles.label() if label is None else self._find(label)
        chosen, left_out = self._features(features, target)
        names, codes = target.classes
        limits.check(len(names), limits.CLASSES, f"classes in {target}")
        X = self._matrix(chosen, needed=codes >= 0)
        measured = reduce(and_, (column.has_number for column in chosen))
        whole = measured & (codes >= 0)
        if not whole.any():
            raise ValueError("No row has both a label and a number in every feature.")
        if not whole.all():
            X, codes = X[whole], codes[whole]
        inputs = self._inputs(chosen, target, had_gaps=not measured.all())
        if max(*inputs.high, -min(inputs.low)) > LARGEST_COORDINATE:
            X = as_points(X, "The file")
        notes = self._notes + remarks.on_columns(target, chosen, left_out)
        notes += [] if standardise else remarks.on_scales(X, chosen)
        notes += remarks.on_labels(target, codes)
        if len(codes) < len(whole):
            gaps = self._lines[~whole].tolist()
            notes.append(
                f"Left out {len(gaps):,} with a missing value: {self._raw.unit}s {listed(gaps)}."
            )
        plain = Preparation(inputs)
        prepared = plain._fitted(X, standardise, components)
        if prepared is not plain:
            X, feature_names = prepared._applied(X), prepared.feature_names
        else:
            feature_names = [column.name or str(column) for column in chosen]
        named = prepared is not plain or any(column.name for column in chosen)
        return Points(
            X, names.take(codes), feature_names if named else None, target.key, notes, prepared
        )

    def _inputs(self, chosen: list[Column], label: Column, *, had_gaps: bool) -> Inputs:
        return Inputs(
            tuple(self._keys[column] for column in chosen),
            tuple(column.position for column in chosen),
            len(self._names),
            label.position,
            tuple(float(np.fmin.reduce(column.values)) for column in chosen),
            tuple(float(np.fmax.reduce(column.values)) for column in chosen),
            had_gaps,
            self._raw.first_index,
        )

    def queries(self, names: Sequence[str] | None, count: int) -> Floats:
        """Every row's values for a model's `count` features: by name, or else by position."""
        if names and all(name in self._names for name in names) and len(set(names)) == count:
            chosen = [self._find(name) for name in names]
        elif names and any(self._names):
            raise ValueError(
                f"The model needs the columns {listed(names)}; found {listed(self.columns)}."
            )
        else:
            chosen = self._own_features(count)
        absent = count - len(chosen)
        if absent < 0 or (absent and self._raw.first_index is None):
            raise ValueError(f"The model needs {count} features, but the file has {len(chosen)}.")
        X = self._matrix(chosen, needed=np.ones(len(self), bool))
        self._refuse_gaps(X)
        return np.pad(X, ((0, 0), (0, absent)))

    def _own_features(self, count: int) -> list[Column]:
        """The features of a file that may have no label, for a model that takes `count`."""
        chosen = self._features(None, None)[0]
        if len(chosen) <= count and self._raw.declared.label is None:
            return chosen
        try:
            label = self._roles.label()
        except ValueError:
            if not chosen[-1].is_constant:  # Queries may all be of one class.
                raise
            label = chosen[-1]
        others = [column for column in chosen if column is not label]
        return others if len(others) <= count else self._features(None, label)[0]

    def _values_at(self, positions: Sequence[int]) -> Floats:
        by_position = {column.position: column for column in self._columns}
        if empty := [self._names[at] or at for at in positions if at not in by_position]:
            raise ValueError(f"The model needs the column {empty[0]!r}, which is empty.")
        return self._matrix([by_position[at] for at in positions], np.ones(len(self), bool), "")

    def _refuse_gaps(self, X: Floats) -> None:
        if np.isnan(X).any():
            line = self._lines[np.isnan(X).any(axis=1).argmax()]
            raise ValueError(
                f"A value is missing in {self._raw.unit} {line}, so it has no prediction."
            )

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

    def _features(
        self, keys: Sequence[Key] | None, label: Column | None
    ) -> tuple[list[Column], dict[Column, str]]:
        chosen, reasons = self._roles.features(label)
        if keys is not None:
            usual, chosen = chosen, [self._find(key) for key in keys]
            reasons |= dict.fromkeys(usual, "not chosen")
            taken = set(chosen)
            reasons = {column: why for column, why in reasons.items() if column not in taken}
        if not chosen:
            left_out = " ".join(remarks.on_left_out(reasons))
            cure = f" {left_out} Set features to use any of them." if reasons else ""
            raise ValueError(f"There is no column of numbers besides the label.{cure}")
        return chosen, reasons

    def _matrix(
        self,
        columns: list[Column],
        needed: Bools,
        cure: str = " Mend it, or set features to the other columns.",
    ) -> Floats:
        for column in columns:
            if (column.words & needed).any():
                row = int((column.words & needed).argmax())
                raise ValueError(
                    f"In {self._raw.unit} {self._lines[row]}, {column} holds "
                    f"{column.cell(row)!r:.60}, which is not a number.{cure}"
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
    *,
    standardise: bool = False,
    components: int | None = None,
    **options: Any,
) -> Points:
    """Read labelled points from text, JSON, a workbook, Parquet, ARFF, NumPy, MATLAB and others.

    The format is told by the content. What was decided or left out is listed in `.notes`. Where
    the file is ambiguous, a `ValueError` names the option that settles it.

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
