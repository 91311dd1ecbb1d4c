"""The search's moves.

Every point has a penalty. A move picks a wrong point, and swaps a kept point for the candidate near
it that lowers the total penalty of the wrong points most. Penalties rise on points that stay wrong,
which drives the search out of a local minimum. Whenever few enough points are wrong, the set is
noted as the best and one point is dropped.
"""

import math

import numpy as np

from wnn._basics.jit import helper, inlined, kernel
from wnn._basics.types import Floats, Ints
from wnn._problem.ranks import ENEMY
from wnn._search.state import (
    BEST,
    BEST_ENEMY,
    BEST_FRIEND,
    CHANGED,
    CODE,
    ERRORS,
    KEPT,
    KEPT_PLACE,
    LOSS,
    MARGIN,
    MOVES,
    PENALTY,
    RANDOM,
    RANDOM_MODULUS,
    TOTAL_ERRORS,
    WANTED,
    WORK,
    WRONG,
    State,
    book_loss,
    drop,
    is_at_stake,
    is_cramped,
    is_wrong_side,
    keep,
    side_of,
)

# An event is a weight at which a candidate would mend or break a point, with that point's penalty.
_EVENTS = 48  # At most this many of each kind are held, so that keeping them sorted stays cheap.
_AT_WEIGHT = 0  # the column of an event's weight
_AMOUNT = 1  # the column of its penalty

_RANDOM_MULTIPLIER = 48271  # of the Park-Miller generator
_WORST = -(2**62)  # below any gain
_WORK_PER_MOVE = 1000  # A move's fixed cost, in list entries read.
_WORK_PER_POINT = 4  # The cost of looking at a kept or a wrong point, in list entries read.
_WINDOW = 2048  # Of very many kept points, only this many are looked at for one to drop.
_RESTING_MOVES = 2  # A point is not dropped as the cheapest so soon after it was kept.
_DRAWS_PER_TRY = 4  # Some drawn points cannot be kept, so up to this many are drawn for each try.
# A weight is drawn from the best range, but not from its very ends, where a point nearly ties.
_RANGE_START = 0.02  # as a share of the range
_RANGE_USED = 0.96  # as a share of the range

# These were tuned on generated samples. The results change little within a factor of two of them.
_CANDIDATES = 8  # points tried per move, under free weights
_FIXED_CANDIDATES = 24  # points tried per move under fixed weights, where a try is cheaper
_CELLS_OF_CANDIDATES = 10  # Candidates come from as many neighbors as this many kept points serve,
_EXTRA_NEIGHBORS = 8  # and from this many more, for where cells are tiny.
_SHARE_REWEIGHED = 0.15  # of moves: the wrong point's best friend or enemy gets a new weight
_SHARE_MOVED = 0.35  # of moves: that friend or enemy is replaced by a point near it
_SHARE_KEPT_FIRST = 0.25  # of moves: a point is kept first, and the cheapest is dropped afterwards
_PENALTY_DECAY = 0.7  # Penalties fade by this factor now and then, to forget old trouble.
_PENALTY_MEMORY = 60  # moves per kept point between two fadings, under free weights
_FIXED_MEMORY = 1000  # the same under fixed weights
_SHORT_MEMORY = 2  # the same where errors are allowed


@inlined
def _uniform(state: State) -> float:
    state.counts[RANDOM] = state.counts[RANDOM] * _RANDOM_MULTIPLIER % RANDOM_MODULUS
    return float(state.counts[RANDOM] / RANDOM_MODULUS)


@inlined
def _insert(events: Floats, count: int, weight: float, penalty: float) -> int:
    """Add to a list sorted by weight, and return its length. A full list loses its heaviest."""
    at = min(count, _EVENTS - 1)
    if count == _EVENTS and weight >= events[at, _AT_WEIGHT]:
        return count
    while at and events[at - 1, _AT_WEIGHT] > weight:
        events[at, _AT_WEIGHT] = events[at - 1, _AT_WEIGHT]
        events[at, _AMOUNT] = events[at - 1, _AMOUNT]
        at -= 1
    events[at, _AT_WEIGHT] = weight
    events[at, _AMOUNT] = penalty
    return min(count + 1, _EVENTS)


@inlined
def _best_weight(state: State, row: int, allowance: float, events: Floats) -> tuple[float, float]:
    """The weight at which keeping `row` gains most, and that gain.

    Each wrong friend is mended above some weight, and each right enemy breaks above some weight.
    Weights that break more than `allowance` are not looked at.
    """
    points = state.points
    code = state.points[row, CODE]
    mends, breaks = events[0], events[1]
    mend_count = break_count = read = 0
    ceiling = state.ceilings[row]
    broken = 0.0
    for entry in range(state.reach.spans[row, 0], state.reach.spans[row, 1]):
        x = state.reach.rows[entry]
        distance = state.reach.distances[entry]
        if distance >= ceiling:
            break
        read += 1
        weight = distance * state.turning[x]
        side = state.sides[x]
        # `&` makes this one branch that is easy to predict, where `and` would make two hard ones.
        if not (weight < ceiling) & is_at_stake(side, code):
            continue
        if is_wrong_side(side):
            if mend_count == _EVENTS:  # Merge the two lightest, to make room.
                mends[1, _AMOUNT] += mends[0, _AMOUNT]
                for at in range(1, _EVENTS):
                    mends[at - 1, _AT_WEIGHT] = mends[at, _AT_WEIGHT]
                    mends[at - 1, _AMOUNT] = mends[at, _AMOUNT]
                mend_count -= 1
            mend_count = _insert(mends, mend_count, weight, points[x, PENALTY])
        else:
            break_count = _insert(breaks, break_count, weight, points[x, PENALTY])
            broken += points[x, PENALTY]
            while break_count and (broken > allowance or break_count == _EVENTS):
                if broken - breaks[break_count - 1, _AMOUNT] <= allowance:
                    ceiling = breaks[break_count - 1, _AT_WEIGHT]
                break_count -= 1
                broken -= breaks[break_count, _AMOUNT]
    state.counts[WORK] += read
    # Sweep the events from light to heavy, for the range of weights with the largest gain.
    gain = 0.0
    best = float(_WORST)
    low = 0.0
    high = 0.0
    passed = 0
    for at in range(mend_count):
        weight = mends[at, _AT_WEIGHT]
        if weight >= ceiling:
            break
        gain += mends[at, _AMOUNT]
        while passed < break_count and breaks[passed, _AT_WEIGHT] <= weight:
            gain -= breaks[passed, _AMOUNT]
            passed += 1
        if gain > best:
            best = gain
            low = weight
            high = breaks[passed, _AT_WEIGHT] if passed < break_count else ceiling
    if low == 0:
        low = min(high, 1.0) / 2
    high = min(high, 2 * low)  # A needlessly heavy point would make later moves less local.
    return low + (high - low) * (_RANGE_START + _RANGE_USED * _uniform(state)), best


@inlined
def _gain_at_fixed_weight(state: State, row: int) -> float:
    """The penalties of the points that keeping `row` mends, less those of the points it breaks."""
    reach = state.reach
    code = state.points[row, CODE]
    gain = 0
    for entry in range(reach.spans[row, 0], reach.spans[row, 1]):
        x = reach.rows[entry]
        side = state.sides[x]
        if (reach.distances[entry] * state.turning[x] < 1) & is_at_stake(side, code):
            gain += state.points[x, PENALTY] if is_wrong_side(side) else -state.points[x, PENALTY]
    state.counts[WORK] += reach.spans[row, 1] - reach.spans[row, 0]
    return float(gain)


@inlined
def _is_listed(state: State, row: int) -> bool:
    """Whether the row's neighbors are listed. If they are not, they are asked for."""
    if state.fixed or state.reach.spans[row, 1]:
        return True
    state.wanted[state.counts[WANTED] % len(state.wanted)] = row
    state.counts[WANTED] += 1
    return False


@helper
def _cheapest(state: State, rest: int) -> int:
    """The kept point whose removal loses least, leaving alone those of the last `rest` moves."""
    points = state.points
    found = state.kept[int(_uniform(state) * state.counts[KEPT])]
    least = -_WORST
    count = state.counts[KEPT]
    first = int(_uniform(state) * (count + _WINDOW)) - _WINDOW if count > _WINDOW else 0
    first = max(0, min(first, count - _WINDOW))
    state.counts[WORK] += _WORK_PER_POINT * min(count, _WINDOW)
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
        return int(min(high - low, _CELLS_OF_CANDIDATES * cell + _EXTRA_NEIGHBORS))
    while low < high:
        middle = (low + high) // 2
        if state.near.distances[middle] < state.scores[centre, ENEMY] * MARGIN:
            low = middle + 1
        else:
            high = middle
    return int(low - state.near.spans[centre, 0])


@helper
def _keep_best_near(state: State, centre: int, tries: int, rest: int, events: Floats) -> None:
    """Keep the best of `centre` and some friends, sparing those of the last `rest` moves."""
    points = state.points
    counts = state.counts
    code = state.points[centre, CODE]
    if not _is_listed(state, centre):
        return
    first = state.near.spans[centre, 0]
    span = _candidate_count(state, centre)
    # No candidate can gain more than the penalties of the wrong friends around.
    at_stake = 0.0
    if counts[WRONG] <= span:
        for x in state.wrong[: counts[WRONG]]:
            at_stake += points[x, PENALTY] if points[x, CODE] == code else 0
    elif not state.fixed:
        for near in state.near.rows[first : first + span]:
            penalty = points[near, PENALTY]
            at_stake += penalty if state.sides[near] == side_of(code, True) else 0
    best = float(_WORST)
    chosen = -1
    chosen_weight = 0.0
    row = centre
    for attempt in range(min(_DRAWS_PER_TRY * tries, 2 * span + 1)):
        is_free = points[row, KEPT_PLACE] < 0 and counts[MOVES] - points[row, CHANGED] >= rest
        if is_free and points[row, CODE] == code and _is_listed(state, row):
            if state.fixed:
                weight, gain = 1.0, _gain_at_fixed_weight(state, row)
            else:
                weight, gain = _best_weight(state, row, at_stake - max(best, 0.0), events)
            is_older = chosen >= 0 and points[row, CHANGED] < points[chosen, CHANGED]
            if gain > best or (gain == best and state.fixed and is_older):
                best = gain
                chosen = row
                chosen_weight = weight
            tries -= 1
        if tries == 0 or attempt == 2 * span:
            break
        # With free weights the draw is squared, which makes nearer points likelier.
        power = 1 if state.fixed else 2
        row = state.near.rows[first + int(span * _uniform(state) ** power)]
    if chosen >= 0 and chosen_weight > 0:
        keep(state, chosen, chosen_weight)


@inlined
def _any_wrong(state: State) -> int:
    return int(state.wrong[int(_uniform(state) * state.counts[WRONG])])


@helper
def _swap(state: State, events: Floats) -> None:
    """Work on one wrong point, keeping fewer points than the best set has."""
    counts = state.counts
    x = _any_wrong(state)
    choice = _uniform(state)
    culprit = state.points[x, BEST_FRIEND if _uniform(state) < 0.5 else BEST_ENEMY]
    tries = _FIXED_CANDIDATES if state.fixed else _CANDIDATES
    rest = 1
    if counts[KEPT] and counts[KEPT] + 1 >= counts[BEST]:
        if culprit >= 0 and not state.fixed and choice < _SHARE_REWEIGHED + _SHARE_MOVED:
            drop(state, culprit)
            x = culprit
            tries = 1 if choice < _SHARE_REWEIGHED else tries
            rest = 0
        elif choice < 1 - _SHARE_KEPT_FIRST:
            drop(state, _cheapest(state, _RESTING_MOVES))
            x = _any_wrong(state) if counts[WRONG] else x
    _keep_best_near(state, x, tries, rest, events)
    if counts[KEPT] >= counts[BEST]:
        drop(state, _cheapest(state, _RESTING_MOVES))


@helper
def _update_penalties(state: State, errors_allowed: bool) -> None:
    """Where errors are allowed, penalties rise slowly and fade fast: noise can stay wrong."""
    points, counts = state.points, state.counts
    for at in range(min(1, counts[WRONG]) if errors_allowed else counts[WRONG]):
        x = _any_wrong(state) if errors_allowed else state.wrong[at]
        points[x, PENALTY] += points[x, ERRORS]
        book_loss(state, x, points[x, ERRORS])
    if errors_allowed:
        memory = _SHORT_MEMORY
    elif state.fixed:
        memory = _FIXED_MEMORY
    else:
        memory = _PENALTY_MEMORY
    if counts[MOVES] % (memory * counts[KEPT] + 1) == 0:
        for x in range(len(points)):
            per_error = math.ceil(points[x, PENALTY] / points[x, ERRORS] * _PENALTY_DECAY)
            change = per_error * points[x, ERRORS] - points[x, PENALTY]
            points[x, PENALTY] += change
            book_loss(state, x, change)


@helper
def _note_best(state: State) -> None:
    state.counts[BEST] = state.counts[KEPT]
    for at in range(state.counts[KEPT]):
        state.best_rows[at] = state.kept[at]
        state.best_weights[at] = state.weights[state.kept[at]]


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
    """Make moves, up to move number `until`, for this much more work, or down to `fewest` points.

    It returns early when the tables need more room or a list is missing, for the caller to supply.
    """
    counts = state.counts
    events = np.empty((2, _EVENTS, 2))
    work += counts[WORK]
    while counts[MOVES] < until and counts[WORK] < work and counts[BEST] > fewest:
        if is_cramped(state) or counts[WANTED]:
            return
        counts[MOVES] += 1
        counts[WORK] += _WORK_PER_MOVE + _WORK_PER_POINT * counts[WRONG]
        if counts[TOTAL_ERRORS] <= max_errors and counts[KEPT]:
            if counts[KEPT] < counts[BEST]:
                _note_best(state)
            drop(state, _cheapest(state, 0))
        else:
            _swap(state, events)
            _update_penalties(state, max_errors > 0)
