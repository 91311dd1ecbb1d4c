"""Wilson's edited nearest neighbor rule (1972), with three neighbors.

Keep each point whose nearest neighbors vote for its own label. This removes noise, and keeps the
inside of each class.
"""

import numpy as np

from wnn._basics.types import Ints
from wnn._problem.neighbors import nearest_others
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

# Wilson's number of neighbors. `majority` is written for it.
VOTERS = 3


def enn(sample: Sample, _run: Run) -> Selection:
    voters = nearest_others(sample, VOTERS)
    kept = np.flatnonzero(majority(sample.codes[voters]) == sample.codes)
    return Selection(kept if len(kept) else np.array([0]))


def majority(votes: Ints) -> Ints:
    """Of up to three votes along the last axis, nearest first. The nearest breaks a tie."""
    if votes.shape[-1] < VOTERS:
        return votes[..., 0]
    return np.where(votes[..., 1] == votes[..., 2], votes[..., 1], votes[..., 0])
