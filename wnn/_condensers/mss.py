"""The modified selective subset (Barandela, Ferri and Sánchez, 2005)."""

import numpy as np

from wnn._basics.ties import ascending
from wnn._condensers.coverage import Needs
from wnn._problem.run import Run, Selection, Step
from wnn._problem.sample import Sample


def mss(sample: Sample, run: Run) -> Selection:
    radii, kept = sample.radii, []
    # Points earlier in the order are covered by now, at the latest by themselves.
    for row, covered in Needs(sample, run, radii).meet(ascending(radii)):
        kept.append(row)
        if run.steps is not None:
            reason = (
                "Points with smaller balls go first. This one lies in a ball with no kept point, "
                f"so it is kept. That gives {len(covered):,} more of the balls a kept point."
            )
            run.steps.append(Step(row, radii[row], covered, reason))
    return Selection(np.array(kept))
