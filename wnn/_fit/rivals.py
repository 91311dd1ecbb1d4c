"""Choose among sets of kept points, and make a sound one of work that was cut short."""

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._condensers.random_rows import random_rows
from wnn._fit.parts import part
from wnn._problem.run import Run
from wnn._problem.sample import Sample

Kept = tuple[Ints, Floats]  # rows of the sample, and their weights

_ROWS_JUDGED = 1000  # With no time left, sets are compared on this many rows,
_DRAWN_PER_PLACE = 2  # and this many rows are looked at for each empty place.


def best(sets: list[Kept], sample: Sample, rows: Ints, class_weights: Floats) -> Kept:
    """The set whose mistakes on these rows weigh least."""
    codes = sample.codes[rows]

    def cost(found: Kept) -> float:
        return float(class_weights[codes] @ (sample.codes[sample.winners(*found, rows)] != codes))

    return min(sets, key=cost) if len(sets) > 1 else sets[0]


def sound(unfinished: Kept, size: int, sample: Sample, class_weights: Floats, seed: int) -> Kept:
    """The unfinished set, filled up to `size`, or else random rows if those do better."""
    drawn = random_rows(sample, Run(size=size, seed=seed)).rows
    sets = [*_filled(unfinished, size, sample, seed), (drawn, np.ones(size))]
    return best(sets, sample, part(sample.codes, _ROWS_JUDGED, seed), class_weights)


def _filled(unfinished: Kept, size: int, sample: Sample, seed: int) -> list[Kept]:
    """The set with random rows added, each at the weight of the kept point that decides it.

    One filling takes any rows, which suits a set that has hardly begun. The other prefers rows that
    the set gets right, and so brings in no noise.
    """
    kept, weights = unfinished
    missing = size - len(kept)
    if not missing:
        return [unfinished]
    others = np.setdiff1d(np.arange(len(sample)), kept)
    drawn = np.random.default_rng(seed).permutation(others)[: _DRAWN_PER_PLACE * missing]
    winners = sample.winners(kept, weights, drawn)
    weight_of = np.zeros(len(sample))
    weight_of[kept] = weights
    right_first = np.argsort(sample.codes[winners] != sample.codes[drawn], kind="stable")
    return [
        (np.append(kept, drawn[taken]), np.append(weights, weight_of[winners[taken]]))
        for taken in (right_first[:missing], np.arange(missing))
    ]
