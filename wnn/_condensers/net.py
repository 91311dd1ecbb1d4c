"""NET (Gottlieb, Kontorovich and Nisnevitch): a net whose radius is the margin between classes."""

import numpy as np

from wnn._condensers.needs import Needs
from wnn._run import Run, Selection
from wnn._sample import Sample


def net(sample: Sample, run: Run) -> Selection:
    needs = Needs(sample, run, np.full(len(sample), sample.radii.min()))
    return Selection(np.array([row for row, _ in needs.meet(np.arange(len(sample)), needs.unmet)]))
