"""An open file's points, in either view: on all their features, or in a plane."""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

import wnn
from explorer.scenes import plane
from explorer.scenes.checked import LONGEST_TEXT
from explorer.scenes.outline import Key, Outline, rows_of
from explorer.scenes.scene import FeatureCount, OpenFile, Scene
from wnn.formats import Advice

# The picture is a plane.
_MOST_SHOWN = 2
# Switching a choice back is instant for this many of the latest readings.
_REMEMBERED_READINGS = 6


class Reader:
    """A file that is parsed once, and then read under one choice after another."""

    def __init__(
        self, content: bytes, options: dict[str, Any], labels: bytes | None = None
    ) -> None:
        self.table = wnn.read_table(content, label_file=labels, **options)
        self.count_values = cache(self.table.count_values)
        self._outlines: dict[tuple[Any, ...], Outline | None] = {}
        self._shown: dict[str, wnn.Points] = {}
        self._failures: dict[str, str] = {}
        self._doubts: list[str] | None = None
        self._latest: tuple[dict[str, Any], wnn.Points] | None = None

    def _points(self, choices: dict[str, Any]) -> wnn.Points:
        """Points on all their features are large, so only the latest are remembered."""
        latest = self._latest
        if latest is None or latest[0] != choices:
            latest = self._latest = (choices, self.table.points(**choices))
        return latest[1]

    def outline(
        self, label: Key | None, *, categories: bool, fill: bool, features: Sequence[Key] = ()
    ) -> Outline | None:
        """None if the file cannot be read in this way."""
        choices = (label, categories, fill, *features)
        if choices not in self._outlines:
            file = OpenFile(token="", categories=categories, fill=fill)
            try:
                points = self._points(_choices(file, list(features)) | {"label": label})
                self._outlines[choices] = Outline.of(points)
            except ValueError:
                self._outlines[choices] = None
        return self._outlines[choices]

    def doubts_on(self, file: OpenFile) -> list[str]:
        """The note on the label's rivals, for as long as the label is the one that was guessed."""
        if file.example or file.label != self._guessed_label:
            return []
        if self._doubts is None:
            axes = file.axes or None
            points = self.table.points(None, axes, categories=file.categories, fill=file.fill)
            advice = filter(None, map(Advice.of, points.notes))
            self._doubts = [note for note in advice if "label" in note.options]
        return self._doubts

    @cached_property
    def _guessed_label(self) -> Key | None:
        try:
            return self.table.likely_label()
        except ValueError:
            return None

    def learn_plane(self, file: OpenFile, learn: plane.Learn) -> str | None:
        """Make ready what `shown` gives for a learned plane, or return why that cannot be done."""
        choices = file.model_dump_json()
        if choices not in self._shown and choices not in self._failures:
            try:
                self._remember(choices, plane.projected(self.table, file, learn))
            except ValueError as error:
                self._failures[choices] = str(error)
        return self._failures.get(choices)

    def shown(self, file: OpenFile) -> wnn.Points:
        """The chosen axes, or else all the features. In a plane, more than two are projected."""
        if not file.in_plane:
            return self._points(_choices(file, []))
        choices = file.model_dump_json()
        if choices not in self._shown:
            assert not file.learned, "The plane has not been learned."
            outline = self.outline(
                file.label, categories=file.categories, fill=file.fill, features=file.axes
            )
            is_wide = outline is not None and outline.feature_count > _MOST_SHOWN
            components = _MOST_SHOWN if is_wide else None
            points = self.table.points(**_choices(file, file.axes), components=components)
            self._remember(choices, points)
        return self._shown[choices]

    def _remember(self, choices: str, points: wnn.Points) -> None:
        self._shown = dict(list(self._shown.items())[1 - _REMEMBERED_READINGS :])
        self._shown[choices] = points

    def scene(self, file: OpenFile, title: str) -> Scene:
        points = self.shown(file)
        if not file.in_plane:
            return Scene.on_all_features(points, title=title[:LONGEST_TEXT], file=file)
        shown = points.X.shape[1]
        whole, features = self._whole_reading(file, rows_of(points))
        outline = self.outline(
            whole.label, categories=whole.categories, fill=whole.fill, features=features
        )
        count = None
        if outline and outline.feature_count > shown:
            count = FeatureCount(shown=shown, total=outline.feature_count)
        fields: dict[str, Any] = {"title": title[:LONGEST_TEXT], "file": file, "features": count}
        if file.learned:
            fields |= {"reserved": plane.is_reserved(points).tolist(), "axes": plane.AXES}
        return Scene.of(points, **fields)

    def all_features(self, file: OpenFile, rows: NDArray[np.int64]) -> wnn.Points:
        points = self._points(self.choices_for_all_features(file, rows))
        if np.array_equal(rows, rows_of(points)):
            return points
        if not np.isin(rows, rows_of(points)).all():
            raise ValueError("Some of these points are not rows of the file.")
        return points.take(np.searchsorted(rows_of(points), rows))

    def choices_for_all_features(self, file: OpenFile, rows: NDArray[np.int64]) -> dict[str, Any]:
        """The arguments of `Table.points` that give these rows in full."""
        return _choices(*self._whole_reading(file, rows))

    def _whole_reading(self, file: OpenFile, rows: NDArray[np.int64]) -> tuple[OpenFile, list[Key]]:
        """The choices and the features, if not the usual ones, that give these rows in full."""
        if not file.axes:
            return file, []
        features: list[Key] = []
        usual = self.outline(file.label, categories=file.categories, fill=file.fill)
        usual = usual or self.outline(file.label, categories=file.categories, fill=True)
        if usual and not set(file.axes) <= set(usual.columns):
            features = list(dict.fromkeys([*usual.columns, *file.axes]))
        found = self.outline(
            file.label, categories=file.categories, fill=file.fill, features=features
        )
        if found and np.isin(rows, found.rows).all():
            return file, features
        return file.model_copy(update={"fill": True}), features


def _choices(file: OpenFile, features: list[Key]) -> dict[str, Any]:
    return {
        "label": file.label,
        "features": features or None,
        "standardise": file.standardise,
        "categories": file.categories,
        "fill": file.fill,
    }
