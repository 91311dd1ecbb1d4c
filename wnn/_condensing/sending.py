"""Send plug-ins to other processes, such as joblib's and Dask's, which have registered none.

A plug-in travels as plain data, and is unpacked only when it is needed. So a pickle that holds one
opens even where the plug-in could not run.
"""

import multiprocessing
import os
import pickle
import threading
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from functools import partial
from typing import Any
from uuid import uuid4

from wnn._condensing.methods import BUILT_IN, OPEN_NAMES, Method, registry
from wnn._condensing.plugins import Checked, PluginFile, methods_in, plugin_method

Parcel = dict[str, Any]

_TOKEN = uuid4().hex
# The parcels that have arrived and were not needed yet, by their method's name.
_waiting: dict[str, Parcel] = {}
# The latest parcel that was unpacked under each name, with the method in it.
_unpacked: dict[str, tuple[Parcel, Method]] = {}
# A worker of Dask runs several tasks at once.
_unpacking = threading.RLock()
# A plug-in may refer to an estimator, which must not then pack that plug-in again.
_is_packing = ContextVar("is_packing", default=False)


def with_plugins(work: Callable[..., Any], methods: Iterable[str]) -> Callable[..., Any]:
    """`work`, made to find the plug-ins among these methods in whichever process calls it."""
    return partial(_call, pack(methods), work)


def _call(parcels: list[Parcel], work: Callable[..., Any], /, *args: Any, **options: Any) -> Any:
    receive(parcels)
    for parcel in parcels:
        unpack(parcel["name"])
    return work(*args, **options)


def plugin_names() -> list[str]:
    """Those that are registered, and those that have arrived."""
    arrived = [name for name, parcel in _waiting.items() if "built_in" not in parcel]
    return [name for name, method in registry.items() if method.plugin] + arrived


def pack(methods: Iterable[str]) -> list[Parcel]:
    """A parcel for each plug-in among these methods.

    A built-in method with an open name gets one too, since a worker may still hold a plug-in of
    that name from earlier work.
    """
    if _is_packing.get():
        return []
    known = [*registry, *_waiting]
    parcels = []
    for name in dict.fromkeys(filter(known.__contains__, methods)):
        if name in _waiting and not _has_own(name):
            parcels.append(_waiting[name])
        elif isinstance(checked := registry[name]._function, Checked):
            parcels.append({"name": name, "sender": _this_process(), **_contents(checked)})
        elif name in OPEN_NAMES:
            parcels.append({"name": name, "sender": None, "built_in": True})
    return parcels


def _this_process() -> str:
    return f"{_TOKEN} {os.getpid()}"  # A forked process has its parent's token.


def _contents(checked: Checked) -> dict[str, Any]:
    if checked.file:  # No other process could import the module that the file became.
        return {"file": tuple(checked.file)}
    from joblib import wrap_non_picklable_objects

    before = _is_packing.set(True)
    try:
        function = pickle.dumps(wrap_non_picklable_objects(checked.function, keep_wrapper=False))
    except Exception as error:  # This matters only if the other process needs this plug-in.
        return {"fault": f"{type(error).__name__}: {error}"}
    finally:
        _is_packing.reset(before)
    return {"rule": checked.rule, "heeds": checked.heeds, "function": function}


def receive(parcels: Iterable[Parcel]) -> None:
    """Keep these until `unpack` asks for one."""
    for parcel in parcels:
        if parcel["sender"] != _this_process() and not _has_own(parcel["name"]):
            _waiting[parcel["name"]] = parcel


def _has_own(name: str) -> bool:
    """A stored pickle must not replace the user's own plug-in, but a worker obeys its sender."""
    if name not in registry:
        return False
    if not registry[name].plugin:
        return name not in OPEN_NAMES
    was_sent = name in _unpacked and _unpacked[name][1] is registry[name]
    is_worker = multiprocessing.parent_process() is not None
    return not (was_sent or is_worker)


def unpack(name: object) -> None:
    """Register the plug-in that has arrived under this name, if any has."""
    with _unpacking:
        if not isinstance(name, str) or name not in _waiting:
            return
        parcel = _waiting[name]
        if not _has_own(name):
            if name not in _unpacked or _unpacked[name][0] != parcel:
                _unpacked[name] = parcel, _method_in(parcel)
            registry[name] = _unpacked[name][1]
        del _waiting[name]


def _method_in(parcel: Parcel) -> Method:
    name = parcel["name"]
    if "built_in" in parcel:
        return BUILT_IN[name]
    try:
        if "file" in parcel:
            return methods_in(PluginFile(*parcel["file"]))[name]
        if "function" in parcel:
            function = pickle.loads(parcel["function"])
            return plugin_method(name, parcel["rule"], function, parcel.get("heeds", ()))
        fault = parcel["fault"]
    except Exception as error:
        fault = f"{type(error).__name__}: {error}"
    raise ValueError(
        f"The plug-in {name!r} could not be sent to this process ({fault}). "
        "Put it in one file for wnn.load_plugin, or use n_jobs=1."
    )
