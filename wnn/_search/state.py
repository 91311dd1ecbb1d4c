"""The search's tables, and how keeping or dropping one point changes them.

A point's score for a kept point is their distance over its weight. Only scores below 1 count, as
if a phantom enemy scored 1 everywhere. So a kept point matters within its weight alone, which
makes every update local, and what is consistent here is consistent without the phantom too.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wnn._basics.jit import helper, inlined
from wnn._basics.types import Floats, Ints

# Wider than a tie, and than the rounding of distances held in single precision.
MARGIN = 1 - 1e-5
_WORK_PER_CLAIM = 8

FRIEND, SECOND_FRIEND, ENEMY, SECOND_ENEMY = range(4)
# Columns of `State.points`. The PLACE columns give a row's position in `kept` and in `wrong`.
CODE, PENALTY, BEST_FRIEND, BEST_ENEMY, CLAIMS, WRONG_PLACE, KEPT_PLACE, LOSS, CHANGED = range(9)
# Entries of `State.counts`. WORK counts the entries of lists that were read.
KEPT, WRONG, MOVES, MOST_CLAIMS, RANDOM, BEST, WORK, WANTED = range(8)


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
    wanted: Ints  # points whose lists were missed
    points: Ints
    scores: Floats  # per point, its two best friends' and two best enemies' scores
    turning: Floats  # per point, the weight per unit of distance at which it would change sides
    sides: NDArray[np.uint32]  # per point, twice its class, plus one if it is wrong
    claimants: NDArray[np.uint32]  # per point, the kept points that score below 1
    claims: NDArray[np.float32]
    weights: Floats
    kept: Ints
    wrong: Ints
    counts: Ints
    best_rows: Ints
    best_weights: Floats


def empty_state(
    reach: Lists, near: Lists, ceilings: Floats, codes: Ints, seed: int, watched: Ints | None = None
) -> State:
    """Nothing is kept, and every point is wrong. With fixed weights only `watched` ones count."""
    n = len(codes)
    wrong = np.arange(n) if watched is None else watched
    points = np.zeros((n, 9), np.int64)
    points[:, CODE], points[:, PENALTY] = codes, 1
    points[:, [BEST_FRIEND, BEST_ENEMY, KEPT_PLACE, WRONG_PLACE]] = -1
    points[wrong, WRONG_PLACE] = np.arange(len(wrong))
    random = np.random.default_rng(seed).integers(1, 2**31 - 1)
    return State(
        reach=reach,
        near=near,
        ceilings=ceilings,
        fixed=watched is not None,
        wanted=np.empty(256, np.int64),
        points=points,
        scores=np.tile([np.inf, np.inf, 1.0, 1.0], (n, 1)),
        turning=np.full(n, 1 / MARGIN),
        sides=(2 * codes + 1).astype(np.uint32),
        claimants=np.empty((n, 16), np.uint32),
        claims=np.empty((n, 16), np.float32),
        weights=np.zeros(n),
        kept=np.empty(n, np.int64),
        wrong=wrong.copy(),
        counts=np.array([0, len(wrong), 0, 0, random, n + 1, 0, 0]),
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
def is_cramped(state: State) -> bool:
    return bool(state.counts[MOST_CLAIMS] + 2 > state.claims.shape[1])


@inlined
def book(state: State, x: int, amount: int) -> None:
    """Charge the kept point whose removal would break x, or credit one that would mend it."""
    points, scores = state.points, state.scores
    if scores[x, FRIEND] < scores[x, ENEMY] * MARGIN:
        if scores[x, SECOND_FRIEND] >= scores[x, ENEMY] * MARGIN:
            points[points[x, BEST_FRIEND], LOSS] += amount
    elif points[x, BEST_ENEMY] >= 0 and scores[x, FRIEND] < scores[x, SECOND_ENEMY] * MARGIN:
        points[points[x, BEST_ENEMY], LOSS] -= amount


@inlined
def _rank(state: State, x: int, claimant: int, score: Any) -> None:
    points, scores = state.points, state.scores
    friendly = points[x, CODE] == points[claimant, CODE]
    first = FRIEND if friendly else ENEMY
    if score < scores[x, first]:
        scores[x, first + 1], scores[x, first] = scores[x, first], score
        points[x, BEST_FRIEND if friendly else BEST_ENEMY] = claimant
    elif score < scores[x, first + 1]:
        scores[x, first + 1] = score


@inlined
def _enlist(state: State, members: Ints, count: int, place: int, x: int, member: bool) -> None:
    at = state.points[x, place]
    if member and at < 0:
        members[state.counts[count]], state.points[x, place] = x, state.counts[count]
        state.counts[count] += 1
    elif not member and at >= 0:
        state.counts[count] -= 1
        last = members[state.counts[count]]
        members[at], state.points[last, place] = last, at
        state.points[x, place] = -1


@inlined
def _settle(state: State, x: int) -> None:
    book(state, x, state.points[x, PENALTY])
    is_wrong = not state.scores[x, FRIEND] < state.scores[x, ENEMY] * MARGIN
    _enlist(state, state.wrong, WRONG, WRONG_PLACE, x, is_wrong)
    state.sides[x] = 2 * state.points[x, CODE] + is_wrong
    if is_wrong:
        state.turning[x] = 1 / (state.scores[x, ENEMY] * MARGIN)
    else:
        state.turning[x] = MARGIN / max(state.scores[x, FRIEND], 1e-200)


@inlined
def _can_place(state: State, x: int, claimant: int, score: Any) -> bool:
    friendly = state.points[x, CODE] == state.points[claimant, CODE]
    return bool(score <= state.scores[x, SECOND_FRIEND if friendly else SECOND_ENEMY])


@helper
def keep(state: State, row: int, weight: float) -> None:
    points = state.points
    state.weights[row], points[row, CHANGED] = weight, state.counts[MOVES]
    _enlist(state, state.kept, KEPT, KEPT_PLACE, row, True)
    for entry in range(state.reach.spans[row, 0], state.reach.spans[row, 1]):
        x, score = state.reach.rows[entry], np.float32(state.reach.distances[entry] / weight)
        if score >= 1:
            break
        state.counts[WORK] += _WORK_PER_CLAIM
        count = points[x, CLAIMS]
        state.claimants[x, count], state.claims[x, count], points[x, CLAIMS] = row, score, count + 1
        state.counts[MOST_CLAIMS] = max(state.counts[MOST_CLAIMS], count + 1)
        if _can_place(state, x, row, score):
            book(state, x, -points[x, PENALTY])
            _rank(state, x, row, score)
            _settle(state, x)


@helper
def drop(state: State, row: int) -> None:
    points, scores, weight = state.points, state.scores, state.weights[row]
    state.weights[row], points[row, CHANGED] = 0.0, state.counts[MOVES]
    _enlist(state, state.kept, KEPT, KEPT_PLACE, row, False)
    for entry in range(state.reach.spans[row, 0], state.reach.spans[row, 1]):
        x, score = state.reach.rows[entry], np.float32(state.reach.distances[entry] / weight)
        if score >= 1:
            break
        state.counts[WORK] += _WORK_PER_CLAIM
        count = points[x, CLAIMS] = points[x, CLAIMS] - 1
        at = 0
        while state.claimants[x, at] != row:
            at += 1
        state.claimants[x, at], state.claims[x, at] = (
            state.claimants[x, count],
            state.claims[x, count],
        )
        if _can_place(state, x, row, score):
            book(state, x, -points[x, PENALTY])
            scores[x, FRIEND] = scores[x, SECOND_FRIEND] = np.inf
            scores[x, ENEMY] = scores[x, SECOND_ENEMY] = 1.0
            points[x, BEST_FRIEND] = points[x, BEST_ENEMY] = -1
            for at in range(count):
                _rank(state, x, state.claimants[x, at], state.claims[x, at])
            _settle(state, x)
