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

# The verdicts on a subset.
WORKS = 0
FAILS = 1
UNDECIDED = 2

_MOST_ROOM = 50.0  # In log weight. A ceiling may be infinite, and a step towards it must not be.
_CLEAR_MARGIN = 1.001 * TOLERANCE  # Just over a tie, so that rounding cannot undo the verdict.
_SWEEPS_TO_DECIDE = 200_000  # A proposed set gets many, since no verdict means no proof.
_SWEEPS_TO_GROW = 300  # A grown set gets few, since no verdict only makes a clause longer.


@helper
def _decide(
    log_distances: Floats,
    codes: Ints,
    kept: Ints,
    log_weights: Floats,
    ceilings: Floats,
    sweeps: int,
) -> int:
    """Move the weights halfway to their ceilings, again and again, until there is a verdict."""
    for _ in range(sweeps):
        for k in kept:
            ceilings[k] = np.inf
        for x in range(len(codes)):
            friend = np.inf
            for k in kept:
                if codes[k] == codes[x]:
                    friend = min(friend, log_distances[x, k] - log_weights[k])
            if friend == np.inf:
                return FAILS
            for k in kept:
                if codes[k] != codes[x]:
                    ceilings[k] = min(ceilings[k], log_distances[x, k] - friend)
        least_room = np.inf
        most_room = -np.inf
        for k in kept:
            least_room = min(least_room, ceilings[k] - log_weights[k])
            most_room = max(most_room, ceilings[k] - log_weights[k])
        if least_room > _CLEAR_MARGIN:
            return WORKS
        if most_room <= TOLERANCE:
            return FAILS
        for k in kept:
            log_weights[k] += min(ceilings[k] - log_weights[k], _MOST_ROOM) / 2
    return UNDECIDED


@kernel
def examine(
    log_distances: Floats, codes: Ints, chosen: Bools, log_weights: Floats, order: Ints
) -> int:
    """Decide for the chosen rows. If they work, `log_weights` is filled with weights that do.

    If they fail, `chosen` grows, in this order, to a set that still fails. A point that is kept
    with a tiny weight harms nothing, so every subset of that one fails too.
    """
    kept = np.empty(len(codes), np.int64)
    count = chosen.sum()
    kept[:count] = np.flatnonzero(chosen)
    ceilings = np.empty(len(codes))
    trial = np.empty(len(codes))
    verdict = _decide(log_distances, codes, kept[:count], log_weights, ceilings, _SWEEPS_TO_DECIDE)
    if verdict == FAILS:
        for row in order:
            if not chosen[row]:
                for each in range(len(codes)):
                    trial[each] = log_weights[each]
                kept[count] = row
                trial[row] = log_weights[kept[:count]].min()
                grown = kept[: count + 1]
                if _decide(log_distances, codes, grown, trial, ceilings, _SWEEPS_TO_GROW) == FAILS:
                    chosen[row] = True
                    count += 1
                    log_weights, trial = trial, log_weights
    return verdict
