"""The methods on offer: the built-in ones, and those of the plug-in file as it is now.

The plug-in runs in workers only, so the server outlives whatever it does.
"""

import hashlib
import os
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from explorer.workers import tasks
from explorer.workers.job import Job
from explorer.workers.pool import POOL

PLUGIN_VARIABLE = "WNN_EXPLORER_PLUGIN"
_SECONDS_TO_LOAD = 20


@dataclass(frozen=True)
class Catalogue:
    methods: dict[str, dict[str, Any]]
    plugin: tasks.Plugin | None = None
    error: str | None = None

    def plugin_for(self, method: str) -> tasks.Plugin | None:
        return self.plugin if self.methods[method]["plugin"] else None


_BUILT_IN = {name: tasks.describe(method) for name, method in tasks.BUILT_IN.items()}
_current = Catalogue(_BUILT_IN)
_loading = threading.Lock()


def current() -> Catalogue:
    """The latest known catalogue. It never waits."""
    return _current


def refresh() -> Catalogue:
    """Load the plug-in again if its file has changed, unless another thread is doing so."""
    global _current
    path = os.environ.get(PLUGIN_VARIABLE)
    if not path or not _loading.acquire(blocking=_current.plugin is None):
        return _current
    try:
        plugin = tasks.Plugin(path, _digest(path))
        if plugin != _current.plugin:
            job = Job(
                tasks.list_plugin_methods, (plugin,), can_yield=True, timeout=_SECONDS_TO_LOAD
            )
            try:
                found = {method["name"]: method for method in POOL.run(plugin, job)}
                _current = Catalogue(_BUILT_IN | found, plugin)
            except ValueError as error:
                _current = Catalogue(_current.methods, plugin, f"The plug-in did not load. {error}")
        return _current
    finally:
        _loading.release()


def _digest(path: str) -> str:
    try:
        return hashlib.sha256(Path(path).read_bytes()).hexdigest()[:16]
    except OSError:
        return "unreadable"
