"""The spatial questions that condensers ask. A scan or a tree answers them, with equal results."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from wnn._basics.ties import SHRINK
from wnn._basics.types import Bools, Floats, Ints

# Which points a query may find, by their class and the query's own.
ANY_CLASS = 0
OWN_CLASS = 1
OTHER_CLASSES = 2

# The columns of `Voronoi.nearest`: the distances to the nearest kept friend and enemy.
TO_FRIEND = 0
TO_ENEMY = 1
# Stands in `Voronoi.owners` while a chain of ties leaves a point's owner in doubt.
UNSURE = -1

ReportFraction = Callable[[float], None]


def no_report(_fraction: float) -> None:
    """Stands in where nobody watches the progress."""


class Nearest(NamedTuple):
    """Per query, the winning row (-1 if there is none) and its distance over its weight."""

    rows: Ints
    distances: Floats


class Reach(ABC):
    """Finds the points q that have a given point nearer than their own `reach[q]`.

    The caller owns the `reach` array, and may lower its values at any time.
    """

    @abstractmethod
    def sweep(
        self, candidates: Ints, wanted: Bools | None = None
    ) -> Iterator[tuple[int, Ints, Floats]]:
        """Yield (candidate, rows reached, their distances), in order.

        A candidate is passed over if it reaches nothing, or if `wanted` is false for it when its
        turn comes. The arrays are reused by the next turn.
        """


class Voronoi(ABC):
    """Each point's nearest kept point, as batches are kept. Points stand in the order `rows`.

    `nearest` holds the distances to the nearest kept friend and enemy. The larger may be stale.
    `owners` holds the lowest kept row that ties with the smaller, and `to_owners` its distance.
    """

    def __init__(self, rows: Ints) -> None:
        self.rows = rows
        self.nearest = np.full((len(rows), 2), np.inf)
        self.owners = np.full(len(rows), len(rows))
        self.to_owners = np.full(len(rows), np.inf)
        self._batches: list[Ints] = []
        self._scratch = np.empty(len(rows))  # Fresh memory in each round would cost a third more.

    def wrong(self) -> Ints:
        """The positions of the points whose nearest kept point is not strictly a friend."""
        enemy = np.multiply(self.nearest[:, TO_ENEMY], SHRINK, out=self._scratch)
        return np.flatnonzero(self.nearest[:, TO_FRIEND] >= enemy)

    def add(self, batch: Ints) -> None:
        """Keep these rows, which are ascending."""
        self._batches.append(batch)
        self._offer(batch)
        if self.owners.min() == UNSURE:
            unsure = np.flatnonzero(self.owners == UNSURE)
            self.owners[unsure] = len(self.rows)
            self._offer(np.sort(np.concatenate(self._batches)), unsure)

    @abstractmethod
    def _offer(self, sites: Ints, positions: Ints | None = None) -> None:
        """Let these ascending rows compete for all points, or at least for those at `positions`."""


class Index(ABC):
    """Points with class codes, prepared for searching."""

    @abstractmethod
    def nearest(
        self,
        queries: Floats,
        weights: Floats | None = None,
        among: int = ANY_CLASS,
        codes: Ints | None = None,
        report: ReportFraction = no_report,
    ) -> Nearest:
        """The weighted nearest point to each query: of any class, of its own, or of another."""

    @abstractmethod
    def nearest_enemies(self, report: ReportFraction = no_report) -> Nearest:
        """The nearest enemy of each of the index's own points."""

    @abstractmethod
    def nearest_few(self, queries: Floats, count: int, weights: Floats | None = None) -> Nearest:
        """The `count` weighted nearest points to each query, a row per query, in any order."""

    @abstractmethod
    def ball(self, row: int, radius: float) -> Ints:
        """The rows nearer to `row` than `radius`, ascending."""

    @abstractmethod
    def reach(self, reach: Floats) -> Reach:
        """A search for the points that have a candidate within their own `reach`."""

    def friendly_reach(self, reach: Floats) -> Reach:
        """A `reach` for callers whose radii hold no enemy, and who set each to 0 once reached."""
        return self.reach(reach)

    @abstractmethod
    def voronoi(self) -> Voronoi:
        """A record of each point's nearest kept point, in which nothing is kept yet."""

    @abstractmethod
    def fullest_balls(
        self, radii: Floats, report: ReportFraction = no_report, copies: Ints | None = None
    ) -> Iterator[tuple[int, Ints]]:
        """Yield the ball with most uncovered points, and those points, until all are covered.

        A point counts as many times as it has `copies`. No ball may hold an enemy of its centre.
        """
