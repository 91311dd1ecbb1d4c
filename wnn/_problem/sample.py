"""A checked, labelled sample in which every location has one label.

Where rows share a location but not a label, those outside the majority are set aside. The sample
then answers the questions that every method asks, such as each point's nearest enemy, and builds
the index for them on first use.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from wnn._basics.checks import as_labels, class_codes
from wnn._basics.ties import closer
from wnn._basics.types import Floats, Ints, Labels, Rule
from wnn._metrics.metric import Metric, Minkowski, blocks, resolve
from wnn._metrics.sparse import Sparse
from wnn._pickles.plain import State, metric_from, metric_state
from wnn._space import build_index, build_products
from wnn._space.index import OTHER_CLASSES, OWN_CLASS, Index, Nearest, ReportFraction, no_report
from wnn._space.products import Products
from wnn._space.scan import Scan

# A tree beats a scan only when fewer than one point in this many is asked for.
_POINTS_PER_RANK_FOR_TREE = 8
# Up to this many queries do not repay the building of a tree.
_FEW_QUERIES = 64
# Neighbors fetched beyond those wanted, so that most ties are settled in one round.
_SPARE_NEIGHBORS = 4
# The factor by which the next round widens the search, where a tie is still open.
_WIDENING = 4
# Arrays of a block's size that the search for neighbors holds at once, roughly.
_ARRAYS_PER_BLOCK = 8
# With no enemy, the radius is this many times the farthest distance from the first point.
# That is at least twice the diameter, so every ball holds every point with room to spare.
_LONE_CLASS_RADIUS_FACTOR = 4
# Up to this dimension the first coordinate tells most rows apart, and no hash is needed.
_MOST_DIMENSIONS_WITHOUT_HASH = 3
# Hashing takes blocks this many times smaller than usual, which stay in the processor's cache.
_HASH_BLOCK_DIVISOR = 32


@dataclass(eq=False)
class Sample:
    """What a condenser works on. Its rows are numbered without those set aside."""

    points: Floats
    codes: Ints
    labels: Labels
    metric: Metric
    given_rows: Ints
    set_aside: Ints
    report: ReportFraction = no_report

    @classmethod
    def of(cls, X: Any, y: Any, metric: Any = "euclidean", p: float | None = None) -> "Sample":
        measure, points = resolve(metric, p, X)
        labels = as_labels(y, len(points))
        codes = class_codes(labels)
        set_aside = _outvoted(_locations(points, measure), codes)
        rows = np.delete(np.arange(len(points)), set_aside)
        codes = class_codes(codes[rows]) if len(set_aside) else codes
        return cls(points[rows], codes, labels[rows], measure, rows, set_aside)

    def __len__(self) -> int:
        return len(self.points)

    def __getstate__(self) -> State:
        """Plain data. Indexes are left out, as they are large and quick to build again."""
        return {
            "points": self.points,
            "codes": self.codes,
            "labels": self.labels,
            "metric": metric_state(self.metric),
            "given_rows": self.given_rows,
            "set_aside": self.set_aside,
            "enemies": tuple(self.enemies) if "enemies" in vars(self) else None,
        }

    def __setstate__(self, state: State) -> None:
        self.points = state["points"]
        self.codes = state["codes"]
        self.labels = state["labels"]
        self.metric = metric_from(state["metric"])
        self.given_rows = state["given_rows"]
        self.set_aside = state["set_aside"]
        self.report = no_report
        if state["enemies"] is not None:
            self.enemies = Nearest(*state["enemies"])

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
        found = self.pairs.nearest_enemies(self.report)
        if found.distances.min() == 0:
            row = found.distances.argmin()
            first, second = self.given_rows[[row, found.rows[row]]]
            cure = (
                "Scale the points up" if isinstance(self.metric, Minkowski) else "Change the metric"
            )
            raise ValueError(f"Rows {first} and {second} differ by too little to measure. {cure}.")
        return found

    @property
    def radii(self) -> Floats:
        if self.class_count > 1:
            return self.enemies.distances
        # With no enemy r is infinite. A finite ball that holds every point can be saved.
        farthest = self.distances([0]).max()
        return np.full(len(self), _LONE_CLASS_RADIUS_FACTOR * farthest if farthest > 0 else 1.0)

    def distances(self, rows: Any, columns: Any = slice(None)) -> Floats:
        return self.metric.to(self.points[columns])(self.points[rows])

    def ranked(self, rows: Ints, count: int, weights: Floats | None = None) -> Nearest:
        """For each of `rows`, the `count` points that score best there, best first.

        The order is in single precision, and then by row, so that scaling seldom changes it.
        """
        index = self.index if _POINTS_PER_RANK_FOR_TREE * count < len(self) else self._scan
        found = index.nearest_few(self.points[rows], count, weights)
        unit = found.distances.max(axis=1, keepdims=True, initial=0)
        coarse = (found.distances / np.where(unit > 0, unit, 1)).astype(np.float32)
        # The bits of a float that is not negative sort as the float does. With them in the upper
        # half of a key and the row in the lower half, one sort orders by distance and then by row.
        keys = (coarse.view(np.int32).astype(np.int64) << 32) | found.rows
        order = np.argsort(keys, axis=1)
        return Nearest._make(np.take_along_axis(table, order, axis=1) for table in found)

    @cached_property
    def _scan(self) -> Index:
        return Scan(self.points, self.codes, self.metric)

    def features(self, rows: Any) -> Any:
        """These points as the caller gave them, dense or sparse."""
        if isinstance(self.metric, Sparse):
            return self.metric.targets[self.points[rows, 0].astype(np.int64)]
        return self.points[rows]

    def only(self, rows: Ints) -> "Sample":
        """These rows, with their classes numbered as here."""
        taken = (self.points[rows], self.codes[rows], self.labels[rows])
        return Sample(*taken, self.metric, self.given_rows[rows], self.set_aside[:0])

    def winners(self, kept: Ints, weights: Floats | None, rows: Ints) -> Ints:
        """For each of `rows`, the kept row that decides it."""
        order = np.argsort(kept)
        index = build_index(self.points[kept[order]], np.zeros_like(kept), self.metric, len(rows))
        found = index.nearest(self.points[rows], None if weights is None else weights[order])
        return kept[order][found.rows]

    def neighbors(self, rows: Ints, among: Ints, count: int) -> Ints:
        """For each of `rows`, its nearest others `among` ascending rows, under the tie rule."""
        count = min(count, len(among) - 1)
        query_count = len(rows) if len(rows) > _FEW_QUERIES else 0
        index = build_index(self.points[among], np.zeros_like(among), self.metric, query_count)
        found = np.empty((len(rows), count), np.int64)
        pending = np.arange(len(rows))
        width = count + _SPARE_NEIGHBORS
        while len(pending):
            width = min(width, len(among))
            is_open = np.ones(len(pending), bool)
            for part in blocks(len(pending), _ARRAYS_PER_BLOCK * width):
                asking = rows[pending[part]]
                positions, distances = index.nearest_few(self.points[asking], width)
                near = among[positions]
                farthest = distances.max(axis=1)
                distances[near == asking[:, None]] = np.inf
                for place in range(count):
                    least = distances.min(axis=1)
                    is_farther = closer(least[:, None], distances)
                    first = np.where(is_farther, len(self), near).min(axis=1)
                    found[pending[part], place] = first
                    distances[near == first[:, None]] = np.inf
                # If the last neighbor ties with the farthest point fetched, a lower row that was
                # not fetched may tie too.
                is_open[part] = ~closer(least, farthest) & (width < len(among))
            pending = pending[is_open]
            width *= _WIDENING
        return found

    def contest(
        self, kept: Ints, weights: Floats | None = None, codes: Ints | None = None
    ) -> tuple[Nearest, Nearest]:
        """For every point, its best kept friend and enemy. `codes` relabel the kept points."""
        order = np.argsort(kept)
        codes = (self.codes[kept] if codes is None else codes)[order]
        kept = kept[order]
        weights = None if weights is None else weights[order]
        index = build_index(self.points[kept], codes, self.metric, len(self))
        rows = np.append(kept, -1)  # Position -1, for none found, stays -1.
        friend = index.nearest(self.points, weights, OWN_CLASS, self.codes)
        enemy = index.nearest(self.points, weights, OTHER_CLASSES, self.codes)
        return (
            Nearest(rows[friend.rows], friend.distances),
            Nearest(rows[enemy.rows], enemy.distances),
        )

    def wrong(self, kept: Ints, weights: Floats | None = None) -> Ints:
        return losers(*self.contest(kept, weights), "wnn")


def losers(friend: Nearest, enemy: Nearest, rule: Rule) -> Ints:
    """The rows that are not strictly right. Under BC they must lie in friendly balls only."""
    right = closer(friend.distances, enemy.distances)
    if rule == "bc":
        right &= closer(friend.distances, 1.0) & ~closer(enemy.distances, 1.0)
    return np.flatnonzero(~right)


def _locations(points: Floats, metric: Metric) -> Ints:
    """For each row, a row that stands for its location."""
    places = np.arange(len(points))
    if isinstance(metric, Minkowski):
        # Sorting whole rows is slow, so only rows that share a key are compared.
        needs_hash = points.shape[1] > _MOST_DIMENSIONS_WITHOUT_HASH
        keys = _hashes(points) if needs_hash else points[:, 0]
        order = np.argsort(keys)
        repeats = np.flatnonzero(np.diff(keys[order]) == 0)
        suspects = order[np.union1d(repeats, repeats + 1)]
        suspects = suspects[np.lexsort(points[suspects].T)]
        is_new = np.ones(len(suspects), bool)
        is_new[1:] = (points[suspects[1:]] != points[suspects[:-1]]).any(axis=1)
        places[suspects] = suspects[is_new][np.cumsum(is_new) - 1]
        return places
    measure = metric.to(points)
    for part in blocks(len(points), len(points)):
        together = measure(points[part]) == 0
        together[np.arange(len(together)), places[part]] = True
        places[part] = together.argmax(axis=1)
    return places


def _hashes(points: Floats) -> Any:
    """A hash of each row: its bits, as 32-bit whole numbers, times random factors.

    Whole numbers are used because a product of floats may round equal rows differently.
    """
    factors = np.random.default_rng(0).integers(2**62, size=2 * points.shape[1])
    parts = blocks(len(points), _HASH_BLOCK_DIVISOR * points.shape[1])
    # Adding zero turns −0 into 0.
    return np.concatenate([(points[part] + 0.0).view(np.int32) @ factors for part in parts])


def _outvoted(places: Ints, codes: Ints) -> Ints:
    """Rows whose label is not their location's majority label; a tie goes to the earliest."""
    shared = np.flatnonzero(np.bincount(places)[places] > 1)
    if len(shared) == 0:
        return shared
    # One number stands for each pair of a location and a label.
    ballots = places[shared] * (codes.max() + 1) + codes[shared]
    _, first, votes = np.unique(ballots, return_index=True, return_counts=True)
    first_rows = shared[first]
    ranked = first_rows[np.lexsort((first_rows, -votes))]
    contested, winners = np.unique(places[ranked], return_index=True)
    winning_code = np.empty(len(places), np.int64)
    winning_code[contested] = codes[ranked[winners]]
    return np.extract(codes[shared] != winning_code[places[shared]], shared)
