"""DROP3 (Wilson and Martinez, 2000): edit, then drop each point that its associates can spare.

ENN first removes the noise. A point's associates are the points that have it among their nearest
kept neighbors. Starting farthest from the enemy, a point is dropped if the neighbors' vote gets at
least as many of its associates right without it.

All copies of a point share one list of the nearest kept rows, which may include their own.
"""

from collections import defaultdict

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
    lists = np.full((len(sample.distinct), _LISTED), -1)
    associates: dict[int, set[int]] = defaultdict(set)

    def list_neighbors(points: Ints) -> None:
        found = nearest_rows(sample, points, kept.leading(), _LISTED)
        for point, old, new in zip(
            points.tolist(), lists[points].tolist(), found.tolist(), strict=True
        ):
            for neighbor in old:
                associates[neighbor].discard(point)
            for neighbor in new:
                associates[neighbor].add(point)
        lists[points] = found

    for turn, row in enumerate(order.tolist()):
        if kept.count == _LISTED:
            break
        run.report(turn / len(order))
        if turn in joining:
            list_neighbors(np.array(joining[turn]))
        if not associates.get(row):
            kept.drop(row)
            continue
        points = np.array(sorted(associates[row]))
        listed = lists[points]
        without = listed[listed != row].reshape(-1, _LISTED - 1)
        right_with, right_without = _count_right(
            sample, points, np.array([listed[:, :-1], without])
        )
        if right_without >= right_with:
            kept.drop(row)
            list_neighbors(points)
            del associates[row]
    return Selection(np.flatnonzero(kept.is_kept))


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
        repeats = sample.repeats.only(rows)
        self._seats = rows[repeats.first_few(_LISTED)]  # An empty seat holds -1.
        self._seat_of = {row: seat for seat, row in enumerate(self._seats.tolist())}
        crowded = np.flatnonzero(repeats.copies > _LISTED).tolist()
        queues = (rows[repeats.rows_of(point)] for point in crowded)
        self._queues = {self._point_of[queue[0]]: iter(queue[_LISTED:]) for queue in queues}

    def leading(self) -> Ints:
        return np.sort(self._seats[self._seats >= 0], kind="stable")

    def drop(self, row: int) -> None:
        """A point's copies must come in ascending order, so that the next in its queue is kept."""
        self.count -= 1
        self.is_kept[row] = False
        seat = self._seat_of.pop(row, None)
        if seat is not None:
            successor = int(next(self._queues.get(self._point_of[row], iter(())), -1))
            self._seats[seat] = successor
            self._seat_of[successor] = seat
