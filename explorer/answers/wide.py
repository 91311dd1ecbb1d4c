"""A scene's points on all the features of their file."""

import threading
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

import wnn
from explorer.answers.split import Split
from explorer.scenes.files import Reader
from explorer.scenes.scene import Scene, check_size
from explorer.workers.cache import Cache
from explorer.workers.limits import MEGABYTE
from explorer.workers.tasks import Features

# Besides its features and its cells, a cached point has a label and a row, of so many bytes.
_BYTES_PER_POINT = 100

_read: Cache[wnn.Points] = Cache(500 * MEGABYTE)
_splits: Cache[Split] = Cache(500 * MEGABYTE)
# The panels, the map and the rows all ask at once, and one reading serves them all.
_reading = threading.RLock()


@dataclass(frozen=True)
class Opened:
    """An open file, with its name and that of its labels' file, if it has one."""

    reader: Reader
    name: str
    label_name: str | None = None


def required(scene: Scene, reader: Reader | None) -> Reader:
    """The reader of the scene's file, which is None if the server has lost the file."""
    if scene.file is None:
        raise ValueError("Computing anew needs the file. Open it in the app.")
    if reader is None:
        raise ValueError(
            "Computing anew needs the file, which the server no longer holds. Open it again."
        )
    return reader


def key_of(scene: Scene) -> Hashable:
    """It is the same for scenes of the same rows of one reading of a file."""
    return scene.file and scene.file.model_dump_json(), hash(tuple(scene.points.rows))


def points_of(scene: Scene, reader: Reader | None) -> wnn.Points:
    """The scene's rows of its open file."""
    if scene.edited:
        raise ValueError("The points were edited, so they differ from the file's.")
    reader = required(scene, reader)
    assert scene.file is not None
    rows = scene.points.rows
    if not rows or None in rows:
        raise ValueError("Some of these points are not rows of the file.")
    key = key_of(scene)
    if known := _read.get(key):
        return known
    with _reading:
        points = _read.get(key) or reader.all_features(scene.file, np.array(rows))
        check_size(*points.X.shape)
        _read.put(key, points, 2 * points.X.nbytes + _BYTES_PER_POINT * len(points.y))
    return points


def prepared_for(scene: Scene, reader: Reader | None) -> wnn.Points:
    """The points, filled, encoded and standardised by what the scene does not hold out."""
    points = points_of(scene, reader)
    return points.prepared_on(scene.sample_rows) if scene.is_held_out.any() else points


def split_key(scene: Scene) -> Hashable:
    return key_of(scene), hash(scene.points.codes.tobytes()), tuple(scene.labels), scene.held_out


def split_of(scene: Scene, reader: Reader | None) -> Split:
    """What the methods of a scene on all the features are run and tested on."""
    required(scene, reader)
    key = split_key(scene)
    split = _splits.get(key)
    if split is None:
        X = compact(prepared_for(scene, reader).X)
        split = Split(X, scene.points.codes, tuple(scene.labels), scene.is_held_out)
        _splits.put(key, split, 2 * X.nbytes + _BYTES_PER_POINT * len(X))
    return split


def compact(X: Features) -> Features:
    """The same numbers, as bytes if they fit. Pictures then reach a worker eight times as fast."""
    if X.min() < 0 or X.max() > np.iinfo(np.uint8).max:
        return X
    small = X.astype(np.uint8)
    return small if np.array_equal(small, X) else X
