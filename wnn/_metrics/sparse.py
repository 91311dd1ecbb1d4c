"""Distances between the rows of sparse matrices, which are never made dense."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from wnn._basics.types import Floats
from wnn._metrics.minkowski import CANCELLING, Minkowski, blocks
from wnn._metrics.named import Named, cosine_from, directions

_NAMES = ("cosine", "euclidean", "manhattan")


@dataclass(frozen=True, eq=False)
class Sparse:
    """A "point" is a row number: of `sources` to measure from, and of `targets` to measure to."""

    base: Minkowski | Named
    sources: Any
    targets: Any

    @classmethod
    def of(cls, base: Any, sources: Any, targets: Any) -> "Sparse":
        if base.name not in _NAMES:
            raise ValueError(f"Sparse points need one of {', '.join(_NAMES)}; not {base.name}.")
        return cls(base, sources, targets)

    @property
    def name(self) -> str:
        return f"sparse {self.base.name}"

    @cached_property
    def _prepared(self) -> tuple[Any, Any]:
        if self.base.name != "cosine":
            return self.sources, self.targets
        targets = directions(self.targets)
        sources = targets if self.sources is self.targets else directions(self.sources)
        return sources, targets

    def to(self, targets: Floats) -> Callable[[Floats], Floats]:
        sources, all_targets = self._prepared
        chosen = all_targets[targets[:, 0].astype(np.int64)]
        columns = chosen.T.tocsr()
        norms = (chosen * chosen).sum(axis=1)

        def measure(points: Floats) -> Floats:
            rows = sources[points[:, 0].astype(np.int64)]
            if self.base.name == "manhattan":
                return _manhattan(rows, chosen)
            own = (rows * rows).sum(axis=1)[:, None]
            squares: Floats = (-2 * rows @ columns).toarray()
            squares += own
            squares += norms
            # Where the product has lost its digits, the distance is taken again directly.
            near, others = np.nonzero(squares < CANCELLING * own)
            for part in blocks(len(near), 1 + rows.nnz // max(1, len(points))):
                differences = rows[near[part]] - chosen[others[part]]
                squares[near[part], others[part]] = (differences * differences).sum(axis=1)
            distances = np.sqrt(squares, out=squares)
            return cosine_from(distances) if self.base.name == "cosine" else distances

        return measure


def _manhattan(rows: Any, others: Any) -> Floats:
    from sklearn.metrics.pairwise import manhattan_distances

    shape = rows.shape[0], others.shape[0]
    return np.asarray(manhattan_distances(rows, others)) if min(shape) else np.zeros(shape)
