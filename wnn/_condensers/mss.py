"""The modified selective subset (Barandela, Ferri and Sánchez, 2005)."""

import numpy as np

from wnn._condensers.needs import Needs
from wnn._run import Run, Selection, Step
from wnn._sample import Sample
from wnn._ties import ascending


def mss(sample: Sample, run: Run) -> Selection:
    radii, kept = sample.radii, []
    # Points earlier in the order are covered by now, at the latest by themselves.
    for row, covered in Needs(sample, run, radii).meet(ascending(radii)):
        kept.append(row)
        if run.steps is not None:
            reason = (
                "Working outwards from the border, this is the next point that lies in the ball "
                f"of an uncovered point. It covers {len(covered)}."
            )
            run.steps.append(Step(row, radii[row], covered, reason))
    return Selection(np.array(kept))
