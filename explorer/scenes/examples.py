"""The example sets that the app offers, as scenes."""

from collections import defaultdict, deque
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

import numpy as np

import wnn
from explorer.scenes.files import Reader
from explorer.scenes.scene import EXAMPLE_TOKEN, OpenFile, Scene, Source
from wnn.formats import to_csv

# The Lemma's two sets, which are not in the library's catalogue.
ROWS = "parallel-rows"
COLUMNS = "interleaved-columns"
TITLES = {
    **{name: found.title for name, found in wnn.datasets.CATALOGUE.items() if found.features == 2},
    ROWS: "Lemma: two rows",
    COLUMNS: "Lemma: two columns",
}
FIRST = Source(dataset="banana", size=200)
# This example is a file that is always open, so that it has both views and Columns….
DIGITS = OpenFile(token=f"{EXAMPLE_TOKEN}digits", label="digit", in_plane=False)
DIGITS_TITLE = "Digits"


@cache
def digits_file(class_count: int = 10) -> bytes:
    digits = wnn.datasets.load("digits")
    assert digits.feature_names is not None
    shown = digits.y < class_count
    columns = [*digits.X[shown].T.astype(int).tolist(), digits.y[shown].tolist()]
    return to_csv([*digits.feature_names, "digit"], columns).encode()


@cache
def digits() -> Scene:
    return Reader(digits_file(), {}).scene(DIGITS, DIGITS_TITLE)


def as_drawn(points: wnn.Points) -> wnn.Points:
    """The paper's red points are orange here, which the colour-blind can tell from blue."""
    return replace(points, y=np.where(points.y == "red", "orange", points.y))


def points_of(source: Source) -> wnn.Points:
    if source.dataset == ROWS:
        return as_drawn(wnn.datasets.parallel_rows(max(1, source.size // 2)))
    if source.dataset == COLUMNS:
        return as_drawn(wnn.datasets.interleaved_columns(max(2, (source.size - 1) // 2)))
    return wnn.datasets.load(source.dataset, source.size, **options_of(source))


def options_of(source: Source) -> dict[str, Any]:
    return source.model_dump(exclude={"dataset", "size"}, exclude_none=True)


def scene_of(source: Source, **fields: Any) -> Scene:
    defaults: dict[str, Any] = {"title": TITLES[source.dataset], "source": source}
    if source.dataset == "banana":  # Its file calls them At1 and At2, which mean nothing.
        defaults["axes"] = ("x", "y")
    return Scene.of(replace(points_of(source), rows=None), **(defaults | fields))


def rows_in_example(scene: Scene) -> list[int | None]:
    """Each point's row in the example as it loads, or None if the example has no such point.

    An example can be made again, so its scene stores no rows.
    """
    if scene.source is None or scene.source.dataset not in TITLES:
        return [None] * len(scene.points.x)
    example = points_of(scene.source)
    originals = zip(*example.X.T.tolist(), example.y.astype(str).tolist(), strict=True)
    rows_of: defaultdict[tuple[Any, ...], deque[int]] = defaultdict(deque)
    for row, point in enumerate(originals):
        rows_of[point].append(row)
    shown = zip(scene.points.x, scene.points.y, scene.named_labels.tolist(), strict=True)
    return [rows_of[point].popleft() if rows_of[point] else None for point in shown]


@lru_cache(maxsize=64)
def rest_of(source: Source | None) -> wnn.Points | None:
    if source is None or source.dataset not in TITLES or source.dataset in (ROWS, COLUMNS):
        return None
    rest = wnn.datasets.held_out(source.dataset, source.size, **options_of(source))
    return wnn.Points(rest.X, rest.y.astype(str)) if len(rest.y) else None
