"""`snn-ip`: the minimum selective subset (Ritter and others, 1975).

Every point's nearest-enemy ball must hold a kept point. So this is the set cover of `cover.py`,
with equal weights, and with each point's radius as its reach.
"""

import numpy as np

from wnn._condensers.mss import mss
from wnn._condensers.rss import rss
from wnn._exact.cover import minimum_cover
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._search.fixed import Demand


def snn_ip(sample: Sample, run: Run) -> Selection:
    start = min((method(sample, run.inner()).rows for method in (rss, mss)), key=len)
    demand = Demand(weights=np.ones(len(sample)), reach=sample.radii)
    return minimum_cover(sample, run, demand, start)
