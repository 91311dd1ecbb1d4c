"""The compiled parts of one move: where to look, which candidate is best, and what it changes.

A point's score for a kept point is their distance times its pull, which is one over its weight.
With f and e the scores of its best friend and enemy, its margin is m = (f - e) / (f + e), and its
loss km / (1 + k|m|). That is bounded, so noise is given up on, and it still rewards a wide margin.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wnn._basics.jit import helper, inlined, kernel
from wnn._basics.types import Floats, Ints

Singles = NDArray[np.float32]
Slots = NDArray[np.int32]

FRIEND, SECOND_FRIEND, ENEMY, SECOND_ENEMY = range(4)
FAR = 1e15
CANDIDATES = 32
_FINALISTS, _PROBES = 4, 192
_WEIGHT_STEPS = (0.0, 0.12, -0.12, 0.35, -0.35, 1.0, -1.0, 2.5)


class Fit(NamedTuple):
    codes: Slots
    counts: Singles  # how much each point counts
    scores: Singles  # per point, its two best friends' and two best enemies' scores
    slots: Slots  # and their positions among the kept points
    without: Singles  # the best friend's and enemy's score, once a move's kept point is gone


@inlined
def _loss(friend: Any, enemy: Any, sharpness: Any) -> Any:
    gap = sharpness * (friend - enemy)
    return gap / (friend + enemy + abs(gap) + np.float32(1e-30))


@inlined
def _loss_with(friend: Any, enemy: Any, score: Any, friendly: Any, sharpness: Any) -> Any:
    return _loss(
        min(friend, score) if friendly else friend,
        enemy if friendly else min(enemy, score),
        sharpness,
    )


@kernel
def survey(
    fit: Fit, slot: int, centre: int, row: Singles, share: float, most: int, draws: Floats
) -> tuple[Ints, Ints]:
    """Take the point in `slot` out. Returns up to `most` of the `share` of all points that `centre`
    competes for best, and candidates among them."""
    n, scores, slots, without = len(row), fit.scores, fit.slots, fit.without
    contest = np.empty(n, np.float32)
    for side in range(2):
        best = scores[2 * side]
        second = scores[2 * side + 1]
        owners = slots[2 * side]
        out = without[side]
        for x in range(n):
            out[x] = second[x] if owners[x] == slot else best[x]
    for x in range(n):
        contest[x] = row[x] / min(without[0, x], without[1, x])
    probes = np.empty(_PROBES, np.float32)
    for at in range(_PROBES):
        probe, place = contest[int((at + draws[0]) * n / _PROBES)], at
        while place and probes[place - 1] > probe:
            probes[place], place = probes[place - 1], place - 1
        probes[place] = probe
    limit = probes[int(share * _PROBES) + 1] if share * _PROBES < _PROBES - 2 else np.inf
    watched = np.empty(most, np.int64)
    count = 0
    friends = np.empty(most + 1, np.int64)
    friend_count = 1
    friends[0], start = centre, int(draws[1] * n)
    for step in range(n):  # The points are shuffled, so any stretch of them is a fair sample.
        x = start + step - n * (start + step >= n)
        if contest[x] <= limit:
            watched[count], friends[friend_count] = x, x
            count, friend_count = count + 1, friend_count + (fit.codes[x] == fit.codes[centre])
            if count == most:
                break
    candidates, drawn = np.full(CANDIDATES, centre), 2
    for at in range(1, CANDIDATES):  # The nearest of a few friends: of one, for the first ones.
        nearest = np.inf
        for _ in range(1 + at // 4):
            x, drawn = friends[int(draws[drawn] * friend_count)], drawn + 1
            if row[x] < nearest:
                candidates[at], nearest = x, row[x]
    return watched[:count], candidates


@helper
def _add_losses(
    fit: Fit,
    watched: Ints,
    code: int,
    gaps: Singles,
    pulls: Singles,
    sharpness: Any,
    totals: Singles,
) -> None:
    for at in range(len(watched)):
        x = watched[at]
        friend, enemy, count = fit.without[0, x], fit.without[1, x], fit.counts[x]
        if fit.codes[x] == code:
            for each in range(len(totals)):
                score = min(friend, gaps[at, each] * pulls[each])
                totals[each] += count * _loss(score, enemy, sharpness)
        else:
            for each in range(len(totals)):
                score = min(enemy, gaps[at, each] * pulls[each])
                totals[each] += count * _loss(friend, score, sharpness)


@kernel
def choose(
    fit: Fit,
    watched: Ints,
    code: int,
    gaps: Singles,
    floor: float,
    pull: float,
    sharpness: float,
    first: int,
    reach: float,
) -> tuple[int, float]:
    """The best column of `gaps` from `first` on, and its pull. Column 0 has `pull` now."""
    k, sums = np.float32(sharpness), np.zeros(CANDIDATES, np.float32)
    # Each candidate starts with the pull that keeps column 0's border where it is, on the whole.
    for at in range(len(watched)):
        x = watched[at]
        for each in range(CANDIDATES):
            gaps[at, each] = max(gaps[at, each], np.float32(floor))
        rival = fit.without[int(fit.codes[x] == code), x]
        nearness = np.float32((1.01 - abs(_loss(gaps[at, 0] * pull, rival, k))) ** 2 / gaps[at, 0])
        for each in range(CANDIDATES):
            sums[each] += nearness * gaps[at, each]
    pulls, totals = np.empty(CANDIDATES, np.float32), np.zeros(CANDIDATES, np.float32)
    for each in range(CANDIDATES):
        pulls[each] = pull * sums[0] / sums[each]
    _add_losses(fit, watched, code, gaps, pulls, k, totals)
    totals[:first] = np.inf
    columns, final_pulls = np.empty(CANDIDATES, np.int64), np.empty(CANDIDATES, np.float32)
    for finalist in range(_FINALISTS):
        best = totals.argmin()
        for each in range(CANDIDATES):  # A candidate may have been drawn twice.
            totals[each] = np.inf if sums[each] == sums[best] else totals[each]
        for at, step in enumerate(_WEIGHT_STEPS):
            columns[finalist * len(_WEIGHT_STEPS) + at] = best
            final_pulls[finalist * len(_WEIGHT_STEPS) + at] = pulls[best] * np.exp(step * reach)
    final_gaps = np.empty_like(gaps)
    for at in range(len(watched)):
        for each in range(CANDIDATES):
            final_gaps[at, each] = gaps[at, columns[each]]
    totals[:] = 0
    _add_losses(fit, watched, code, final_gaps, final_pulls, k, totals)
    return int(columns[totals.argmin()]), float(final_pulls[totals.argmin()])


@inlined
def _rank(fit: Fit, x: int, slot: int, score: Any, friendly: Any) -> None:
    scores, slots, first = fit.scores, fit.slots, FRIEND if friendly else ENEMY
    if score < scores[first, x]:
        scores[first + 1, x], slots[first + 1, x] = scores[first, x], slots[first, x]
        scores[first, x], slots[first, x] = score, slot
    elif score < scores[first + 1, x]:
        scores[first + 1, x], slots[first + 1, x] = score, slot


@kernel
def attempt(
    fit: Fit, slot: int, code: int, row: Singles, pull: float, sharpness: float, allowance: float
) -> tuple[bool, Ints]:
    """Put a point into the slot, unless the loss rises by more than `allowance`. Returns whether
    it did, and the points that must be ranked anew, as they relied on the slot's last point."""
    n = len(row)
    k = np.float32(sharpness)
    strength = np.float32(pull)
    scores = fit.scores
    slots = fit.slots
    changes = np.empty(n, np.float32)
    for x in range(n):
        new = _loss_with(
            fit.without[0, x], fit.without[1, x], row[x] * strength, fit.codes[x] == code, k
        )
        changes[x] = fit.counts[x] * (new - _loss(scores[FRIEND, x], scores[ENEMY, x], k))
    lanes = np.zeros(16, np.float32)  # One running sum could not use the processor's vectors.
    for x in range(0, n - 15, 16):
        for lane in range(16):
            lanes[lane] += changes[x + lane]
    rise = lanes.sum() + changes[n - n % 16 :].sum()
    orphans, count = np.empty(n, np.int64), 0
    if not rise <= allowance:
        return False, orphans[:0]
    for x in range(n):
        if (
            (slots[0, x] == slot)
            | (slots[1, x] == slot)
            | (slots[2, x] == slot)
            | (slots[3, x] == slot)
        ):
            orphans[count], count = x, count + 1
        elif row[x] * strength < max(scores[SECOND_FRIEND, x], scores[SECOND_ENEMY, x]):
            _rank(fit, x, slot, row[x] * strength, fit.codes[x] == code)
    return True, orphans[:count]


@kernel
def rank_anew(
    fit: Fit, points: Ints, gaps: Singles, codes: Slots, floors: Singles, pulls: Singles
) -> None:
    """`gaps` are the distances from these points to every kept one."""
    for at, x in enumerate(points):
        fit.scores[:, x], fit.slots[:, x] = FAR, -1
        own, friend, enemy = fit.codes[x], np.float32(FAR), np.float32(FAR)
        for slot in range(len(pulls)):
            score = max(gaps[at, slot], floors[slot]) * pulls[slot]
            if score < (friend if codes[slot] == own else enemy):
                _rank(fit, x, slot, score, codes[slot] == own)
                friend, enemy = fit.scores[SECOND_FRIEND, x], fit.scores[SECOND_ENEMY, x]


@kernel
def worths(fit: Fit, size: int, sharpness: float) -> Floats:
    """Per kept point, how much the loss would rise without it."""
    found, scores, k = np.zeros(size + 1), fit.scores, np.float32(sharpness)
    for x in range(len(fit.codes)):
        now = _loss(scores[FRIEND, x], scores[ENEMY, x], k)
        friendless = _loss(scores[SECOND_FRIEND, x], scores[ENEMY, x], k)
        unopposed = _loss(scores[FRIEND, x], scores[SECOND_ENEMY, x], k)
        found[fit.slots[FRIEND, x]] += fit.counts[x] * (friendless - now)
        found[fit.slots[ENEMY, x]] += fit.counts[x] * (unopposed - now)
    return found[:size]
