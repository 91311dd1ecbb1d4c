"""Bookkeeping for methods in which every point needs a kept point within its own radius."""

from collections.abc import Iterator

import numpy as np

from wnn._basics.ties import SHRINK
from wnn._basics.types import Bools, Floats, Ints
from wnn._problem.run import Run
from wnn._problem.sample import Sample


class Coverage:
    """Which points are covered, that is, have a kept point within their own radius.

    `enemy_free` promises that no radius reaches an enemy, which allows a quicker search.
    """

    def __init__(self, sample: Sample, run: Run, radii: Floats, *, enemy_free: bool = True) -> None:
        self.uncovered = np.ones(len(sample), bool)
        self._run = run
        self._covered_count = 0
        self._reach = radii * SHRINK
        if enemy_free:
            self._finder = sample.pairs.friendly_reach(self._reach)
        else:
            self._finder = sample.index.reach(self._reach)

    def cover(self, candidates: Ints, wanted: Bools | None = None) -> Iterator[tuple[int, Ints]]:
        """Keep each wanted candidate that covers new points, and yield it with their rows."""
        for candidate, rows, _ in self._finder.sweep(candidates, wanted):
            self._reach[rows] = 0
            self.uncovered[rows] = False
            self._covered_count += len(rows)
            self._run.report(self._covered_count / len(self.uncovered))
            yield candidate, rows.copy()
