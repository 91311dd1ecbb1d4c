"""Gives a scene on all the features what it needs to be shown without its file."""

from itertools import compress

import numpy as np

from explorer.answers import outcomes, records, wide
from explorer.answers.pictures import mistakes_of
from explorer.scenes.files import Reader
from explorer.scenes.saved import Layout, Record, Records
from explorer.scenes.scene import Saved, SavedResult, Scene
from explorer.workers.limits import LIMITS

# The saved rows travel with each request, so they may hold only this many cells or pixels.
_MOST_NUMBERS = min(5_000_000, LIMITS.request_bytes // 20)
# So many of each panel's held-out mistakes are saved with their cells or pictures.
_MOST_MISTAKES = 300


def with_results(scene: Scene, reader: Reader | None, layout: Layout) -> Scene:
    """The scene with its map, the sets that its panels are filled in with, and their rows."""
    assert scene.all_features is not None
    results = [
        SavedResult(panel=panel.as_asked(), outcome=outcome)
        for panel in scene.panels
        if (outcome := outcomes.shown_by(scene, panel, reader))
    ]
    if scene.saved and reader is None and not results:
        return without_results(scene).changed(saved=scene.saved)
    # Small sets come first, so that a panel which keeps every point takes no other's room.
    wanted: list[int] = []
    for result in sorted(results, key=lambda result: len(result.outcome.kept)):
        wanted += result.outcome.kept
        wanted += mistakes_of(scene, result.outcome)[:_MOST_MISTAKES].tolist()
    positions = list(dict.fromkeys(wanted))[: _MOST_NUMBERS // scene.all_features.count]
    saved = Saved(
        settings=scene.settings,
        held_out=scene.held_out,
        results=results,
        map=layout,
        records=_shared_records(scene, positions, reader),
    )
    return without_results(scene).changed(saved=saved)


def _shared_records(scene: Scene, positions: list[int], reader: Reader | None) -> Records:
    """Columns that the methods never saw, such as names and addresses, stay in the file."""
    found = records.records_of(scene, positions, reader)
    if reader is None or found.image_shape:
        return found
    points = wide.points_of(scene, reader)
    assert points.preparation is not None
    used = {*points.preparation.columns, points.label_name}
    is_used = [key in used for key in reader.table.columns]
    by_position = {
        at: Record(cells=list(compress(record.cells or [], is_used)))
        for at, record in found.by_position.items()
    }
    return Records(columns=list(compress(found.columns, is_used)), by_position=by_position)


def without_results(scene: Scene) -> Scene:
    """The scene as it was before the board filled in its panels, or its places on the map."""
    nowhere = np.zeros(len(scene.points.x)).tolist()
    points = dict(scene.points.model_dump(), x=nowhere, y=nowhere)
    return scene.changed(points=points, panels=[p.as_asked() for p in scene.panels], saved=None)
