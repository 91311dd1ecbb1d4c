"""The minimum consistent subset when each point's weight is known beforehand.

The paper's constraint for a point x and an enemy e is a clause: if e is kept, so is one of x's
friends that beats e at x. For one e, nearly all of these contain another and so say nothing new.
Only the minimal ones reach the solver: about ten per point.
"""

import numpy as np
from numpy.typing import NDArray

from wnn._condensers.cnn import cnn
from wnn._condensers.fcnn import fcnn
from wnn._condensers.greedy import greedy
from wnn._condensers.mss import mss
from wnn._condensers.rnn import prune
from wnn._condensers.rss import rss
from wnn._exact.solver import ByCores, Minimiser
from wnn._jit import kernel
from wnn._run import Run, Selection
from wnn._sample import Sample
from wnn._ties import SHRINK
from wnn._types import Floats, Ints

# The clauses are built from tables of n² ranks.
_MOST_POINTS = 10_000
_SMALL = 250

Ranks = NDArray[np.int16]


def nn_ip(sample: Sample, run: Run) -> Selection:
    others = min((method(sample, run.inner()).rows for method in (fcnn, rss, mss)), key=len)
    return _minimum(sample, run, np.ones(len(sample)), [cnn(sample, run.inner()).rows, others])


def wnn_ip(sample: Sample, run: Run) -> Selection:
    return _minimum(sample, run, sample.radii, [greedy(sample, run.inner()).rows])


def _minimum(sample: Sample, run: Run, weights: Floats, starts: list[Ints]) -> Selection:
    if len(sample) > _MOST_POINTS:
        start = min(starts, key=len)
        return Selection(start, weights[start], sample.class_count)
    start = min((prune(sample, run, rows, weights[rows]) for rows in starts), key=len)
    minimiser = ByCores(sample, run, Selection(start, weights[start]))
    with minimiser.until_finished():
        for code in range(sample.class_count):
            _require_friends(minimiser, sample, weights, code)
        rows = minimiser.solve()
        minimiser.accept(rows, weights[rows])
    return minimiser.best


def _require_friends(minimiser: Minimiser, sample: Sample, weights: Floats, code: int) -> None:
    friends, enemies = np.flatnonzero(sample.codes == code), np.flatnonzero(sample.codes != code)
    measure, count = sample.metric.to(sample.points), len(friends)
    rankings, ranks = np.empty((2, count, count), np.int16)
    beaten_by = np.empty((len(enemies), count), np.int16)
    for x, row in enumerate(friends.tolist()):
        minimiser.poll()
        scores = measure(sample.points[row : row + 1])[0] / weights
        rankings[x] = np.argsort(scores[friends])
        ranks[x, rankings[x]] = np.arange(count)
        beaten_by[:, x] = np.searchsorted(scores[friends[rankings[x]]], scores[enemies] * SHRINK)
    select = minimal_clauses.unless_small(len(sample) <= _SMALL)
    for enemy, lengths in zip(enemies.tolist(), beaten_by, strict=True):
        minimiser.poll()
        for x in select(rankings, ranks, lengths, np.argsort(lengths, kind="stable")).tolist():
            minimiser.require(friends[rankings[x, : lengths[x]]].tolist(), if_kept=enemy)


@kernel
def minimal_clauses(rankings: Ranks, ranks: Ranks, lengths: Ranks, shortest_first: Ints) -> Ints:
    """Clause x holds the first `lengths[x]` of `rankings[x]`. Which ones contain no other?"""
    minimal, count = np.empty(len(lengths), np.int64), 0
    for x in shortest_first:
        for position in range(count):
            known = minimal[position]
            member = lengths[known] - 1
            while member >= 0 and ranks[x, rankings[known, member]] < lengths[x]:
                member -= 1
            if member < 0:
                break
        else:
            minimal[count] = x
            count += 1
    return minimal[:count]
