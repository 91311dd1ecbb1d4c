"""No condensing: the baseline."""

import numpy as np

from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample


def everything(sample: Sample, _run: Run) -> Selection:
    return Selection(np.arange(len(sample)))
