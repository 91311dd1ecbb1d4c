"""What a method is run on and tested on, apart from how it is drawn."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

import wnn
from explorer.scenes import examples
from explorer.scenes.scene import Scene, Source
from explorer.workers.tasks import Features


@dataclass(frozen=True, eq=False)
class Split:
    """Points with any number of features, their labels, and the rows that are held out.

    Its rows are those of its scene, in the same order.
    """

    X: Features
    codes: NDArray[np.int64]  # each point's position in `labels`
    labels: tuple[str, ...]
    is_held_out: NDArray[np.bool_]
    withholds_error: bool = False  # whether the features were learned from held-out rows
    source: Source | None = None  # the example that has more points of this kind

    @classmethod
    def of(cls, scene: Scene) -> Self:
        """The points as the picture has them."""
        return cls(
            scene.points.coordinates,
            scene.points.codes,
            tuple(scene.labels),
            scene.is_held_out,
            scene.withholds_error,
            scene.source,
        )

    @cached_property
    def sample_rows(self) -> NDArray[np.int64]:
        """The rows that are condensed. A result's row numbers are positions among these."""
        return np.flatnonzero(~self.is_held_out)

    @cached_property
    def sample(self) -> tuple[Features, NDArray[np.int64]]:
        if not self.is_held_out.any():  # A copy of many features is large.
            return self.X, self.codes
        return self.X[self.sample_rows], self.codes[self.sample_rows]

    @cached_property
    def test_points(self) -> wnn.Points | None:
        """The held-out rows, or else more of the example's points, labelled as text.

        None if there are neither, or if no error may be measured on them.
        """
        if self.withholds_error:
            return None
        held = self.is_held_out
        if held.any():
            return wnn.Points(self.X[held], np.array(self.labels)[self.codes[held]])
        return examples.rest_of(self.source)

    def error_of(self, result: wnn.Condensed) -> float | None:
        """The share of the test points that a result on `sample` gets wrong."""
        test = self.test_points
        if test is None:
            return None
        return float(np.mean(np.array(self.labels)[result.predict(test.X)] != test.y))
