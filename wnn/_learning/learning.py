"""Learn a linear map together with the fit's points and weights."""

from typing import NamedTuple

import numpy as np

from wnn._basics.types import Floats
from wnn._fit.fit import wnn_fit
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample


class Learning(NamedTuple):
    map: Floats  # features by rank: the distance from x to p is the length of (x - p) @ map
    selection: Selection  # the fit's rows and weights under that map
    helped: bool  # False if the map is the one that the learning started from


def learn(sample: Sample, run: Run, *, dimensions: int | None = None) -> Learning:
    spans = np.ptp(sample.points, axis=0)
    scaling = np.diag(1 / np.where(spans > 0, spans, 1))[:, :dimensions]
    points = sample.points_at(sample.repeats.firsts) @ scaling
    mapped = Sample(
        points, sample.repeats, sample.codes, sample.labels, sample.metric, sample.given_rows
    )
    return Learning(scaling, wnn_fit(mapped, run), False)


def learn_map(sample: Sample, run: Run) -> Learning:
    return learn(sample, run)
