import numpy as np
import pytest

from wnn._condensing import learned
from wnn._fit.fit import wnn_fit
from wnn._learning.learning import Learning
from wnn._problem.run import Run, Selection


@pytest.fixture
def teach(monkeypatch):
    """Make the learning return a given map, and get the list of what it is shown."""

    def with_map(matrix, helped=True, rows=None):
        shown = []

        def learn(sample, run, weighted=True):
            shown.append((sample.points.copy(), run))
            if rows is None:
                selection = wnn_fit(sample, Run(size=4, effort=0.001))
            else:
                selection = Selection(np.array(rows), 1.0 + np.arange(len(rows)))
            return Learning(np.array(matrix, float), selection, helped)

        monkeypatch.setattr(learned, "learn", learn)
        monkeypatch.setattr(learned, "learn_map", learn)
        return shown

    return with_map
