"""The paper's Algorithm 1: a greedy cover by nearest-enemy balls, whose radii are the weights.

Each point's ball reaches to its nearest enemy. Keep the point whose ball holds the most uncovered
points, and repeat until all are covered.
"""

import numpy as np

from wnn._basics.ties import SHRINK
from wnn._problem.run import Run, Selection, Step
from wnn._problem.sample import Sample


def greedy(sample: Sample, run: Run) -> Selection:
    radii = sample.radii
    kept = []
    for centre, covered in sample.pairs.fullest_balls(radii * SHRINK, run.report, sample.copies):
        kept.append(centre)
        if run.steps is not None:
            reason = (
                f"This point's ball holds {sample.row_count(covered):,} of the points that are not "
                "yet covered. No other ball holds more, so the point is kept."
            )
            run.steps.append(Step(centre, radii[centre], covered, reason))
    return Selection(np.array(kept), radii[kept])
