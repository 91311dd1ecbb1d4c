"""The cells that points were made from, so that a preparation can be learned from some rows."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._preparation.encoding import Encoding, learn_encoding
from wnn._preparation.inputs import Inputs
from wnn._preparation.preparation import Preparation, prepare

# The number of a category's value that has no indicator.
_UNSEEN = -1


@dataclass(frozen=True, eq=False)
class Source:
    """Rows before any filling or scaling, numbered as `encoding` says, and the steps asked for."""

    cells: Floats
    encoding: Encoding
    standardise: bool = False
    components: int | None = None

    @property
    def has_steps(self) -> bool:
        """Whether the points depend on anything that is learned from the rows."""
        encodes = bool(self.encoding.categories) or self.encoding.fills
        return encodes or self.standardise or self.components is not None

    def take(self, positions: Ints) -> Self:
        return replace(self, cells=self.cells[positions])

    def preparation_from(self, positions: Ints, inputs: Inputs) -> Preparation:
        """The steps, as learned from these rows alone."""
        cells = self.cells[positions]
        given = self.encoding
        spellings = {
            at: [value for value in values if value is not None]
            for at, values in given.categories.items()
        }
        # A column of numbers that has only gaps in these rows has no median.
        for at in np.flatnonzero(np.isnan(cells).all(axis=0)):
            if at not in spellings:
                cells[:, at] = 0
        encoding = learn_encoding(cells, spellings, given.booleans, given.fills)
        features = encoding.apply(cells)
        return prepare(features, inputs, encoding, self.standardise, self.components)[1]

    def points_under(self, preparation: Preparation) -> Floats:
        """What a preparation of the same columns makes of these rows."""
        wanted = preparation._encoding
        cells = self.cells.copy() if wanted.categories else self.cells
        for at, values in wanted.categories.items():
            number_of = {value: number for number, value in enumerate(values)}
            own = [*self.encoding.categories[at], None]
            numbers = np.array([number_of.get(value, _UNSEEN) for value in own])
            cells[:, at] = numbers[np.nan_to_num(cells[:, at], nan=len(own) - 1).astype(np.int64)]
        return preparation._points_of(cells)
