"""Places for a chart's labels, clear of each other and of its marks. Lengths are in pixels."""

import numpy as np

from wnn._basics.types import Floats

_LETTER_WIDTH = 7.0
_LINE_HEIGHT = 17.0
# A label stands at one of these distances from its mark, in one of these directions.
_DISTANCES = (10, 22, 38, 58, 82, 110)
_ANGLES = np.radians([0, 180, 35, 145, -35, -145, 65, 115, -65, -115, 90, -90])
# What covering each thing costs, as pixels of distance from the label's own mark.
_COST_OF_LINE = 25
_COST_OF_MARK = 300
_COST_OF_LABEL = 1000
_MARK_RADIUS = 7
_SIDES = {1: "left", 0: "center", -1: "right"}


def places(
    texts: list[str], spots: list[Floats], marks: Floats, lines: Floats, frame: tuple[float, float]
) -> tuple[Floats, list[str]]:
    """For each text, where the side that faces its spot is, and which side that is.

    `lines` are points along the chart's lines.
    """
    directions = np.tile(np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]), (len(_DISTANCES), 1))
    signs = np.sign(directions.round(6))
    distances = np.repeat(_DISTANCES, len(_ANGLES))
    centres = np.empty((0, 2))
    halves = np.empty((0, 2))
    facings = []
    for text, spot in zip(texts, spots, strict=True):
        half = np.array([_LETTER_WIDTH * len(text), _LINE_HEIGHT]) / 2
        tried = spot + directions * distances[:, None] + signs * half
        is_outside = ((tried < half) | (tried > np.array(frame) - half)).any(axis=1)
        costs = (
            distances
            + _COST_OF_LINE * np.sqrt(_covered(tried, lines, half + 2))
            + _COST_OF_MARK * _covered(tried, marks, half + _MARK_RADIUS)
            + _COST_OF_LABEL * (_covered(tried, centres, half + halves) + is_outside)
        )
        centres = np.vstack([centres, tried[costs.argmin()]])
        halves = np.vstack([halves, half])
        facings.append(int(signs[costs.argmin(), 0]))
    centres[:, 0] -= halves[:, 0] * facings
    return centres, [_SIDES[facing] for facing in facings]


def _covered(centres: Floats, things: Floats, reach: Floats) -> Floats:
    """How many of the things lie within reach of each centre, both across and up."""
    return np.asarray((np.abs(centres[:, None] - things) < reach).all(axis=2).sum(axis=1))
