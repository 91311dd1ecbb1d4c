"""Wilson's edited nearest neighbor rule (1972), with three neighbors.

Keep each point whose nearest neighbors vote for its own label. This removes noise, and keeps the
inside of each class.
"""

import numpy as np

from wnn._basics.types import Ints
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

# Wilson's number of neighbors. `majority` is written for it.
VOTERS = 3


def enn(sample: Sample, _run: Run) -> Selection:
    everything = np.arange(len(sample))
    voters = sample.neighbors(everything, everything, VOTERS)
    kept = np.flatnonzero(majority(sample.codes[voters]) == sample.codes)
    return Selection(kept if len(kept) else everything[:1])


def majority(votes: Ints) -> Ints:
    """Of up to three votes in each row, nearest first. The nearest breaks a tie."""
    if votes.shape[1] < VOTERS:
        return votes[:, 0]
    return np.where(votes[:, 1] == votes[:, 2], votes[:, 1], votes[:, 0])
