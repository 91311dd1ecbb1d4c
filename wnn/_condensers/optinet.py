"""OptiNet (Hanneke and others): a net whose points take their cell's majority label."""

import numpy as np

from wnn._basics.ties import ascending
from wnn._basics.types import Floats, Ints
from wnn._condensers.net import spaced
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

_FOLDS, _ENOUGH_VALIDATED, _PROBES = 4, 3_000, 32
# Radii stop shrinking once this many in turn have done no better, unless the net is still tiny.
_PATIENCE, _TINY = 5, 32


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
        if len(kept) > _TINY and len(errors) - np.argmin(errors) > _PATIENCE:
            break
    kept, codes = labelled_net(sample, radii[np.argmin(errors)])
    return Selection(kept, codes=codes)


def _radii(sample: Sample) -> Floats:
    """Falling, so that a ball holds fewer points each time by a factor of about 1.5."""
    probes = np.unique(np.arange(_PROBES) * len(sample) // _PROBES)
    gaps = sample.distances(probes).ravel()
    gaps = gaps[gaps > 0]
    ranks = (len(gaps) - 1) * 1.5 ** -np.arange(np.log(2 * len(sample)) / np.log(1.5))
    return gaps[ascending(gaps)[np.unique(ranks.astype(np.int64))[::-1]]]


def labelled_net(sample: Sample, radius: float) -> tuple[Ints, Ints]:
    """A tied vote goes to the point's own label if it can, and else to the earliest class."""
    kept = spaced(sample, Run(), radius)
    cells = np.searchsorted(kept, sample.winners(kept, None, np.arange(len(sample))))
    votes = np.zeros((len(kept), sample.class_count))
    np.add.at(votes, (cells, sample.codes), 1)
    votes[np.arange(len(kept)), sample.codes[kept]] += 0.5
    return kept, votes.argmax(axis=1)
