"""The minimum consistent subset when each point's weight is known beforehand.

The paper's constraint for a point x and an enemy e is a clause: if e is kept, so is one of x's
friends that beats e at x. The solver gets these for points near a border and their nearer enemies,
and any other once an answer breaks it. For one e, nearly all clauses contain another and so say
nothing new. Only the minimal ones reach the solver: about ten per point.
"""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wnn._basics.jit import kernel
from wnn._basics.ties import SHRINK, ascending, closer
from wnn._basics.types import Bools, Floats, Ints
from wnn._condensers.cnn import cnn
from wnn._condensers.fcnn import fcnn
from wnn._condensers.greedy import greedy
from wnn._condensers.mss import mss
from wnn._condensers.rnn import prune
from wnn._condensers.rss import rss
from wnn._exact.narrowing import search_and_prove
from wnn._exact.solver import Minimiser
from wnn._metrics.metric import blocks
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample, losers
from wnn._search.fixed import Demand, FixedClimb, border
from wnn._space import build_index

_MOST_POINTS_PRUNED = 3_000  # Beyond this many points, pruning the start takes too long.
_SMALL = 250  # Up to this many points, all clauses are stated, and nothing is compiled for them.
_FEWEST_PER_ENEMY = 48  # Each enemy starts with clauses for at least this many of its nearest.
_AMPLE_PAIRS = 500_000  # It gets more, as long as all pairs of point and enemy stay within this.
_ENEMIES_PER_CALL = 64  # The compiled filter returns after this many, so that it can be stopped.
_CLAUSES_PER_ROUND = 200  # At most this many broken clauses are added before solving again.

Rows = NDArray[np.int32]


def nn_ip(sample: Sample, run: Run) -> Selection:
    others = min((method(sample, run.inner()).rows for method in (fcnn, rss, mss)), key=len)
    return _minimum(sample, run, np.ones(len(sample)), [cnn(sample, run.inner()).rows, others])


def wnn_ip(sample: Sample, run: Run) -> Selection:
    return _minimum(sample, run, sample.radii, [greedy(sample, run.inner()).rows])


def _minimum(sample: Sample, run: Run, weights: Floats, starts: list[Ints]) -> Selection:
    starts += Demand(weights).mended(sample, run.start)
    if len(sample) <= _MOST_POINTS_PRUNED:
        starts[0] = prune(sample, run, starts[0], weights[starts[0]])
    start = min(starts, key=len)
    if len(sample) > _SMALL:
        with run.off_the_clock():  # An empty call compiles the filter.
            none = np.zeros(0, np.int64)
            minimal_clauses(np.zeros(0, np.int32), none, none, none, 0)
    climb = FixedClimb(sample, run, start, Demand(weights))
    return search_and_prove(sample, run, climb, partial(_prove, sample, weights))


def _prove(sample: Sample, weights: Floats, minimiser: Minimiser) -> Selection:
    """Solve, add the clauses that the answer breaks, and repeat until it is consistent."""
    n = len(sample)
    clauses = _only_minimal(minimiser, _near_clauses(minimiser, sample, weights), n)
    _require_all(minimiser, clauses, n)
    del clauses  # The solver has its own copy, and may run for long.
    while True:
        rows = minimiser.solve()
        friend, enemy = sample.contest(rows, weights[rows])
        wrong = losers(friend, enemy, "wnn")
        if not len(wrong):
            return Selection(rows, weights[rows])
        for x in wrong[np.argsort(sample.radii[wrong])[:_CLAUSES_PER_ROUND]].tolist():
            minimiser.poll()
            scores = sample.distances([x])[0] / weights
            rivals = rows[sample.codes[rows] != sample.codes[x]]
            rival = int(rivals[scores[rivals].argmin()])
            beating = closer(scores, scores[rival]) & (sample.codes == sample.codes[x])
            minimiser.require(np.flatnonzero(beating).tolist(), if_kept=rival)


class _Clauses(NamedTuple):
    """Clause c says: if enemies[c] is kept, so is one of friends[starts[c]:][:lengths[c]]."""

    friends: Rows
    enemies: Ints
    lengths: Ints
    starts: Ints


def _near_clauses(minimiser: Minimiser, sample: Sample, weights: Floats) -> _Clauses:
    """The clauses for near pairs of a point and an enemy: by enemy, and the shortest first."""
    measure = sample.metric.to(sample.points)
    friends = []
    parts = []
    listed = 0
    for x, near_enemies in _near_enemies(minimiser, sample):
        minimiser.poll()
        scores = measure(sample.points[x : x + 1])[0] / weights
        limits = scores[near_enemies] * SHRINK
        ranked = np.flatnonzero((scores < limits.max()) & (sample.codes == sample.codes[x]))
        ranked = ranked[ascending(scores[ranked])]
        # Ties stand in the order of rows, so a clause runs to the last friend that beats the enemy.
        lengths = np.minimum.accumulate(scores[ranked][::-1])[::-1].searchsorted(limits)
        friends.append(ranked.astype(np.int32))
        parts.append(np.array([near_enemies, lengths, np.full(len(lengths), listed)]))
        listed += len(ranked)
    table = np.concatenate(parts, axis=1)
    enemies, lengths, _ = table
    order = np.argsort(enemies * len(sample) + lengths, kind="stable")
    return _Clauses(np.concatenate(friends), *table.take(order, axis=1))


def _only_minimal(minimiser: Minimiser, clauses: _Clauses, n: int) -> _Clauses:
    friends, enemies, lengths, starts = clauses
    select = minimal_clauses.unless_small(n <= _SMALL)
    minimal = np.zeros(len(enemies), bool)
    cuts = np.searchsorted(enemies, range(0, n + _ENEMIES_PER_CALL, _ENEMIES_PER_CALL))
    for part in map(slice, cuts, cuts[1:]):
        minimiser.poll()
        minimal[part] = select(friends, enemies[part], lengths[part], starts[part], n)
    return _Clauses(friends, enemies[minimal], lengths[minimal], starts[minimal])


def _require_all(minimiser: Minimiser, clauses: _Clauses, n: int) -> None:
    """One point's clauses are nested, so each can name the one before it by a stand-in variable.

    That gives the solver terms to learn in, which pays except on small sets.
    """
    friends, enemies, lengths, starts = clauses
    by_point = sorted(zip(starts.tolist(), lengths.tolist(), enemies.tolist(), strict=True))
    for start, group in groupby(by_point, lambda clause: clause[0]):
        minimiser.poll()
        one_of: list[int] = []
        covered = 0
        for _, length, enemy in group:
            if length > covered:
                one_of = one_of + friends[start + covered : start + length].tolist()
                covered = length
                if n > _SMALL:
                    one_of = [minimiser.any_of(one_of)]
            minimiser.require(one_of, if_kept=enemy)


def _near_enemies(minimiser: Minimiser, sample: Sample) -> Iterator[tuple[int, Ints]]:
    """Border points, each with the enemies that have it among their nearest."""
    n = len(sample)
    pairs = []
    watched = np.arange(n) if n <= _SMALL else border(sample)
    for code in range(sample.class_count):
        members = np.flatnonzero(sample.codes == code)
        others = watched[sample.codes[watched] != code]
        count = min(len(others), max(_FEWEST_PER_ENEMY, _AMPLE_PAIRS // n))
        one_class = np.zeros_like(others)
        index = build_index(sample.points[others], one_class, sample.metric, len(members))
        for part in blocks(len(members) if count else 0, 8 * count):
            minimiser.poll()
            nearest = others[index.nearest_few(sample.points[members[part]], count).rows]
            # Each pair is packed into one number, which sorts by point and then by enemy.
            pairs.append((nearest * n + members[part, None]).ravel())
    points, enemies = np.divmod(np.sort(np.concatenate(pairs)), n)
    distinct, firsts = np.unique(points, return_index=True)
    return zip(distinct.tolist(), np.split(enemies, firsts[1:]), strict=True)


@kernel
def minimal_clauses(friends: Rows, enemies: Ints, lengths: Ints, starts: Ints, n: int) -> Bools:
    """Which clauses contain no other for their enemy? They come by enemy, the shortest first."""
    minimal = np.zeros(len(enemies), np.bool_)
    known = np.empty(len(enemies), np.int64)
    count = 0
    last_clause_with = np.full(n, -1)
    for clause in range(len(enemies)):
        if clause and enemies[clause] != enemies[clause - 1]:
            count = 0
        last_clause_with[friends[starts[clause] : starts[clause] + lengths[clause]]] = clause
        for other in known[:count]:
            # Look for a member that this clause lacks. The farthest friend is the likeliest.
            member = starts[other] + lengths[other] - 1
            while member >= starts[other] and last_clause_with[friends[member]] == clause:
                member -= 1
            if member < starts[other]:
                break
        else:
            minimal[clause] = True
            known[count] = clause
            count += 1
    return minimal
