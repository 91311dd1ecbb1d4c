"""A file's columns, and the labelled points that they hold."""

from collections.abc import Sequence
from functools import reduce
from operator import and_
from typing import Any

import numpy as np

from wnn._basics.advice import Advice
from wnn._basics.checks import LARGEST_COORDINATE, as_points
from wnn._basics.types import Bools, Floats, Labels
from wnn._files import limits
from wnn._files.formats.detect import read_source
from wnn._files.raw import Options
from wnn._files.table import pixels, remarks
from wnn._files.table.columns import Column
from wnn._files.table.contents import Contents, Expected
from wnn._files.table.giveaways import giveaways
from wnn._files.table.label_file import add_labels
from wnn._files.table.queries import QueryRows
from wnn._files.table.roles import Choice
from wnn._preparation.encoding import Encoding, learn_encoding
from wnn._preparation.inputs import Inputs, Key
from wnn._preparation.matching import match_features
from wnn._preparation.points import Points
from wnn._preparation.preparation import Preparation, prepare
from wnn._preparation.source import Source


class Table:
    """A file as `read_table` found it. Columns go by name, or by position from 0.

    Attributes
    ----------
    columns : every column that holds anything.
    numeric : those that can be features as numbers, without becoming indicators.
    image_shape : the pictures' shape, if the format says that the rows are pictures.
    """

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self.columns: list[Key] = list(self._contents.keys.values())
        self.image_shape = contents.raw.declared.image_shape
        usual = contents.roles.features(None)
        self.numeric: list[Key] = [
            contents.keys[column] for column in usual.features if column not in usual.categories
        ]

    def __len__(self) -> int:
        return len(self._contents.lines)

    def head(self, rows: int = 5) -> dict[Key, list[str]]:
        """The first cells of each column, as written."""
        return self._cells_at(range(min(rows, len(self))))

    def cells(self, rows: Sequence[int]) -> dict[Key, list[str]]:
        """Each column's cells as written, in these data rows, which count as `Points.rows` does."""
        known = self._contents.rows
        if not np.isin(rows, known).all():
            raise ValueError("Some of these are not rows of the file.")
        return self._cells_at(np.searchsorted(known, rows).tolist())

    def _cells_at(self, places: Sequence[int]) -> dict[Key, list[str]]:
        return {key: list(map(column.cell, places)) for column, key in self._contents.keys.items()}

    def likely_label(self) -> Key:
        """The label's column. If that is in doubt, a `ValueError` asks the question."""
        return self._contents.keys[self._contents.roles.label()]

    def features(
        self, label: Key | None = None, *, categories: bool = False, fill: bool = False
    ) -> list[Key]:
        """The columns that are features beside this label, unless others are chosen."""
        target = None if label is None else self._contents.find(label)
        choice = self._contents.roles.features(target, with_categories=categories, fill=fill)
        return [self._contents.keys[column] for column in choice.features]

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
        """The labelled rows, less any with a gap that is not filled. See `read_points`."""
        contents = self._contents
        target = contents.roles.label() if label is None else contents.find(label)
        choice = contents.features(features, target, with_categories=categories, fill=fill)
        classes, codes = target.classes
        limits.check(len(classes), limits.CLASSES, f"classes in {target}")
        columns = [choice.numbers_of(column) for column in choice.features]
        lost_words = contents.raw.declared.lost_words
        gap_is_value = lost_words & {column.position for column in choice.categories}
        taken, had_gaps = self._usable_rows(columns, target, fill, gap_is_value)
        cells = np.column_stack([column.values for column in columns])
        rows = contents.rows
        if not taken.all():
            cells, codes, rows = cells[taken], codes[taken], rows[taken]
        encoding = _encoding(cells, choice, fill)
        sources = encoding.sources(len(columns))
        if encoding.categories:
            limits.check(len(sources), limits.COLUMNS, "features, counting indicators")
            limits.check(len(sources) * len(cells), limits.CELLS, "cells, counting indicators")
        X = encoding.apply(cells)
        inputs = self._inputs(choice, encoding, target, had_gaps=had_gaps)
        if max(*inputs.high, -min(inputs.low)) > LARGEST_COORDINATE:
            X = as_points(X, "The file")  # It refuses the value, unless its row was left out.

        are_pixels = list(inputs.positions) == sorted(contents.raw.declared.inputs)
        shape = self.image_shape if are_pixels else None
        if shape:
            notes = contents.notes + remarks.on_pictures(target, shape, choice)
        else:
            notes = contents.notes + remarks.on_columns(target, choice)
        notes += remarks.on_empty([c for c in contents.all_columns if c not in contents.keys])
        if label is None:
            notes += self._on_guess(target)
        if not shape:
            telling = giveaways(cells, X, np.asarray(sources), codes)
            notes += remarks.on_giveaways([choice.features[at] for at in telling])
        if not standardise and not shape:
            notes += remarks.on_scales(X, [columns[at] for at in sources])
        notes += remarks.on_spellings(target, choice)
        notes += remarks.on_labels(target, codes)
        if fill or gap_is_value:
            notes += remarks.on_filled(cells, choice)
        if target.position in lost_words:
            notes.append(remarks.on_lost_class(target))
        if not taken.all():
            notes += remarks.on_dropped(target, taken, contents.places(~taken))

        X, preparation = prepare(X, inputs, encoding, standardise, components)
        feature_names = None
        if standardise or components is not None or encoding.categories:
            feature_names = preparation.feature_names
        elif any(column.name for column in columns):
            feature_names = [column.name or str(column) for column in columns]
        y = classes.take(codes)
        if components is not None or encoding.categories:
            shape = None
        elif not self.image_shape:
            shape = pixels.square_of([column.name for column in columns], cells)
        points = Points(X, y, feature_names, target.key, notes, preparation, rows.copy(), shape)
        return points._made_from(Source(cells, encoding, standardise, components))

    def queries(self, names: Sequence[str] | None, count: int) -> Floats:
        """Every row's values for a model's `count` features: by name, or else by position."""
        return match_features(QueryRows(self._contents), names, count)

    def _test_rows(self, preparation: Preparation) -> tuple[Floats, Labels, list[str]]:
        """The labelled rows, as another file's preparation makes them; their labels; and notes."""
        contents = self._contents
        inputs = preparation._inputs
        rows = QueryRows(contents)
        X = preparation.transform(rows)
        is_named_alike = inputs.label_name and inputs.label_name in contents.names
        if (rows.were_pictures or rows.has_label_apart) and not is_named_alike:
            spare = [c for c in contents.columns if c.position not in rows.positions_read]
            target = spare[0] if len(spare) == 1 else contents.roles.label()
        elif inputs.label_name and any(contents.names):
            target = contents.find(inputs.label_name)
        elif len(contents.names) == inputs.width:
            target = contents.all_columns[inputs.label]
        else:
            target = contents.roles.label()
        if target.position in rows.positions_read:
            raise ValueError("It has no column of labels beside its features.")
        classes, codes = target.classes
        taken = (codes >= 0) & ~np.isnan(X).any(axis=1)
        if taken.all():
            return X, classes.take(codes), rows.notes
        dropped = remarks.on_dropped(target, taken, contents.places(~taken))
        return X[taken], classes.take(codes[taken]), rows.notes + dropped

    def _on_guess(self, label: Column) -> list[str]:
        rivals = self._contents.roles.rivals(label)
        return remarks.on_rivals(rivals, [self._contents.keys[column] for column in rivals])

    def _usable_rows(
        self, columns: list[Column], label: Column, fill: bool, gap_is_value: set[int]
    ) -> tuple[Bools, bool]:
        """The rows that become points, and whether these columns have gaps."""
        labelled = label.classes[1] >= 0
        fault = self._contents.stray_word(columns, labelled)
        if fault:
            raise ValueError(Advice(fault, "Mend it, or set {features} to the other columns."))
        needed = (column.has_number for column in columns if column.position not in gap_is_value)
        measured = reduce(and_, needed, np.ones_like(labelled))
        usable = labelled if fill else labelled & measured
        if not usable.any() or fill:
            _refuse_empty(columns, labelled)
        if not usable.any():
            finding = "No row has both a label and a number in every feature."
            raise ValueError(Advice(finding, "Set {fill} to fill gaps."))
        return usable, bool(gap_is_value) or not measured.all()

    def _inputs(
        self, choice: Choice, encoding: Encoding, label: Column, *, had_gaps: bool
    ) -> Inputs:
        ranges = [
            (0.0, len(encoding.categories[at]) - 1.0)
            if at in encoding.categories
            else _range(column.as_numbers.values)
            for at, column in enumerate(choice.features)
        ]
        return Inputs(
            keys=tuple(self._contents.keys[column] for column in choice.features),
            positions=tuple(column.position for column in choice.features),
            width=len(self._contents.names),
            label=label.position,
            low=tuple(low for low, _ in ranges),
            high=tuple(high for _, high in ranges),
            had_gaps=had_gaps,
            first_index=self._contents.raw.first_index,
            label_name=label.name,
        )


def _range(values: Floats) -> tuple[float, float]:
    return float(np.fmin.reduce(values)), float(np.fmax.reduce(values))


def _refuse_empty(columns: list[Column], labelled: Bools) -> None:
    """A column with no value has no median either."""
    for column in columns:
        if not column.has_number[labelled].any():
            finding = f"No row has both a label and a value in {column}."
            raise ValueError(Advice(finding, "Set {features} to the other columns."))


def _encoding(cells: Floats, choice: Choice, fill: bool) -> Encoding:
    places = list(enumerate(choice.features))
    spellings = {at: list(map(str, c.classes[0])) for at, c in places if c in choice.categories}
    booleans = [at for at, column in places if column.is_boolean and at not in spellings]
    return learn_encoding(cells, spellings, booleans, fill)


def read_contents(
    source: Any, options: Options, expected: Expected | None = None, label_file: Any = None
) -> Contents:
    if options.decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {options.decimal!r}.")
    contents = Contents(read_source(source, options), options.decimal, expected)
    add_labels(contents, source, label_file)
    return contents


def read_table(
    source: Any,
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    label_file: Any = None,
) -> Table:
    """Read a file's columns without yet choosing the label. See `read_points` for the options."""
    options = Options(delimiter, decimal, encoding, header, sheet)
    return Table(read_contents(source, options, label_file=label_file))


def read_points(
    path: Any,
    label: Key | None = None,
    features: Sequence[Key] | None = None,
    *,
    standardise: bool = False,
    components: int | None = None,
    categories: bool = False,
    fill: bool = False,
    label_file: Any = None,
    **options: Any,
) -> Points:
    """Read labelled points from text, JSON, a workbook, Parquet, arrays, pictures and others.

    The format is told by the content. What was decided or left out is listed in `.notes`. Where
    the file is ambiguous, a `ValueError` names the option that settles it, and
    `wnn.formats.Advice.of` gives that as data.

    Parameters
    ----------
    path : a path, the file's bytes, a stream, or a DataFrame of pandas, Polars or pyarrow. A folder
        or an archive may hold PNG or JPEG pictures, in a folder for each class.
    label : the label's column, by name or by position from 0.
    features : the columns to use; otherwise every other column of measurements. A category that is
        named here becomes indicators. TRUE and FALSE are always 1 and 0.
    standardise : give every feature mean 0 and deviation 1, but leave indicators as they are.
    components : project the features onto this many principal components.
    categories : turn each column of few distinct words, and each declared nominal, into one 0/1
        indicator for each value. A table with no numbers gets this unasked.
    fill : keep rows with gaps. A missing number becomes its column's median, and a missing
        category is a value of its own.
    label_file : a second file, given in any of those ways, with one label for each row. That of an
        IDX file is found by its name.
    delimiter, decimal, encoding, header : how text is written, if it should not be detected.
    sheet : which sheet of a workbook, which array, or which folder of classes holds the points.

    Examples
    --------
    >>> points = read_points(b"width;height;kind\\n1,5;2;pear\\n3;0,25;plum\\n")
    >>> points.X.tolist(), points.y.tolist(), points.label_name
    ([[1.5, 2.0], [3.0, 0.25]], ['pear', 'plum'], 'kind')
    >>> coats = b"coat,span,class\\nsilk,1,a\\nwool,,b\\nsilk,4,b\\n"
    >>> points = read_points(coats, categories=True, fill=True)
    >>> points.feature_names, points.X[1].tolist()
    (['coat=silk', 'coat=wool', 'span'], [0.0, 1.0, 2.5])
    """
    table = read_table(path, label_file=label_file, **options)
    return table.points(
        label,
        features,
        standardise=standardise,
        components=components,
        categories=categories,
        fill=fill,
    )
