"""The two sets on which NN and ball cover condensing are incomparable."""

import numpy as np

from wnn._basics.checks import whole_number
from wnn._preparation.points import Points


def parallel_rows(gamma: int) -> Points:
    """Lemma 2's first set: two rows of `gamma` points. NN keeps 2, and a ball cover all 2 gamma.

    >>> parallel_rows(2).X.tolist()
    [[1.0, 0.5], [2.0, 0.5], [1.0, -0.5], [2.0, -0.5]]
    """
    steps = range(1, whole_number(gamma, "gamma", 1) + 1)
    return _red_and_blue([(i, 0.5) for i in steps], [(i, -0.5) for i in steps])


def interleaved_columns(gamma: int) -> Points:
    """Lemma 2's second set, of n = 2 gamma + 1 points. A ball cover keeps 2, and NN n - 2.

    Each class's last row is its far centre.
    """
    gamma = whole_number(gamma, "gamma", 2)
    t = (gamma + 1) ** 2 / 2
    return _red_and_blue(
        [*((0, 2 * i) for i in range(1, gamma + 1)), (-t, gamma + 1)],
        [*((1, 2 * i + 1) for i in range(1, gamma)), (2 * t, gamma + 1)],
    )


def _red_and_blue(red: list[tuple[float, float]], blue: list[tuple[float, float]]) -> Points:
    labels = np.array(["red"] * len(red) + ["blue"] * len(blue))
    return Points(np.array(red + blue, dtype=np.float64), labels, ["x", "y"], "colour")
