"""The search's moves: swap a kept point for a better one at its best weight, and raise the
penalty of points that stay wrong. Whenever few enough are wrong, note the set and drop a point."""

import math

import numpy as np

from wnn._basics.jit import helper, inlined, kernel
from wnn._basics.types import Floats, Ints
from wnn._search.state import (
    BEST,
    BEST_ENEMY,
    BEST_FRIEND,
    CHANGED,
    CODE,
    ENEMY,
    KEPT,
    KEPT_PLACE,
    LOSS,
    MARGIN,
    MOVES,
    PENALTY,
    RANDOM,
    WANTED,
    WORK,
    WRONG,
    State,
    book,
    drop,
    is_cramped,
    keep,
)

_EVENTS = 48
_MODULUS = 2**31 - 1
_WORK_PER_MOVE = 1000
_WORST = -(2**62)
# Tuned on generated samples; the results change little within a factor of two of these.
_CANDIDATES, _CELLS_OF_CANDIDATES = 8, 10
_SHARE_REWEIGHED, _SHARE_MOVED, _SHARE_KEPT_FIRST = 0.15, 0.35, 0.25
_FIXED_CANDIDATES, _FIXED_MEMORY = 24, 1000
# Of very many kept points, only this many are looked at for one to drop.
_WINDOW = 2048
_PENALTY_MEMORY, _SHORT_MEMORY, _PENALTY_DECAY = 60, 2, 0.7


@inlined
def _uniform(state: State) -> float:
    state.counts[RANDOM] = state.counts[RANDOM] * 48271 % _MODULUS
    return float(state.counts[RANDOM] / _MODULUS)


@inlined
def _insert(events: Floats, count: int, weight: float, penalty: float) -> int:
    """Into a list sorted by weight. When it is full, the heaviest event falls off."""
    at = min(count, _EVENTS - 1)
    if count == _EVENTS and weight >= events[at, 0]:
        return count
    while at and events[at - 1, 0] > weight:
        events[at, 0], events[at, 1] = events[at - 1, 0], events[at - 1, 1]
        at -= 1
    events[at, 0], events[at, 1] = weight, penalty
    return min(count + 1, _EVENTS)


@inlined
def _best_weight(state: State, row: int, allowance: float, events: Floats) -> tuple[float, float]:
    """The weight at which keeping `row` gains most, and that gain.

    Each wrong friend is mended above some weight, and each right enemy breaks above some weight.
    Weights that break more than `allowance` are not looked at.
    """
    points, code = state.points, state.points[row, CODE]
    mends, breaks = events[0], events[1]
    mend_count = break_count = read = 0
    ceiling, broken = state.ceilings[row], 0.0
    for entry in range(state.reach.spans[row, 0], state.reach.spans[row, 1]):
        x, distance = state.reach.rows[entry], state.reach.distances[entry]
        if distance >= ceiling:
            break
        read += 1
        weight, side = distance * state.turning[x], state.sides[x]
        # One test that is rarely true costs far less than several that are unpredictable.
        if not (weight < ceiling) & ((side >> 1 == code) == (side & 1 == 1)):
            continue
        if side & 1:
            if mend_count == _EVENTS:  # Merge the two lightest, to make room.
                mends[1, 1] += mends[0, 1]
                for at in range(1, _EVENTS):
                    mends[at - 1, 0], mends[at - 1, 1] = mends[at, 0], mends[at, 1]
                mend_count -= 1
            mend_count = _insert(mends, mend_count, weight, points[x, PENALTY])
        else:
            break_count = _insert(breaks, break_count, weight, points[x, PENALTY])
            broken += points[x, PENALTY]
            while break_count and (broken > allowance or break_count == _EVENTS):
                if broken - breaks[break_count - 1, 1] <= allowance:
                    ceiling = breaks[break_count - 1, 0]
                break_count -= 1
                broken -= breaks[break_count, 1]
    state.counts[WORK] += read
    gain, best, low, high, passed = 0.0, float(_WORST), 0.0, 0.0, 0
    for at in range(mend_count):
        weight = mends[at, 0]
        if weight >= ceiling:
            break
        gain += mends[at, 1]
        while passed < break_count and breaks[passed, 0] <= weight:
            gain -= breaks[passed, 1]
            passed += 1
        if gain > best:
            best, low, high = gain, weight, breaks[passed, 0] if passed < break_count else ceiling
    if low == 0:
        low = min(high, 1.0) / 2
    return low + (min(high, 2 * low) - low) * (0.02 + 0.96 * _uniform(state)), best


@inlined
def _gain_as_weighed(state: State, row: int) -> float:
    reach, code, gain = state.reach, state.points[row, CODE], 0
    for entry in range(reach.spans[row, 0], reach.spans[row, 1]):
        x = reach.rows[entry]
        side = state.sides[x]
        if (reach.distances[entry] * state.turning[x] < 1) & (
            (side >> 1 == code) == (side & 1 == 1)
        ):
            gain += state.points[x, PENALTY] if side & 1 else -state.points[x, PENALTY]
    state.counts[WORK] += reach.spans[row, 1] - reach.spans[row, 0]
    return float(gain)


@inlined
def _is_listed(state: State, row: int) -> bool:
    """If not, the list is asked for."""
    if state.fixed or state.reach.spans[row, 1]:
        return True
    state.wanted[state.counts[WANTED] % len(state.wanted)] = row
    state.counts[WANTED] += 1
    return False


@helper
def _cheapest(state: State, rest: int) -> int:
    """The kept point whose removal loses least, leaving alone those of the last `rest` moves."""
    points, found = state.points, state.kept[int(_uniform(state) * state.counts[KEPT])]
    least, count = -_WORST, state.counts[KEPT]
    first = int(_uniform(state) * (count + _WINDOW)) - _WINDOW if count > _WINDOW else 0
    first = max(0, min(first, count - _WINDOW))
    state.counts[WORK] += 4 * min(count, _WINDOW)
    for row in state.kept[first : min(count, first + _WINDOW)]:
        loss = points[row, LOSS]
        cheaper = loss < least or (loss == least and points[row, CHANGED] < points[found, CHANGED])
        if cheaper and state.counts[MOVES] - points[row, CHANGED] >= rest:
            found, least = row, loss
    return int(found)


@inlined
def _candidate_count(state: State, centre: int) -> int:
    """How far down its list a point's candidates go: all that mend it, or a few cells' worth."""
    low, high = state.near.spans[centre, 0], state.near.spans[centre, 1]
    if not state.fixed:
        cell = len(state.points) / (state.counts[KEPT] + 1)
        return int(min(high - low, _CELLS_OF_CANDIDATES * cell + 8))
    while low < high:
        middle = (low + high) // 2
        if state.near.distances[middle] < state.scores[centre, ENEMY] * MARGIN:
            low = middle + 1
        else:
            high = middle
    return int(low - state.near.spans[centre, 0])


@helper
def _keep_best_near(state: State, centre: int, tries: int, rest: int, events: Floats) -> None:
    """Keep the best of `centre` and some of its friends."""
    points, counts, code = state.points, state.counts, state.points[centre, CODE]
    if not _is_listed(state, centre):
        return
    first, span = state.near.spans[centre, 0], _candidate_count(state, centre)
    at_stake = 0.0
    if counts[WRONG] <= span:
        for x in state.wrong[: counts[WRONG]]:
            at_stake += points[x, PENALTY] * (points[x, CODE] == code)
    elif not state.fixed:
        for near in state.near.rows[first : first + span]:
            at_stake += points[near, PENALTY] * (state.sides[near] == 2 * code + 1)
    best, chosen, chosen_weight, row = float(_WORST), -1, 0.0, centre
    for attempt in range(min(4 * tries, 2 * span + 1)):
        is_free = points[row, KEPT_PLACE] < 0 and counts[MOVES] - points[row, CHANGED] >= rest
        if is_free and points[row, CODE] == code and _is_listed(state, row):
            if state.fixed:
                weight, gain = 1.0, _gain_as_weighed(state, row)
            else:
                weight, gain = _best_weight(state, row, at_stake - max(best, 0.0), events)
            is_older = chosen >= 0 and points[row, CHANGED] < points[chosen, CHANGED]
            if gain > best or (gain == best and state.fixed and is_older):
                best, chosen, chosen_weight = gain, row, weight
            tries -= 1
        if tries == 0 or attempt == 2 * span:
            break
        # With free weights, the nearer the likelier.
        row = state.near.rows[first + int(span * _uniform(state) ** (2 - state.fixed))]
    if chosen >= 0 and chosen_weight > 0:
        keep(state, chosen, chosen_weight)


@inlined
def _any_wrong(state: State) -> int:
    return int(state.wrong[int(_uniform(state) * state.counts[WRONG])])


@helper
def _swap(state: State, events: Floats) -> None:
    """Work on one wrong point, keeping fewer points than the best set has."""
    counts, x, choice = state.counts, _any_wrong(state), _uniform(state)
    culprit = state.points[x, BEST_FRIEND if _uniform(state) < 0.5 else BEST_ENEMY]
    tries, rest = _FIXED_CANDIDATES if state.fixed else _CANDIDATES, 1
    if counts[KEPT] and counts[KEPT] + 1 >= counts[BEST]:
        if culprit >= 0 and not state.fixed and choice < _SHARE_REWEIGHED + _SHARE_MOVED:
            drop(state, culprit)
            x, tries, rest = culprit, 1 if choice < _SHARE_REWEIGHED else tries, 0
        elif choice < 1 - _SHARE_KEPT_FIRST:
            drop(state, _cheapest(state, 2))
            x = _any_wrong(state) if counts[WRONG] else x
    _keep_best_near(state, x, tries, rest, events)
    if counts[KEPT] >= counts[BEST]:
        drop(state, _cheapest(state, 2))


@helper
def _update_penalties(state: State, errors_allowed: bool) -> None:
    """Where errors are allowed, penalties rise slowly and fade fast: noise can stay wrong."""
    points, counts = state.points, state.counts
    for at in range(min(1, counts[WRONG]) if errors_allowed else counts[WRONG]):
        x = _any_wrong(state) if errors_allowed else state.wrong[at]
        points[x, PENALTY] += 1
        book(state, x, 1)
    memory = _SHORT_MEMORY if errors_allowed else _FIXED_MEMORY if state.fixed else _PENALTY_MEMORY
    if counts[MOVES] % (memory * counts[KEPT] + 1) == 0:
        for x in range(len(points)):
            change = math.ceil(points[x, PENALTY] * _PENALTY_DECAY) - points[x, PENALTY]
            points[x, PENALTY] += change
            book(state, x, change)


@helper
def _note_best(state: State) -> None:
    state.counts[BEST] = state.counts[KEPT]
    for at in range(state.counts[KEPT]):
        state.best_rows[at], state.best_weights[at] = state.kept[at], state.weights[state.kept[at]]


@kernel
def keep_all(state: State, rows: Ints, weights: Floats) -> int:
    """Keep these rows. Returns how many there was room for."""
    for at in range(len(rows)):
        if is_cramped(state):
            return at
        keep(state, rows[at], min(weights[at], state.ceilings[rows[at]]))
    return len(rows)


@kernel
def advance(state: State, until: int, work: int, max_errors: int, fewest: int) -> None:
    """Move until move number `until`, this much more work, a best set of `fewest` points, or a
    lack of room or of lists."""
    counts, events = state.counts, np.empty((2, _EVENTS, 2))
    work += counts[WORK]
    while counts[MOVES] < until and counts[WORK] < work and counts[BEST] > fewest:
        if is_cramped(state) or counts[WANTED]:
            return
        counts[MOVES] += 1
        counts[WORK] += _WORK_PER_MOVE + 4 * counts[WRONG]
        if counts[WRONG] <= max_errors and counts[KEPT]:
            if counts[KEPT] < counts[BEST]:
                _note_best(state)
            drop(state, _cheapest(state, 0))
        else:
            _swap(state, events)
            _update_penalties(state, max_errors > 0)
