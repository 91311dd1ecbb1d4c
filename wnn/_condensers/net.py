"""NET (Gottlieb, Kontorovich and Nisnevitch): a net whose radius is the margin between classes."""

import numpy as np

from wnn._condensers.needs import Needs
from wnn._run import Run, Selection
from wnn._sample import Sample
from wnn._types import Ints


def net(sample: Sample, run: Run) -> Selection:
    return Selection(spaced(sample, run, sample.radii.min()))


def spaced(sample: Sample, run: Run, radius: float) -> Ints:
    """In order, each row that has no kept one within `radius`."""
    needs = Needs(sample, run, np.full(len(sample), radius), enemy_free=False)
    return np.array([row for row, _ in needs.meet(np.arange(len(sample)), needs.unmet)])
