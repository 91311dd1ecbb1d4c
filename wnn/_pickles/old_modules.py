"""The module paths that the pickles of releases 52113b7 and dfc9be7 name.

To load a class, pickle imports its module, and so `wnn` first. That installs a finder, which makes
up a module that has gone when it is asked for one. Until then the finder costs nothing.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# A private class whose attributes `releases.py` only reads is loaded as a bare record.
_RECORD = "wnn._pickles.releases"

# For each old module, the names that pickles take from it, and the module that has each today.
_MOVED = {
    "wnn._challenge": {"Counterexample": "wnn"},
    "wnn._condense": {"Progress": "wnn"},
    "wnn._estimator": {"CondensedNeighborsClassifier": "wnn"},
    "wnn._model.inputs": {"Inputs": _RECORD},
    "wnn._model.preparation": {"Preparation": "wnn"},
    "wnn._navigating_net": {
        "Descent": "wnn._space.navigating_net",
        "NavigatingNet": "wnn",
        "_Level": "wnn._space.navigating_net",
    },
    "wnn._points": {"Points": "wnn"},
    "wnn._result": {"Condensed": "wnn"},
    "wnn._run": {"Step": "wnn._problem.run"},
    "wnn._sample": {"Sample": _RECORD},
    "wnn._space.metric": {
        "Function": "wnn._metrics.metric",
        "Minkowski": "wnn._metrics.minkowski",
        "Precomputed": "wnn._metrics.metric",
    },
    "wnn._space.minkowski": {"Minkowski": "wnn._metrics.minkowski"},
    "wnn._space.named": {"Named": "wnn._metrics.named"},
    "wnn._space.sparse": {"Sparse": "wnn._metrics.sparse"},
}


class _OldModules:
    """A finder and loader, in the sense of `importlib`."""

    def find_spec(self, name: str, _path: Any = None, _target: Any = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _MOVED else None  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        """Python's ordinary empty module serves."""

    def exec_module(self, module: ModuleType) -> None:
        for name, home in _MOVED[module.__name__].items():
            setattr(module, name, getattr(import_module(home), name))


def install() -> None:
    sys.meta_path.append(_OldModules())
    # Every old sample names this progress callback, in a module that still exists. It is not used.
    vars(import_module("wnn._space.index"))["no_tick"] = None
