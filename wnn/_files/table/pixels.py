"""Whether a table's features are plainly a square of pixels, row after row."""

import math
import re
from collections.abc import Sequence

import numpy as np

from wnn._basics.types import Floats

# Such as pixel12, px_3, pixel_0_7 or 28x28.
_PIXEL_NAME = re.compile(r"(pixel|pix|px)[ _.-]?\d+([ _.,x-]\d+)?|\d+x\d+", re.IGNORECASE)
_LEAST_NAMED_SIDE = 3
# Many ordinary tables have 16, 25 or 36 columns, so values alone must show a larger square.
_LEAST_SIDE = 8
SAMPLED_ROWS = 500
# Pixels that touch correlate by at least this much more than those half a row apart.
_LEAST_LIKENESS = 0.15


def square_of(names: Sequence[str | None], cells: Floats) -> tuple[int, int] | None:
    side = math.isqrt(len(names))
    if side * side != len(names) or side < _LEAST_NAMED_SIDE:
        return None
    is_named = all(_PIXEL_NAME.fullmatch(name or "") for name in names)
    is_plain = is_named or (side >= _LEAST_SIDE and _neighbors_agree(cells, side))
    return (side, side) if is_plain else None


def _neighbors_agree(cells: Floats, side: int) -> bool:
    """A pixel is like the next one and the one below. In a spectrum, likeness only fades."""
    sample = np.nan_to_num(cells[:: math.ceil(len(cells) / SAMPLED_ROWS)])
    sample = sample / (np.abs(sample).max() or 1)
    sample -= sample.mean(axis=0)
    variance = np.mean(sample**2)
    if not variance:
        return False
    beside, apart, below = (
        float(np.mean(sample[:, :-step] * sample[:, step:]) / variance)
        for step in (1, side // 2, side)
    )
    return min(beside, below) > max(apart, 0) + _LEAST_LIKENESS
