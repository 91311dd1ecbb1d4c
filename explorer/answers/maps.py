"""The map of a scene on all the features. It is made apart, so that no panel waits for it."""

import asyncio
from collections.abc import Awaitable, Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.answers import wide
from explorer.answers.pictures import pack
from explorer.scenes.files import Reader
from explorer.scenes.saved import Layout
from explorer.scenes.scene import Scene
from explorer.workers import measuring
from explorer.workers.cache import Cache
from explorer.workers.job import Job
from explorer.workers.limits import LIMITS, MEGABYTE
from explorer.workers.pool import POOL
from explorer.workers.tasks import Features

Look = Callable[[Job], Awaitable[None]]

# A cached layout is taken to fill this many bytes for each point.
_BYTES_PER_POINT = 100
# Finer places would only make a saved scene larger.
_DECIMALS = 4

_layouts: Cache[Layout] = Cache(32 * MEGABYTE)
# A small map would take less time than a worker of low priority takes to start.
_thread = ThreadPoolExecutor(1, "maps")


async def layout_of(scene: Scene, reader: Reader | None, look: Look | None = None) -> Layout:
    """`look` is as in `Pool.follow`."""
    if scene.all_features is None:
        raise ValueError("A scene in a plane has no map.")
    metric = scene.settings.metric
    # Without the file, the map of another distance is still the best that there is.
    if scene.saved and (scene.saved.settings.metric == metric or reader is None):
        return scene.saved.map
    wide.required(scene, reader)
    key = ("map", wide.key_of(scene), metric)
    if known := _layouts.get(key):
        return known
    X = await asyncio.to_thread(lambda: wide.compact(wide.points_of(scene, reader).X))
    if len(X) <= LIMITS.quick_map_points:
        return await asyncio.get_running_loop().run_in_executor(_thread, _at_once, key, X, metric)
    found = None
    while found is None:  # A job that gave way is asked for again.
        job = Job(measuring.lay_out, (X, metric), True, LIMITS.study_seconds, in_background=True)
        found = (await POOL.follow(key, job, look)).result
    return _remembered(key, *found)


def _at_once(key: Hashable, X: Features, metric: str) -> Layout:
    """The same map may have been made while this one waited for its turn."""
    return _layouts.get(key) or _remembered(key, *measuring.lay_out(None, X, metric))


def _remembered(key: Hashable, rows: NDArray[np.int64], places: NDArray[np.float64]) -> Layout:
    x, y = places.astype(np.float64).round(_DECIMALS).T.tolist()
    layout = Layout(x=x, y=y, sample=rows.tolist() if len(rows) < len(x) else None)
    _layouts.put(key, layout, _BYTES_PER_POINT * len(x))
    return layout


def packed(layout: Layout) -> dict[str, Any]:
    sample = None if layout.sample is None else pack(np.array(layout.sample))
    return {"x": pack(np.array(layout.x)), "y": pack(np.array(layout.y)), "sample": sample}
