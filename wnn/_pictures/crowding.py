"""Where a plot is crowded, so that marks give way only there. Lengths are in pixels."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wnn._basics.types import Floats, Ints

Mask = NDArray[np.bool_]

# Crowds are counted in a square three markers wide. With more than this many, markers shrink.
_MOST_AT_FULL_SIZE = 8
# Markers that cannot shrink any more have room for an outline only in a crowd up to this.
_MOST_WITH_OUTLINES = 3
# The classes of a pile take this many turns at being drawn.
_TURNS = 4
# Of the markers in a pile, one per square of this share of a marker's width is drawn on top.
_TOP_CELL_SHARE = 0.75
# Lines are counted in squares of this side.
_LINE_CELL_PIXELS = 6
# Lines are a tangle where they would cover more of the ground than this.
_MOST_COVER_FOR_LINES = 0.17
# The rings around wrong points are counted in squares of this side, a little wider than a ring.
_RING_CELL_PIXELS = 13
# A ring's width, alone and in a crowd.
_RING_PIXELS = 10
_SMALL_RING_PIXELS = 6
# In a larger crowd than this, rings are small.
_MOST_RINGS_AT_FULL_SIZE = 6
# In a larger crowd than this, all rings but one per square are faint.
_MOST_RINGS_ALL_CLEAR = 16


@dataclass(frozen=True)
class Markers:
    sizes: Floats
    has_room: Mask  # for an outline
    layers: Ints  # higher ones are drawn later


def markers(spots: Floats, size: float, least: float) -> Markers:
    """The top of a pile is drawn by lot, so each class shows in proportion to its share there."""
    fitting = size * np.sqrt(_MOST_AT_FULL_SIZE / _total_around(spots, size + 1))
    is_on_top = (fitting < least) & _one_per_cell(spots, _TOP_CELL_SHARE * least)
    turns = np.random.default_rng(1).integers(1, 1 + _TURNS, len(spots))
    has_room = fitting >= least * np.sqrt(_MOST_AT_FULL_SIZE / _MOST_WITH_OUTLINES)
    return Markers(np.clip(fitting, least, size), has_room, np.where(is_on_top, turns, 0))


def rings(spots: Floats) -> tuple[Mask, Floats]:
    """Which rings to draw at full strength, and the sizes of all."""
    crowds = _total_around(spots, _RING_CELL_PIXELS)
    is_clear = (crowds <= _MOST_RINGS_ALL_CLEAR) | _one_per_cell(spots, _RING_CELL_PIXELS)
    sizes = np.where(crowds <= _MOST_RINGS_AT_FULL_SIZE, _RING_PIXELS, _SMALL_RING_PIXELS)
    return is_clear, sizes.astype(float)


def tangled(lines: Floats) -> Mask:
    """Which lines, given by their two ends, begin and end among too many others."""
    span = 3 * _LINE_CELL_PIXELS
    starts, ends = lines[:, :2], lines[:, 2:]
    halves = np.minimum(np.hypot(*(ends - starts).T), span) / 2
    lengths = _total_around(np.vstack([starts, ends]), _LINE_CELL_PIXELS, np.tile(halves, 2))
    is_tangled: Mask = lengths.reshape(2, -1).min(axis=0) > _MOST_COVER_FOR_LINES * span**2
    return is_tangled


def _cells(spots: Floats, side: float) -> NDArray[np.complex128]:
    """A cell's column and row as one number, which can be sorted and searched for."""
    columns, rows = np.floor(spots / side).T
    return np.asarray(columns + 1j * rows)


def _total_around(spots: Floats, side: float, amounts: Floats | None = None) -> Floats:
    """For each spot, the count or the total amount in its cell and the eight around it."""
    cells, cell_of = np.unique(_cells(spots, side), return_inverse=True)
    held = np.bincount(cell_of, amounts)
    totals = np.zeros(len(cells))
    for step in (across + 1j * up for across in (-1, 0, 1) for up in (-1, 0, 1)):
        found = np.minimum(np.searchsorted(cells, cells + step), len(cells) - 1)
        totals += np.where(cells[found] == cells + step, held[found], 0)
    return totals[cell_of]


def _one_per_cell(spots: Floats, side: float) -> Mask:
    """One spot of each cell, chosen at random but alike on every call."""
    order = np.random.default_rng(0).permutation(len(spots))
    is_chosen = np.zeros(len(spots), bool)
    is_chosen[order[np.unique(_cells(spots[order], side), return_index=True)[1]]] = True
    return is_chosen
