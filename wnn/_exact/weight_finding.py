"""Can some weights make a given subset consistent?

In log weights u, each kept point has a ceiling F(u): the most that it may weigh before it takes an
enemy from that enemy's best friend. Weights work when u < F(u) everywhere. F is monotone, and
adding a constant to u adds it to F(u). So if F(u) ≤ u everywhere for any one u, no weights work.
Averaging u with F(u) leads to one of these two certificates.
"""

import numpy as np

from wnn._basics.jit import helper, kernel
from wnn._basics.ties import TOLERANCE
from wnn._basics.types import Bools, Floats, Ints

WORKS, FAILS, UNDECIDED = range(3)
_ROOM = 50.0


@helper
def _decide(
    gaps: Floats, codes: Ints, kept: Ints, logs: Floats, ceilings: Floats, sweeps: int
) -> int:
    for _ in range(sweeps):
        for k in kept:
            ceilings[k] = np.inf
        for x in range(len(codes)):
            friend = np.inf
            for k in kept:
                if codes[k] == codes[x]:
                    friend = min(friend, gaps[x, k] - logs[k])
            if friend == np.inf:
                return FAILS
            for k in kept:
                if codes[k] != codes[x]:
                    ceilings[k] = min(ceilings[k], gaps[x, k] - friend)
        least, most = np.inf, -np.inf
        for k in kept:
            least, most = min(least, ceilings[k] - logs[k]), max(most, ceilings[k] - logs[k])
        if least > 1.001 * TOLERANCE:
            return WORKS
        if most <= TOLERANCE:
            return FAILS
        for k in kept:
            logs[k] += min(ceilings[k] - logs[k], _ROOM) / 2
    return UNDECIDED


@kernel
def examine(gaps: Floats, codes: Ints, chosen: Bools, logs: Floats, order: Ints) -> int:
    """Decide for the chosen rows, given log distances. If they work, `logs` are their weights.

    If they fail, `chosen` grows, in this order, to a set that still fails. A point that is kept
    with a tiny weight harms nothing, so every subset of that one fails too.
    """
    kept, count = np.empty(len(codes), np.int64), chosen.sum()
    kept[:count] = np.flatnonzero(chosen)
    ceilings, trial = np.empty(len(codes)), np.empty(len(codes))
    verdict = _decide(gaps, codes, kept[:count], logs, ceilings, 200_000)
    if verdict == FAILS:
        for row in order:
            if not chosen[row]:
                for each in range(len(codes)):
                    trial[each] = logs[each]
                kept[count], trial[row] = row, logs[kept[:count]].min()
                if _decide(gaps, codes, kept[: count + 1], trial, ceilings, 300) == FAILS:
                    chosen[row], count = True, count + 1
                    logs, trial = trial, logs
    return verdict
