"""A file's rows, as `wnn._preparation.matching` asks for them."""

from collections.abc import Sequence

import numpy as np

from wnn._basics.types import Floats
from wnn._files.table.columns import Column
from wnn._files.table.contents import Contents
from wnn._files.table.roles import EXPORTED_EXTRAS
from wnn._preparation.matching import FileRows


class QueryRows(FileRows):
    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self.names = contents.names
        self.keys = list(contents.keys.values())
        self.first_index = contents.raw.first_index
        self.is_export = any(name in contents.names for name in EXPORTED_EXTRAS)
        self.notes = []

    def __len__(self) -> int:
        return len(self._contents.lines)

    def position_of(self, name: str) -> int:
        return self._contents.find(name).position

    def values_at(self, positions: Sequence[int]) -> Floats:
        by_position = {column.position: column for column in self._contents.columns}
        empty = [self.names[at] or at for at in positions if at not in by_position]
        if empty:
            raise ValueError(f"The model needs the column {empty[0]!r}, which is empty.")
        columns = [by_position[at] for at in positions]
        fault = self._contents.stray_word(columns, np.ones(len(self), bool))
        if fault:
            raise ValueError(fault)
        return np.column_stack([column.values for column in columns])

    def own_features(self, count: int) -> list[int]:
        return [column.position for column in self._features_beside_any_label(count)]

    def refuse_gaps(self, X: Floats) -> None:
        has_gap = np.isnan(X).any(axis=1)
        if has_gap.any():
            place = f"{self._contents.raw.unit} {self._contents.lines[has_gap.argmax()]}"
            raise ValueError(f"A value is missing in {place}, so it has no prediction.")

    def _features_beside_any_label(self, count: int) -> list[Column]:
        """Queries may have no label, so one is sought only if declared, or if columns are spare."""
        contents = self._contents
        chosen = contents.features(None, None)[0]
        if len(chosen) <= count and contents.raw.declared.label is None:
            return chosen
        try:
            label = contents.roles.label()
        except ValueError:
            if not chosen[-1].is_constant:  # Queries may all be of one class.
                raise
            label = chosen[-1]
        others = [column for column in chosen if column is not label]
        return others if len(others) <= count else contents.features(None, label)[0]
