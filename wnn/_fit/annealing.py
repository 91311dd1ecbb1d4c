"""Kept points that move, one at a time, to where they lower the loss most."""

from collections.abc import Callable

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._fit import kernels
from wnn._fit.kernels import ENEMY, FAR, FRIEND, Fit, Singles
from wnn._fit.log_distances import Gaps
from wnn._metrics.metric import blocks
from wnn._problem.sample import Sample

# The loss's k, in units of the median margin, at the start; its growth by the end; and the power
# of a cell's size by which it grows more.
_SHARPNESS, _SHARPENING, _PLENTY = 3.0, 2.5, 0.4
# The first temperature, per point in a kept point's cell.
_HEAT, _LARGEST_CELL = 0.6, 60
# Shares of moves: those that take a weak kept point elsewhere, and those that must change a point.
_RELOCATING, _LEAVING = 0.12, 0.4
# Candidates are judged on the points of this many cells, or on a sample of those.
_CELLS_WATCHED, _MOST_WATCHED = 12, 1536
_MOVES_PER_ROUND = 40
_MOST_PULL = 1e4
# A point that joins without lowering the loss starts this much lighter than its neighbor.
_TIMID = 1.3


def compile_kernels() -> None:
    if not kernels.worths.ready:
        sample = Sample.of([[0], [1], [3], [4]], [0, 0, 1, 1])
        annealer = Annealer(sample, np.arange(4), np.ones(2), 0)
        annealer.grow(3, lambda: True)
        annealer.anneal(1, lambda share: share)


class Annealer:
    """Works on the sample's `rows`, each of which counts as much as its class's weight."""

    def __init__(self, sample: Sample, rows: Ints, class_weights: Floats, seed: int) -> None:
        self._random = np.random.default_rng(seed)
        self._rows = rows = self._random.permutation(rows)
        self._gaps, n = Gaps(sample, rows), len(rows)
        self._codes = codes = sample.codes[rows].astype(np.int32)
        counts = (class_weights[codes] / class_weights[codes].mean()).astype(np.float32)
        scores, slots = np.full((4, n), FAR, np.float32), np.full((4, n), -1, np.int32)
        self._fit = Fit(codes, counts, scores, slots, np.empty((2, n), np.float32))
        self._kept, self._is_kept, self.size = np.zeros(n, np.int64), np.zeros(n, bool), 0
        self._pulls, self._floors = np.ones((2, n), np.float32)
        self._sharpness, self._wrong = 10.0, np.arange(n)

    @property
    def chosen(self) -> tuple[Ints, Floats]:
        """The kept rows of the sample, and their weights."""
        pulls = self._pulls[: self.size].astype(float)
        return self._rows[self._kept[: self.size]], np.median(pulls) / pulls

    def hold(self, rows: Ints, weights: Floats) -> None:
        """Begin with these rows of the sample, which must be among its own."""
        order = np.argsort(self._rows)
        for x, weight in zip(order[np.searchsorted(self._rows[order], rows)], weights, strict=True):
            self._append(int(x), 1 / weight)

    def grow(self, size: int, has_time: Callable[[], bool]) -> None:
        """Every class gets a point, the weightiest first; more go where points are wrong."""
        totals = np.bincount(self._codes, self._fit.counts)
        absent = np.setdiff1d(self._codes, self._codes[self._kept[: self.size]])
        for code in absent[np.argsort(-totals[absent], kind="stable")][: size - self.size]:
            members = np.flatnonzero(self._codes == code)[:200]
            self._append(int(members[self._gaps.between(members, members).sum(axis=1).argmin()]), 1)
        while self.size < min(size, len(self._rows)):
            self._take_stock(size, 0.0)
            for x in self._wrong[: min(size - self.size, 1 + self.size // 8)].tolist():
                # A weight is chosen on nearby points alone. If it were taken whatever it does to
                # the rest, the next points would inherit it, and weights would run away.
                if not self._is_kept[x] and not (has_time() and self._move(self.size, x, 0, 0.0)):
                    self._append(x, _TIMID * self._pull_at(x))

    def anneal(self, moves: float, progress: Callable[[float], float], heat: float = 1.0) -> None:
        """`progress` is told the share of moves made, and may answer with a larger share."""
        done, random = 0, self._random
        while self.size > 1 and (share := progress(done / moves)) < 1:
            self._take_stock(self.size, share)
            temperature = (
                heat * _HEAT * min(_LARGEST_CELL, len(self._rows) / self.size) * (1 - share)
            )
            spare = self._least_useful()
            for x in self._wrong[:_MOVES_PER_ROUND].tolist():
                kind, slot, luck = random.random(3).tolist()
                allowance = -temperature * np.log(1 - luck)
                if kind < _RELOCATING and spare and not self._is_kept[x]:
                    if self._move(spare[int(slot**2 * len(spare))], x, 0, allowance):
                        spare = self._least_useful()
                else:
                    slot = int(slot * self.size)
                    self._move(
                        slot,
                        int(self._kept[slot]),
                        int(kind > 1 - _LEAVING * (1 - share)),
                        allowance,
                    )
            done += _MOVES_PER_ROUND

    def _take_stock(self, size: int, share: float) -> None:
        """Set the loss's sharpness by the typical margin, and draw points to work on."""
        friend, enemy = self._fit.scores[[FRIEND, ENEMY]]
        margins = (friend - enemy) / (friend + enemy)
        typical = max(1e-4, float(np.median(np.abs(margins[:1000]))))
        # Many points to a cell can place a border more finely, and a soft loss would bend it.
        plenty = max(1, len(margins) / size / _LARGEST_CELL) ** _PLENTY
        self._sharpness = _SHARPNESS * (_SHARPENING * plenty) ** share / typical
        need = self._fit.counts * np.where(margins > -typical / 4, 1, 1e-3) * ~self._is_kept
        draws = self._random.random(max(_MOVES_PER_ROUND, size // 8 + 1))
        totals = np.cumsum(need, dtype=float)
        self._wrong = np.searchsorted(totals[:-1], draws * totals[-1], "right")

    def _least_useful(self) -> list[int]:
        """Kept points that might serve better elsewhere. A class's last point stays."""
        codes = self._codes[self._kept[: self.size]]
        order = np.argsort(kernels.worths(self._fit, self.size, self._sharpness), kind="stable")
        return list(order[np.bincount(codes)[codes[order]] > 1][: 3 + self.size // 10].tolist())

    def _pull_at(self, x: int) -> float:
        return float(self._pulls[self._fit.slots[self._fit.scores[:, x].argmin(), x]])

    def _move(self, slot: int, centre: int, first: int, allowance: float) -> bool:
        """Try to fill the slot with `centre`, or with a friend near it, at its best weight."""
        fit, gaps, code = self._fit, self._gaps, int(self._codes[centre])
        pull = float(self._pulls[slot]) if self._is_kept[centre] else self._pull_at(centre)
        row, draws = gaps.from_one(centre), self._random.random(6 * kernels.CANDIDATES)
        watched, candidates = kernels.survey(
            fit, slot, centre, row, _CELLS_WATCHED / self.size, _MOST_WATCHED, draws
        )
        candidates[self._is_kept[candidates]] = centre
        reach = 2 * draws[-1] / self._sharpness
        block = gaps.between(watched, candidates)
        column, pull = kernels.choose(
            fit, watched, code, block, float(row[centre]), pull, self._sharpness, first, reach
        )
        x = int(candidates[column])
        row = row if x == centre else gaps.from_one(x)
        return 1 / _MOST_PULL < pull < _MOST_PULL and self._put(slot, x, row, pull, allowance)

    def _append(self, x: int, pull: float) -> None:
        self._fit.without[:] = self._fit.scores[[FRIEND, ENEMY]]
        self._put(self.size, x, self._gaps.from_one(x), pull, np.inf)

    def _put(self, slot: int, x: int, row: Singles, pull: float, allowance: float) -> bool:
        fit, code = self._fit, int(self._codes[x])
        taken, orphans = kernels.attempt(
            fit, slot, code, row, float(pull), self._sharpness, allowance
        )
        if taken:
            if slot < self.size:
                self._is_kept[self._kept[slot]] = False
            self._kept[slot], self._pulls[slot], self._floors[slot] = x, pull, row[x]
            self._is_kept[x], self.size = True, max(self.size, slot + 1)
            kept, floors = self._kept[: self.size], self._floors[: self.size]
            pulls = self._pulls[: self.size]
            for part in blocks(len(orphans), self.size):
                block = self._gaps.between(orphans[part], kept)
                kernels.rank_anew(fit, orphans[part], block, self._codes[kept], floors, pulls)
        return taken
