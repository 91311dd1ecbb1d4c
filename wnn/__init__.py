"""Nearest neighbor condensing, plain and weighted. Start with `condense`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wnn import datasets, experiments, formats, geometry, theory
from wnn._challenge import Counterexample, challenge
from wnn._condense import Progress, condense, verify
from wnn._methods import METHODS, Method
from wnn._model import Model
from wnn._model.loading import load_model
from wnn._model.preparation import Preparation
from wnn._navigating_net import NavigatingNet
from wnn._plugins import load_plugin, method
from wnn._points import Points
from wnn._result import Condensed

if TYPE_CHECKING:
    from wnn._estimator import CondensedNeighborsClassifier
    from wnn._files.table import Table, read_points, read_table
    from wnn._pictures.explore import explore
    from wnn._pictures.plot import plot

# These need scikit-learn, Arrow or Plotly, which are slow to import.
_ON_FIRST_USE = {
    "CondensedNeighborsClassifier": "wnn._estimator",
    "Table": "wnn._files.table",
    "explore": "wnn._pictures.explore",
    "plot": "wnn._pictures.plot",
    "read_points": "wnn._files.table",
    "read_table": "wnn._files.table",
}

__all__ = [
    "METHODS",
    "Condensed",
    "CondensedNeighborsClassifier",
    "Counterexample",
    "Method",
    "Model",
    "NavigatingNet",
    "Points",
    "Preparation",
    "Progress",
    "Table",
    "challenge",
    "condense",
    "datasets",
    "experiments",
    "explore",
    "formats",
    "geometry",
    "load_model",
    "load_plugin",
    "method",
    "plot",
    "read_points",
    "read_table",
    "theory",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module 'wnn' has no attribute {name!r}")
    return getattr(import_module(_ON_FIRST_USE[name]), name)


def __dir__() -> list[str]:
    return __all__
