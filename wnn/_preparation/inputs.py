"""Which columns of a file a model takes, and where they are in other input."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wnn._basics.checks import as_points
from wnn._basics.types import Floats
from wnn._basics.wording import listed

Key = str | int


@dataclass(frozen=True)
class Inputs:
    """The model's columns as they stood in its file. Positions count from 0."""

    keys: tuple[Key, ...]
    positions: tuple[int, ...]
    width: int
    label: int
    low: tuple[float, ...]
    high: tuple[float, ...]
    had_gaps: bool = False
    first_index: int | None = None  # LIBSVM numbers its features from 0 or from 1

    def locate(self, names: Sequence[str | None]) -> list[int] | None:
        """The model's columns among named ones, or None if they must go by position."""
        wanted = [key for key in self.keys if isinstance(key, str)]
        if not wanted or not any(names):
            return None
        if absent := [key for key in wanted if key not in names]:
            raise ValueError(
                f"The model needs the columns {listed(absent)}; "
                f"found {listed([name for name in names if name], 20)}."
            )
        if len(wanted) < len(self.keys):
            return None
        if repeated := [key for key in wanted if names.count(key) > 1]:
            raise ValueError(f"Several columns are named {repeated[0]!r}, which the model needs.")
        return [names.index(key) for key in wanted]

    def by_position(
        self, width: int, read: Callable[[Sequence[int]], Floats], own: Sequence[int] | None
    ) -> Floats:
        """The model's columns in rows of `width` cells, which `read` takes by position.

        The rows are those of the model's file, with or without the label; or `own` gives the
        positions of their only features, in the model's order.
        """
        layouts = [] if own is None or len(own) != len(self.keys) else [tuple(own)]
        if width == self.width:
            layouts.insert(0, self.positions)
        elif width == self.width - 1:
            layouts.insert(0, tuple(at - (at > self.label) for at in self.positions))
        if not layouts:
            raise ValueError(
                f"The model takes rows of {self.width} columns as in its file, those without their "
                f"label, or its {len(self.keys)} features alone; these rows have {width} columns."
            )
        readings, faults = [], []
        for layout in dict.fromkeys(layouts):
            try:
                readings.append(read(layout))
            except ValueError as fault:
                faults.append(fault)
        if not readings:
            raise faults[0]
        return readings[0] if len(readings) == 1 else self._within_range(*readings)

    def _within_range(self, first: Floats, second: Floats) -> Floats:
        """Of two layouts of equal width, the one that the values leave no doubt about."""
        readings = (first, second)
        outside = [((self.low > X) | (self.high < X)).any(axis=1).sum() for X in readings]
        fewer, more = sorted(outside)
        if fewer == 0 < more or more - fewer > len(first) / 2:
            return readings[outside.index(fewer)]
        if np.array_equal(first, second, equal_nan=True):
            return first
        raise ValueError(
            "These columns may be in the order of the model's file, or in the model's own order "
            f"({listed(self.keys)}). Give whole rows, with their names or with a label column."
        )

    def of_rows(self, Q: Any) -> Floats:
        """The model's columns in a DataFrame, an array or a list of rows."""
        if hasattr(Q, "toarray"):
            return as_points(Q, "Q")
        cells = np.asarray(Q, dtype=None if hasattr(Q, "shape") else object)
        if cells.ndim != 2:
            raise ValueError(f"Q must have shape (rows, columns), but has {cells.shape}.")

        def read(positions: Sequence[int]) -> Floats:
            return as_points(cells[:, list(positions)], "Q", allow_empty=True)

        width = cells.shape[1]
        named = self.locate(names_of(Q))
        return self.by_position(width, read, range(width)) if named is None else read(named)


def names_of(Q: Any) -> list[str | None]:
    return [name.strip() if isinstance(name, str) else None for name in getattr(Q, "columns", ())]
