"""Bookkeeping for methods in which every point needs a kept point within its own radius."""

from collections.abc import Iterator

import numpy as np

from wnn._basics.ties import SHRINK
from wnn._basics.types import Bools, Floats, Ints
from wnn._problem.run import Run
from wnn._problem.sample import Sample


class Needs:
    def __init__(self, sample: Sample, run: Run, radii: Floats, *, enemy_free: bool = True) -> None:
        self.unmet = np.ones(len(sample), bool)
        self._run, self._met = run, 0
        self._reach = radii * SHRINK
        self._finder = (sample.pairs.friendly_reach if enemy_free else sample.index.reach)(
            self._reach
        )

    def meet(self, candidates: Ints, wanted: Bools | None = None) -> Iterator[tuple[int, Ints]]:
        """Keep each wanted candidate that meets a need; yield it with the rows that it serves."""
        for candidate, rows, _ in self._finder.sweep(candidates, wanted):
            self._reach[rows] = 0
            self.unmet[rows] = False
            self._met += len(rows)
            self._run.report(self._met / len(self.unmet))
            yield candidate, rows.copy()
