"""What a reading of a file comes to, without its points, and what that calls for."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

import wnn

Key = str | int

# A feature with this many times the spread of a middling one probably has another unit.
_UNLIKE_SPREAD_RATIO = 10
# A feature of 0s and 1s counts with the spread of an even split, however rare its 1s are.
_INDICATOR_SPREAD = 0.5
# So many rows, evenly spaced, tell the features' spreads well enough.
_MEASURED_ROWS = 5000


def title_of(key: Key) -> str:
    return key if isinstance(key, str) else f"column {key}"


def rows_of(points: wnn.Points) -> NDArray[np.int64]:
    assert points.rows is not None, "These points came from no file."
    return points.rows


@dataclass(frozen=True, eq=False)
class Outline:
    """It is small enough to keep for each choice that is tried on a large file."""

    columns: list[Key]
    feature_count: int  # a column of categories gives several
    rows: NDArray[np.int64]
    spreads: dict[str, float]  # of the features that vary, by name
    image_shape: tuple[int, ...] | None

    @classmethod
    def of(cls, points: wnn.Points) -> Self:
        assert points.preparation is not None, "These points came from no file."
        X = points.X[:: 1 + len(points.X) // _MEASURED_ROWS]
        is_indicator = ((X == 0) | (X == 1)).all(axis=0)
        spreads = np.where(is_indicator, _INDICATOR_SPREAD, X.std(axis=0)).tolist()
        features = zip(points.preparation.feature_names, spreads, np.ptp(X, axis=0), strict=True)
        varying = {name: spread for name, spread, extent in features if extent > 0}
        columns = points.preparation.columns
        return cls(columns, X.shape[1], rows_of(points), varying, points.image_shape)

    @property
    def has_categories(self) -> bool:
        return self.feature_count > len(self.columns)

    def overwhelming(self, axes: list[Key]) -> str | None:
        """A feature whose spread drowns the others, among all of them or in the picture."""
        shown = [name for name in map(title_of, axes) if name in self.spreads]
        for names in (list(self.spreads), shown):
            ordered = sorted(names, key=self.spreads.__getitem__)
            if not ordered:
                continue
            # The narrowest would not do, since among many features some barely vary.
            middling, widest = ordered[(len(ordered) - 1) // 2], ordered[-1]
            if self.spreads[widest] > _UNLIKE_SPREAD_RATIO * self.spreads[middling]:
                return widest
        return None
