"""The relaxed selective subset (Flores-Velazco and Mount)."""

import numpy as np

from wnn._basics.ties import ascending
from wnn._condensers.coverage import Needs
from wnn._problem.run import Run, Selection, Step
from wnn._problem.sample import Sample


def rss(sample: Sample, run: Run) -> Selection:
    radii, kept = sample.radii, []
    needs = Needs(sample, run, radii)
    for row, covered in needs.meet(ascending(radii), needs.unmet):
        kept.append(row)
        if run.steps is not None:
            reason = (
                "Points with smaller balls go first. This one has no kept point in its ball, so it "
                f"is kept. That gives {len(covered):,} more of the balls a kept point."
            )
            run.steps.append(Step(row, radii[row], covered, reason))
    return Selection(np.array(kept))
