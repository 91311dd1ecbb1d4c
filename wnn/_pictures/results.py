"""What every kind of plot asks of a result, a fitted estimator or a model."""

from typing import Any

from wnn._condensing.result import Condensed
from wnn._model import Model

_METRIC_IN_TITLE = {"manhattan": " · L1", "chebyshev": " · L∞", "learned": " · learned"}


def model_of(result: Any) -> Model:
    model = result.model if isinstance(result, Condensed) else getattr(result, "model_", result)
    if not isinstance(model, Model):
        raise ValueError(f"plot takes results and fitted estimators, not {result!r:.60}.")
    return model


def title_of(result: Any) -> str:
    model = model_of(result)
    if not isinstance(result, Condensed):
        return f"{getattr(result, 'method', 'Model')} · {len(model.labels):,} kept"
    facts = result._facts()
    shown = (facts[name] for name in ("Method", "Kept", "Verdict", "Set aside") if name in facts)
    title = " · ".join(shown)
    if "Set aside" in facts:
        title += " set aside"
    return title + _METRIC_IN_TITLE.get(model._metric.name, "")


def in_order(labels: set[Any]) -> list[Any]:
    try:
        return sorted(labels)
    except TypeError:
        return sorted(labels, key=str)
