"""`wnn-search`: start from the greedy, and keep trying to do with one point fewer."""

import time

import numpy as np
from numpy.typing import NDArray

from wnn._condensers.greedy import greedy
from wnn._run import Run, Selection
from wnn._sample import Sample
from wnn._search import moves
from wnn._search.centring import centred
from wnn._search.state import BEST, MOVES, State, empty_state, with_room
from wnn._space.metric import blocks

_LISTED_NEIGHBOURS = 24_000_000
_FEWEST_NEIGHBOURS = 64
_MOVES_PER_CALL = 200
_BASE_MOVES, _MOVES_PER_POINT = 40_000, 10
# The greedy's weights grow by this factor, which leaves room below the phantom enemy's score.
# More room finds smaller sets, but makes each move less local.
_HEADROOM, _SMALL_SET_HEADROOM, _SMALL_SET = 2.5, 6.0, 500
# Moves per kept point without progress, and how many more points are then allowed.
_PATIENCE, _SLACK = 250, 6


def wnn_search(sample: Sample, run: Run) -> Selection:
    _compile(run)
    start = greedy(sample, run.inner())
    assert start.weights is not None
    # Measuring the neighbours tells how long centring will take, which is set aside for it.
    began = time.monotonic()
    listed = _neighbours(sample, run)
    if listed is None:
        return start
    reserve = 0.04 + 4 * (time.monotonic() - began) * len(start.rows) / len(sample)
    neighbours, distances, unit = listed
    state = empty_state(neighbours, distances, sample.codes, run.seed)
    headroom = _SMALL_SET_HEADROOM if len(sample) <= _SMALL_SET else _HEADROOM
    # Single precision absorbs the rounding that scaling or shifting the points brings.
    rows, weights = (
        start.rows,
        headroom * (start.weights / unit).astype(np.float32).astype(float),
    )
    while len(rows):
        state = with_room(state)
        placed = moves.keep_all(state, rows, weights)
        rows, weights = rows[placed:], weights[placed:]
    state.counts[BEST] = len(start.rows) + 1
    found = _improve(state, sample, run, start, unit, reserve)
    assert found.weights is not None
    for candidate in (Selection(found.rows, centred(sample, found.rows, found.weights)), found):
        if len(sample.wrong(candidate.rows, candidate.weights)) <= run.max_errors:
            return candidate
    return start


def _improve(
    state: State, sample: Sample, run: Run, best: Selection, unit: float, reserve: float
) -> Selection:
    effort = run.effort or (np.inf if np.isfinite(run.seconds_left()) else 1.0)
    budget = effort * (_BASE_MOVES + _MOVES_PER_POINT * len(sample))
    # A class can go only if all its points may be wrong.
    spared = np.cumsum(np.sort(np.bincount(sample.codes))) <= run.max_errors
    fewest = max(1, sample.class_count - int(spared.sum()))
    counts, improved_at = state.counts, 0
    while counts[MOVES] < budget and len(best.rows) > fewest and run.seconds_left() > reserve:
        state, before = with_room(state), counts[BEST]
        moves.advance(
            state, int(min(budget + 1, counts[MOVES] + _MOVES_PER_CALL)), run.max_errors, fewest
        )
        size = counts[BEST]
        if size < len(best.rows):
            best = Selection(state.best_rows[:size].copy(), state.best_weights[:size] * unit)
        if size < before:
            improved_at = counts[MOVES]
        elif counts[MOVES] - improved_at > _PATIENCE * size:
            # Stuck: allow more points for a while, and come down again by another way.
            counts[BEST], improved_at = size + _SLACK, counts[MOVES]
        run.report(max(state.counts[MOVES] / budget, run.time_spent()), best, "searching")
    return best


def _compile(run: Run) -> None:
    """Compiling, or loading the cache, happens once and is not charged to the time limit."""
    if not moves.advance.ready:
        began, none = time.monotonic(), np.zeros(0, np.int64)
        state = empty_state(
            np.zeros((1, 1), np.uint32), np.zeros((1, 1), np.float32), np.zeros(1, np.int64), 0
        )
        moves.keep_all(state, none, np.zeros(0))
        moves.advance(state, 0, 0, 1)
        run.started += time.monotonic() - began


def _neighbours(
    sample: Sample, run: Run
) -> tuple[NDArray[np.uint32], NDArray[np.float32], float] | None:
    """Each point's nearest points, their distances, and the unit of those; None if out of time."""
    n, measure = len(sample), sample.metric.to(sample.points)
    width = min(n, max(_FEWEST_NEIGHBOURS, _LISTED_NEIGHBOURS // n))
    unit = float(measure(sample.points[:1]).max())
    neighbours, distances = np.empty((n, width), np.uint32), np.empty((n, width), np.float32)
    for part in blocks(n, n):
        if run.seconds_left() <= 0:
            return None
        run.report(part.start / n, stage="listing neighbours")
        gaps = (measure(sample.points[part]) / unit).astype(np.float32)
        # One sort of distance bits over row numbers orders by distance, and ties by row.
        keys = gaps.view(np.int32).astype(np.int64) << 32 | np.arange(n)
        keys = np.sort(np.partition(keys, width - 1, axis=1)[:, :width], axis=1)
        neighbours[part] = keys & 0xFFFFFFFF
        distances[part] = (keys >> 32).astype(np.int32).view(np.float32)
    return neighbours, distances, unit
