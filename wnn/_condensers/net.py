"""NET (Gottlieb, Kontorovich and Nisnevitch): a net whose radius is the margin between classes.

The margin is the least distance between two classes. Keep each point that has no kept point within
the margin. Every point then has a kept point nearer than any enemy can be.
"""

import numpy as np

from wnn._basics.types import Ints
from wnn._condensers.coverage import Coverage
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample


def net(sample: Sample, run: Run) -> Selection:
    return Selection(spaced(sample, run, sample.radii.min()))


def spaced(sample: Sample, run: Run, radius: float) -> Ints:
    """In order, each row that has no kept one within `radius`."""
    coverage = Coverage(sample, run, np.full(len(sample), radius), enemy_free=False)
    return np.array([row for row, _ in coverage.cover(np.arange(len(sample)), coverage.uncovered)])
