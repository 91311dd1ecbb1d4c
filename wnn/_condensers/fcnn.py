"""Angiulli's fast condensed nearest neighbour rule (2005)."""

import numpy as np

from wnn._condensers.cells import Cells
from wnn._run import Run, Selection, Step
from wnn._sample import Sample
from wnn._space import build_index
from wnn._space.metric import Precomputed, blocks
from wnn._ties import ascending, first_smallest
from wnn._types import Ints


def fcnn(sample: Sample, run: Run) -> Selection:
    cells, rounds = Cells(sample), 0
    additions = np.sort([_central_point(sample, code) for code in range(sample.class_count)])
    reason = "Each class starts with the point nearest its mean."
    while len(additions):
        done = 1 - cells.wrong.mean()
        for row, mended in cells.add(additions):
            run.report(done)
            if run.steps is not None:
                run.steps.append(Step(row, 0.0, mended, reason))
        rounds += 1
        reason = f"In round {rounds}, this was the nearest wrong point in a kept point's cell."
        additions = _nearest_wrong_per_cell(
            sample, np.sort(cells.kept), np.flatnonzero(cells.wrong)
        )
    return Selection(np.array(cells.kept))


def _central_point(sample: Sample, code: int) -> int:
    rows = np.flatnonzero(sample.codes == code)
    points = sample.points[rows]
    measure = sample.metric.to(points)
    if isinstance(sample.metric, Precomputed):
        # There is no mean to measure from. Under Euclidean distances this picks the same point.
        spread = [(measure(points[part]) ** 2).sum(axis=1) for part in blocks(len(rows), len(rows))]
        return int(rows[first_smallest(np.concatenate(spread))])
    return int(rows[first_smallest(measure(points.mean(axis=0, keepdims=True))[0])])


def _nearest_wrong_per_cell(sample: Sample, kept: Ints, wrong: Ints) -> Ints:
    if len(wrong) == 0:
        return wrong
    index = build_index(sample.points[kept], np.zeros_like(kept), sample.metric, len(wrong))
    owners, distances = index.nearest(sample.points[wrong])
    order = ascending(distances)
    _, firsts = np.unique(owners[order], return_index=True)
    return np.sort(wrong[order[firsts]])
