"""Move each weight to the middle of the range in which its points stay right."""

import numpy as np

from wnn._basics.ties import TOLERANCE
from wnn._basics.types import Floats, Ints
from wnn._metrics.metric import blocks
from wnn._problem.sample import Sample

_RIVALS, _ROUNDS, _SWEEPS = 4, 3, 60
# Margins are logarithms of ratios. Beyond this one, more room is not sought.
_AMPLE = 1.0
# Below one half, no sweep can shrink the smallest margin.
_STEP = 0.4


def centred(sample: Sample, kept: Ints, weights: Floats) -> Floats:
    """Weights that keep right every point that is right now, by the widest margins.

    Each kept point balances the smallest margin that it gives its friends against the smallest
    that it leaves its enemies. That raises the smallest margin first, then the next.
    """
    logs = np.log(weights)
    best, widest, right = logs, -np.inf, None
    for rounds_left in range(_ROUNDS, -1, -1):
        (friends, friend_gaps), (enemies, enemy_gaps) = _rivals(sample, kept, logs)
        margins = (enemy_gaps - logs[enemies]).min(axis=1) - (friend_gaps - logs[friends]).min(
            axis=1
        )
        right = margins > TOLERANCE if right is None else right
        if margins[right].min() >= widest:  # A rival that was not listed may have come close.
            best, widest = logs, margins[right].min()
        if rounds_left:
            logs = _balanced(
                logs, friends[right], friend_gaps[right], enemies[right], enemy_gaps[right]
            )
    return np.exp(best - float(np.median(best))) * float(np.median(weights))


def _rivals(sample: Sample, kept: Ints, logs: Floats) -> list[tuple[Ints, Floats]]:
    """Per point, its best few kept friends and enemies, with the logarithms of their distances."""
    n, count = len(sample), min(_RIVALS, len(kept))
    sides = [(np.zeros((n, count), np.int64), np.full((n, count), np.inf)) for _ in range(2)]
    for code in range(sample.class_count):
        rows, is_friend = np.flatnonzero(sample.codes == code), sample.codes[kept] == code
        for (rivals, gaps), members in zip(sides, (is_friend, ~is_friend), strict=True):
            positions = np.flatnonzero(members)
            width = min(count, len(positions))
            if width == 0:
                continue
            measure, weights = (
                sample.metric.to(sample.points[kept[positions]]),
                np.exp(logs[positions]),
            )
            for part in blocks(len(rows), len(positions)):
                distances = measure(sample.points[rows[part]])
                top = np.argpartition(distances / weights, width - 1, axis=1)[:, :width]
                rivals[rows[part], :width] = positions[top]
                with np.errstate(divide="ignore"):
                    gaps[rows[part], :width] = np.log(np.take_along_axis(distances, top, axis=1))
    return sides


def _balanced(
    logs: Floats, friends: Ints, friend_gaps: Floats, enemies: Ints, enemy_gaps: Floats
) -> Floats:
    rows = np.arange(len(friends))
    for _ in range(_SWEEPS):
        friend_scores = friend_gaps - logs[friends]
        serving = friend_scores.argmin(axis=1)
        margins = enemy_gaps - logs[enemies] - friend_scores[rows, serving, None]
        room_up, room_down = np.full((2, len(logs)), _AMPLE)
        np.minimum.at(room_up, enemies.ravel(), margins.ravel())
        np.minimum.at(room_down, friends[rows, serving], margins.min(axis=1))
        logs = logs + _STEP * (room_up - room_down)
    return logs
