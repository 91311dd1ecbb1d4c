"""The Voronoi selective subset (Flores-Velazco and Mount): RSS, keeping only border points."""

import numpy as np

from wnn._basics.ties import SHRINK, ascending, first_smallest
from wnn._condensers.coverage import Needs
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample


def vss(sample: Sample, run: Run) -> Selection:
    needs, kept = Needs(sample, run, sample.radii), []
    for row in ascending(sample.radii).tolist():
        if needs.unmet[row]:
            kept += [met for met, _ in needs.meet(np.array([_first_touched(sample, row)]))]
    return Selection(np.array(kept))


def _first_touched(sample: Sample, row: int) -> int:
    """The point of `row`'s ball first hit by a ball growing towards it from its nearest enemy."""
    members = sample.index.ball(row, sample.radii[row] * SHRINK)
    enemy = sample.points[sample.enemies.rows[row]]
    offsets = sample.points[members] - enemy
    growth = np.einsum("ij,ij->i", offsets, offsets) / (offsets @ (sample.points[row] - enemy))
    return int(members[first_smallest(growth)])
