"""Hart's condensed nearest neighbor rule (1968).

Go through the sample in order, and keep each point that the points kept so far get wrong. Repeat
until a whole pass keeps nothing.

The copies of a point are right or wrong together, but each has its own turn in a pass.
"""

import numpy as np

from wnn._basics.jit import kernel
from wnn._basics.ties import SHRINK
from wnn._basics.types import Bools, Floats, Ints
from wnn._problem.run import Run, Selection, Step
from wnn._problem.sample import Sample
from wnn._space.index import TO_ENEMY, TO_FRIEND

# Up to this many points, plain Python finishes before the compiled loop would have loaded.
_MOST_POINTS_UNCOMPILED = 2000


def cnn(sample: Sample, run: Run) -> Selection:
    distinct = sample.distinct
    repeats = sample.repeats
    n = len(distinct)
    kept: list[int] = []
    passes = 0
    # Per point, the distances to its nearest kept friend and enemy. Only the nearer one, and
    # ties with it, decide anything, so a new point is looked at within that reach alone.
    nearest = np.full((n, 2), np.inf)
    reach = np.full(n, np.inf)
    wrong = np.ones(n, bool)
    finder = distinct.index.reach(reach)
    record = _record.unless_small(n <= _MOST_POINTS_UNCOMPILED)
    while wrong.any():
        passes += 1
        row = -1
        for point, reached, distances in finder.sweep(repeats.point_of, wrong):
            row = repeats.next_row_of(point, after=row)
            kept.append(row)
            mended = record(point, reached, distances, distinct.codes, nearest, reach, wrong)
            # The number of passes is unknown, so each takes half of the progress that is left.
            run.report(1 - (2 - row / len(sample)) / 2**passes)
            if run.steps is not None:
                reason = (
                    f"On pass {passes} through the sample, this is the next point that the kept "
                    "points get wrong, so it is kept too."
                )
                reason = reason if len(kept) > 1 else "The first point is kept, as a start."
                run.steps.append(Step(row, 0.0, repeats.rows_of_all(reached[:mended]), reason))
        if row < 0:  # A wrong point did not even reach itself, and so would stay wrong for ever.
            _ = sample.enemies  # It names the rows, if the cause is an enemy at distance zero.
            raise ValueError("The metric must be symmetric, and zero from a point to itself.")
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
        side = TO_ENEMY if codes[row] != codes[kept] else TO_FRIEND
        nearest[row, side] = min(nearest[row, side], distances[at])
        friend = nearest[row, TO_FRIEND]
        enemy = nearest[row, TO_ENEMY]
        reach[row] = min(friend, enemy) / SHRINK
        right = friend < enemy * SHRINK
        if right and wrong[row]:
            rows[mended] = row
            mended += 1
        wrong[row] = not right
    # Ends the search even under a callable that is not quite a metric.
    wrong[kept], reach[kept] = False, 0.0
    return mended
