"""Kept points with weights: all that prediction needs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wnn._space import build_index
from wnn._space.metric import Metric, as_queries
from wnn._types import Floats, Labels, Rule


@dataclass(frozen=True, eq=False)
class Model:
    """A weighted nearest neighbour classifier. Get one as `result.model`, or from `load_model`.

    Attributes
    ----------
    points : array of shape (kept, features), by increasing row, so that ties go to the first.
    labels : array of shape (kept,)
    weights : array of shape (kept,)
    rule : "nn", "bc" or "wnn"
    feature_names : the names of the columns, where they are known.
    """

    points: Floats
    labels: Labels
    weights: Floats
    rule: Rule
    _metric: Metric
    feature_names: tuple[str, ...] | None = None

    def predict(self, Q: Any) -> Labels:
        """The label of the kept point with the smallest distance over weight, per row of `Q`.

        Under a precomputed metric, `Q` holds the distances from each query to every row that
        was condensed.
        """
        metric, queries = as_queries(Q, self._metric, self.points)
        index = build_index(self.points, np.zeros(len(self.points), np.int64), metric, len(queries))
        return self.labels[index.nearest(queries, self.weights).rows]

    def to_json(self) -> str:
        """The model as versioned JSON at full precision, for `wnn.load_model`."""
        from wnn._files.model_file import model_json

        return model_json(self)
