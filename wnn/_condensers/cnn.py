"""Hart's condensed nearest neighbor rule (1968)."""

import numpy as np

from wnn._basics.jit import kernel
from wnn._basics.ties import SHRINK
from wnn._basics.types import Bools, Floats, Ints
from wnn._problem.run import Run, Selection, Step
from wnn._problem.sample import Sample

_SMALL = 2000


def cnn(sample: Sample, run: Run) -> Selection:
    n, kept, passes = len(sample), [], 0
    # Per point, the distances to its nearest kept friend and enemy. Only the nearer one, and
    # ties with it, decide anything, so a new point is looked at within that reach alone.
    nearest, reach, wrong = np.full((n, 2), np.inf), np.full(n, np.inf), np.ones(n, bool)
    finder, record = sample.index.reach(reach), _record.unless_small(n <= _SMALL)
    while wrong.any():
        passes += 1
        for row, reached, distances in finder.sweep(np.arange(n), wrong):
            kept.append(row)
            mended = record(row, reached, distances, sample.codes, nearest, reach, wrong)
            run.report(1 - (2 - row / n) / 2**passes)
            if run.steps is not None:
                reason = (
                    f"On pass {passes} through the sample, this is the next point that the kept "
                    "points get wrong, so it is kept too."
                )
                reason = reason if len(kept) > 1 else "The first point is kept, as a start."
                run.steps.append(Step(row, 0.0, reached[:mended].copy(), reason))
    return Selection(np.array(kept))


@kernel
def _record(
    kept: int,
    rows: Ints,
    distances: Floats,
    codes: Ints,
    nearest: Floats,
    reach: Floats,
    wrong: Bools,
) -> int:
    """Note a new kept point. The rows that it puts right move to the front; returns how many."""
    mended = 0
    for at in range(len(rows)):
        row = rows[at]
        side = int(codes[row] != codes[kept])
        nearest[row, side] = min(nearest[row, side], distances[at])
        friend, enemy = nearest[row, 0], nearest[row, 1]
        reach[row], right = min(friend, enemy) / SHRINK, friend < enemy * SHRINK
        if right and wrong[row]:
            rows[mended] = row
            mended += 1
        wrong[row] = not right
    # Ends the search even under a callable that is not quite a metric.
    wrong[kept], reach[kept] = False, 0.0
    return mended
