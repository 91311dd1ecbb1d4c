"""Where a chart's labels go: each near its point, and clear of the other labels and points."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[np.float64]

# A label is tried at every node of a grid this fine.
_GRID_PIXELS = 4
# How far a label stays from the middle of a marker.
_CLEARANCE_PIXELS = 8
# A leader is the line from a point to its label. Each fault below costs as much as a leader
# that is so many pixels longer.
_ON_A_LABEL = 1e6
_ON_A_NAMED_POINT = 1e4
_LEADER_THROUGH_A_LABEL = 150
_NEAR_ANOTHER_NAMED_POINT = 50
_ON_ANOTHER_POINT = 30
_ON_THE_LINE = 40
# A label that is centred over its point stays near it when the chart is drawn wider.
_PER_PIXEL_SIDEWAYS = 0.15
# Later rounds let each label move again, now that it can see all the others.
_ROUNDS = 3
# A leader is tested for crossings at these shares of its length.
_ALONG_A_LEADER = np.linspace(0.1, 0.9, 7)


def place_labels(
    anchors: Pixels, sizes: Pixels, points: Pixels, area: Pixels, line_height: float
) -> list[tuple[Pixels, Pixels]]:
    """Each label's centre, and the spot on its edge where the leader from its anchor ends.

    `anchors`, `sizes` and `points` have two columns, and `area` is the plot's width and height.
    A line, which labels avoid, runs across the plot at `line_height`.
    """
    grid = np.stack(np.meshgrid(*(np.arange(0, side, _GRID_PIXELS) for side in area)), axis=-1)
    centres = grid.reshape(-1, 2).astype(float)
    halves = sizes / 2
    placed: dict[int, tuple[Pixels, Pixels]] = {}
    own_costs = []
    for anchor, half in zip(anchors, halves, strict=True):
        cost = _ON_A_LABEL * ((centres < half) | (centres > area - half)).any(axis=1)
        cost += _ON_A_NAMED_POINT * _count_within(centres, half + _CLEARANCE_PIXELS, anchors)
        # A label near another named point would be read as that point's name.
        strangers = anchors[(anchors != anchor).any(axis=1)]
        reach = half + 2 * _CLEARANCE_PIXELS
        cost += _NEAR_ANOTHER_NAMED_POINT * _count_within(centres, reach, strangers)
        cost += _ON_ANOTHER_POINT * _count_within(centres, half + _CLEARANCE_PIXELS / 2, points)
        cost += _ON_THE_LINE * (abs(centres[:, 1] - line_height) < half[1])
        cost += _PER_PIXEL_SIDEWAYS * abs(centres[:, 0] - anchor[0])
        ends = np.clip(anchor, centres - half, centres + half)
        own_costs.append((cost + np.hypot(*(ends - anchor).T), ends))
    for label in list(range(len(anchors))) * _ROUNDS:
        placed.pop(label, None)
        own_cost, ends = own_costs[label]
        anchor = anchors[label]
        half = halves[label]
        cost = own_cost.copy()
        leaders = [anchor + share * (ends - anchor) for share in _ALONG_A_LEADER]
        for other, (centre, end) in placed.items():
            cost += _ON_A_LABEL * _count_within(centres, half + halves[other], [centre])
            its_leader = anchors[other] + _ALONG_A_LEADER[:, None] * (end - anchors[other])
            crossings = _count_within(centres, half, its_leader)
            crossings += sum(_count_within(spots, halves[other], [centre]) for spots in leaders)
            cost += _LEADER_THROUGH_A_LABEL * (crossings > 0)
        placed[label] = centres[cost.argmin()], ends[cost.argmin()]
    return [placed[label] for label in range(len(anchors))]


def _count_within(centres: Pixels, half: Pixels, spots: Any) -> NDArray[np.int64]:
    """For a box around each centre, how many of the spots it holds."""
    count = np.zeros(len(centres), np.int64)
    for x, y in spots:
        count += (abs(centres[:, 0] - x) < half[0]) & (abs(centres[:, 1] - y) < half[1])
    return count
