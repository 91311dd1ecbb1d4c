"""Simulated annealing: kept points move, one at a time, to where they lower the loss most.

A move takes one kept point out, and puts the best of a few nearby candidates in its place, at its
best weight. A move that raises the loss may be taken too, by an allowance that shrinks to nothing.
Meanwhile the loss grows sharper, so that it comes ever closer to a count of the mistakes.
A kept point's cell is the points that it decides. `kernels.py` defines the loss, pulls and slots.
"""

from collections.abc import Callable

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._fit import kernels
from wnn._fit.distances import Distances
from wnn._fit.kernels import FAR, Fit, Singles, Slots
from wnn._metrics.metric import blocks
from wnn._problem.ranks import ENEMY, FRIEND, RANK_COUNT
from wnn._problem.sample import Sample

_SHARPNESS = 3.0  # The loss's k at the start, in units of one over the median margin.
_SHARPENING = 2.5  # It grows by this factor by the end,
_PLENTY = 0.4  # and in large cells also by this power of their size, over `_LARGEST_CELL`.
_UNMEASURED_SHARPNESS = 10.0  # It serves until there are margins to measure.
_MARGINS_MEASURED = 1000  # The median margin is taken over this many points.
_LEAST_MARGIN = 1e-4  # A smaller median counts as this, so that k stays finite.

# A soft loss rewards a common class for pushing a rare one back, until that is never predicted.
# So a rare class is lifted: it counts for more at first, and the loss ends up sharper.
_RARE = 2.5  # A class is rare if the weightiest class outweighs it by more than this factor.
_MOST_LIFT = 20.0  # Its lift makes up for no larger factor than this,
_LIFT_ENDS = 0.7  # and is gone after this share of the moves.
_SHARPENING_BY_LIFT = 0.5  # The sharpness grows by this power of the largest lift.

_HEAT = 0.6  # The first temperature, per point in an average cell.
_LARGEST_CELL = 60  # A cell of more points than this adds no more heat.

_MOVES_PER_ROUND = 40  # The temperature and the sharpness are set anew after this many moves.
_RELOCATING = 0.12  # This share of moves takes a weak kept point to where points are wrong.
_LEAVING = 0.4  # At first, this share of moves may not leave the kept point where it is.
_FEWEST_SPARE = 3  # This many kept points count as weak,
_KEPT_PER_SPARE = 10  # and one more for each this many.
_SAFE_MARGIN = 0.25  # A point is safe if it is right by this share of the median margin.
_SAFE_CHANCE = 1e-3  # A safe point is drawn this much less often than another.

_CELLS_WATCHED = 12  # Candidates are judged on the points of this many cells,
_MOST_WATCHED = 1536  # or on a sample of this many of those.
_DRAWS_PER_CANDIDATE = 6  # This many random numbers per candidate are enough for a survey.
_MOST_PULL = 1e4  # Pulls stay within this factor of 1, for the sake of single precision.

_MEDOID_SAMPLE = 200  # A class's first kept point is the most central of this many.
_KEPT_PER_NEWCOMER = 8  # A growing set gains one point per this many before it is measured again.
_TIMID = 1.3  # A point that joins without lowering the loss is this much lighter than its neighbor.


def compile_kernels(*, weighted: bool = True) -> None:
    chooser = kernels.choose if weighted else kernels.choose_unweighted
    if not (chooser.ready and kernels.worths.ready):
        sample = Sample.of([[0], [1], [3], [4]], [0, 0, 1, 1])
        annealer = Annealer(sample, np.arange(4), np.ones(2), 0, weighted=weighted)
        annealer.grow(3, lambda: True)
        annealer.anneal(1, lambda share: share)


def _lifts(codes: Slots, counts: Singles) -> Floats:
    """How many times as much each point counts at first."""
    totals = np.bincount(codes, counts)
    outweighed = totals.max() / np.maximum(totals[codes], totals.max() / _MOST_LIFT)
    # Where no class dominates there is less danger, and a full lift would waste kept points.
    dominance = np.sqrt(totals.max() / totals.sum())
    lifts: Floats = np.where(outweighed > _RARE, outweighed**dominance, 1)
    return lifts


class Annealer:
    """Works on the sample's `rows`, each of which counts as much as its class's weight.

    Unless it is `weighted`, every kept point's weight stays 1.
    """

    def __init__(
        self, sample: Sample, rows: Ints, class_weights: Floats, seed: int, *, weighted: bool = True
    ) -> None:
        self._weighted = weighted
        self._random = np.random.default_rng(seed)
        self._rows = rows = self._random.permutation(rows)
        self._distances = Distances(sample, rows)
        n = len(rows)
        self._codes = codes = sample.codes[rows].astype(np.int32)
        counts = (class_weights[codes] / class_weights[codes].mean()).astype(np.float32)
        self._counts = counts.copy()
        self._lifts = _lifts(codes, counts)
        scores = np.full((RANK_COUNT, n), FAR, np.float32)
        slots = np.full((RANK_COUNT, n), -1, np.int32)
        self._fit = Fit(codes, counts, scores, slots, np.empty((2, n), np.float32))
        self._kept = np.zeros(n, np.int64)
        self._is_kept = np.zeros(n, bool)
        self.size = 0
        self._pulls, self._floors = np.ones((2, n), np.float32)
        self._sharpness = _UNMEASURED_SHARPNESS
        self._targets = np.arange(n)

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
        """Every class gets a point, the weightiest first; more go where points are wrong.

        Once time is up, the set stays smaller than `size`.
        """
        totals = np.bincount(self._codes, self._counts)
        absent = np.setdiff1d(self._codes, self._codes[self._kept[: self.size]])
        for code in absent[np.argsort(-totals[absent], kind="stable")][: size - self.size]:
            members = np.flatnonzero(self._codes == code)[:_MEDOID_SAMPLE]
            medoid = members[self._distances.between(members, members).sum(axis=1).argmin()]
            self._append(int(medoid), 1)
        while self.size < min(size, len(self._rows)):
            self._take_stock(size, 0.0)
            newcomers = min(size - self.size, 1 + self.size // _KEPT_PER_NEWCOMER)
            for x in self._targets[:newcomers].tolist():
                if self._is_kept[x]:
                    continue
                if not has_time():
                    return
                # A weight is chosen on nearby points alone. If it were taken whatever it does to
                # the rest, the next points would inherit it, and weights would run away.
                if not self._move(self.size, x, allowance=0.0):
                    self._append(x, _TIMID * self._pull_at(x) if self._weighted else 1)

    def anneal(self, moves: float, pace: Callable[[float], float], heat: float = 1.0) -> None:
        """`pace` is told the share of moves made, and may answer with a larger share to hurry."""
        done = 0
        while self.size > 1:
            share = pace(done / moves)
            if share >= 1:
                return
            self._take_stock(self.size, share)
            cell = min(_LARGEST_CELL, len(self._rows) / self.size)
            self._make_round(share, temperature=heat * _HEAT * cell * (1 - share))
            done += _MOVES_PER_ROUND

    def _make_round(self, share: float, temperature: float) -> None:
        spare = self._least_useful()
        for x in self._targets[:_MOVES_PER_ROUND].tolist():
            kind, which, luck = self._random.random(3).tolist()
            allowance = -temperature * np.log(1 - luck)
            if kind < _RELOCATING and spare and not self._is_kept[x]:
                slot = spare[int(which**2 * len(spare))]  # Squaring favors the least useful.
                if self._move(slot, x, allowance):
                    spare = self._least_useful()
            else:
                slot = int(which * self.size)
                must_leave = kind > 1 - _LEAVING * (1 - share)
                self._move(slot, int(self._kept[slot]), allowance, must_leave=must_leave)

    def _take_stock(self, size: int, share: float) -> None:
        """Set the loss's sharpness by the typical margin, and draw points to work on."""
        friend, enemy = self._fit.scores[[FRIEND, ENEMY]]
        margins = (friend - enemy) / (friend + enemy)
        typical = max(_LEAST_MARGIN, float(np.median(np.abs(margins[:_MARGINS_MEASURED]))))
        # Many points to a cell can place a border more finely, and a soft loss would bend it.
        plenty = max(1, len(margins) / size / _LARGEST_CELL) ** _PLENTY
        self._sharpness = _SHARPNESS * (_SHARPENING * plenty) ** share / typical
        if self._lifts.max() > 1:
            lifted = self._counts * self._lifts ** max(0, 1 - share / _LIFT_ENDS)
            self._fit.counts[:] = lifted / lifted.mean()
            self._sharpness *= float(self._lifts.max()) ** (_SHARPENING_BY_LIFT * share)
        chances = self._fit.counts * np.where(margins > -typical * _SAFE_MARGIN, 1, _SAFE_CHANCE)
        chances[self._is_kept] = 0
        draws = self._random.random(max(_MOVES_PER_ROUND, size // _KEPT_PER_NEWCOMER + 1))
        totals = np.cumsum(chances, dtype=float)
        self._targets = np.searchsorted(totals[:-1], draws * totals[-1], "right")

    def _least_useful(self) -> list[int]:
        """Kept points that might serve better elsewhere. A class's last point stays."""
        codes = self._codes[self._kept[: self.size]]
        order = np.argsort(kernels.worths(self._fit, self.size, self._sharpness), kind="stable")
        has_kept_friend = np.bincount(codes)[codes[order]] > 1
        count = _FEWEST_SPARE + self.size // _KEPT_PER_SPARE
        return list(order[has_kept_friend][:count].tolist())

    def _pull_at(self, x: int) -> float:
        """The pull of the kept point that decides x."""
        return float(self._pulls[self._fit.slots[self._fit.scores[:, x].argmin(), x]])

    def _move(self, slot: int, centre: int, allowance: float, *, must_leave: bool = False) -> bool:
        """Try to fill the slot with `centre`, or with a friend near it, at its best weight."""
        fit = self._fit
        distances = self._distances
        code = int(self._codes[centre])
        pull = float(self._pulls[slot]) if self._is_kept[centre] else self._pull_at(centre)
        row = distances.from_one(centre)
        draws = self._random.random(_DRAWS_PER_CANDIDATE * kernels.CANDIDATES)
        watched, candidates = kernels.survey(
            fit, slot, centre, row, _CELLS_WATCHED / self.size, _MOST_WATCHED, draws
        )
        candidates[self._is_kept[candidates]] = centre
        block = distances.between(watched, candidates)
        first = 1 if must_leave else 0  # Candidate 0 is `centre` itself.
        floor = float(row[centre])
        sharpness = self._sharpness
        if self._weighted:
            reach = 2 * draws[-1] / sharpness
            column, pull = kernels.choose(
                fit, watched, code, block, floor, pull, sharpness, first, reach
            )
        else:
            column = kernels.choose_unweighted(fit, watched, code, block, floor, sharpness, first)
        x = int(candidates[column])
        row = row if x == centre else distances.from_one(x)
        if not 1 / _MOST_PULL < pull < _MOST_PULL:
            return False
        return self._put(slot, x, row, pull, allowance)

    def _append(self, x: int, pull: float) -> None:
        self._fit.without[:] = self._fit.scores[[FRIEND, ENEMY]]
        self._put(self.size, x, self._distances.from_one(x), pull, np.inf)

    def _put(self, slot: int, x: int, row: Singles, pull: float, allowance: float) -> bool:
        fit = self._fit
        code = int(self._codes[x])
        taken, orphans = kernels.attempt(
            fit, slot, code, row, float(pull), self._sharpness, allowance
        )
        if taken:
            if slot < self.size:
                self._is_kept[self._kept[slot]] = False
            self._kept[slot] = x
            self._pulls[slot] = pull
            self._floors[slot] = row[x]
            self._is_kept[x] = True
            self.size = max(self.size, slot + 1)
            kept = self._kept[: self.size]
            floors = self._floors[: self.size]
            pulls = self._pulls[: self.size]
            for part in blocks(len(orphans), self.size):
                block = self._distances.between(orphans[part], kept)
                kernels.rank_anew(fit, orphans[part], block, self._codes[kept], floors, pulls)
        return taken
