"""The search's tables, and how keeping or dropping one point changes them.

A point's score for a kept point is their distance over its weight. Only scores below 1 count, as
if a phantom enemy scored 1 everywhere. So a kept point matters within its weight alone, which
makes every update local, and what is consistent here is consistent without the phantom too.
A kept point is said to claim the points at which it scores below 1.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wnn._basics.jit import helper, inlined
from wnn._basics.types import Floats, Ints
from wnn._problem.ranks import ENEMY, FRIEND, SECOND_ENEMY, SECOND_FRIEND

# Wider than a tie, and than the rounding of distances held in single precision.
MARGIN = 1 - 1e-5
RANDOM_MODULUS = 2**31 - 1  # The prime of the Park-Miller generator, which the moves draw from.
_WORK_PER_CLAIM = 8  # Changing a claim costs about as much as reading this many list entries.
_FIRST_CLAIM_ROOM = 16  # Claims per point that the tables hold at first. They double when full.
_SPARE_CLAIMS = 2  # A move starts only if every point has room for this many more claims.
_MOST_WANTED = 256  # This many missing lists can be asked for at once.
_TINY_SCORE = 1e-200  # Stands in for a kept point's own score of zero, as a divisor.

# The columns of `State.points`. A row or a place is -1 where there is none.
CODE = 0  # the point's class
PENALTY = 1  # what it costs to get the point wrong
BEST_FRIEND = 2  # the row of the kept friend that scores best
BEST_ENEMY = 3  # the row of the kept enemy that scores best
CLAIMS = 4  # how many kept points claim it
WRONG_PLACE = 5  # its position in `State.wrong`
KEPT_PLACE = 6  # its position in `State.kept`
LOSS = 7  # how much the wrong points' total penalty would rise if it were dropped
CHANGED = 8  # the move at which it was last kept or dropped
ERRORS = 9  # how many errors it counts as if it is wrong; its penalty is a multiple of this
_COLUMN_COUNT = 10

# The entries of `State.counts`.
KEPT = 0  # how many points are kept
WRONG = 1  # how many points are wrong
MOVES = 2  # how many moves were made
MOST_CLAIMS = 3  # the most claims that any point has had
RANDOM = 4  # the random generator's state
BEST = 5  # the size to beat
WORK = 6  # how many list entries were read, or their equivalent
WANTED = 7  # how many missing lists were asked for
TOTAL_ERRORS = 8  # how many errors the wrong points count as
_ENTRY_COUNT = 9


class Lists(NamedTuple):
    """A list of rows with their distances for each point, in two flat arrays."""

    spans: Ints  # per point, where its list starts and stops
    rows: NDArray[np.uint32]
    distances: NDArray[np.float32]


class State(NamedTuple):
    reach: Lists  # the points that a point can claim; under free weights, the nearest first
    near: Lists  # the points that may mend a point, the best first
    ceilings: Floats  # the largest weight whose claims stay within the list
    fixed: bool  # whether every weight is 1, with the true weights folded into the distances
    wanted: Ints  # the points whose lists were needed but missing
    points: Ints  # per point, the columns that are named above
    scores: Floats  # per point, its two best friends' and two best enemies' scores
    turning: Floats  # per point, the weight per unit of distance at which it would change sides
    sides: NDArray[np.uint32]  # per point, its class and whether it is wrong; see `side_of`
    claimants: NDArray[np.uint32]  # per point, the kept points that score below 1
    claims: NDArray[np.float32]  # and their scores
    weights: Floats
    kept: Ints
    wrong: Ints
    counts: Ints
    best_rows: Ints
    best_weights: Floats


def empty_state(
    reach: Lists,
    near: Lists,
    ceilings: Floats,
    codes: Ints,
    seed: int,
    watched: Ints | None = None,
    errors: Ints | int = 1,
) -> State:
    """Nothing is kept, and every point is wrong. With fixed weights only `watched` ones count."""
    n = len(codes)
    wrong = np.arange(n) if watched is None else watched
    points = np.zeros((n, _COLUMN_COUNT), np.int64)
    points[:, CODE] = codes
    points[:, PENALTY] = points[:, ERRORS] = errors
    points[:, [BEST_FRIEND, BEST_ENEMY, KEPT_PLACE, WRONG_PLACE]] = -1
    points[wrong, WRONG_PLACE] = np.arange(len(wrong))
    counts = np.zeros(_ENTRY_COUNT, np.int64)
    counts[WRONG] = len(wrong)
    counts[TOTAL_ERRORS] = points[wrong, ERRORS].sum()
    counts[RANDOM] = np.random.default_rng(seed).integers(1, RANDOM_MODULUS)
    counts[BEST] = n + 1
    return State(
        reach=reach,
        near=near,
        ceilings=ceilings,
        fixed=watched is not None,
        wanted=np.empty(_MOST_WANTED, np.int64),
        points=points,
        scores=np.tile([np.inf, np.inf, 1.0, 1.0], (n, 1)),  # no friend, and the phantom enemy
        turning=np.full(n, 1 / MARGIN),
        sides=np.asarray(side_of(codes, True), np.uint32),
        claimants=np.empty((n, _FIRST_CLAIM_ROOM), np.uint32),
        claims=np.empty((n, _FIRST_CLAIM_ROOM), np.float32),
        weights=np.zeros(n),
        kept=np.empty(n, np.int64),
        wrong=wrong.copy(),
        counts=counts,
        best_rows=np.empty(n, np.int64),
        best_weights=np.empty(n),
    )


def with_room(state: State) -> State:
    """Widen the lists of claims if one is nearly full."""
    if not is_cramped(state):
        return state
    claimants, claims = (np.hstack([table, table]) for table in (state.claimants, state.claims))
    return state._replace(claimants=claimants, claims=claims)  # type: ignore[arg-type]


@inlined
def side_of(code: Any, is_wrong: bool) -> Any:
    """A class, with the lowest bit set for a wrong point. The hottest loops read both at once."""
    return 2 * code + int(is_wrong)


@inlined
def is_wrong_side(side: Any) -> Any:
    return side & 1 == 1


@inlined
def is_at_stake(side: Any, code: int) -> Any:
    """Whether a new kept point of this class could mend the point, or break it.

    It can mend a wrong friend, and break a right enemy.
    """
    is_friend = side >> 1 == code
    return is_friend == is_wrong_side(side)


@inlined
def is_cramped(state: State) -> bool:
    return bool(state.counts[MOST_CLAIMS] + _SPARE_CLAIMS > state.claims.shape[1])


@inlined
def book_loss(state: State, x: int, amount: int) -> None:
    """Charge the kept point whose removal would break x, or credit one that would mend it."""
    points, scores = state.points, state.scores
    if scores[x, FRIEND] < scores[x, ENEMY] * MARGIN:
        if scores[x, SECOND_FRIEND] >= scores[x, ENEMY] * MARGIN:
            points[points[x, BEST_FRIEND], LOSS] += amount
    elif points[x, BEST_ENEMY] >= 0 and scores[x, FRIEND] < scores[x, SECOND_ENEMY] * MARGIN:
        points[points[x, BEST_ENEMY], LOSS] -= amount


@inlined
def _rank(state: State, x: int, claimant: int, score: Any) -> None:
    """Enter a score among the two best on its side, if it belongs there."""
    points, scores = state.points, state.scores
    friendly = points[x, CODE] == points[claimant, CODE]
    first = FRIEND if friendly else ENEMY
    if score < scores[x, first]:
        scores[x, first + 1] = scores[x, first]
        scores[x, first] = score
        points[x, BEST_FRIEND if friendly else BEST_ENEMY] = claimant
    elif score < scores[x, first + 1]:
        scores[x, first + 1] = score


@inlined
def _set_membership(
    state: State, members: Ints, count: int, place: int, x: int, member: bool
) -> None:
    """Add x to `members`, or remove it.

    `count` is the entry that holds the list's length, and `place` the column of positions in it.
    """
    at = state.points[x, place]
    if member and at < 0:
        members[state.counts[count]] = x
        state.points[x, place] = state.counts[count]
        state.counts[count] += 1
    elif not member and at >= 0:
        state.counts[count] -= 1
        last = members[state.counts[count]]
        members[at] = last
        state.points[last, place] = at
        state.points[x, place] = -1


@inlined
def _settle(state: State, x: int) -> None:
    """Bring all that follows from x's scores up to date."""
    book_loss(state, x, state.points[x, PENALTY])
    is_wrong = not state.scores[x, FRIEND] < state.scores[x, ENEMY] * MARGIN
    was_wrong = state.points[x, WRONG_PLACE] >= 0
    state.counts[TOTAL_ERRORS] += (int(is_wrong) - int(was_wrong)) * state.points[x, ERRORS]
    _set_membership(state, state.wrong, WRONG, WRONG_PLACE, x, is_wrong)
    state.sides[x] = side_of(state.points[x, CODE], is_wrong)
    if is_wrong:
        state.turning[x] = 1 / (state.scores[x, ENEMY] * MARGIN)
    else:
        state.turning[x] = MARGIN / max(state.scores[x, FRIEND], _TINY_SCORE)


@inlined
def _is_in_best_two(state: State, x: int, claimant: int, score: Any) -> bool:
    friendly = state.points[x, CODE] == state.points[claimant, CODE]
    return bool(score <= state.scores[x, SECOND_FRIEND if friendly else SECOND_ENEMY])


@helper
def keep(state: State, row: int, weight: float) -> None:
    points = state.points
    state.weights[row] = weight
    points[row, CHANGED] = state.counts[MOVES]
    _set_membership(state, state.kept, KEPT, KEPT_PLACE, row, True)
    for entry in range(state.reach.spans[row, 0], state.reach.spans[row, 1]):
        x = state.reach.rows[entry]
        score = np.float32(state.reach.distances[entry] / weight)
        if score >= 1:
            break
        state.counts[WORK] += _WORK_PER_CLAIM
        count = points[x, CLAIMS]
        state.claimants[x, count] = row
        state.claims[x, count] = score
        points[x, CLAIMS] = count + 1
        state.counts[MOST_CLAIMS] = max(state.counts[MOST_CLAIMS], count + 1)
        if _is_in_best_two(state, x, row, score):
            book_loss(state, x, -points[x, PENALTY])
            _rank(state, x, row, score)
            _settle(state, x)


@helper
def drop(state: State, row: int) -> None:
    points = state.points
    scores = state.scores
    weight = state.weights[row]
    state.weights[row] = 0.0
    points[row, CHANGED] = state.counts[MOVES]
    _set_membership(state, state.kept, KEPT, KEPT_PLACE, row, False)
    for entry in range(state.reach.spans[row, 0], state.reach.spans[row, 1]):
        x = state.reach.rows[entry]
        score = np.float32(state.reach.distances[entry] / weight)
        if score >= 1:
            break
        state.counts[WORK] += _WORK_PER_CLAIM
        count = points[x, CLAIMS] - 1
        points[x, CLAIMS] = count
        at = 0
        while state.claimants[x, at] != row:
            at += 1
        state.claimants[x, at] = state.claimants[x, count]
        state.claims[x, at] = state.claims[x, count]
        if _is_in_best_two(state, x, row, score):
            book_loss(state, x, -points[x, PENALTY])
            scores[x, FRIEND] = scores[x, SECOND_FRIEND] = np.inf
            scores[x, ENEMY] = scores[x, SECOND_ENEMY] = 1.0
            points[x, BEST_FRIEND] = points[x, BEST_ENEMY] = -1
            for at in range(count):
                _rank(state, x, state.claimants[x, at], state.claims[x, at])
            _settle(state, x)
