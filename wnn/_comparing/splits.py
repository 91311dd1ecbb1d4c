"""Which rows a method learns from, and which it is tested on."""

from typing import Any, NamedTuple

import numpy as np

from wnn._basics.types import Ints, Labels

# As in the paper's trial.
_TEST_SHARE = 0.3


class Split(NamedTuple):
    """The training rows and the test rows, ready for `condense` and `predict`."""

    X: Any
    y: Labels
    test_X: Any  # noqa: N815
    test_y: Labels


def split_at(X: Any, y: Labels, training: Ints, test: Ints) -> Split:
    return Split(X[training], y[training], X[test], y[test])


def held_out_by_class(codes: Ints, seed: int, repeat: int) -> Ints:
    """The test rows, ascending: as many in every repeat, and the same share of each class.

    Every class keeps a training row, so a class of one row is never tested.
    """
    counts = np.bincount(codes)
    testable = np.where(counts > 1, counts, 0)
    total = int(testable.sum())
    if not total:
        raise ValueError("No class has two rows, so none can be held out. Give a test set.")
    generator = np.random.default_rng([seed, repeat])
    # A random offset rounds each class's share up or down without bias, and keeps their sum.
    ends = (np.cumsum(testable) * round(_TEST_SHARE * total) + generator.integers(total)) // total
    test_counts = np.diff(ends, prepend=0)
    by_class = np.lexsort((generator.random(len(codes)), codes))
    rank_in_class = np.arange(len(codes)) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.sort(by_class[rank_in_class < np.repeat(test_counts, counts)])
