"""A file's rows, as `wnn._preparation.matching` asks for them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from wnn._basics.advice import Advice
from wnn._basics.types import Floats
from wnn._basics.wording import listed
from wnn._files.table import pixels
from wnn._files.table.columns import Column
from wnn._files.table.contents import Contents
from wnn._files.table.roles import EXPORTED_EXTRAS, Choice
from wnn._preparation.coding import GAP_CURE, Coder
from wnn._preparation.encoding import Encoding
from wnn._preparation.inputs import Inputs
from wnn._preparation.matching import FileRows


class QueryRows(FileRows):
    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self.names = contents.names
        self.keys = list(contents.keys.values())
        self.first_index = contents.raw.first_index
        self.is_export = any(name in contents.names for name in EXPORTED_EXTRAS)
        self.image_shape = contents.raw.declared.image_shape
        self.has_label_apart = contents.has_label_apart
        self.were_pictures = False
        self.notes = []
        self.positions_read: set[int] = set()

    def __len__(self) -> int:
        return len(self._contents.lines)

    def position_of(self, name: str) -> int:
        return self._contents.find(name).position

    def values_at(self, positions: Sequence[int], coder: Coder | None = None) -> Floats:
        coder = coder or Coder(Encoding())
        columns = [self._contents.all_columns[position] for position in positions]
        numbers = [_as_numbers(column, at, coder) for at, column in enumerate(columns)]
        fault = self._contents.stray_word(numbers, np.ones(len(self), bool))
        if fault:
            raise ValueError(fault)
        empty = [column.key for column in numbers if not column.number_count]
        if empty and not coder.encoding.fills:
            finding = f"The model needs the column {empty[0]!r}, which is empty."
            raise ValueError(Advice(finding, GAP_CURE))
        if empty:
            names = listed(list(map(repr, empty)))
            self.notes.append(f"Filled every row of {names}, where the file has no values.")
        self.positions_read.update(positions)
        return np.column_stack([column.values for column in numbers])

    def own_features(self, count: int) -> list[int]:
        return [column.position for column in self._features_beside_any_label(count)]

    def pixel_columns(self, inputs: Inputs) -> list[int] | None:
        count = len(inputs.keys)
        every = self._contents.columns
        layouts = []
        with suppress(ValueError):
            layouts.append(self._features_beside_any_label(count))
        if not any(self.names):  # The label may be at either end, whatever the guess.
            layouts += [every[:-1], every[1:]]
        layouts = [layout for layout in layouts if len(layout) == count]
        if not layouts:
            return None
        # The wrong layout shifts every pixel, and so puts some outside their ranges.
        columns = min(layouts, key=lambda layout: _count_outside(layout, inputs))
        is_square = pixels.square_of([column.name for column in columns], _first_cells(columns))
        return [column.position for column in columns] if is_square else None

    def refuse_gaps(self, X: Floats) -> None:
        has_gap = np.isnan(X).any(axis=1)
        if has_gap.any():
            place = f"{self._contents.raw.unit} {self._contents.lines[has_gap.argmax()]}"
            finding = f"A value is missing in {place}, so it has no prediction."
            raise ValueError(Advice(finding, GAP_CURE))

    def _features_beside_any_label(self, count: int) -> list[Column]:
        """Queries may have no label, so one is sought only if declared, or if columns are spare."""
        contents = self._contents
        chosen = _numeric(contents.features(None, None))
        if len(chosen) <= count and contents.raw.declared.label is None:
            return chosen
        try:
            label = contents.roles.label()
        except ValueError:
            if not chosen[-1].is_constant:  # Queries may all be of one class.
                raise
            label = chosen[-1]
        others = [column for column in chosen if column is not label]
        return others if len(others) <= count else _numeric(contents.features(None, label))


def _first_cells(columns: list[Column]) -> Floats:
    return np.column_stack([column.values[: pixels.SAMPLED_ROWS] for column in columns])


def _count_outside(columns: list[Column], inputs: Inputs) -> int:
    cells = _first_cells(columns)
    return int(np.count_nonzero((cells < inputs.low) | (cells > inputs.high)))


def _numeric(choice: Choice) -> list[Column]:
    """A model that takes words names its columns, so these are sought only for one of numbers."""
    numeric = [c for c in choice.features if c.is_numeric and c not in choice.categories]
    return numeric or choice.features


def _as_numbers(column: Column, at: int, coder: Coder) -> Column:
    """The column as the model's column `at`."""
    if at not in coder.encoding.categories:
        return column.as_numbers
    classes, codes = column.classes
    # The last entry serves the gaps, whose code is -1.
    numbers = np.array(
        [*(coder.code(at, str(name)) for name in classes), coder.code_of_gap(at)], float
    )
    return replace(column.as_codes, values=numbers[codes])
