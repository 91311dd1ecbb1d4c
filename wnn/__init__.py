"""Nearest neighbor condensing, plain and weighted. Start with `condense`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wnn import datasets, experiments, formats, geometry, theory
from wnn._comparing.compare import compare
from wnn._comparing.comparison import Comparison
from wnn._condensing.challenge import Counterexample, challenge
from wnn._condensing.condense import Progress, condense, verify
from wnn._condensing.methods import METHODS, Method
from wnn._condensing.plugins import load_plugin, method
from wnn._condensing.result import Condensed
from wnn._model import Model
from wnn._model.loading import load_model
from wnn._pickles import old_modules as _old_modules
from wnn._preparation.points import Points
from wnn._preparation.preparation import Preparation
from wnn._space.navigating_net import NavigatingNet

if TYPE_CHECKING:
    from wnn._files.table.table import Table, read_points, read_table
    from wnn._pictures.explore import explore
    from wnn._pictures.plot import plot
    from wnn._sklearn.estimator import CondensedNeighborsClassifier

_old_modules.install()

# These need scikit-learn, Arrow or Plotly, which are slow to import.
_ON_FIRST_USE = {
    "CondensedNeighborsClassifier": "wnn._sklearn.estimator",
    "Table": "wnn._files.table.table",
    "explore": "wnn._pictures.explore",
    "plot": "wnn._pictures.plot",
    "read_points": "wnn._files.table.table",
    "read_table": "wnn._files.table.table",
}

__all__ = [
    "METHODS",
    "Comparison",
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
    "compare",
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
