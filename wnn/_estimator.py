"""Condensing as a scikit-learn classifier and an imbalanced-learn sampler."""

from dataclasses import replace
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils import _safe_indexing
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from wnn._condense import condense
from wnn._methods import find_method
from wnn._space.metric import MetricLike
from wnn._types import Labels


class CondensedNeighborsClassifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """A nearest neighbour classifier that keeps only a few, possibly weighted, training points.

    The parameters are those of `wnn.condense`.

    Attributes
    ----------
    sample_indices_ : array of shape (kept,): the training rows kept, in the order chosen.
    weights_ : array of shape (kept,)
    set_aside_ : training rows left out because their location also carries another label.
    model_ : the `wnn.Model` that predicts.
    classes_ : the labels, sorted.

    Examples
    --------
    >>> X, y = [[0], [1], [2], [6]], ["a", "a", "a", "b"]
    >>> CondensedNeighborsClassifier().fit(X, y).sample_indices_.tolist()
    [0, 3]
    """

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
        class_weight: str | None = None,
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

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = self.metric == "precomputed"
        return tags

    def fit(self, X: Any, y: Any) -> Self:
        """Condense `X`, of shape (n, features), with its n labels `y`."""
        X, y = validate_data(self, X, y, dtype=np.float64)
        check_classification_targets(y)
        result = condense(X, y, **self.get_params(deep=False))
        names = getattr(self, "feature_names_in_", None)
        self.classes_ = np.unique(y)
        self.sample_indices_, self.weights_ = result.indices, result.weights
        self.set_aside_ = result.set_aside
        self.model_ = replace(result.model, feature_names=None if names is None else tuple(names))
        return self

    def predict(self, X: Any) -> Labels:
        check_is_fitted(self)
        return self.model_.predict(validate_data(self, X, dtype=np.float64, reset=False))

    def fit_resample(self, X: Any, y: Any) -> tuple[Any, Any]:
        """The kept rows of `X` and `y`, in their given order. For NN-rule methods only."""
        if find_method(self.method).rule != "nn":
            raise ValueError(
                f"{self.method} is consistent only with its weights, which resampling would drop. "
                "Use it as the classifier, or resample with an NN-rule method such as 'fcnn'."
            )
        if self.metric == "precomputed":
            raise ValueError("A precomputed matrix cannot be resampled; use sample_indices_.")
        rows = np.sort(self.fit(X, y).sample_indices_)
        # Under optinet a kept point's label may be another row's.
        labels = np.ravel(y)
        holders = {label: row for row, label in enumerate(labels.tolist())}
        relabelled = self.model_.labels != labels[rows]
        label_rows = np.where(
            relabelled, [holders[each] for each in self.model_.labels.tolist()], rows
        )
        return _safe_indexing(X, rows), _safe_indexing(y, label_rows)
