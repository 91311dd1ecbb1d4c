"""Condensing as a scikit-learn classifier and an imbalanced-learn sampler."""

from dataclasses import replace
from inspect import signature
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils import _safe_indexing
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from wnn._basics.checks import whole_number
from wnn._basics.types import Floats, Ints, Labels
from wnn._condensing.condense import condense
from wnn._condensing.methods import METHODS, find_method, methods_heeding
from wnn._condensing.options import warn_of_no_effect
from wnn._condensing.sending import pack, plugin_names, receive, unpack
from wnn._metrics.learned import Learned, is_learned
from wnn._metrics.metric import MetricLike
from wnn._pickles.plain import State
from wnn._pickles.versioned import VersionedEstimator
from wnn._preparation.frames import as_frame, as_table, column_names, is_arrow, is_pandas
from wnn._preparation.matching import match_frame
from wnn._sklearn.whole_classes import whole_classes, with_whole

# A score is at least this far from zero, so that its sign names the winner of a tie too.
_SMALLEST_MARGIN = 1e-12


def _column_names(X: Any) -> tuple[str, ...] | None:
    """Older scikit-learn overlooks the names of Polars and Arrow frames."""
    names = tuple(column_names(X))
    return names if names and all(isinstance(name, str) for name in names) else None


def _rows_of(table: Any, rows: Ints) -> Any:
    if is_arrow(table):  # Older scikit-learn cannot index it.
        return table.take(rows)
    if isinstance(table, dict):
        return {name: _safe_indexing(column, rows) for name, column in table.items()}
    return _safe_indexing(table, rows)


class CondensedNeighborsClassifier(VersionedEstimator, ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """A nearest neighbor classifier that keeps only a few, possibly weighted, training points.

    The parameters are those of `wnn.condense`, and `sampling_strategy`: the classes to condense,
    as a list or as in imbalanced-learn: "all", "majority", "not minority" (or "auto") and so on.
    Other classes are kept whole.

    Attributes
    ----------
    sample_indices_ : array of shape (kept,): the training rows kept, in the order chosen;
        after `fit_resample`, in the order returned.
    weights_ : array of shape (kept,)
    set_aside_ : training rows left out because their location also carries another label.
    model_ : the `wnn.Model` that predicts.
    components_ : under `metric="learned"`, array of shape (rank, features): the map, transposed
        as in scikit-learn, so that distances are Euclidean among the rows of `X @ components_.T`.
    classes_ : the labels, sorted.

    Examples
    --------
    >>> X, y = [[0], [1], [2], [6]], ["a", "a", "a", "b"]
    >>> CondensedNeighborsClassifier().fit(X, y).sample_indices_.tolist()
    [0, 3]
    """

    _sampling_type = "clean-sampling"  # imbalanced-learn's ensembles ask for it.

    def __init__(
        self,
        method: str = "wnn-greedy",
        metric: MetricLike = "euclidean",
        *,
        p: float | None = None,
        time_limit: float | None = None,
        seed: int = 0,
        effort: float | None = None,
        max_errors: int = 0,
        size: float | None = None,
        class_weight: Any = None,
        sampling_strategy: Any = "all",
    ) -> None:
        self.method = method
        self.metric = metric
        self.p = p
        self.time_limit = time_limit
        self.seed = seed
        self.effort = effort
        self.max_errors = max_errors
        self.size = size
        self.class_weight = class_weight
        self.sampling_strategy = sampling_strategy

    def _state(self) -> State:
        """Plug-ins go along to joblib's workers, where a grid search may choose any of them."""
        others = [] if hasattr(self, "model_") else plugin_names()
        parcels = pack([self.method, *others])
        return super()._state() | ({"_plugins": parcels} if parcels else {})

    def _restore(self, state: State) -> None:
        receive(state.pop("_plugins", []))
        super()._restore(state)

    def _options(self) -> dict[str, Any]:
        """The arguments for `condense`. A subclass may fix some parameters, and add others."""
        parameters = {*signature(CondensedNeighborsClassifier).parameters, *self.get_params()}
        arguments = signature(condense).parameters
        return {name: getattr(self, name) for name in arguments if name in parameters}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = self.metric == "precomputed"
        tags.input_tags.sparse = self.metric in (
            "cosine",
            "euclidean",
            "manhattan",
            "l1",
            "l2",
            "cityblock",
        )
        # scikit-learn has no other tag for a classifier that class weights do not move.
        tags.classifier_tags.poor_score = not self._heeds_class_weight()
        return tags

    def _heeds_class_weight(self) -> bool:
        # scikit-learn asks for the tags before any parameter has been checked.
        is_known = isinstance(self.method, str) and self.method in METHODS
        return is_known and "class_weight" in METHODS[self.method].heeds

    def fit(self, X: Any, y: Any) -> Self:
        """Condense `X`, of shape (n, features), with its n labels `y`."""
        unpack(self.method)
        X = as_frame(X)
        names = _column_names(X)
        X, y = validate_data(self, as_table(X), y, dtype=np.float64, accept_sparse="csr")
        check_classification_targets(y)
        options = self._options()
        whole = whole_classes(self.sampling_strategy, y)
        if self.class_weight is not None and not self._heeds_class_weight():
            # scikit-learn sets this on any classifier that has it, so here it is no error.
            heeding = methods_heeding("class_weight")
            warn_of_no_effect(
                "class_weight", f"has no effect on {self.method}. It applies to {heeding}."
            )
            options["class_weight"] = None
        result = condense(X, y, **options)
        result = with_whole(result, whole) if len(whole) else result
        self.classes_ = np.unique(y)
        self.sample_indices_ = result.indices
        self.weights_ = result.weights
        self.set_aside_ = result.set_aside
        self.model_ = replace(result.model, feature_names=names)
        return self

    @property
    def components_(self) -> Floats:
        check_is_fitted(self)
        metric = self.model_._metric
        if not isinstance(metric, Learned):
            raise AttributeError("There is no components_, since this fit learned no map.")
        return metric.map.T.copy()

    def _checked(self, X: Any) -> Any:
        check_is_fitted(self)
        X = as_frame(X)
        # scikit-learn requires that a pandas frame in another order be refused, and sees to that.
        is_checked = is_pandas(X) and hasattr(self, "feature_names_in_")
        if self.model_.feature_names and not is_checked:
            X = match_frame(X, self.model_.feature_names)
        return validate_data(self, as_table(X), dtype=np.float64, accept_sparse="csr", reset=False)

    def predict(self, X: Any) -> Labels:
        queries = self._checked(X)
        return self.model_.predict(queries)

    def decision_function(self, X: Any) -> Floats:
        """Per class, (b − a) / (b + a), where a is its best weighted distance and b the best of
        any other class. It is positive for the predicted class alone, ties included.

        With two classes it has shape (n,), and is the second's; otherwise (n, classes).
        """
        queries = self._checked(X)
        labels = self.model_.labels
        # The spare column stays infinite, so that even a lone class has a rival.
        best = np.full((queries.shape[0], len(self.classes_) + 1), np.inf)
        for at, label in enumerate(self.classes_):
            if (labels == label).any():
                best[:, at] = self.model_._nearest(queries, labels == label).distances
        won = self.model_.predict(queries)[:, None] == self.classes_
        first, second = np.partition(best, 1, axis=1).T[:2, :, None]
        own = best[:, :-1]
        rival = np.where(won, second, first)
        # This equals (rival − own) / (rival + own), and holds for zero and infinity as well.
        with np.errstate(invalid="ignore", divide="ignore"):
            margins = np.abs(np.nan_to_num(np.tanh((np.log(rival) - np.log(own)) / 2)))
        scores: Floats = np.maximum(margins, _SMALLEST_MARGIN) * np.where(won, 1, -1)
        return scores[:, 1] if len(self.classes_) == 2 else scores

    def kneighbors(self, X: Any, n_neighbors: int = 1, return_distance: bool = True) -> Any:
        """The weighted distances and the training rows of the best kept points, best first.

        Each has shape (n, n_neighbors). The first column is the point that decided.
        """
        queries = self._checked(X)
        kept = np.sort(self.sample_indices_)
        if whole_number(n_neighbors, "n_neighbors", 1) > len(kept):
            raise ValueError(f"n_neighbors is {n_neighbors}, but {len(kept)} points are kept.")
        found = self.model_._nearest(queries, count=n_neighbors)
        return (found.distances, kept[found.rows]) if return_distance else kept[found.rows]

    def fit_resample(self, X: Any, y: Any) -> tuple[Any, Any]:
        """The kept rows of `X` and `y`, in their given order. For NN-rule methods only."""
        unpack(self.method)
        if find_method(self.method).rule != "nn":
            raise ValueError(
                f"{self.method} is consistent only with its weights, which resampling would drop. "
                "Use it as the classifier, or resample with an NN-rule method such as 'fcnn'."
            )
        if self.metric == "precomputed":
            raise ValueError("A precomputed matrix cannot be resampled; use sample_indices_.")
        if is_learned(self.metric):
            raise ValueError(
                "The kept rows suit only the learned map, which resampling would drop. "
                "Use this as the classifier, or take sample_indices_."
            )
        X = as_frame(X)
        order = np.argsort(self.fit(X, y).sample_indices_)
        rows = self.sample_indices_[order]
        self.sample_indices_ = rows
        X = X.tocsr() if hasattr(X, "tocsr") else X
        # Under optinet a kept point's label may be another row's.
        labels = np.ravel(y)
        holders = {label: row for row, label in enumerate(labels.tolist())}
        relabelled = self.model_.labels != labels[rows]
        label_rows = np.where(
            relabelled, [holders[each] for each in self.model_.labels.tolist()], rows
        )
        return _rows_of(X, rows), _rows_of(y, label_rows)
