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

_BORDER_NEIGHBORS = 3  # A point is on the border if an enemy is among this many nearest.
# Watching one more point means building the lists again, which costs more in a large set.
_LARGE_SET = 4000  # So from this many points on,
_LARGE_SET_BORDER_NEIGHBORS = 24  # the border is drawn this much wider from the start.
_BORDER_SLACK = 1 + 1e-6  # This factor lets an enemy that ties with the last neighbor count.

_ROUNDS_OF_MENDING = 30  # A set that still fails after this many rounds is given up.
_ROWS_PER_ADDITION = 8  # A round adds about one wrong point for this many rows, to stay small.
_WORTH_MENDING = 1.5  # A failed set is mended only while the best is this many times larger.

_FEWEST_RANKED = 32  # A watched point heeds this many candidates,
_CELLS_RANKED = 16  # and as many more as this many kept points serve, on average,
_MOST_ENTRIES = 8_000_000  # as long as all of those stay within this many.
_WORTH_RANKING_AGAIN = 1.4  # Ranking is costly, so it waits until lists must grow by this factor.
_MOST_PHANTOM = 1e20  # in scores at the point's radius, so that near scores do not underflow
_TINY = 1e-300  # Stands in for a divisor of zero.


def border(sample: Sample) -> Ints:
    """Points that have an enemy among their nearest few, or are some point's nearest enemy."""
    n = len(sample)
    count = min(n, _BORDER_NEIGHBORS if n < _LARGE_SET else _LARGE_SET_BORDER_NEIGHBORS)
    found = [sample.enemies.rows]
    for part in blocks(n, count):
        farthest = sample.index.nearest_few(sample.points[part], count).distances.max(axis=1)
        found.append(part.start + np.flatnonzero(sample.radii[part] <= farthest * _BORDER_SLACK))
    return np.unique(np.concatenate(found))


class Demand(NamedTuple):
    """What a set must achieve under these weights.

    Without `reach`, it must be consistent. With it, each point needs a kept friend whose score is
    below the point's reach.
    """

    weights: Floats
    reach: Floats | None = None

    def unmet(self, sample: Sample, rows: Ints) -> Ints:
        if self.reach is None:
            return sample.wrong(rows, self.weights[rows])
        friend = sample.contest(rows, self.weights[rows])[0]
        return np.flatnonzero(~closer(friend.distances, self.reach))

    def mended(self, sample: Sample, start: Selection | None, most: float = np.inf) -> list[Ints]:
        """A list of the start, grown to meet the demand. It is empty if `most` rows do not do."""
        if start is None:
            return []
        rows = start.rows
        for _ in range(_ROUNDS_OF_MENDING):
            if len(rows) > most:
                break
            wrong = self.unmet(sample, rows)
            if not len(wrong):
                return [rows]
            additions = 1 + len(rows) // _ROWS_PER_ADDITION
            stride = 1 + len(wrong) // additions
            rows = np.union1d(rows, wrong[::stride])
        return []


class FixedClimb(Climb):
    def __init__(self, sample: Sample, run: Run, start: Ints, demand: Demand) -> None:
        super().__init__(sample, run, Selection(start, demand.weights[start]))
        self._demand = demand
        self._weights = demand.weights
        self._resume_from = start
        self._ranked: Nearest | None = None
        self._watched = self._newly_wrong = np.zeros(0, np.int64)

    def _offer(self, rows: Ints, weights: Floats) -> None:
        self._resume_from = rows
        self._newly_wrong = self._demand.unmet(self._sample, rows)
        found = [] if len(self._newly_wrong) else [rows]
        if not found and len(self._sample) < _LARGE_SET:
            # The moves may need several steps more, and a short time limit will not wait.
            most = len(self.best.rows) // _WORTH_MENDING
            found = self._demand.mended(self._sample, Selection(rows), most)
        for better in found:
            self.best = Selection(better, self._weights[better])
            self.found_at = self.steps

    def _prepared(self) -> State:
        sample = self._sample
        old = self._state
        ranked = self._ranked
        if old is None:
            is_cover = self._demand.reach is not None  # Covering a border need not cover the rest.
            self._watched = np.arange(len(sample)) if is_cover else border(sample)
        wanted = _CELLS_RANKED * len(sample) // len(self.best.rows)
        width = min(len(sample), _FEWEST_RANKED + min(wanted, _MOST_ENTRIES // len(self._watched)))
        had = 0 if ranked is None else ranked.rows.shape[1]
        if width > _WORTH_RANKING_AGAIN * had or had < width == len(sample):
            ranked = sample.ranked(self._watched, width, self._weights)
        elif old is not None and not len(self._newly_wrong):
            return old
        assert ranked is not None
        fresh = np.setdiff1d(self._newly_wrong, self._watched)
        if len(fresh):
            more = sample.ranked(fresh, ranked.rows.shape[1], self._weights)
            ranked = Nearest._make(map(np.concatenate, zip(ranked, more, strict=True)))
            self._watched = np.append(self._watched, fresh)
        self._ranked = ranked
        self._newly_wrong = fresh[:0]
        ceilings = np.ones(len(sample))
        seed = self._run.seed + self.steps
        state = empty_state(*self._lists(ranked), ceilings, sample.codes, seed, self._watched)
        if old is not None:
            state.points[:, PENALTY] = old.points[:, PENALTY]
        return self._holding(state, self._resume_from, np.ones(len(self._resume_from)))

    def _lists(self, ranked: Nearest) -> tuple[Lists, Lists]:
        """Per candidate the watched points that heed it, and per watched point its friends."""
        from scipy.sparse import csr_array

        n = len(self._sample)
        codes = self._sample.codes
        watched = self._watched
        phantoms = ranked.distances[:, -1:]
        if ranked.rows.shape[1] == n:  # Every point is ranked, so even the last may be heeded.
            phantoms = 2 * phantoms
        scores_at_radius = (self._sample.radii / self._weights)[watched, None]
        phantoms = np.minimum(phantoms, _MOST_PHANTOM * scores_at_radius)
        if self._demand.reach is not None:
            phantoms = np.minimum(phantoms, self._demand.reach[watched, None])
        # Among many copies of one point the phantom would score 0, and nothing could beat it.
        phantoms = np.maximum(phantoms, _TINY)
        scores = (np.minimum(ranked.distances, phantoms) / phantoms).astype(np.float32)
        heeded = scores < 1
        starts = np.append(0, np.cumsum(heeded.sum(axis=1)))
        table = csr_array((scores[heeded], ranked.rows[heeded], starts), (len(watched), n)).tocsc()
        spans = np.column_stack([table.indptr[:-1], table.indptr[1:]]).astype(np.int64)
        reach = Lists(spans, watched[table.indices].astype(np.uint32), table.data)
        heeded &= codes[ranked.rows] == codes[watched, None]
        counts = heeded.sum(axis=1)
        spans = np.zeros((n, 2), np.int64)
        spans[watched] = np.column_stack([np.cumsum(counts) - counts, np.cumsum(counts)])
        return reach, Lists(spans, ranked.rows[heeded].astype(np.uint32), scores[heeded])
