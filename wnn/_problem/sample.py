"""A checked, labelled sample in which every location has one label."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from wnn._basics.checks import as_labels, class_codes
from wnn._basics.ties import closer
from wnn._basics.types import Floats, Ints, Labels, Rule
from wnn._metrics.metric import Metric, Minkowski, blocks, resolve
from wnn._metrics.sparse import Sparse
from wnn._space import build_index, build_products
from wnn._space.index import ENEMY, FRIEND, Index, Nearest, ReportFraction, no_report
from wnn._space.products import Products
from wnn._space.scan import Scan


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

    def __getstate__(self) -> dict[str, Any]:
        return {k: v for k, v in vars(self).items() if k not in ("index", "pairs", "_scan")} | {
            "report": no_report
        }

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
        # With no enemy r is infinite. A ball that holds every point serves, and can be saved.
        return np.full(len(self), 4 * self.distances([0]).max() or 1.0)

    def distances(self, rows: Any, columns: Any = slice(None)) -> Floats:
        return self.metric.to(self.points[columns])(self.points[rows])

    def ranked(self, rows: Ints, count: int, weights: Floats | None = None) -> Nearest:
        """For each of `rows`, the `count` points that score best there, best first.

        The order is in single precision, and then by row, so that scaling seldom changes it.
        """
        # A tree pays only for a small share of the points.
        index = self.index if 8 * count < len(self) else self._scan
        found = index.nearest_few(self.points[rows], count, weights)
        unit = found.distances.max(axis=1, keepdims=True, initial=0)
        coarse = (found.distances / np.where(unit > 0, unit, 1)).astype(np.float32)
        order = np.argsort(coarse.view(np.int32).astype(np.int64) << 32 | found.rows, axis=1)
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
        index = build_index(self.points[kept[order]], kept * 0, self.metric, len(rows))
        found = index.nearest(self.points[rows], None if weights is None else weights[order])
        return kept[order][found.rows]

    def neighbors(self, rows: Ints, among: Ints, count: int) -> Ints:
        """For each of `rows`, its nearest others `among` ascending rows, under the tie rule."""
        count = min(count, len(among) - 1)
        # A few queries are not worth a tree.
        index = build_index(
            self.points[among], among * 0, self.metric, len(rows) * (len(rows) > 64)
        )
        found = np.empty((len(rows), count), np.int64)
        pending = np.arange(len(rows))
        width = count + 4
        while len(pending):
            width, is_open = min(width, len(among)), np.ones(len(pending), bool)
            for part in blocks(len(pending), 8 * width):
                asking = rows[pending[part]]
                near, gaps = index.nearest_few(self.points[asking], width)
                farthest, near = gaps.max(axis=1), among[near]
                gaps[near == asking[:, None]] = np.inf
                for place in range(count):
                    least = gaps.min(axis=1)
                    first = np.where(closer(least[:, None], gaps), len(self), near).min(axis=1)
                    found[pending[part], place], gaps[near == first[:, None]] = first, np.inf
                # A tie with the farthest may go on beyond it.
                is_open[part] = ~closer(least, farthest) & (width < len(among))
            pending, width = pending[is_open], 4 * width
        return found

    def contest(
        self, kept: Ints, weights: Floats | None = None, codes: Ints | None = None
    ) -> tuple[Nearest, Nearest]:
        """For every point, its best kept friend and enemy. `codes` relabel the kept points."""
        order = np.argsort(kept)
        codes = (self.codes[kept] if codes is None else codes)[order]
        kept, weights = kept[order], None if weights is None else weights[order]
        index = build_index(self.points[kept], codes, self.metric, len(self))
        rows = np.append(kept, -1)
        friend = index.nearest(self.points, weights, FRIEND, self.codes)
        enemy = index.nearest(self.points, weights, ENEMY, self.codes)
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
        keys = points[:, 0] if points.shape[1] <= 3 else _hashes(points)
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
    """Whole numbers, since a product of floats may round equal rows differently."""
    factors = np.random.default_rng(0).integers(2**62, size=2 * points.shape[1])
    parts = blocks(len(points), 32 * points.shape[1])
    # Adding zero turns −0 into 0.
    return np.concatenate([(points[part] + 0.0).view(np.int32) @ factors for part in parts])


def _outvoted(places: Ints, codes: Ints) -> Ints:
    """Rows whose label is not their location's majority label; a tie goes to the earliest."""
    shared = np.flatnonzero(np.bincount(places)[places] > 1)
    if len(shared) == 0:
        return shared
    ballots = places[shared] * (codes.max() + 1) + codes[shared]
    _, first, votes = np.unique(ballots, return_index=True, return_counts=True)
    first_rows = shared[first]
    ranked = first_rows[np.lexsort((first_rows, -votes))]
    contested, winners = np.unique(places[ranked], return_index=True)
    winning_code = np.empty(len(places), np.int64)
    winning_code[contested] = codes[ranked[winners]]
    return np.extract(codes[shared] != winning_code[places[shared]], shared)
