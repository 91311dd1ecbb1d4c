"""How many rows to keep, and how many of each class, for methods that are given a size."""

from collections.abc import Callable

import numpy as np

from wnn._basics.types import Ints
from wnn._problem.run import Selection
from wnn._problem.sample import Sample


def size_to_keep(sample: Sample, asked: int | None) -> int:
    """Unless asked: the square root of the number of rows, or one for each class if more."""
    if asked:
        return min(asked, len(sample))
    return max(sample.class_count, min(round(len(sample) ** 0.5), len(sample.distinct)))


def class_by_class(sample: Sample, size: int, choose: Callable[[Ints, int], Ints]) -> Selection:
    """Exactly `size` rows, shared among the classes in proportion to their rows.

    `choose(points, count)` picks among one class's rows of `sample.distinct`, and gives positions
    in `points`. A second copy of a point adds nothing, so copies are kept only once all points are.
    """
    codes = sample.distinct.codes
    firsts = sample.repeats.firsts
    if size >= len(codes):
        copies = np.setdiff1d(np.arange(len(sample)), firsts)
        return Selection(np.append(firsts, copies[: size - len(codes)]))
    chosen = []
    for code, count in enumerate(_quotas(np.bincount(sample.codes), np.bincount(codes), size)):
        if count:
            points = np.flatnonzero(codes == code)
            chosen.append(points[choose(points, int(count))])
    return Selection(np.sort(firsts[np.concatenate(chosen)]))


def _quotas(rows: Ints, points: Ints, size: int) -> Ints:
    """Share out `size` places by Webster's method, in which no class gets more than its `points`.

    Every class's first place comes before any second one, and larger classes come first.
    """
    codes = np.repeat(np.arange(len(rows)), points)
    places = np.arange(len(codes)) - np.searchsorted(codes, codes)
    claims = rows[codes] / (places + 0.5)
    granted = np.lexsort((-claims, places > 0))[:size]
    return np.bincount(codes[granted], minlength=len(rows))
