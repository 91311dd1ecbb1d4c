"""OptiNet (Hanneke and others): a net whose points take their cell's majority label.

Ever smaller radii are tried by cross-validation, and the one with the fewest errors gives the net.
"""

import numpy as np

from wnn._basics.ties import ascending
from wnn._basics.types import Bools, Floats, Ints
from wnn._condensers.net import spaced
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._space import build_index

# The sample is split into this many parts for cross-validation.
_FOLDS = 4
# Only as many folds are used as it takes to validate on this many points.
_ENOUGH_VALIDATED = 3_000
# The radii to try are taken from the distances of this many points to all others.
_PROBES = 32
# From one radius to the next, a ball holds fewer points by about this factor.
_SHRINKAGE = 1.5
# The search ends once this many radii in a row have done no better...
_PATIENCE = 5
# ...unless the net has at most this many points, when its errors still say little.
_TINY_NET = 32
# A kept point adds this part of a vote for its own label, which only breaks ties.
_TIE_BREAKING_VOTE = 0.5


def optinet(sample: Sample, run: Run) -> Selection:
    folds = np.random.default_rng(run.seed).permutation(len(sample)) % _FOLDS
    used = range(min(_FOLDS, len(sample), _ENOUGH_VALIDATED * _FOLDS // len(sample) + 1))
    parts = [(_distinct(sample, folds != fold), _distinct(sample, folds == fold)) for fold in used]
    radii, errors = _radii(sample), list[int]()
    for radius in radii:
        errors.append(0)
        for training, test in parts:
            kept, codes = labelled_net(training, radius)
            net = training.points[kept]
            index = build_index(net, np.zeros_like(kept), sample.metric, len(test))
            wrong = np.flatnonzero(codes[index.nearest(test.points).rows] != test.codes)
            errors[-1] += test.row_count(wrong)
        run.report(len(errors) / len(radii), stage="choosing a radius")
        if len(kept) > _TINY_NET and len(errors) - np.argmin(errors) > _PATIENCE:
            break
    kept, codes = labelled_net(sample, radii[np.argmin(errors)])
    return Selection(kept, codes=codes)


def _distinct(sample: Sample, is_taken: Bools) -> Sample:
    return sample.only(np.flatnonzero(is_taken)).distinct


def _radii(sample: Sample) -> Floats:
    """The radii to try, from the largest to the smallest."""
    probes = np.unique(np.arange(_PROBES) * len(sample) // _PROBES)
    repeats = sample.repeats
    distances = sample.distinct.distances(repeats.point_of[probes]).ravel()
    apart = np.flatnonzero(distances > 0)
    order = apart[ascending(distances[apart])]
    # A distance takes up as many ranks as its point has copies.
    ends = np.cumsum(repeats.copies[order % len(repeats.copies)])
    steps = np.arange(np.log(2 * len(sample)) / np.log(_SHRINKAGE))
    ranks = np.unique(((ends[-1] - 1) * _SHRINKAGE**-steps).astype(np.int64))[::-1]
    return distances[order[ends.searchsorted(ranks, side="right")]]


def labelled_net(sample: Sample, radius: float) -> tuple[Ints, Ints]:
    """A tied vote goes to the point's own label if it can, and else to the earliest class."""
    distinct = sample.distinct
    kept = spaced(distinct, Run(), radius)
    cells = np.searchsorted(kept, distinct.winners(kept, None, np.arange(len(distinct))))
    votes = np.zeros((len(kept), distinct.class_count))
    np.add.at(votes, (cells, distinct.codes), 1 if distinct.copies is None else distinct.copies)
    votes[np.arange(len(kept)), distinct.codes[kept]] += _TIE_BREAKING_VOTE
    return sample.repeats.firsts[kept], votes.argmax(axis=1)
