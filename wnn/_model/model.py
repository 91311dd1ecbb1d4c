"""Kept points with weights: all that prediction needs."""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from wnn._basics.checks import is_sparse
from wnn._basics.types import Bools, Floats, Ints, Labels, Rule
from wnn._metrics.learned import Learned
from wnn._metrics.metric import BY_ROW, Metric, Minkowski, as_queries
from wnn._metrics.named import Named
from wnn._model.kept_index import KeptIndexes
from wnn._pickles.plain import State, metric_from, metric_state, points_from, points_state
from wnn._pickles.versioned import Versioned
from wnn._preparation.frames import as_frame, as_table
from wnn._preparation.matching import match_frame
from wnn._preparation.preparation import Preparation
from wnn._problem.neighbors import nearest_in_order
from wnn._space import build_index
from wnn._space.index import Nearest
from wnn._space.tree import Tree
from wnn.formats import seal

# The version of the JSON form. Pickles have their own.
VERSION = 3


@dataclass(frozen=True, eq=False)
class Model(Versioned):
    """A weighted nearest neighbor classifier. Get one as `result.model`, or from `load_model`.

    Attributes
    ----------
    points : array of shape (kept, features), by increasing row, so that ties go to the first.
        It is sparse if the sample was. Under a learned metric these are still rows as they were
        given: the model holds the map, and applies it to them and to queries.
    labels : array of shape (kept,)
    weights : array of shape (kept,)
    rule : "nn", "bc" or "wnn"
    feature_names : the names of the columns, where they are known.
    preparation : how the rows of a file become points, if the model was made from one.
    """

    points: Floats
    labels: Labels
    weights: Floats
    rule: Rule
    _metric: Metric
    feature_names: tuple[str, ...] | None = None
    preparation: Preparation | None = None

    _public_name = "Model"

    def _state(self) -> State:
        state = super()._state()
        state.pop("_indexes", None)
        state["points"] = points_state(self.points)
        state["metric"] = metric_state(state.pop("_metric"))
        return state

    def _restore(self, state: State) -> None:
        state["points"] = points_from(state["points"])
        state["_metric"] = metric_from(state.pop("metric"))
        super()._restore(state)

    def prepared_by(self, preparation: Preparation) -> Self:
        """This model, taking rows as they were before `preparation` made its points.

        >>> import wnn
        >>> points = wnn.read_points(b"age,pay,kind\\n20,900,a\\n60,800,b\\n", standardise=True)
        >>> model = wnn.condense(points.X, points.y).model.prepared_by(points.preparation)
        >>> model.predict([[55, 820]]).tolist()
        ['b']
        """
        if len(preparation.feature_names) != self.points.shape[1]:
            raise ValueError(
                f"The preparation gives {len(preparation.feature_names)} features, "
                f"but the points have {self.points.shape[1]}."
            )
        return replace(self, preparation=preparation)

    def predict(self, Q: Any) -> Labels:
        """The label of the kept point with the smallest distance over weight, per row of `Q`.

        If the model has `feature_names`, a frame's columns are taken by name, in any order. A frame
        is a table of pandas, Polars or Arrow, an array of records, or a dictionary of columns.
        With a preparation, `Q` is a frame that has the model's columns; or rows as in the
        model's file, with or without the label; or the model's columns alone. A category's value
        that the model has not seen sets none of its indicators, and gives a warning. Under a
        precomputed metric, `Q` holds the distances from each query to every row that was condensed.
        """
        if self.preparation:
            blocks = self.preparation._transform_in_blocks(Q)
            rows: Ints = np.concatenate([self._nearest(block).rows for block in blocks])
            return self.labels[rows]
        Q = as_frame(Q)
        if self.feature_names:
            Q = match_frame(Q, self.feature_names)
        return self.labels[self._nearest(as_table(Q)).rows]

    def _nearest(
        self, prepared: Any, among: Bools | None = None, count: int | None = None
    ) -> Nearest:
        """The best of the kept points `among`, or the `count` best in order."""
        metric, queries, points = as_queries(prepared, self._metric, self.points)
        if isinstance(metric, Learned):
            queries = metric.mapped(queries)
        part = slice(None) if among is None else among
        weights = self.weights[part]
        if isinstance(metric, BY_ROW):  # Such a metric holds the queries, so it serves only once.
            index = build_index(
                points[part], np.zeros(len(weights), np.int64), metric, len(queries)
            )
        else:
            index = self._current_indexes().over(among).suited_to(len(queries))
        if count:
            return nearest_in_order(index, len(weights), queries, count, weights)
        if isinstance(index, Tree):
            return index.nearest_by_place(queries, weights)
        return index.nearest(queries, weights)

    def _current_indexes(self) -> KeptIndexes:
        indexes: KeptIndexes | None = vars(self).get("_indexes")
        if indexes is None or not indexes.hold(self.points):
            indexes = vars(self)["_indexes"] = KeptIndexes(self.points, self.weights, self._metric)
        return indexes

    def to_json(self) -> str:
        """The model as versioned JSON at full precision, for `wnn.load_model`."""
        metric = self._metric
        if not isinstance(metric, Minkowski | Named | Learned):
            raise ValueError(f"A model with a {metric.name} metric cannot be saved as JSON.")
        labels = [label.item() if hasattr(label, "item") else label for label in self.labels]
        for label in labels:
            if not isinstance(label, str | int | float):
                raise ValueError(f"Only text and numbers can be saved as labels, not {label!r}.")
        power = metric.power if isinstance(metric, Minkowski) else math.inf
        spread = metric.spread if isinstance(metric, Named) else None
        body = {
            "rule": self.rule,
            "metric": metric.name,
            "p": power if math.isfinite(power) else None,
            **({"spread": spread.tolist()} if spread is not None else {}),
            **({"map": metric.map.tolist()} if isinstance(metric, Learned) else {}),
            "feature_names": self.feature_names,
            "preparation": self.preparation.to_dict() if self.preparation else None,
            "points": _as_lists(self.points),
            "labels": labels,
            "weights": self.weights.tolist(),
        }
        return seal("model", VERSION, body)


def _as_lists(points: Any) -> Any:
    if not is_sparse(points):
        return points.tolist()
    parts = {name: getattr(points, name).tolist() for name in ("data", "indices", "indptr")}
    return parts | {"shape": points.shape}
