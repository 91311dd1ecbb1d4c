"""`python -P launch.py MODULE [ARGUMENT ...]` runs a module of the `explorer` in this folder.

The folder that holds `wnn` and `explorer` may be site-packages. At the front of the import path,
where PYTHONPATH would put it, any old backport in it would hide the standard library.
"""

import runpy
import sys
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

_ROOT = str(Path(__file__).resolve().parents[1])
_PACKAGES = ("wnn", "explorer")


class _OwnPackages:
    """An import finder, by which our two packages come before any other copy of them."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [_ROOT]) if name in _PACKAGES else None


def find_own_packages() -> None:
    sys.meta_path.insert(0, _OwnPackages())
    if _ROOT not in sys.path:  # A process that a plug-in spawns inherits the path, not the finder.
        sys.path.append(_ROOT)


if __name__ == "__main__":
    find_own_packages()
    runpy.run_module(sys.argv.pop(1), run_name="__main__", alter_sys=True)
