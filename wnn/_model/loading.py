"""Open a saved model, of any version."""

from pathlib import Path
from typing import Any

from wnn._checks import as_labels, as_points, as_weights, class_codes
from wnn._model.model import VERSION, Model
from wnn._model.preparation import Preparation
from wnn._space.metric import minkowski
from wnn._types import RULES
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


def _model(body: dict[str, Any]) -> Model:
    points, names = as_points(body["points"], "points"), body["feature_names"]
    labels = as_labels(body["labels"], len(points))
    class_codes(labels)
    if body["rule"] not in RULES:
        raise ValueError(f"its rule is {body['rule']!r}.")
    if names is not None and (not isinstance(names, list) or len(names) != points.shape[1]):
        raise ValueError("its feature names do not match its points.")
    weights, metric = as_weights(body["weights"], len(points)), minkowski(body["metric"], body["p"])
    model = Model(
        points, labels, weights, body["rule"], metric, tuple(map(str, names)) if names else None
    )
    prepared = body.get("preparation")  # Version 1 has none.
    return model if prepared is None else model.prepared_by(Preparation.from_dict(prepared))
