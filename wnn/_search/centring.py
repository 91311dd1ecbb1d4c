"""Move each weight to the middle of the range in which its points stay right.

The search leaves weights wherever they first worked, often close to a tie. Centring works on their
logarithms, where a point's margin is its best enemy's score less its best friend's. Each round
lists every point's few best rivals, and then balances the weights against those alone.
"""

import numpy as np

from wnn._basics.ties import TOLERANCE
from wnn._basics.types import Floats, Ints
from wnn._metrics.metric import blocks
from wnn._problem.sample import Sample

_RIVALS = 4  # Each point heeds this many kept friends, and as many enemies.
_ROUNDS = 3  # The rivals are listed anew this often, since they change with the weights.
_SWEEPS = 60  # Every weight is adjusted this often in a round.
_AMPLE = 1.0  # Beyond this margin, the logarithm of a ratio, more room is not sought.
_STEP = 0.4  # The share of its imbalance that a weight moves. Below 0.5 the least margin is safe.


def centred(sample: Sample, kept: Ints, weights: Floats) -> Floats:
    """Weights that keep right every point that is right now, by the widest margins.

    Each kept point balances the smallest margin that it gives its friends against the smallest
    that it leaves its enemies. That raises the smallest margin first, then the next.
    """
    log_weights = np.log(weights)
    best = log_weights
    widest = -np.inf
    right = None
    for rounds_left in range(_ROUNDS, -1, -1):
        (friends, to_friends), (enemies, to_enemies) = _rivals(sample, kept, log_weights)
        best_friend = (to_friends - log_weights[friends]).min(axis=1)
        best_enemy = (to_enemies - log_weights[enemies]).min(axis=1)
        margins = best_enemy - best_friend
        right = margins > TOLERANCE if right is None else right
        # A round may do harm, when a rival that was not listed comes close. The best one is kept.
        if margins[right].min() >= widest:
            best, widest = log_weights, margins[right].min()
        if rounds_left:
            log_weights = _balanced(
                log_weights, friends[right], to_friends[right], enemies[right], to_enemies[right]
            )
    return np.exp(best - float(np.median(best))) * float(np.median(weights))


def _rivals(sample: Sample, kept: Ints, log_weights: Floats) -> list[tuple[Ints, Floats]]:
    """Per point, its best few kept friends and enemies, with the logarithms of their distances."""
    n = len(sample)
    count = min(_RIVALS, len(kept))
    sides = [(np.zeros((n, count), np.int64), np.full((n, count), np.inf)) for _ in range(2)]
    for code in range(sample.class_count):
        rows = np.flatnonzero(sample.codes == code)
        is_friend = sample.codes[kept] == code
        for (rivals, log_distances), members in zip(sides, (is_friend, ~is_friend), strict=True):
            positions = np.flatnonzero(members)
            width = min(count, len(positions))
            if width == 0:
                continue
            measure = sample.metric.to(sample.points[kept[positions]])
            weights = np.exp(log_weights[positions])
            for part in blocks(len(rows), len(positions)):
                distances = measure(sample.points[rows[part]])
                top = np.argpartition(distances / weights, width - 1, axis=1)[:, :width]
                rivals[rows[part], :width] = positions[top]
                to_top = np.take_along_axis(distances, top, axis=1)
                with np.errstate(divide="ignore"):
                    log_distances[rows[part], :width] = np.log(to_top)
    return sides


def _balanced(
    log_weights: Floats, friends: Ints, to_friends: Floats, enemies: Ints, to_enemies: Floats
) -> Floats:
    """`to_friends` and `to_enemies` are the log distances to each point's listed rivals."""
    rows = np.arange(len(friends))
    for _ in range(_SWEEPS):
        friend_scores = to_friends - log_weights[friends]
        serving = friend_scores.argmin(axis=1)
        margins = to_enemies - log_weights[enemies] - friend_scores[rows, serving, None]
        room_up, room_down = np.full((2, len(log_weights)), _AMPLE)
        np.minimum.at(room_up, enemies.ravel(), margins.ravel())
        np.minimum.at(room_down, friends[rows, serving], margins.min(axis=1))
        log_weights = log_weights + _STEP * (room_up - room_down)
    return log_weights
