"""Hart's condensed nearest neighbour rule (1968)."""

import numpy as np

from wnn._condensers.cells import Cells
from wnn._run import Run, Selection, Step
from wnn._sample import Sample


def cnn(sample: Sample, run: Run) -> Selection:
    cells, rows, passes = Cells(sample), np.arange(len(sample)), 0
    while cells.wrong.any():
        passes += 1
        for row, mended in cells.add(rows, cells.wrong):
            run.report(1 - (2 - row / len(rows)) / 2**passes)
            if run.steps is not None:
                reason = f"In pass {passes}, this is the next point that the kept points get wrong."
                reason = reason if len(cells.kept) > 1 else "The first row is the start."
                run.steps.append(Step(row, 0.0, mended, reason))
    return Selection(np.array(cells.kept))
