"""A scene's points on all the features of their file, of which the picture shows one or two."""

import wnn
from explorer.answers.split import Split
from explorer.scenes import files
from explorer.scenes.scene import Scene
from explorer.workers.cache import Cache
from explorer.workers.limits import MEGABYTE

# In many dimensions a method compares all pairs, which beyond this many points takes minutes.
MOST_POINTS = 100_000
# Points times features. Each question copies these to a worker, and each cached answer holds them.
MOST_NUMBERS = 5_000_000
# Besides its features and its cells, a cached point has a label and a row, of so many bytes.
_BYTES_PER_POINT = 100

_read: Cache[wnn.Points] = Cache(100 * MEGABYTE)


class UnavailableError(ValueError):
    """Why there are no figures on all the features: as a sentence, and briefly for a table."""

    def __init__(self, briefly: str, sentence: str) -> None:
        super().__init__(sentence)
        self.briefly = briefly


def hides_features(scene: Scene) -> bool:
    return scene.features is not None and scene.features.shown < scene.features.total


def points_of(scene: Scene, content: bytes | None) -> wnn.Points:
    """The scene's rows of its open file, whose `content` is None if the server has lost it."""
    if scene.edited:
        raise UnavailableError("edited", "The points were edited, so they differ from the file's.")
    if scene.file is None:
        raise UnavailableError("file not open", "That needs the file itself, opened in the app.")
    if content is None:
        raise UnavailableError(
            "file not open", "The server no longer holds the file. Open it again."
        )
    feature_count = scene.features.total if scene.features else len(scene.axes)
    most = min(MOST_POINTS, MOST_NUMBERS // max(1, feature_count))
    if len(scene.points.x) > most:
        raise UnavailableError(
            "too large", f"With so many features, the app takes up to {most:,} points."
        )
    key = (scene.file.model_dump_json(), hash(tuple(scene.points.rows)))
    points = _read.get(key)
    if points is None:
        points = files.all_features(content, scene.file, scene.points.rows)
        _read.put(key, points, 2 * points.X.nbytes + _BYTES_PER_POINT * len(points.y))
    return points


def prepared_for(scene: Scene, points: wnn.Points) -> wnn.Points:
    """The points, filled, encoded and standardised by what the scene does not hold out."""
    return points.prepared_on(scene.sample_rows) if scene.is_held_out.any() else points


def split_of(scene: Scene, points: wnn.Points) -> Split:
    """The scene's labels and held-out rows, on the `points` that `points_of` gave for it."""
    X = prepared_for(scene, points).X
    return Split(X, scene.points.codes, tuple(scene.labels), scene.is_held_out)
