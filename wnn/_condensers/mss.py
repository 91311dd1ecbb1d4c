"""The modified selective subset (Barandela, Ferri and Sánchez, 2005).

A point with a kept point in its ball is right, since that friend is nearer than any enemy. Going
from the smallest ball to the largest, keep a point if it lies in any ball that has no kept point.
"""

import numpy as np

from wnn._basics.ties import ascending
from wnn._condensers.coverage import Coverage
from wnn._problem.run import Run, Selection, Step
from wnn._problem.sample import Sample


def mss(sample: Sample, run: Run) -> Selection:
    radii = sample.radii
    kept = []
    # Points earlier in the order are covered by now, at the latest by themselves.
    for row, covered in Coverage(sample, run, radii).cover(ascending(radii)):
        kept.append(row)
        if run.steps is not None:
            reason = (
                "Points with smaller balls go first. This one lies in a ball with no kept point, "
                f"so it is kept. That gives {sample.row_count(covered):,} more of the balls a "
                "kept point."
            )
            run.steps.append(Step(row, radii[row], covered, reason))
    return Selection(np.array(kept))
