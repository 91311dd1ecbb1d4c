"""OptiNet (Hanneke and others): a net whose points take their cell's majority label.

Ever smaller radii are tried by cross-validation, and the one with the fewest errors gives the net.
"""

import numpy as np

from wnn._basics.ties import ascending
from wnn._basics.types import Floats, Ints
from wnn._condensers.net import spaced
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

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
    parts = [(np.flatnonzero(folds != fold), np.flatnonzero(folds == fold)) for fold in used]
    trainings = [sample.only(training) for training, _ in parts]
    radii, errors = _radii(sample), list[int]()
    for radius in radii:
        errors.append(0)
        for part, (training, test) in zip(trainings, parts, strict=True):
            kept, codes = labelled_net(part, radius)
            winners = np.searchsorted(training[kept], sample.winners(training[kept], None, test))
            errors[-1] += int(np.count_nonzero(codes[winners] != sample.codes[test]))
        run.report(len(errors) / len(radii), stage="choosing a radius")
        if len(kept) > _TINY_NET and len(errors) - np.argmin(errors) > _PATIENCE:
            break
    kept, codes = labelled_net(sample, radii[np.argmin(errors)])
    return Selection(kept, codes=codes)


def _radii(sample: Sample) -> Floats:
    """The radii to try, from the largest to the smallest."""
    probes = np.unique(np.arange(_PROBES) * len(sample) // _PROBES)
    distances = sample.distances(probes).ravel()
    distances = distances[distances > 0]
    steps = np.arange(np.log(2 * len(sample)) / np.log(_SHRINKAGE))
    ranks = (len(distances) - 1) * _SHRINKAGE**-steps
    return distances[ascending(distances)[np.unique(ranks.astype(np.int64))[::-1]]]


def labelled_net(sample: Sample, radius: float) -> tuple[Ints, Ints]:
    """A tied vote goes to the point's own label if it can, and else to the earliest class."""
    kept = sample.repeats.firsts[spaced(sample.distinct, Run(), radius)]
    cells = np.searchsorted(kept, sample.winners(kept, None, np.arange(len(sample))))
    votes = np.zeros((len(kept), sample.class_count))
    np.add.at(votes, (cells, sample.codes), 1)
    votes[np.arange(len(kept)), sample.codes[kept]] += _TIE_BREAKING_VOTE
    return kept, votes.argmax(axis=1)
