"""The example sets that the app offers, as scenes."""

from collections import defaultdict, deque
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

import wnn
from explorer.scenes.scene import Scene, Source

# The Lemma's two sets, which are not in the library's catalogue.
ROWS = "parallel-rows"
COLUMNS = "interleaved-columns"
TITLES = {
    **{name: found.title for name, found in wnn.datasets.CATALOGUE.items() if found.features == 2},
    ROWS: "Lemma: two rows",
    COLUMNS: "Lemma: two columns",
}
FIRST = Source(dataset="banana", size=200)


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
