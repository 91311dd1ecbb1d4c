"""The compiled parts of one move: where to look, which candidate is best, and what it changes.

A point's score for a kept point is their distance times its pull, which is one over its weight.
With f and e the scores of its best friend and enemy, its margin is m = (f - e) / (f + e), and its
loss km / (1 + k|m|). That is bounded, so noise is given up on, and it still rewards a wide margin.
The factor k is the sharpness. A slot is a position among the kept points.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wnn._basics.jit import helper, inlined, kernel
from wnn._basics.types import Floats, Ints
from wnn._problem.ranks import ENEMY, FRIEND, SECOND_ENEMY, SECOND_FRIEND

Singles = NDArray[np.float32]
Slots = NDArray[np.int32]

FAR = 1e15  # The score of a friend or an enemy that does not exist.
CANDIDATES = 32  # A move compares this many points, which suits the processor's vectors.
_FINALISTS = 4  # The best few are then tried at every step below, which makes 32 trials again.
_WEIGHT_STEPS = (0.0, 0.12, -0.12, 0.35, -0.35, 1.0, -1.0, 2.5)  # in log pull, times a move's reach
_CANDIDATES_PER_DRAW = 4  # After each this many candidates, one more friend is drawn for each.
_PROBES = 192  # The limit for watching a point is estimated on this many points.
_LANES = 16  # This many running sums can use the processor's vectors, which one sum cannot.
_TINY = 1e-30  # Keeps the loss's divisor above zero.
_OVER_FULL_LOSS = 1.01  # Just above any loss, so that every point counts a little towards a border.

# The rows of `Fit.without`.
_FRIEND_LEFT = 0
_ENEMY_LEFT = 1


class Fit(NamedTuple):
    codes: Slots
    counts: Singles  # how much each point counts
    scores: Singles  # per point, its two best friends' and two best enemies' scores
    slots: Slots  # and their positions among the kept points
    without: Singles  # the best friend's and enemy's score, once a move's kept point is gone


@inlined
def _loss(friend: Any, enemy: Any, sharpness: Any) -> Any:
    difference = sharpness * (friend - enemy)
    return difference / (friend + enemy + abs(difference) + np.float32(_TINY))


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
    """Take the point in `slot` out, and return the points to watch and the candidates.

    `row` holds the distances from `centre`. The watched points are the `share` of all points where
    `centre` comes closest to winning, but at most `most`. The candidates are friends among them.
    """
    n = len(row)
    scores = fit.scores
    slots = fit.slots
    without = fit.without
    contest = np.empty(n, np.float32)
    for side in range(len(without)):
        rank = FRIEND if side == _FRIEND_LEFT else ENEMY
        best = scores[rank]
        second = scores[rank + 1]
        owners = slots[rank]
        out = without[side]
        for x in range(n):
            out[x] = second[x] if owners[x] == slot else best[x]
    for x in range(n):
        contest[x] = row[x] / min(without[_FRIEND_LEFT, x], without[_ENEMY_LEFT, x])
    # Sort evenly spaced probes by insertion, to estimate the quantile at `share`.
    probes = np.empty(_PROBES, np.float32)
    for at in range(_PROBES):
        probe = contest[int((at + draws[0]) * n / _PROBES)]
        place = at
        while place and probes[place - 1] > probe:
            probes[place] = probes[place - 1]
            place -= 1
        probes[place] = probe
    limit = probes[int(share * _PROBES) + 1] if share * _PROBES < _PROBES - 2 else np.inf
    watched = np.empty(most, np.int64)
    count = 0
    friends = np.empty(most + 1, np.int64)
    friend_count = 1
    friends[0] = centre
    start = int(draws[1] * n)
    for step in range(n):  # The points are shuffled, so any stretch of them is a fair sample.
        x = start + step
        if x >= n:
            x -= n
        if contest[x] <= limit:
            watched[count] = x
            friends[friend_count] = x
            count += 1
            # An enemy is written too, but not counted, which spares a branch that is hard to guess.
            friend_count += int(fit.codes[x] == fit.codes[centre])
            if count == most:
                break
    candidates = np.full(CANDIDATES, centre)
    drawn = 2  # The first two draws were used above.
    # Each candidate is the nearest of some random friends. Later ones draw more, and so lie nearer.
    for at in range(1, CANDIDATES):
        nearest = np.inf
        for _ in range(1 + at // _CANDIDATES_PER_DRAW):
            x = friends[int(draws[drawn] * friend_count)]
            drawn += 1
            if row[x] < nearest:
                candidates[at] = x
                nearest = row[x]
    return watched[:count], candidates


@helper
def _add_losses(
    fit: Fit,
    watched: Ints,
    code: int,
    distances: Singles,
    pulls: Singles,
    sharpness: Any,
    totals: Singles,
) -> None:
    """Add to each candidate's total the loss of the watched points, were it kept."""
    for at in range(len(watched)):
        x = watched[at]
        friend = fit.without[_FRIEND_LEFT, x]
        enemy = fit.without[_ENEMY_LEFT, x]
        count = fit.counts[x]
        if fit.codes[x] == code:
            for each in range(len(totals)):
                score = min(friend, distances[at, each] * pulls[each])
                totals[each] += count * _loss(score, enemy, sharpness)
        else:
            for each in range(len(totals)):
                score = min(enemy, distances[at, each] * pulls[each])
                totals[each] += count * _loss(friend, score, sharpness)


@kernel
def choose_unweighted(
    fit: Fit,
    watched: Ints,
    code: int,
    distances: Singles,
    floor: float,
    sharpness: float,
    first: int,
) -> int:
    """The best column of `distances` from `first` on, where every pull is 1."""
    for at in range(len(watched)):
        for each in range(CANDIDATES):
            distances[at, each] = max(distances[at, each], np.float32(floor))
    pulls = np.ones(CANDIDATES, np.float32)
    totals = np.zeros(CANDIDATES, np.float32)
    _add_losses(fit, watched, code, distances, pulls, np.float32(sharpness), totals)
    totals[:first] = np.inf
    return int(totals.argmin())


@kernel
def choose(
    fit: Fit,
    watched: Ints,
    code: int,
    distances: Singles,
    floor: float,
    pull: float,
    sharpness: float,
    first: int,
    reach: float,
) -> tuple[int, float]:
    """The best column of `distances` from `first` on, and its pull. Column 0 has `pull` now."""
    k = np.float32(sharpness)
    sums = np.zeros(CANDIDATES, np.float32)
    # Each candidate starts with the pull that keeps column 0's border where it is, on the whole.
    for at in range(len(watched)):
        x = watched[at]
        for each in range(CANDIDATES):
            distances[at, each] = max(distances[at, each], np.float32(floor))
        rival = fit.without[_ENEMY_LEFT if fit.codes[x] == code else _FRIEND_LEFT, x]
        on_border = _OVER_FULL_LOSS - abs(_loss(distances[at, 0] * pull, rival, k))
        nearness = np.float32(on_border**2 / distances[at, 0])
        for each in range(CANDIDATES):
            sums[each] += nearness * distances[at, each]
    pulls = np.empty(CANDIDATES, np.float32)
    totals = np.zeros(CANDIDATES, np.float32)
    for each in range(CANDIDATES):
        pulls[each] = pull * sums[0] / sums[each]
    _add_losses(fit, watched, code, distances, pulls, k, totals)
    totals[:first] = np.inf
    columns = np.empty(CANDIDATES, np.int64)
    final_pulls = np.empty(CANDIDATES, np.float32)
    for finalist in range(_FINALISTS):
        best = totals.argmin()
        for each in range(CANDIDATES):  # A candidate may have been drawn twice.
            totals[each] = np.inf if sums[each] == sums[best] else totals[each]
        for at, step in enumerate(_WEIGHT_STEPS):
            columns[finalist * len(_WEIGHT_STEPS) + at] = best
            final_pulls[finalist * len(_WEIGHT_STEPS) + at] = pulls[best] * np.exp(step * reach)
    final_distances = np.empty_like(distances)
    for at in range(len(watched)):
        for each in range(CANDIDATES):
            final_distances[at, each] = distances[at, columns[each]]
    totals[:] = 0
    _add_losses(fit, watched, code, final_distances, final_pulls, k, totals)
    return int(columns[totals.argmin()]), float(final_pulls[totals.argmin()])


@inlined
def _rank(fit: Fit, x: int, slot: int, score: Any, friendly: Any) -> None:
    scores = fit.scores
    slots = fit.slots
    first = FRIEND if friendly else ENEMY
    if score < scores[first, x]:
        scores[first + 1, x] = scores[first, x]
        slots[first + 1, x] = slots[first, x]
        scores[first, x] = score
        slots[first, x] = slot
    elif score < scores[first + 1, x]:
        scores[first + 1, x] = score
        slots[first + 1, x] = slot


@kernel
def attempt(
    fit: Fit, slot: int, code: int, row: Singles, pull: float, sharpness: float, allowance: float
) -> tuple[bool, Ints]:
    """Put a point into the slot, unless the loss rises by more than `allowance`.

    Returns whether it did, and the orphans: the points that had the slot's last point among their
    best scores, and so must be ranked anew.
    """
    n = len(row)
    k = np.float32(sharpness)
    strength = np.float32(pull)
    scores = fit.scores
    slots = fit.slots
    changes = np.empty(n, np.float32)
    for x in range(n):
        new = _loss_with(
            fit.without[_FRIEND_LEFT, x],
            fit.without[_ENEMY_LEFT, x],
            row[x] * strength,
            fit.codes[x] == code,
            k,
        )
        changes[x] = fit.counts[x] * (new - _loss(scores[FRIEND, x], scores[ENEMY, x], k))
    lanes = np.zeros(_LANES, np.float32)
    for x in range(0, n - _LANES + 1, _LANES):
        for lane in range(_LANES):
            lanes[lane] += changes[x + lane]
    rise = lanes.sum() + changes[n - n % _LANES :].sum()
    orphans = np.empty(n, np.int64)
    count = 0
    if not rise <= allowance:
        return False, orphans[:0]
    for x in range(n):
        if (
            (slots[FRIEND, x] == slot)
            | (slots[SECOND_FRIEND, x] == slot)
            | (slots[ENEMY, x] == slot)
            | (slots[SECOND_ENEMY, x] == slot)
        ):
            orphans[count] = x
            count += 1
        elif row[x] * strength < max(scores[SECOND_FRIEND, x], scores[SECOND_ENEMY, x]):
            _rank(fit, x, slot, row[x] * strength, fit.codes[x] == code)
    return True, orphans[:count]


@kernel
def rank_anew(
    fit: Fit, points: Ints, distances: Singles, codes: Slots, floors: Singles, pulls: Singles
) -> None:
    """Find these points' best scores again, given their distances to every kept point."""
    for at, x in enumerate(points):
        fit.scores[:, x] = FAR
        fit.slots[:, x] = -1
        own = fit.codes[x]
        friend = np.float32(FAR)
        enemy = np.float32(FAR)
        for slot in range(len(pulls)):
            score = max(distances[at, slot], floors[slot]) * pulls[slot]
            if score < (friend if codes[slot] == own else enemy):
                _rank(fit, x, slot, score, codes[slot] == own)
                friend, enemy = fit.scores[SECOND_FRIEND, x], fit.scores[SECOND_ENEMY, x]


@kernel
def worths(fit: Fit, size: int, sharpness: float) -> Floats:
    """Per kept point, how much the loss would rise without it."""
    found = np.zeros(size + 1)  # The extra entry takes what is booked to slot -1, which is none.
    scores = fit.scores
    k = np.float32(sharpness)
    for x in range(len(fit.codes)):
        now = _loss(scores[FRIEND, x], scores[ENEMY, x], k)
        friendless = _loss(scores[SECOND_FRIEND, x], scores[ENEMY, x], k)
        unopposed = _loss(scores[FRIEND, x], scores[SECOND_ENEMY, x], k)
        found[fit.slots[FRIEND, x]] += fit.counts[x] * (friendless - now)
        found[fit.slots[ENEMY, x]] += fit.counts[x] * (unopposed - now)
    return found[:size]
