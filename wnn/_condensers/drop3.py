"""DROP3 (Wilson and Martinez, 2000): edit, then drop each point that its associates can spare.

ENN first removes the noise. A point's associates are the points that have it among their nearest
kept neighbors. Starting farthest from the enemy, a point is dropped if the neighbors' vote gets at
least as many of its associates right without it.

All copies of a point share one list of the nearest kept rows, which may include their own.
"""

from collections import defaultdict
from collections.abc import Collection
from functools import cache, partial

import numpy as np

from wnn._basics.ties import ascending, closer
from wnn._basics.types import Floats, Ints
from wnn._condensers.enn import VOTERS, enn, majority
from wnn._metrics.metric import blocks
from wnn._problem.neighbors import nearest_rows
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

# A list has two rows more than vote. One steps in for the row that is voted on, and one for a
# voter that is dropped.
_LISTED = VOTERS + 2
# The places in a list that vote on its first, second and third row, and on any other row.
_PANELS = np.array([[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]])


def drop3(sample: Sample, run: Run) -> Selection:
    edited = enn(sample, run).rows
    if len(edited) <= _LISTED:
        return Selection(edited)
    to_enemy = sample.contest(edited)[1].distances
    order = edited[ascending(1 / to_enemy[edited])]
    joining = _joining_turns(sample, order, to_enemy[sample.repeats.firsts])
    kept = _Kept(sample, edited)
    lists = _Lists(sample, kept)
    points = sample.repeats.point_of[order]
    waiting = np.bincount(points).tolist()
    for turn, (row, point) in enumerate(zip(order.tolist(), points.tolist(), strict=True)):
        if kept.count == _LISTED:
            break
        run.report(turn / len(order))
        if turn in joining:
            lists.renew(joining[turn])
        waiting[point] -= 1
        lists.drop_if_spared(row, point, is_plentiful=waiting[point] >= _LISTED)
    return Selection(np.flatnonzero(kept.is_kept))


class _Lists:
    """Each distinct point's nearest kept rows, and each row's associates.

    A row is plentiful if copies enough to fill a list await their turn. Dropping it seldom sways a
    vote. The lists where it cannot are left outdated, so that its further copies cost nothing.
    """

    def __init__(self, sample: Sample, kept: "_Kept") -> None:
        self._sample = sample
        self._kept = kept
        self._rows = np.full((len(sample.distinct), _LISTED), -1)
        self._associates: dict[int, set[int]] = defaultdict(set)
        self._outdated: set[int] = set()
        self._due: dict[int, set[int]] = defaultdict(set)  # the lists to renew at a row's turn
        self._tied_rivals = cache(partial(_tied_rivals, sample.distinct))

    def renew(self, points: Collection[int]) -> None:
        if not points:
            return
        ordered = sorted(points)
        found = nearest_rows(self._sample, np.array(ordered), self._kept.leading(), _LISTED)
        for point, old, new in zip(
            ordered, self._rows[ordered].tolist(), found.tolist(), strict=True
        ):
            for neighbor in old:
                self._associates[neighbor].discard(point)
            for neighbor in new:
                self._associates[neighbor].add(point)
        self._rows[ordered] = found
        self._outdated.difference_update(ordered)

    def drop_if_spared(self, row: int, point: int, *, is_plentiful: bool) -> None:
        self.renew(self._due.pop(row, ()) if is_plentiful else self._outdated)
        associates = self._associates.get(row)
        if not associates:
            self._kept.drop(row)
            return
        swayed = {each for each in associates if not is_plentiful or self._sways(row, point, each)}
        self.renew(swayed & self._outdated)
        if not (swayed and self._is_needed(row, np.array(list(swayed)))):
            self._kept.drop(row)
            self._outdated |= associates
            self.renew(swayed)

    def _sways(self, row: int, point: int, associate: int) -> bool:
        """Whether dropping a plentiful row of this point may change the vote on an associate."""
        listed = self._rows[associate]
        # A kept row does not vote on itself, so its panel reaches one place further.
        voting = VOTERS + int(self._kept.copies[associate] > 0)
        codes = self._sample.codes[listed[: voting - 1]]
        last_is_outvoted = bool((codes == codes[0]).all())
        place = listed.tolist().index(row)
        if place >= voting - last_is_outvoted:
            return False
        # Rows of its own class take its place, until a tied row of another class comes up.
        rivals = self._kept.leading_of(self._tied_rivals(associate, point))
        coming = set(rivals).difference(listed[:place].tolist())
        if not coming:
            return False
        copies = self._kept.edited_rows_of(point)
        running_short = copies.searchsorted(min(coming)) - _LISTED
        if running_short <= copies.searchsorted(row):
            return True
        self._due[int(copies[running_short])].add(associate)
        return False

    def _is_needed(self, row: int, associates: Ints) -> bool:
        listed = self._rows[associates]
        without = listed[listed != row].reshape(-1, _LISTED - 1)
        tables = np.array([listed[:, :-1], without])
        right_with, right_without = _count_right(self._sample, associates, tables)
        return bool(right_without < right_with)


def _tied_rivals(distinct: Sample, point: int, neighbor: int) -> Ints:
    """The points that are as near to `point` as its neighbor is, but of another class than that."""
    distances = distinct.distances([point])[0]
    is_tied = ~closer(distances, distances[neighbor]) & ~closer(distances[neighbor], distances)
    return np.flatnonzero(is_tied & (distinct.codes != distinct.codes[neighbor]))


def _count_right(sample: Sample, points: Ints, tables: Ints) -> Ints:
    """Under each table of lists, how many rows of these distinct points are voted right."""
    is_right = majority(sample.codes[tables][..., _PANELS]) == sample.distinct.codes[points, None]
    # How many of a point's rows each panel votes on.
    voted_on = (sample.repeats.point_of[tables] == points[:, None]).astype(np.int64)
    voted_on[..., VOTERS] = sample.repeats.copies[points] - voted_on[..., :VOTERS].sum(axis=-1)
    return np.asarray((voted_on * is_right).sum(axis=(1, 2)))


def _joining_turns(sample: Sample, order: Ints, to_enemy: Floats) -> dict[int, list[int]]:
    """For each turn, the distinct points that need a list from then on.

    A point needs none while a friend that is nearer than any enemy has copies enough to fill it.
    """
    waiting = sample.repeats.only(order[::-1])
    plentiful = np.flatnonzero(waiting.copies >= _LISTED)
    turns = np.zeros(len(to_enemy), np.int64)
    if len(plentiful):
        last_few = waiting.rows_of_all(plentiful, _LISTED).reshape(-1, _LISTED)
        runs_short = len(order) - 1 - last_few[:, -1]
        measure = sample.metric.to(sample.points_at(order[runs_short]))
        for part in blocks(len(turns), len(plentiful)):
            is_near = closer(measure(sample.distinct.points[part]), to_enemy[part, None])
            turns[part] = np.where(is_near, runs_short, 0).max(axis=1)
    joining = defaultdict(list)
    for point, turn in enumerate(turns.tolist()):
        joining[turn].append(point)
    return joining


class _Kept:
    """The kept rows. A point's first few lead, and only those can be in a list."""

    def __init__(self, sample: Sample, rows: Ints) -> None:
        self.count = len(rows)
        self.is_kept = np.zeros(len(sample), bool)
        self.is_kept[rows] = True
        self._point_of = sample.repeats.point_of
        self.copies = np.bincount(self._point_of[rows], minlength=len(sample.distinct))
        repeats = sample.repeats.only(rows)
        self._seats = rows[repeats.first_few(_LISTED)]  # An empty seat holds -1.
        self._seat_of = {row: seat for seat, row in enumerate(self._seats.tolist())}
        crowded = np.flatnonzero(repeats.copies > _LISTED).tolist()
        queues = [rows[repeats.rows_of(point)] for point in crowded]
        self._rows_of = {self._point_of[queue[0]]: queue for queue in queues}
        self._queues = {self._point_of[queue[0]]: iter(queue[_LISTED:]) for queue in queues}

    def leading(self) -> Ints:
        return np.sort(self._seats[self._seats >= 0], kind="stable")

    def leading_of(self, points: Ints) -> list[int]:
        seats = self._seats[self._seats >= 0]
        return list(seats[np.isin(self._point_of[seats], points)].tolist())

    def edited_rows_of(self, point: int) -> Ints:
        """A plentiful point's rows that were kept at the start, ascending."""
        return self._rows_of[point]

    def drop(self, row: int) -> None:
        """A point's copies must come in ascending order, so that the next in its queue is kept."""
        self.count -= 1
        self.is_kept[row] = False
        self.copies[self._point_of[row]] -= 1
        seat = self._seat_of.pop(row, None)
        if seat is not None:
            successor = int(next(self._queues.get(self._point_of[row], iter(())), -1))
            self._seats[seat] = successor
            self._seat_of[successor] = seat
