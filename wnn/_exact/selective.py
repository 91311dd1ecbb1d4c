"""The minimum selective subset (Ritter and others, 1975): a kept point in every point's ball."""

import numpy as np

from wnn._condensers.mss import mss
from wnn._condensers.rss import rss
from wnn._exact.cover import minimum_cover
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._search.fixed import Demand


def snn_ip(sample: Sample, run: Run) -> Selection:
    start = min((method(sample, run.inner()).rows for method in (rss, mss)), key=len)
    return minimum_cover(
        sample, run, Demand(weights=np.ones(len(sample)), reach=sample.radii), start
    )
