"""The relaxed selective subset (Flores-Velazco and Mount).

A point with a kept point in its ball is right, since that friend is nearer than any enemy. Going
from the smallest ball to the largest, keep a point if its own ball has no kept point yet.
"""

import numpy as np

from wnn._basics.ties import ascending
from wnn._condensers.coverage import Coverage
from wnn._problem.run import Run, Selection, Step
from wnn._problem.sample import Sample


def rss(sample: Sample, run: Run) -> Selection:
    radii = sample.radii
    kept = []
    coverage = Coverage(sample, run, radii)
    for row, covered in coverage.cover(ascending(radii), coverage.uncovered):
        kept.append(row)
        if run.steps is not None:
            reason = (
                "Points with smaller balls go first. This one has no kept point in its ball, so it "
                f"is kept. That gives {sample.row_count(covered):,} more of the balls a kept "
                "point."
            )
            run.steps.append(Step(row, radii[row], covered, reason))
    return Selection(np.array(kept))
