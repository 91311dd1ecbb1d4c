"""The Voronoi selective subset (Flores-Velazco and Mount): RSS, keeping only border points.

Where RSS keeps the centre of a ball that has no kept point, this keeps a point of that ball which
shares a Voronoi border with the centre's nearest enemy.
"""

import numpy as np

from wnn._basics.ties import SHRINK, ascending, first_smallest
from wnn._condensers.coverage import Coverage
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample


def vss(sample: Sample, run: Run) -> Selection:
    coverage = Coverage(sample, run, sample.radii)
    kept = []
    for row in ascending(sample.radii).tolist():
        if coverage.uncovered[row]:
            border_point = np.array([_first_touched(sample, row)])
            kept += [point for point, _ in coverage.cover(border_point)]
    return Selection(np.array(kept))


def _first_touched(sample: Sample, row: int) -> int:
    """The point of `row`'s ball first hit by a ball growing towards it from its nearest enemy."""
    members = sample.index.ball(row, sample.radii[row] * SHRINK)
    enemy = sample.points[sample.enemies.rows[row]]
    offsets = sample.points[members] - enemy
    growth = np.einsum("ij,ij->i", offsets, offsets) / (offsets @ (sample.points[row] - enemy))
    return int(members[first_smallest(growth)])
