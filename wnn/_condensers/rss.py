"""The relaxed selective subset (Flores-Velazco and Mount)."""

import numpy as np

from wnn._condensers.needs import Needs
from wnn._run import Run, Selection, Step
from wnn._sample import Sample
from wnn._ties import ascending


def rss(sample: Sample, run: Run) -> Selection:
    radii, kept = sample.radii, []
    needs = Needs(sample, run, radii)
    for row, covered in needs.meet(ascending(radii), needs.unmet):
        kept.append(row)
        if run.steps is not None:
            reason = (
                "Working outwards from the border, this is the next point whose own ball holds "
                f"no kept point. It covers {len(covered)}."
            )
            run.steps.append(Step(row, radii[row], covered, reason))
    return Selection(np.array(kept))
