"""Gates's reduced nearest neighbor rule (1972): CNN, then drop what is not needed.

A kept point serves the points whose nearest kept friend it is. It can be dropped if all of them
stay right under their next nearest friends.
"""

from collections import defaultdict

import numpy as np

from wnn._basics.ties import closer
from wnn._basics.types import Floats, Ints
from wnn._condensers.cnn import cnn
from wnn._metrics.metric import blocks
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample


def rnn(sample: Sample, run: Run) -> Selection:
    rows = cnn(sample, run.inner()).rows
    points = sample.repeats.point_of[rows]
    return Selection(rows[np.isin(points, prune(sample.distinct, run, points))])


def prune(sample: Sample, run: Run, kept: Ints, weights: Floats | None = None) -> Ints:
    """Go once through a consistent set, and drop each point that it stays consistent without."""
    served = defaultdict(list)
    for row, friend in enumerate(sample.contest(kept, weights)[0].rows.tolist()):
        served[friend].append(row)
    measure = sample.metric.to(sample.points[kept])
    kept_codes = sample.codes[kept]
    dropped = np.zeros(len(kept), bool)

    def next_friends(rows: list[int], code: int) -> list[int] | None:
        """The kept friends that would serve these rows instead, or None if a row would go wrong."""
        found: list[int] = []
        for part in blocks(len(rows), len(kept)):
            scores = measure(sample.points[rows[part]])
            if weights is not None:
                scores /= weights
            scores[:, dropped] = np.inf
            friendly = np.where(kept_codes == code, scores, np.inf)
            scores[:, kept_codes == code] = np.inf
            if not closer(friendly.min(axis=1), scores.min(axis=1)).all():
                return None
            found += kept[friendly.argmin(axis=1)].tolist()
        return found

    for position, candidate in enumerate(kept.tolist()):
        run.report(position / len(kept), stage="pruning")
        dropped[position] = True
        # Most kept points are needed for their own sake, which is quick to see.
        code, rows = kept_codes[position], served[candidate]
        new_friends = next_friends(rows, code) if next_friends([candidate], code) else None
        if new_friends is None:
            dropped[position] = False
            continue
        for row, friend in zip(rows, new_friends, strict=True):
            served[friend].append(row)
    return kept[~dropped]
