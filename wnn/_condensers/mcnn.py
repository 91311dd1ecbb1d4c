"""The modified condensed nearest neighbor rule (Devi and Murty, 2002).

In each round, group the wrongly classified points by class, and keep the central point of each
group. Stop when no point is wrong.
"""

import numpy as np

from wnn._condensers.fcnn import central_point
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample


def mcnn(sample: Sample, run: Run) -> Selection:
    cells = sample.index.voronoi()
    rounds = []
    is_kept = np.zeros(len(sample), bool)
    wrong = np.arange(len(sample))
    while len(wrong):
        groups = (wrong[sample.codes[wrong] == code] for code in np.unique(sample.codes[wrong]))
        rounds.append(np.sort([central_point(sample, rows) for rows in groups]))
        cells.add(rounds[-1])
        is_kept[rounds[-1]] = True
        wrong = np.sort(cells.rows[cells.wrong()])
        # Only a callable that is not quite a metric can leave a kept point wrong.
        wrong = wrong[~is_kept[wrong]]
        run.report(1 - len(wrong) / len(sample))
    return Selection(np.concatenate(rounds))
