"""Random rows of each class: the baseline that any method of the same size should beat."""

import numpy as np

from wnn._basics.types import Ints
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._problem.sizes import class_by_class, size_to_keep


def random_rows(sample: Sample, run: Run) -> Selection:
    random = np.random.default_rng(run.seed)

    def choose(points: Ints, count: int) -> Ints:
        copies = sample.repeats.copies[points]
        return random.choice(len(points), count, replace=False, p=copies / copies.sum())

    return class_by_class(sample, size_to_keep(sample, run.size), choose)
