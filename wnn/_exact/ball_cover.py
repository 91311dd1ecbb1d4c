"""`bc-ip`: the minimum cover by nearest-enemy balls.

A point lies in a kept point's ball when their distance over the ball's radius is below 1. So this
is the set cover of `cover.py`, with the radii as weights and a reach of 1 everywhere.
"""

import numpy as np

from wnn._condensers.greedy import greedy
from wnn._exact.cover import minimum_cover
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._search.fixed import Demand


def bc_ip(sample: Sample, run: Run) -> Selection:
    demand = Demand(weights=sample.radii, reach=np.ones(len(sample)))
    return minimum_cover(sample, run, demand, greedy(sample, run.inner()).rows)
