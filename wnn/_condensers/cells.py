"""Bookkeeping for methods that grow a set until the plain nearest neighbour rule is right."""

from collections.abc import Iterator

import numpy as np

from wnn._sample import Sample
from wnn._ties import SHRINK
from wnn._types import Bools, Ints


class Cells:
    """Each point's distance to its nearest kept friend and enemy, as points are added.

    The larger of the two may be stale: only the nearest kept point, and ties with it, count.
    """

    def __init__(self, sample: Sample) -> None:
        n = len(sample)
        self.kept: list[int] = []
        self.wrong = np.ones(n, bool)
        self._codes = sample.codes
        self._nearest = np.full((2, n), np.inf)
        self._reach = np.full(n, np.inf)
        self._finder = sample.index.reach(self._reach)

    def add(self, candidates: Ints, wanted: Bools | None = None) -> Iterator[tuple[int, Ints]]:
        """Keep each wanted candidate in turn; yield it with the rows that it put right."""
        friend, enemy = self._nearest
        for candidate, rows, distances in self._finder.sweep(candidates, wanted):
            self.kept.append(candidate)
            sides = (self._codes[rows] != self._codes[candidate]).view(np.int8)
            self._nearest[sides, rows] = np.minimum(self._nearest[sides, rows], distances)
            friends, enemies = friend[rows], enemy[rows]
            self._reach[rows] = np.minimum(friends, enemies) / SHRINK
            right = friends < enemies * SHRINK
            mended = rows[right & self.wrong[rows]]
            self.wrong[rows] = ~right
            # Ends the search even under a callable that is not quite a metric.
            self.wrong[candidate], self._reach[candidate] = False, 0
            yield candidate, mended
