"""The one rule for comparing distances: within a relative 1e-9 they tie, and ties go by row.

The nearest point is the lowest row that ties with the least distance. Ties are not transitive, so
a search that meets the points one by one can lose track: a slightly lower distance may put out its
winner, but not a row that was passed over for it. It must then look again, knowing the least.
"""

from typing import Any

import numpy as np

from wnn._basics.types import Floats, Ints

# Distances that differ by less than this share are equal: rounding must not decide a result.
TOLERANCE = 1e-9
# A distance is closer than another if it is below the other times this.
SHRINK = 1.0 - TOLERANCE


def closer(first: Any, second: Any) -> Any:
    """Whether `first` is smaller than `second` by more than a tie, element by element."""
    return first < second * SHRINK


def first_smallest(values: Floats) -> Any:
    """Along the last axis, the first position that ties with the minimum."""
    return np.argmax(values * SHRINK <= values.min(axis=-1, keepdims=True), axis=-1)


def ascending(values: Floats) -> Ints:
    """Positions by increasing value, with tied values in their given order."""
    order = values.argsort()
    ranked = values[order]
    steps_up = closer(ranked[:-1], ranked[1:])
    if steps_up.all():
        return order
    rank = np.concatenate([[0], np.cumsum(steps_up)])
    return order[np.lexsort((order, rank))]
