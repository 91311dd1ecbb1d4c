"""A checked, labelled sample in which every location has one label.

Where rows share a location but not a label, those outside the majority are set aside. The sample
then answers the questions that every method asks, such as each point's nearest enemy, and builds
the index for them on first use. Where rows repeat, it measures each distinct point once.
"""

from functools import cached_property
from typing import Any

import numpy as np

from wnn._basics.checks import as_labels, class_codes
from wnn._basics.ties import closer
from wnn._basics.types import Floats, Ints, Labels, Rule
from wnn._metrics.learned import Learned
from wnn._metrics.metric import Metric, Minkowski, resolve
from wnn._metrics.sparse import Sparse
from wnn._pickles.plain import State, metric_from, metric_state
from wnn._problem.repeats import Repeats, locations, outvoted
from wnn._problem.run import Selection
from wnn._space import build_index, build_products
from wnn._space.index import OTHER_CLASSES, OWN_CLASS, Index, Nearest, ReportFraction, no_report
from wnn._space.products import Products
from wnn._space.scan import Scan

# A tree beats a scan only when fewer than one point in this many is asked for.
_POINTS_PER_RANK_FOR_TREE = 8
# Double precision has this many more binary digits than single, which is room for a row's number.
_ROW_BITS = 29
# With no enemy, the radius is this many times the farthest distance from the first point.
# That is at least twice the diameter, so every ball holds every point with room to spare.
_LONE_CLASS_RADIUS_FACTOR = 4


class Sample:
    """What a condenser works on. Its rows are numbered without those set aside.

    Attributes
    ----------
    repeats : which rows are copies of one point.
    copies : in a sample of distinct points, how many rows each stands for. Otherwise None.
    may_touch : two classes may be at distance zero. Finding the `enemies` settles it.
    learned : the learned metric, if any. The points are then mapped ones, and `metric` is
        Euclidean, so that every index serves.
    """

    copies: Ints | None = None
    may_touch = False
    learned: Learned | None = None
    _unmapped: Floats

    def __init__(
        self,
        distinct_points: Floats,
        repeats: Repeats,
        codes: Ints,
        labels: Labels,
        metric: Metric,
        given_rows: Ints,
    ) -> None:
        self._distinct_points = distinct_points
        self.repeats = repeats
        self.codes = codes
        self.labels = labels
        self.metric = metric
        self.given_rows = given_rows
        self.set_aside = given_rows[:0]
        self.report: ReportFraction = no_report

    @classmethod
    def of(cls, X: Any, y: Any, metric: Any = "euclidean", p: float | None = None) -> "Sample":
        measure, points = resolve(metric, p, X)
        labels = as_labels(y, len(points))
        codes = class_codes(labels)
        given = Repeats.find(points, measure)
        places, may_touch = locations(points[given.firsts] if given.exist else points, measure)
        set_aside = outvoted(places[given.point_of], codes)
        rows = np.delete(np.arange(len(points)), set_aside)
        codes = class_codes(codes[rows]) if len(set_aside) else codes
        repeats = given.only(rows)
        sample = cls(points[rows[repeats.firsts]], repeats, codes, labels[rows], measure, rows)
        sample.set_aside = set_aside
        sample.may_touch = may_touch
        return sample

    def under(self, learned: Learned) -> "Sample":
        """The mapped sample. Rows that the map sends to one spot share a location, and vote."""
        sample = Sample.of(learned.mapped(self.points), self.labels)
        rows = sample.given_rows
        sample.learned = learned
        sample._unmapped = self.points if len(rows) == len(self) else self.points[rows]
        sample.set_aside = np.union1d(self.set_aside, self.given_rows[sample.set_aside])
        sample.given_rows = self.given_rows[rows]
        return sample

    def __len__(self) -> int:
        return len(self.codes)

    def __getstate__(self) -> State:
        """Plain data. Indexes are left out, as they are large and quick to build again."""
        return {
            "points": self._unmapped if self.learned else self.points_at(slice(None)),
            "codes": self.codes,
            "labels": self.labels,
            "metric": metric_state(self.learned or self.metric),
            "given_rows": self.given_rows,
            "set_aside": self.set_aside,
            "enemies": tuple(self.enemies) if "enemies" in vars(self.distinct) else None,
        }

    def __setstate__(self, state: State) -> None:
        self.codes = state["codes"]
        self.labels = state["labels"]
        self.metric = metric_from(state["metric"])
        self.given_rows = state["given_rows"]
        self.set_aside = state["set_aside"]
        self.report = no_report
        points = state["points"]
        if isinstance(self.metric, Learned):
            self.learned = self.metric
            self.metric = Minkowski(2.0)
            self._unmapped = points
            points = self.learned.mapped(points)
        self.repeats = repeats = Repeats.find(points, self.metric)
        self._distinct_points = points[repeats.firsts]
        if state["enemies"] is not None:
            rows, distances = (side[repeats.firsts] for side in state["enemies"])
            self.distinct.enemies = Nearest(np.append(repeats.point_of, -1)[rows], distances)

    @cached_property
    def points(self) -> Floats:
        """A point for each row. With many repeats this is large, so it is made only on demand."""
        return self.points_at(slice(None)) if self.repeats.exist else self._distinct_points

    def points_at(self, rows: Any) -> Floats:
        points: Ints = self.repeats.point_of[rows] if self.repeats.exist else rows
        return self._distinct_points[points]

    @property
    def distinct(self) -> "Sample":
        """The first row of each point, with its number of `copies`."""
        return self._first_rows if self.repeats.exist else self

    @cached_property
    def _first_rows(self) -> "Sample":
        sample = self.only(self.repeats.firsts)
        sample.copies = self.repeats.copies
        return sample

    def row_count(self, points: Ints) -> int:
        """How many rows these points stand for."""
        return len(points) if self.copies is None else int(self.copies[points].sum())

    @property
    def class_count(self) -> int:
        return int(self.codes.max()) + 1

    @cached_property
    def index(self) -> Index:
        return build_index(self.points, self.codes, self.metric, len(self))

    @cached_property
    def pairs(self) -> Index | Products:
        """What finds nearest enemies, and the points in their balls."""
        return build_products(self.points, self.codes, self.metric) or self.index

    @cached_property
    def enemies(self) -> Nearest:
        """Each point's nearest enemy, and r: the distance to it."""
        if self.repeats.exist:
            return self._per_row(self.distinct.enemies, self.repeats.firsts)
        found = self.pairs.nearest_enemies(self.report)
        if found.distances.min() == 0:
            row = found.distances.argmin()
            first, second = self.given_rows[[row, found.rows[row]]]
            cure = (
                "Scale the points up" if isinstance(self.metric, Minkowski) else "Change the metric"
            )
            raise ValueError(f"Rows {first} and {second} differ by too little to measure. {cure}.")
        return found

    def refuse_touching_classes(self) -> None:
        """Raise if two classes are at distance zero, where no kept set could tell them apart."""
        if self.may_touch and self.class_count > 1:
            _ = self.enemies

    @property
    def radii(self) -> Floats:
        if self.class_count > 1:
            return self.enemies.distances
        # With no enemy r is infinite. A finite ball that holds every point can be saved.
        farthest = self.distinct.distances([0]).max()
        return np.full(len(self), _LONE_CLASS_RADIUS_FACTOR * farthest if farthest > 0 else 1.0)

    def distances(self, rows: Any, columns: Any = slice(None)) -> Floats:
        if not self.repeats.exist:
            return self.metric.to(self.points[columns])(self.points[rows])
        point_of = self.repeats.point_of
        targets, target_of = np.unique(point_of[columns], return_inverse=True)
        return self.distinct.distances(point_of[rows], targets).take(target_of, axis=1)

    def ranked(self, rows: Ints, count: int, weights: Floats | None = None) -> Nearest:
        """For each of `rows`, the `count` points that score best there, best first.

        The order is in single precision, and then by row, so that scaling seldom changes it.
        """
        index = self.index if _POINTS_PER_RANK_FOR_TREE * count < len(self) else self._scan
        found = index.nearest_few(self.points[rows], count, weights)
        unit = found.distances.max(axis=1, keepdims=True, initial=0)
        bits = (found.distances / np.where(unit > 0, unit, 1)).view(np.int64)
        # The bits of a float that is not negative sort as the float does. With the last ones
        # rounded off and the row in their place, one sort orders by distance and then by row.
        # A cast to single precision would turn all distances to 0 beside a wild one.
        coarse = (bits + (1 << (_ROW_BITS - 1))) >> _ROW_BITS
        keys = (coarse << _ROW_BITS) | found.rows
        order = np.argsort(keys, axis=1)
        return Nearest._make(np.take_along_axis(table, order, axis=1) for table in found)

    @cached_property
    def _scan(self) -> Index:
        return Scan(self.points, self.codes, self.metric)

    def features(self, rows: Any) -> Any:
        """These points as the caller gave them, dense or sparse."""
        if isinstance(self.metric, Sparse):
            return self.metric.targets[self.points_at(rows)[:, 0].astype(np.int64)]
        return self._unmapped[rows] if self.learned else self.points_at(rows)

    def selection_of(self, given_rows: Ints, weights: Floats | None) -> Selection | None:
        """Those of these rows of X that are in the sample, if any, as positions in it."""
        known = np.isin(given_rows, self.given_rows)
        rows = np.searchsorted(self.given_rows, given_rows[known])
        return Selection(rows, None if weights is None else weights[known]) if len(rows) else None

    def only(self, rows: Ints) -> "Sample":
        """These rows, with their classes numbered as here."""
        repeats = self.repeats.only(rows)
        taken = (self.codes[rows], self.labels[rows], self.metric, self.given_rows[rows])
        return Sample(self.points_at(rows[repeats.firsts]), repeats, *taken)

    def winners(self, kept: Ints, weights: Floats | None, rows: Ints) -> Ints:
        """For each of `rows`, the kept row that decides it."""
        kept, weights, codes = self._contenders(kept, weights, np.zeros_like(kept))
        asking = self.repeats.only(rows)
        index = build_index(self.points_at(kept), codes, self.metric, len(asking.firsts))
        found = index.nearest(self.points_at(rows[asking.firsts]), weights)
        return kept[found.rows][asking.point_of]

    def contest(
        self, kept: Ints, weights: Floats | None = None, codes: Ints | None = None
    ) -> tuple[Nearest, Nearest]:
        """For every point, its best kept friend and enemy. `codes` relabel the kept points."""
        codes = self.codes[kept] if codes is None else codes
        kept, weights, codes = self._contenders(kept, weights, codes)
        asking = self.distinct
        index = build_index(self.points_at(kept), codes, self.metric, len(asking))
        friend = index.nearest(asking.points, weights, OWN_CLASS, asking.codes)
        enemy = index.nearest(asking.points, weights, OTHER_CLASSES, asking.codes)
        return self._per_row(friend, kept), self._per_row(enemy, kept)

    def _contenders(
        self, kept: Ints, weights: Floats | None, codes: Ints
    ) -> tuple[Ints, Floats | None, Ints]:
        """The kept rows, ascending, without any that a lower copy equals in weight and class."""
        order = np.argsort(kept)
        if self.repeats.exist:
            traits = [self.repeats.point_of[kept], codes, *([] if weights is None else [weights])]
            alike = order[np.lexsort([trait[order] for trait in traits])]
            is_repeat = np.zeros(len(kept), bool)
            is_repeat[alike[1:]] = np.all([np.diff(trait[alike]) == 0 for trait in traits], axis=0)
            order = order[~is_repeat[order]]
        return kept[order], None if weights is None else weights[order], codes[order]

    def _per_row(self, found: Nearest, among: Ints) -> Nearest:
        """What the distinct points found `among` these rows, for each row of the sample."""
        rows = np.append(among, -1)[found.rows]  # Position -1, for none found, stays -1.
        point_of = self.repeats.point_of if self.repeats.exist else slice(None)
        return Nearest(rows[point_of], found.distances[point_of])

    def wrong(self, kept: Ints, weights: Floats | None = None) -> Ints:
        return losers(*self.contest(kept, weights), "wnn")


def losers(friend: Nearest, enemy: Nearest, rule: Rule) -> Ints:
    """The rows that are not strictly right. Under BC they must lie in friendly balls only."""
    right = closer(friend.distances, enemy.distances)
    if rule == "bc":
        right &= closer(friend.distances, 1.0) & ~closer(enemy.distances, 1.0)
    return np.flatnonzero(~right)
