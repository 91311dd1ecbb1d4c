"""Angiulli's fast condensed nearest neighbor rule (2005).

Start with the central point of each class. In each round, every kept point looks at the points in
its Voronoi cell that are classified wrongly, and the nearest of them is kept too.
"""

import numpy as np

from wnn._basics.ties import closer, first_smallest
from wnn._basics.types import Ints
from wnn._metrics.metric import BY_ROW, blocks
from wnn._problem.run import Run, Selection, Step
from wnn._problem.sample import Sample
from wnn._space.index import Voronoi


def fcnn(sample: Sample, run: Run) -> Selection:
    cells = sample.index.voronoi()
    rounds = []
    is_kept = np.zeros(len(sample), bool)
    classes = (np.flatnonzero(sample.codes == code) for code in range(sample.class_count))
    additions = np.sort([central_point(sample, rows) for rows in classes])
    reason = "To start, each class keeps the point that is nearest to its average position."
    while len(additions):
        cells.add(additions)
        rounds.append(additions)
        is_kept[additions] = True
        wrong = cells.wrong()
        if run.steps is not None:
            right = ~np.isin(np.arange(len(sample)), wrong)
            for row in additions.tolist():
                run.steps.append(Step(row, 0.0, cells.rows[right & (cells.owners == row)], reason))
        run.report(1 - len(wrong) / len(sample))
        additions = _nearest_per_cell(cells, wrong)
        # Only a callable that is not quite a metric can leave a kept point wrong.
        additions = additions[~is_kept[additions]]
        reason = (
            f"In round {len(rounds)}, each kept point looks at the points that it gets wrong. "
            "This is the nearest of them, so it is kept too."
        )
    return Selection(np.concatenate(rounds))


def central_point(sample: Sample, rows: Ints) -> int:
    """Of these rows, the one nearest to their mean, in which every copy counts."""
    points = sample.points[rows]
    copies = None if sample.copies is None else sample.copies[rows]
    measure = sample.metric.to(points)
    if isinstance(sample.metric, BY_ROW):
        # There is no mean to measure from. Under Euclidean distances this picks the same point.
        squares = (measure(points[part]) ** 2 for part in blocks(len(rows), len(rows)))
        spread = [block.sum(axis=1) if copies is None else block @ copies for block in squares]
        return int(rows[first_smallest(np.concatenate(spread))])
    mean = np.average(points, axis=0, weights=copies, keepdims=True)
    return int(rows[first_smallest(measure(mean)[0])])


def _nearest_per_cell(cells: Voronoi, wrong: Ints) -> Ints:
    """In each cell, the wrong point nearest to the cell's kept point. Ties go to the lowest row."""
    owners = cells.owners.take(wrong)
    distances = cells.to_owners.take(wrong)
    least = np.full(len(cells.rows), np.inf)
    np.minimum.at(least, owners, distances)
    tied = np.flatnonzero(~closer(least.take(owners), distances))
    rows = cells.rows[wrong[tied]]
    by_row = np.argsort(rows)
    _, first_of_each_cell = np.unique(owners[tied[by_row]], return_index=True)
    return np.sort(rows[by_row[first_of_each_cell]])
