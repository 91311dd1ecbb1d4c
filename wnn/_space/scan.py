"""Answers by measuring every distance, a block at a time: for any metric and dimension."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from wnn._basics.ties import closer, first_smallest
from wnn._basics.types import Bools, Floats, Ints
from wnn._metrics.metric import Function, Metric, blocks
from wnn._space.index import (
    ANY_CLASS,
    OTHER_CLASSES,
    OWN_CLASS,
    TO_ENEMY,
    TO_FRIEND,
    UNSURE,
    Index,
    Nearest,
    Reach,
    ReportFraction,
    Voronoi,
    no_report,
)

# A sweep measures this many candidates at once, since one product is quicker than many small ones.
_LOOKAHEAD = 32
# For each of them, it looks through this many candidates to find a wanted one.
_LOOKED_AT_PER_WANTED = 64


class Scan(Index):
    def __init__(self, points: Floats, codes: Ints, metric: Metric) -> None:
        self.points = points
        self.codes = codes
        self.metric = metric

    @cached_property
    def measure(self) -> Callable[[Floats], Floats]:
        return self.metric.to(self.points)

    def nearest(
        self,
        queries: Floats,
        weights: Floats | None = None,
        among: int = ANY_CLASS,
        codes: Ints | None = None,
        report: ReportFraction = no_report,
    ) -> Nearest:
        found = Nearest(np.empty(len(queries), np.int64), np.empty(len(queries)))
        for part in blocks(len(queries), len(self.points)):
            scores = self.measure(queries[part])
            if weights is not None:
                scores /= weights
            if codes is not None and among != ANY_CLASS:
                is_friend = codes[part, None] == self.codes
                scores[~is_friend if among == OWN_CLASS else is_friend] = np.inf
            found.rows[part] = first_smallest(scores)
            found.distances[part] = scores.min(axis=1)
            report(part.stop / len(queries))
        if among != ANY_CLASS:
            found.rows[np.isinf(found.distances)] = -1
        return found

    def nearest_enemies(self, report: ReportFraction = no_report) -> Nearest:
        return self.nearest(self.points, None, OTHER_CLASSES, self.codes, report)

    def nearest_few(self, queries: Floats, count: int, weights: Floats | None = None) -> Nearest:
        found = Nearest(np.empty((len(queries), count), np.int64), np.empty((len(queries), count)))
        for part in blocks(len(queries), len(self.points)):
            scores = self.measure(queries[part])
            if weights is not None:
                scores /= weights
            if count == len(self.points):
                found.rows[part] = np.arange(count)
                found.distances[part] = scores
            else:
                found.rows[part] = np.argpartition(scores, count - 1, axis=1)[:, :count]
                found.distances[part] = np.take_along_axis(scores, found.rows[part], axis=1)
        return found

    def ball(self, row: int, radius: float) -> Ints:
        return np.flatnonzero(self.measure(self.points[row : row + 1])[0] < radius)

    def reach(self, reach: Floats) -> Reach:
        return _ScanReach(self, reach)

    def voronoi(self) -> Voronoi:
        return _ScanVoronoi(self)

    def fullest_balls(
        self, radii: Floats, report: ReportFraction = no_report, copies: Ints | None = None
    ) -> Iterator[tuple[int, Ints]]:
        members = [np.flatnonzero(self.codes == code) for code in range(self.codes.max() + 1)]
        measures = [self.metric.to(self.points[rows]) for rows in members]
        uncovered = np.ones(len(self.points), bool)
        counts = np.zeros(len(self.points), np.int64)

        def tally(code: int, rows: Ints, sign: int) -> None:
            """Add these rows to the counts of the balls that hold them, or take them away."""
            centres = members[code]
            for part in blocks(len(rows), len(centres)):
                inside = measures[code](self.points[rows[part]]) < radii[centres]
                if copies is None:
                    counts[centres] += sign * np.count_nonzero(inside, axis=0)
                else:
                    counts[centres] += sign * np.einsum("i,ij->j", copies[rows[part]], inside)
                report(1 - uncovered.mean())

        for code, rows in enumerate(members):
            tally(code, rows, +1)
        while uncovered.any():
            centre = int(counts.argmax())
            code = self.codes[centre]
            inside = measures[code](self.points[centre : centre + 1])[0] < radii[centre]
            covered = members[code][inside & uncovered[members[code]]]
            if len(covered) == 0:
                raise ValueError("The metric must be symmetric, and zero from a point to itself.")
            uncovered[covered] = False
            tally(code, covered, -1)
            yield centre, covered


class _ScanVoronoi(Voronoi):
    def __init__(self, scan: Scan) -> None:
        super().__init__(np.arange(len(scan.points)))
        self._scan = scan

    def _offer(self, sites: Ints, positions: Ints | None = None) -> None:
        scan = self._scan
        measure = scan.measure if positions is None else scan.metric.to(scan.points[positions])
        positions = self.rows if positions is None else positions
        for part in blocks(len(sites), len(positions)):
            self._record(sites[part], positions, measure(scan.points[sites[part]]).T)

    def _record(self, sites: Ints, positions: Ints, distances: Floats) -> None:
        nearest = self.nearest[positions]
        before = nearest.min(axis=1)
        friendly = self._scan.codes[positions, None] == self._scan.codes[sites]
        for side, among in ((TO_FRIEND, friendly), (TO_ENEMY, ~friendly)):
            found = np.where(among, distances, np.inf).min(axis=1)
            nearest[:, side] = np.minimum(nearest[:, side], found)
        self.nearest[positions] = nearest
        least = nearest.min(axis=1)
        first_tied = np.argmax(~closer(least[:, None], distances), axis=1)
        to_first = distances[np.arange(len(positions)), first_tied]
        is_put_out = closer(least, self.to_owners[positions])
        is_lower = ~closer(least, to_first) & (sites[first_tied] < self.owners[positions])
        wins = is_put_out | is_lower
        self.owners[positions[wins]] = sites[first_tied[wins]]
        self.to_owners[positions[wins]] = to_first[wins]
        self.owners[positions[is_put_out & ~closer(least, before)]] = UNSURE


class _ScanReach(Reach):
    def __init__(self, scan: Scan, reach: Floats) -> None:
        self._scan, self._reach = scan, reach
        # Measuring ahead pays for itself in BLAS, but not in calls to a Python function.
        self._lookahead = 1 if isinstance(scan.metric, Function) else _LOOKAHEAD

    def sweep(
        self, candidates: Ints, wanted: Bools | None = None
    ) -> Iterator[tuple[int, Ints, Floats]]:
        measured: dict[int, Floats] = {}
        for position, candidate in enumerate(candidates.tolist()):
            if wanted is not None and not wanted[candidate]:
                continue
            if candidate not in measured:
                ahead = candidates[position : position + _LOOKED_AT_PER_WANTED * self._lookahead]
                if wanted is not None:
                    ahead = ahead[wanted[ahead]]
                ahead = ahead[: self._lookahead]
                block = self._scan.measure(self._scan.points[ahead])
                measured = dict(zip(ahead.tolist(), block, strict=True))
            distances = measured[candidate]
            rows = np.flatnonzero(distances < self._reach)
            if len(rows):
                yield candidate, rows, distances[rows]
