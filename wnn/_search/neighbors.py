"""Each point's nearest points, taken from the index as the search comes to need them."""

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._problem.sample import Sample
from wnn._search.state import Lists

MOST_ENTRIES = 48_000_000  # At 8 bytes each. When they are used up, most lists are forgotten.
_ENTRIES_PER_FETCH = 500_000  # One query of the index asks for this many, so that it stays short.
_NO_CEILING = 1e30  # The weight allowed to a point whose list holds every point.
_MOST_RADII_PER_UNIT = 1e12  # This keeps a point's near neighbors far from underflow.


class Neighbors:
    """A point's distances and its weight are in its own unit, so that single precision holds them.

    The unit is the sample's extent, unless that dwarfs the point's radius, as a wild cell makes it.
    A distance that is still too large is cut to the highest ceiling, where no weight can claim it.
    """

    def __init__(self, sample: Sample, width: int, extra_entries: int) -> None:
        n = len(sample)
        self._sample = sample
        self.width = width
        self._used = 0
        self.units = np.minimum(sample.distances([0]).max(), _MOST_RADII_PER_UNIT * sample.radii)
        room = min(n * width, MOST_ENTRIES) + extra_entries + 2 * self.rows_per_fetch * width
        spans = np.zeros((n, 2), np.int64)
        self.lists = Lists(spans, np.empty(room, np.uint32), np.empty(room, np.float32))
        self.ceilings: Floats = np.zeros(n)

    @property
    def rows_per_fetch(self) -> int:
        return _ENTRIES_PER_FETCH // self.width + 1

    def unlisted(self, rows: Ints) -> Ints:
        return np.extract(self.lists.spans[rows, 1] == 0, rows)

    def fetch(self, rows: Ints, width: int) -> None:
        found = self._sample.ranked(rows, width)
        start = self._used
        self._used += found.rows.size
        units = self.units[rows, None]
        distances = (np.minimum(found.distances, _NO_CEILING * units) / units).astype(np.float32)
        self.lists.rows[start : self._used] = found.rows.ravel()
        self.lists.distances[start : self._used] = np.maximum.accumulate(distances, axis=1).ravel()
        self.lists.spans[rows] = start + width * (np.arange(len(rows))[:, None] + [0, 1])
        self.ceilings[rows] = _NO_CEILING if width == len(self._sample) else distances[:, -1]

    def fetch_around(self, wanted: Ints, kept: Ints) -> None:
        """List these points and those next to them, which the moves will want next."""
        rows = self.unlisted(np.unique(wanted))[: self.rows_per_fetch]
        if self._used + 2 * self.rows_per_fetch * self.width > len(self.lists.rows):
            self._forget_all_but(kept)
        self.fetch(rows, self.width)
        nearest = self.lists.spans[rows, :1] + np.arange(self.width // 2)
        rows = self.unlisted(np.unique(self.lists.rows[nearest]).astype(np.int64))
        self.fetch(rows[: self.rows_per_fetch], self.width)

    def _forget_all_but(self, kept: Ints) -> None:
        """Make room, by moving the kept points' lists to the front and dropping the others."""
        spans, rows, distances = self.lists
        kept = kept[np.argsort(spans[kept, 0])]
        old = spans[kept].tolist()
        self._used = 0
        spans[:] = 0
        for row, (start, stop) in zip(kept.tolist(), old, strict=True):
            new = slice(self._used, self._used + stop - start)
            rows[new] = rows[start:stop]
            distances[new] = distances[start:stop]
            spans[row] = (new.start, new.stop)
            self._used = new.stop
