"""Each point's nearest enemy so far, in memory that does not grow with the number of ties."""

import threading

import numpy as np

from wnn._basics.ties import SHRINK
from wnn._basics.types import Floats, Ints


class EnemyRecord:
    """Keeps each point's least distance, and the lowest row that ties with it.

    Ties are not transitive. So a slightly lower distance may put out the kept row but not one that
    was passed over for it. Such a point is `unsure`, and its pairs must be offered once more.
    """

    def __init__(self, count: int) -> None:
        self.radii = np.full(count, np.inf)
        self.rows = np.full(count, count)
        self.unsure = np.zeros(count, bool)
        self._to_rows = np.full(count, np.inf)
        self._lock = threading.Lock()

    def offer(self, points: Ints, rows: Ints, distances: Floats) -> None:
        with self._lock:
            before = self.radii[points]
            np.minimum.at(self.radii, points, distances)
            radii = self.radii[points]
            put_out = self._to_rows[points] * SHRINK > radii
            self.rows[points[put_out]] = len(self.rows)
            self.unsure[points[put_out & (before * SHRINK <= radii)]] = True
            tied = distances * SHRINK <= radii
            np.minimum.at(self.rows, points[tied], rows[tied])
            kept = self.rows[points] == rows
            self._to_rows[points[kept]] = distances[kept]
