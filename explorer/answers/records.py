"""What points are in their file: each row's own cells, or its picture."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from explorer.scenes.checked import Count, Part
from explorer.scenes.files import Reader
from explorer.scenes.outline import rows_of, title_of
from explorer.scenes.saved import Record, Records
from explorer.scenes.scene import OpenFile, Scene
from explorer.workers.cache import Cache
from explorer.workers.limits import MEGABYTE

_MOST_ROWS = 2000
_BRIGHTEST = 255
_BYTES_PER_ENTRY = 4096


class Request(Part):
    scene: Scene
    rows: list[Count] = Field(max_length=_MOST_ROWS)  # positions in the scene


@dataclass(frozen=True, eq=False)
class _Pictures:
    """A file's pictures, of which a table has none."""

    shape: tuple[int, ...] | None = None
    by_row: dict[int, NDArray[np.uint8]] | None = None


_pictures: Cache[_Pictures] = Cache(128 * MEGABYTE)


def answer(request: Request, reader: Reader | None) -> dict[str, Any]:
    if max(request.rows, default=-1) >= len(request.scene.points.x):
        raise ValueError("The scene has no such point.")
    records = records_of(request.scene, request.rows, reader)
    found = (records.by_position.get(position) for position in request.rows)
    rows = [record and record.model_dump() for record in found]
    return {"columns": records.columns, "imageShape": records.image_shape, "rows": rows}


def records_of(scene: Scene, positions: Sequence[int], reader: Reader | None) -> Records:
    """Those that are known. A drawn point has none, and a saved scene has only some."""
    if scene.file is None or reader is None:
        saved = scene.saved.records if scene.saved else Records(image_shape=scene.image_shape)
        known = {at: saved.by_position[at] for at in positions if at in saved.by_position}
        return saved.model_copy(update={"by_position": known})
    in_file = scene.points.rows
    rows = {at: row for at in positions if in_file and (row := in_file[at]) is not None}
    may_be_pictures = scene.image_shape if scene.all_features else scene.file.pictures
    pictures = _pictures_of(scene.file, reader) if may_be_pictures else _Pictures()
    if pictures.by_row:
        by_position = {
            at: Record(pixels=base64.b64encode(pictures.by_row[row].tobytes()).decode())
            for at, row in rows.items()
            if row in pictures.by_row
        }
        return Records.checked({"image_shape": pictures.shape, "by_position": by_position})
    columns = reader.table.cells(list(rows.values()))
    lines = zip(*columns.values(), strict=True)
    by_position = {at: Record(cells=list(line)) for at, line in zip(rows, lines, strict=True)}
    return Records(columns=list(map(title_of, columns)), by_position=by_position)


def _pictures_of(file: OpenFile, reader: Reader) -> _Pictures:
    unscaled = file.model_copy(update={"in_plane": False, "standardise": False})
    key = unscaled.model_dump_json(exclude={"axes", "learned"})
    if known := _pictures.get(key):
        return known
    try:
        points = reader.shown(unscaled)
    except ValueError:  # Only the chosen columns can be read, so this is a table.
        points = None
    pictures, size = _Pictures(), _BYTES_PER_ENTRY
    if points and points.image_shape:
        pixels = _stretched(points.X)
        by_row = dict(zip(rows_of(points).tolist(), pixels, strict=True))
        pictures, size = _Pictures(points.image_shape, by_row), size + 2 * pixels.nbytes
    _pictures.put(key, pictures, size)
    return pictures


def _stretched(X: NDArray[np.float64]) -> NDArray[np.uint8]:
    levels = X - X.min()
    levels *= _BRIGHTEST / (levels.max() or 1)
    return np.asarray(np.rint(levels, out=levels), np.uint8)
