"""What a compiled function is called in numba's cache, and where that cache is."""

import hashlib
import inspect
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from types import CodeType
from typing import Any

import numpy as np


def cache_name(function: Any) -> str:
    """A name that changes with all that is compiled in: the helpers' files and their constants."""
    digest = hashlib.sha256()
    reached = [function]
    for each in reached:
        digest.update(Path(each.__code__.co_filename).read_bytes())
        for value in _values_read(each):
            if inspect.isfunction(value) and value not in reached:
                reached.append(value)
            elif isinstance(value, int | float | str | tuple | np.generic):
                digest.update(repr(value).encode())
            elif isinstance(value, np.ndarray):
                digest.update(repr(value.tolist()).encode())
    return f"{function.__name__}_{digest.hexdigest()[:12]}"


def is_cached(function: Any) -> bool:
    """Whether a compiled copy is on disk, as far as can be told without importing numba."""
    version = f"{sys.version_info.major}{sys.version_info.minor}"
    pattern = f"*.{cache_name(function)}-*.py{version}.nbi"
    folder = _cache_folder(Path(function.__code__.co_filename).absolute().parent)
    return folder is not None and any(folder.glob(pattern))


def _values_read(function: Any) -> Iterator[Any]:
    """What the function may read by a global name, as `module.name`, or as a default."""
    names = dict.fromkeys(_names(function.__code__))
    package = function.__module__.partition(".")[0]
    namespaces = [function.__globals__]
    for namespace in namespaces:
        for value in map(namespace.get, names):
            if not inspect.ismodule(value):
                yield value
            elif value.__name__.partition(".")[0] == package:
                is_new = all(vars(value) is not seen for seen in namespaces)
                namespaces += [vars(value)] if is_new else []
    yield from function.__defaults__ or ()


def _names(code: CodeType) -> Iterator[str]:
    """The globals and attributes that the code names, with those of the functions inside it."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _cache_folder(source: Path) -> Path | None:
    """The folder that numba uses for this folder of source: the first that it can write to."""
    own = f"{source.name}_{hashlib.sha1(str(source).encode(), usedforsecurity=False).hexdigest()}"
    folders = [source / "__pycache__", _user_folder() / own]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        folders.insert(0, Path(chosen, own))
    return next(filter(_can_write, folders), None)


def _user_folder() -> Path:
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 - `Path.home` raises if there is none
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA", home / "AppData/Local"), "numba", "Cache")
    if sys.platform == "darwin":
        return home / "Library/Caches/numba"
    return Path(os.environ.get("XDG_CACHE_HOME", home / ".cache"), "numba")


def _can_write(folder: Path) -> bool:
    """Whether files can be made in the folder, once it is made itself."""
    existing = next(filter(os.path.exists, (folder, *folder.parents)), folder)
    return existing.is_dir() and os.access(existing, os.W_OK)
