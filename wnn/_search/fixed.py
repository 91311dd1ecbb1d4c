"""The search when each point's weight is known beforehand, as in the exact methods.

Only points near a border are watched, since the others are seldom wrong. Each smaller set is
checked against all, and points that it gets wrong are watched from then on. A watched point
heeds its best few candidates only: the last of them sets its phantom enemy.
"""

from typing import NamedTuple

import numpy as np

from wnn._basics.ties import closer
from wnn._basics.types import Floats, Ints
from wnn._metrics.metric import blocks
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._search.climb import Climb
from wnn._search.state import PENALTY, Lists, State, empty_state
from wnn._space.index import Nearest

# Watching one more point means building the lists again, which costs more in a large set.
_BORDER_NEIGHBORS, _LARGE_SET_BORDER_NEIGHBORS, _LARGE_SET = 3, 24, 4000
_ROUNDS_OF_MENDING = 30
_CELLS_RANKED, _MOST_ENTRIES = 16, 8_000_000


def border(sample: Sample) -> Ints:
    """Points that have an enemy among their nearest few, or are some point's nearest enemy."""
    n = len(sample)
    count = min(n, _BORDER_NEIGHBORS if n < _LARGE_SET else _LARGE_SET_BORDER_NEIGHBORS)
    found = [sample.enemies.rows]
    for part in blocks(n, count):
        farthest = sample.index.nearest_few(sample.points[part], count).distances.max(axis=1)
        found.append(part.start + np.flatnonzero(sample.radii[part] <= farthest * (1 + 1e-6)))
    return np.unique(np.concatenate(found))


class Demand(NamedTuple):
    """Consistency under these weights; or, with `reach`, a friend that scores below it."""

    weights: Floats
    reach: Floats | None = None

    def unmet(self, sample: Sample, rows: Ints) -> Ints:
        if self.reach is None:
            return sample.wrong(rows, self.weights[rows])
        friend = sample.contest(rows, self.weights[rows])[0]
        return np.flatnonzero(~closer(friend.distances, self.reach))

    def mended(self, sample: Sample, start: Selection | None, most: float = np.inf) -> list[Ints]:
        """The start, if any, grown until it meets the demand, within `most` rows."""
        if start is None:
            return []
        rows = start.rows
        for _ in range(_ROUNDS_OF_MENDING):
            if len(rows) > most:
                break
            if not len(wrong := self.unmet(sample, rows)):
                return [rows]
            rows = np.union1d(rows, wrong[:: 1 + len(wrong) // (1 + len(rows) // 8)])
        return []


class FixedClimb(Climb):
    def __init__(self, sample: Sample, run: Run, start: Ints, demand: Demand) -> None:
        super().__init__(sample, run, Selection(start, demand.weights[start]))
        self._demand, self._weights, self._resume_from = demand, demand.weights, start
        self._ranked: Nearest | None = None
        self._watched = self._newly_wrong = np.zeros(0, np.int64)

    def _offer(self, rows: Ints, weights: Floats) -> None:
        self._resume_from, self._newly_wrong = rows, self._demand.unmet(self._sample, rows)
        found = [] if len(self._newly_wrong) else [rows]
        if not found and len(self._sample) < _LARGE_SET:
            # The moves may need several steps more, and a short time limit will not wait.
            found = self._demand.mended(self._sample, Selection(rows), len(self.best.rows) // 1.5)
        for better in found:
            self.best, self.found_at = Selection(better, self._weights[better]), self.steps

    def _prepared(self) -> State:
        sample, old, ranked = self._sample, self._state, self._ranked
        if old is None:
            is_cover = self._demand.reach is not None  # Covering a border need not cover the rest.
            self._watched = np.arange(len(sample)) if is_cover else border(sample)
        wanted = _CELLS_RANKED * len(sample) // len(self.best.rows)
        width = min(len(sample), 32 + min(wanted, _MOST_ENTRIES // len(self._watched)))
        had = 0 if ranked is None else ranked.rows.shape[1]
        if width > 1.4 * had or had < width == len(sample):
            ranked = sample.ranked(self._watched, width, self._weights)
        elif old is not None and not len(self._newly_wrong):
            return old
        assert ranked is not None
        if len(fresh := np.setdiff1d(self._newly_wrong, self._watched)):
            more = sample.ranked(fresh, ranked.rows.shape[1], self._weights)
            ranked = Nearest._make(map(np.concatenate, zip(ranked, more, strict=True)))
            self._watched = np.append(self._watched, fresh)
        self._ranked, self._newly_wrong = ranked, fresh[:0]
        ceilings, seed = np.ones(len(sample)), self._run.seed + self.steps
        state = empty_state(*self._lists(ranked), ceilings, sample.codes, seed, self._watched)
        if old is not None:
            state.points[:, PENALTY] = old.points[:, PENALTY]
        return self._holding(state, self._resume_from, np.ones(len(self._resume_from)))

    def _lists(self, ranked: Nearest) -> tuple[Lists, Lists]:
        """Per candidate the watched points that heed it, and per watched point its friends."""
        from scipy.sparse import csr_array

        n, codes, watched = len(self._sample), self._sample.codes, self._watched
        phantoms = ranked.distances[:, -1:] * (2 if ranked.rows.shape[1] == n else 1)
        if self._demand.reach is not None:
            phantoms = np.minimum(phantoms, self._demand.reach[watched, None])
        # Among many copies of one point the phantom would score 0, and nothing could beat it.
        scores = (ranked.distances / np.maximum(phantoms, 1e-300)).astype(np.float32)
        heeded = scores < 1
        starts = np.append(0, np.cumsum(heeded.sum(axis=1)))
        table = csr_array((scores[heeded], ranked.rows[heeded], starts), (len(watched), n)).tocsc()
        spans = np.column_stack([table.indptr[:-1], table.indptr[1:]]).astype(np.int64)
        reach = Lists(spans, watched[table.indices].astype(np.uint32), table.data)
        heeded &= codes[ranked.rows] == codes[watched, None]
        counts, spans = heeded.sum(axis=1), np.zeros((n, 2), np.int64)
        spans[watched] = np.column_stack([np.cumsum(counts) - counts, np.cumsum(counts)])
        return reach, Lists(spans, ranked.rows[heeded].astype(np.uint32), scores[heeded])
