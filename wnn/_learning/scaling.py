"""Take the units out of the columns, by dividing each by its range.

The range leaves indicators of rare categories as light as the others, which the standard deviation
would not. Wild cells are left out of it: those few that lie beyond a wide jump.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wnn._basics.types import Floats
from wnn._fit.kernels import Singles

_WILD_FACTOR = 8  # A wild cell is this many times as far from the median as every tame one.
_MOST_WILD = 0.05  # At most this share of a column's cells are wild, or one cell.
_ROUNDING = 1e-14  # A range of less than this share of the median is a constant column's.
_FARTHEST = 1e4  # Cells are held within this many ranges, for the sake of single precision.
_ROWS_FOR_SPREAD = 5000  # About this many rows tell a column's spread.
_CELLS_PER_BLOCK = 2_000_000  # Columns are scaled in blocks, to keep the copies small.


class Scaled(NamedTuple):
    points: Singles  # centred on the medians
    factors: Floats  # what each column was multiplied by, which is 0 for a constant one


def scale(points: Floats, report: Callable[[], None]) -> Scaled:
    scaled = Scaled(np.empty(points.shape, np.float32), np.empty(points.shape[1]))
    width = max(1, _CELLS_PER_BLOCK // len(points))
    for first in range(0, points.shape[1], width):
        block = slice(first, first + width)
        columns = points[:, block].T.copy()
        medians = np.sort(columns)[:, len(points) // 2]
        columns -= medians[:, None]
        ranges = _tame_ranges(columns)
        varies = ranges > np.maximum(_ROUNDING * np.abs(medians), np.finfo(float).tiny)
        scaled.factors[block] = 1 / np.where(varies, ranges, np.inf)
        with np.errstate(over="ignore"):
            columns *= scaled.factors[block, None]
        scaled.points[:, block] = columns.clip(-_FARTHEST, _FARTHEST, out=columns).T
        report()
    return scaled


def proportions(scaled: Scaled) -> Floats:
    """Stretches that put the columns back in their given proportions. The largest is 1."""
    varies = scaled.factors > 0
    least = scaled.factors[varies].min(initial=np.finfo(float).max)
    stretches: Floats = least / np.where(varies, scaled.factors, np.inf)
    return stretches


def reweighted_share(points: Singles, stretches: Floats) -> float:
    """How much of the scaled points' variance the stretches move from some columns to others."""
    before = points[:: 1 + len(points) // _ROWS_FOR_SPREAD].clip(-1, 1).var(axis=0, dtype=float)
    after = before * stretches**2
    return float(np.abs(before / (before.sum() or 1) - after / (after.sum() or 1)).sum() / 2)


def _tame_ranges(centred: Floats) -> Floats:
    """One for each row of `centred`, which is a column less its median."""
    sizes = np.abs(centred)
    suspects = max(1, int(_MOST_WILD * sizes.shape[1]))
    largest = np.sort(sizes)[:, -suspects - 1 :]
    beyond = np.arange(suspects, 0, -1)
    # In a column that is mostly zero, the few cells that say anything are not wild.
    are_few = 2 * beyond < np.count_nonzero(sizes, axis=1)[:, None]
    is_jump = are_few & (largest[:, 1:] / _WILD_FACTOR > largest[:, :-1])
    limits = np.where(is_jump, largest[:, :-1], np.inf).min(axis=1, keepdims=True)
    ranges: Floats = np.ptp(np.where(sizes <= limits, centred, 0), axis=1)
    return ranges
