"""A learned metric: the Euclidean distance after a linear map."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from wnn._basics.checks import LARGEST_COORDINATE
from wnn._basics.types import Floats
from wnn._metrics.minkowski import Minkowski

# A mapped coordinate nearer 0 than this becomes 0, since the square of a difference could vanish.
_LEAST_COORDINATE = 1e-140


@dataclass(frozen=True, eq=False)
class Learned:
    """The distance from x to p is ‖(x − p) @ map‖.

    Attributes
    ----------
    map : array of shape (features, rank).
    helped : False if no map beat the Euclidean distance on held-out rows.
    """

    map: Floats
    helped: bool = True
    name = "learned"

    @property
    def rank(self) -> int:
        """The map also holds as many numbers as this many points do."""
        return int(self.map.shape[1])

    def mapped(self, points: Floats) -> Floats:
        """Where the map sends these points. There the metric is Euclidean."""
        # A matrix product would round a row differently in batches of different sizes.
        operands = np.ascontiguousarray(points), np.ascontiguousarray(self.map)
        images: Floats = np.einsum("ij,jk->ik", *operands)
        sizes = np.abs(images)
        too_far = np.flatnonzero(~(sizes <= LARGEST_COORDINATE).all(axis=1))
        if len(too_far):
            raise ValueError(f"Row {too_far[0]} lies too far out for the learned map to measure.")
        images[sizes < _LEAST_COORDINATE] = 0
        return images

    def to(self, targets: Floats) -> Callable[[Floats], Floats]:
        measure = Minkowski(2.0).to(self.mapped(targets))
        return lambda points: measure(self.mapped(points))


def is_learned(metric: Any) -> bool:
    """Whether a caller's `metric` asks for a map to be learned."""
    return isinstance(metric, str) and metric == Learned.name
