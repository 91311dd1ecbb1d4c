"""Open a saved model, of any version."""

from pathlib import Path
from typing import Any

import numpy as np

from wnn._basics.checks import as_labels, as_points, as_sparse, as_weights, class_codes
from wnn._basics.types import RULES
from wnn._metrics.learned import Learned, is_learned
from wnn._metrics.metric import Minkowski, minkowski
from wnn._metrics.named import NAMES, Named
from wnn._model.model import VERSION, Model
from wnn._preparation.preparation import Preparation
from wnn.formats import unseal


def load_model(path: str | Path | bytes) -> Model:
    """Read a model that `Model.to_json`, `wnn condense -o` or the app wrote: a path, or bytes."""
    try:
        content = path if isinstance(path, bytes) else Path(path).read_bytes()
    except OSError as error:
        raise ValueError(f"Cannot read {path!s:.200}: {error.strerror}.") from None
    body = unseal(content, "model", VERSION)
    try:
        return _model(body)
    except KeyError as error:
        raise ValueError(f"This model is damaged: {error} is missing.") from None
    except (ValueError, TypeError, OverflowError) as error:
        raise ValueError(f"This model is damaged: {error}") from None


def _points(stored: Any) -> Any:
    if not isinstance(stored, dict):
        return as_points(stored, "points")
    from scipy.sparse import csr_array

    matrix = csr_array(
        (stored["data"], stored["indices"], stored["indptr"]), tuple(stored["shape"])
    )
    matrix.check_format(full_check=True)
    return as_sparse(matrix, "points")


def _metric(body: dict[str, Any], width: int) -> Minkowski | Named | Learned:
    name = body["metric"]
    if is_learned(name):
        return _learned(body, width)
    if name not in NAMES:
        return minkowski(name, body["p"])
    shape = {"seuclidean": (width,), "mahalanobis": (width, width)}.get(name)
    if shape is None:
        return Named(name)
    # A spread is in squared units, so it may lie beyond the limit on coordinates.
    spread = np.array(body["spread"], np.float64).reshape(shape)
    if not np.isfinite(spread).all():
        raise ValueError("its spread holds NaN or infinity.")
    return Named(name, spread)


def _learned(body: dict[str, Any], width: int) -> Learned:
    # A map is in inverse units, so it may lie beyond the limit on coordinates.
    matrix = np.array(body["map"], np.float64)
    if matrix.ndim != 2 or len(matrix) != width or not matrix.size:
        raise ValueError("its map does not match its points.")
    if not np.isfinite(matrix).all():
        raise ValueError("its map holds NaN or infinity.")
    learned = Learned(matrix)
    learned.mapped(as_points(body["points"], "points"))  # It raises if it cannot measure them.
    return learned


def _model(body: dict[str, Any]) -> Model:
    points = _points(body["points"])
    names = body["feature_names"]
    labels = as_labels(body["labels"], points.shape[0])
    class_codes(labels)  # It raises on labels that cannot be classes.
    if body["rule"] not in RULES:
        raise ValueError(f"its rule is {body['rule']!r}.")
    if names is not None and (not isinstance(names, list) or len(names) != points.shape[1]):
        raise ValueError("its feature names do not match its points.")
    weights = as_weights(body["weights"], len(labels))
    metric = _metric(body, points.shape[1])
    feature_names = tuple(map(str, names)) if names else None
    model = Model(points, labels, weights, body["rule"], metric, feature_names)
    prepared = body.get("preparation")  # Version 1 has none.
    return model if prepared is None else model.prepared_by(Preparation.from_dict(prepared))
