"""NET (Gottlieb, Kontorovich and Nisnevitch): a net whose radius is the margin between classes."""

import numpy as np

from wnn._basics.types import Ints
from wnn._condensers.coverage import Needs
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample


def net(sample: Sample, run: Run) -> Selection:
    return Selection(spaced(sample, run, sample.radii.min()))


def spaced(sample: Sample, run: Run, radius: float) -> Ints:
    """In order, each row that has no kept one within `radius`."""
    needs = Needs(sample, run, np.full(len(sample), radius), enemy_free=False)
    return np.array([row for row, _ in needs.meet(np.arange(len(sample)), needs.unmet)])
