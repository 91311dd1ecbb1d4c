"""The scene: points and settings. The browser, the saved file and the link all hold this form."""

import base64
import binascii
import codecs
import re
import zlib
from collections.abc import Sequence
from functools import cached_property
from math import prod
from operator import not_
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

import wnn
from explorer.scenes import row_steps
from explorer.scenes.checked import Coordinate, Count, Part, Text, Weight
from explorer.scenes.exercise import Exercise
from explorer.scenes.saved import ImageShape, Layout, Outcome, Records
from explorer.workers.limits import LIMITS
from wnn.formats import seal, unseal

VERSION = 4
BY_HAND = "by-hand"
MOST_POINTS = LIMITS.points
MOST_CLASSES = 100
# In many dimensions a method compares all pairs, which beyond this many points takes minutes.
_MOST_POINTS_ON_ALL_FEATURES = 100_000
# An example's file has this before its name as its token, which is therefore no secret.
EXAMPLE_TOKEN = "example:"
# What a browser may tell the reader of a file.
_READING_OPTIONS = {"delimiter": str, "decimal": str, "encoding": str, "header": bool, "sheet": str}
# Characters. A larger scene is shared as a file.
LONGEST_LINK = 60_000
# Bytes. A short link must not unpack to something that fills the server's memory.
LONGEST_UNPACKED_LINK = 4_000_000
# Seconds that a scene may ask for. A public host opens such a scene too, but grants fewer.
LONGEST_TIME_LIMIT = 600
# A scene's metrics, as the `ord` of `np.linalg.norm`.
NORM_ORDERS = {"euclidean": 2, "manhattan": 1, "chebyshev": np.inf}
# This share of a file's rows is kept from the learning of a plane, so that it can be held out.
RESERVED_SHARE = 0.3
# The fractional parts of its multiples spread evenly, however many are taken.
_GOLDEN_RATIO = (5**0.5 - 1) / 2

Box = tuple[Coordinate, Coordinate, Coordinate, Coordinate]


def lots(positions: NDArray[np.int64]) -> NDArray[np.float64]:
    """For each position from 0, a number from 0 to 1. Those below a share make up that share."""
    return (positions.astype(np.float64) + 1) * _GOLDEN_RATIO % 1


def most_points_with(feature_count: int) -> int:
    """The most points on which the app runs methods with all of so many features."""
    return min(MOST_POINTS, _MOST_POINTS_ON_ALL_FEATURES, LIMITS.numbers // max(1, feature_count))


def check_size(point_count: int, feature_count: int) -> None:
    most = most_points_with(feature_count)
    if point_count > most:
        raise ValueError(
            f"There are {point_count:,} points; on all {feature_count:,} features, "
            f"the app takes up to {most:,}."
        )


class ScenePoints(Part):
    x: list[Coordinate] = Field(max_length=MOST_POINTS)
    y: list[Coordinate]
    classes: list[Count]
    # Each point's data row in its file, or None for a drawn point. Empty if no row is known.
    rows: list[Count | None] = Field(default=[], exclude_if=not_)
    # In a learned plane, whether each point is a row that was kept from the learning. Else empty.
    reserved: list[bool] = Field(default=[], exclude_if=not_)

    @property
    def in_learned_plane(self) -> bool:
        return bool(self.reserved)

    @cached_property
    def coordinates(self) -> NDArray[np.float64]:
        return np.column_stack([np.array(self.x), np.array(self.y)])

    @cached_property
    def codes(self) -> NDArray[np.int64]:
        return np.array(self.classes, dtype=np.int64)


class Source(Part):
    """The example that the points came from, which knows where to find held-out points."""

    dataset: Text
    size: int = Field(ge=1, le=MOST_POINTS)
    noise: float | None = Field(default=None, ge=0, le=100)
    classes: int | None = Field(default=None, ge=1, le=MOST_CLASSES)
    seed: Count = 0
    flipped: float = Field(default=0, ge=0, le=0.5, exclude_if=not_)


class OpenFile(Part):
    """The file that the points came from, as this server holds it, and how it was read."""

    token: Text
    options: dict[Text, Text | bool] = Field(default={})
    label: Text | int | None = None
    axes: list[Text | int] = Field(default=[])  # none, where all features are projected
    learned: bool = False  # whether they are projected on a learned plane, and not by PCA
    standardise: bool = False
    categories: bool = False
    fill: bool = False
    in_plane: bool = True  # whether the scene shows a plane, and not all the features
    pictures: bool = True  # whether rows are shown as pictures, if the file has an `image_shape`

    @model_validator(mode="after")
    def _options_are_known(self) -> Self:
        for name, value in self.options.items():
            if _READING_OPTIONS.get(name) is not type(value):
                raise ValueError("a file cannot be read with these options")
        return self

    @property
    def example(self) -> str | None:
        """The name of the example that this file is, if it is one."""
        is_example = self.token.startswith(EXAMPLE_TOKEN)
        return self.token.removeprefix(EXAMPLE_TOKEN) if is_example else None


class AllFeatures(Part):
    """The methods run on all of a file's features, and the points are only laid out on a map."""

    count: int = Field(ge=1)
    image_shape: ImageShape | None = None

    @model_validator(mode="after")
    def _pixels_are_the_features(self) -> Self:
        if self.image_shape and prod(self.image_shape) != self.count:
            raise ValueError("the pictures' shape does not match the features")
        return self


class FeatureCount(Part):
    """How many features the picture shows, of those that the points' file has."""

    shown: int = Field(ge=1, le=2)
    total: Count


class Panel(Part):
    """A method, or under `BY_HAND` the rows and weights that someone chose."""

    method: Text
    kept: list[Count] = Field(default=[])
    weights: list[Weight] = Field(default=[])
    rule: Literal["nn", "bc", "wnn"] = "wnn"
    classes: list[Count] = Field(default=[], exclude_if=not_)  # if not those of the kept rows
    size: int | None = Field(default=None, ge=1, le=MOST_POINTS, exclude_if=not_)

    @model_validator(mode="after")
    def _one_weight_each(self) -> Self:
        if len(self.kept) != len(self.weights) or len(self.classes) not in (0, len(self.kept)):
            raise ValueError("a panel's kept rows do not match its weights")
        return self

    def as_asked(self) -> "Panel":
        """Without the set that the board fills a method's panel in with for an export."""
        return self if self.method == BY_HAND else Panel(method=self.method, size=self.size)


class Settings(Part):
    metric: Literal["euclidean", "manhattan", "chebyshev"] = "euclidean"
    seed: Count = 0
    time_limit: float = Field(default=20, gt=0, le=LONGEST_TIME_LIMIT)
    max_errors: Count = 0


class SavedResult(Part):
    panel: Panel
    outcome: Outcome


class Saved(Part):
    """What a scene on all the features showed when it was saved, and under which settings."""

    settings: Settings
    held_out: float
    results: list[SavedResult] = Field(max_length=4)
    map: Layout
    records: Records


def is_scene_file(content: bytes) -> bool:
    """Whether this is JSON that names one of our formats. Other JSON may hold points."""
    is_object = content[:100].removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"{")
    return is_object and re.search(rb'"format"\s*:\s*"wnn-', content) is not None


def panels(*methods: str) -> list[Panel]:
    return [Panel(method=method) for method in methods]


class Scene(Part):
    title: Text = ""
    claim: Text = ""  # what the scene shows, until an edit
    points: ScenePoints
    labels: list[Text] = Field(min_length=1, max_length=MOST_CLASSES)
    axes: tuple[Text, Text] = ("x", "y")
    source: Source | None = None
    panels: list[Panel] = Field(
        default=panels("rss", "bc-greedy", "wnn-greedy", "nn-ip"), min_length=1, max_length=4
    )
    settings: Settings = Settings()
    view: Box | None = None
    held_out: float = Field(default=0, ge=0, le=0.5)
    sampled_from: Count | None = None
    edited: bool = Field(default=False, exclude_if=not_)  # a file's points, changed since
    features: FeatureCount | None = Field(default=None, exclude_if=not_)
    preparation: dict[str, Any] | None = None
    file: OpenFile | None = None
    exercise: Exercise | None = Field(default=None, exclude_if=not_)
    # With this, the points' x and y mean nothing.
    all_features: AllFeatures | None = Field(default=None, exclude_if=not_)
    saved: Saved | None = Field(default=None, exclude_if=not_)

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        count = len(self.points.x)
        if not count == len(self.points.y) == len(self.points.classes):
            raise ValueError("x, y and classes differ in length")
        if len(self.points.rows) not in (0, count):
            raise ValueError("the file's rows do not match the points")
        if len(self.points.reserved) not in (0, count):
            raise ValueError("the reserved rows do not match the points")
        if max(self.points.classes, default=0) >= len(self.labels):
            raise ValueError("a point's class has no label")
        if len(set(self.labels)) < len(self.labels):
            raise ValueError("two classes have the same label")
        for panel in self.panels:
            has_unknown_row = max(panel.kept, default=-1) >= count
            has_unknown_class = max(panel.classes, default=0) >= len(self.labels)
            if has_unknown_row or has_unknown_class:
                raise ValueError("a panel's kept rows do not match the points")
        if self.view and not (self.view[0] < self.view[1] and self.view[2] < self.view[3]):
            raise ValueError("the view is empty")
        if self.preparation and len(wnn.Preparation.from_dict(self.preparation).feature_names) > 2:
            raise ValueError("the preparation gives more than two features")
        return self

    @model_validator(mode="after")
    def _exercise_fits(self) -> Self:
        if self.exercise is None:
            return self
        self.exercise.check_against(self.points.classes)
        if self.held_out:
            raise ValueError("an exercise holds no points out")
        if len(self.panels) > 1:
            raise ValueError("an exercise has one panel")
        if self.exercise.kind == "keep" and self.panels[0].method != BY_HAND:
            raise ValueError("this exercise's answer must be chosen by hand")
        return self

    @model_validator(mode="after")
    def _view_fits(self) -> Self:
        if self.all_features is None:
            if self.saved:
                raise ValueError("only a scene on all the features holds results")
            return self
        if self.exercise or self.points.in_learned_plane:
            raise ValueError("a scene on all the features has no plane")
        if not self.points.rows or None in self.points.rows:
            raise ValueError("a scene on all the features holds only rows of a file")
        if self.saved:
            count = len(self.points.x)
            outcomes = (result.outcome for result in self.saved.results)
            results_fit = all(outcome.fits(count, len(self.labels)) for outcome in outcomes)
            rows_fit = max(self.saved.records.by_position, default=0) < count
            if not (results_fit and rows_fit and self.saved.map.fits(count)):
                raise ValueError("the saved results do not match the points")
        return self

    @classmethod
    def on_all_features(cls, points: wnn.Points, **fields: Any) -> Self:
        """A scene of a file's rows, which holds only their classes and their numbers."""
        check_size(*points.X.shape)
        file = fields.get("file")
        has_pictures = file is None or OpenFile.checked(file).pictures
        shape = points.image_shape if has_pictures else None
        rows = np.arange(len(points.y)) if points.rows is None else points.rows
        usual: dict[str, Any] = {
            "all_features": {"count": points.X.shape[1], "image_shape": shape},
            "panels": panels("rss", "wnn-greedy"),
        }
        unplaced = wnn.Points(np.zeros((len(rows), 2)), points.y, rows=rows)
        return cls.of(unplaced, **(usual | fields))

    @classmethod
    def of(cls, points: wnn.Points, reserved: Sequence[bool] = (), **fields: Any) -> Self:
        """A scene of one or two features, with its classes in the order of their labels."""
        labels, classes = np.unique(points.y, return_inverse=True)
        for count, most, what in (
            (len(classes), MOST_POINTS, "points"),
            (len(labels), MOST_CLASSES, "classes"),
        ):
            if count > most:
                raise ValueError(f"There are {count:,} {what}; the app shows at most {most:,}.")
        # A lone feature is drawn along a line.
        x, y = np.pad(points.X, ((0, 0), (0, 2 - points.X.shape[1]))).T.tolist()
        names = points.preparation.feature_names if points.preparation else points.feature_names
        rows = [] if points.rows is None else points.rows.tolist()
        content = {
            "points": {
                "x": x,
                "y": y,
                "classes": classes.tolist(),
                "rows": rows,
                "reserved": reserved,
            },
            "labels": [str(label) for label in labels],
            "axes": [*names, "0"][:2] if names else ("x", "y"),
            "preparation": points.preparation and points.preparation.to_dict(),
        }
        return cls.checked(content | fields)

    def changed(self, **changes: Any) -> Self:
        """A new scene, checked. A copy would keep the cached sample of the old one."""
        return self.checked({name: getattr(self, name) for name in Scene.model_fields} | changes)

    @property
    def image_shape(self) -> ImageShape | None:
        return self.all_features.image_shape if self.all_features else None

    @property
    def named_labels(self) -> NDArray[np.str_]:
        return np.array(self.labels)[self.points.codes]

    @cached_property
    def is_held_out(self) -> NDArray[np.bool_]:
        """An even share of each class. Adding or moving a point changes no other point's part.

        In a learned plane they are taken from the reserved points, if those are a large enough
        share. So no erasing or sampling can hold out a point that the learning saw.
        """
        codes = self.points.codes
        held = np.zeros(len(codes), bool)
        if not self.held_out:
            return held
        is_eligible, share = np.ones(len(codes), bool), self.held_out
        if self.points.reserved and self.held_out <= RESERVED_SHARE:
            is_eligible, share = np.array(self.points.reserved), self.held_out / RESERVED_SHARE
        for code in range(len(self.labels)):
            members = np.flatnonzero(is_eligible & (codes == code))
            held[members] = lots(np.arange(len(members))) < share
        return held

    @property
    def withholds_error(self) -> bool:
        """Whether the plane was learned from held-out points, whose error would flatter it."""
        if not self.points.in_learned_plane:
            return False
        return not np.array(self.points.reserved)[self.is_held_out].all()

    @cached_property
    def sample_rows(self) -> NDArray[np.int64]:
        """The rows that are condensed. A result's row numbers are positions among these."""
        return np.flatnonzero(~self.is_held_out)

    @cached_property
    def sample(self) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        return self.points.coordinates[self.sample_rows], self.points.codes[self.sample_rows]

    def _shared(self) -> dict[str, Any]:
        # The token would open the whole file, with its other columns, to whoever gets the scene.
        is_public = self.file is not None and self.file.example is not None
        return self.model_dump(mode="json", exclude=None if is_public else {"file"})

    def to_file(self) -> str:
        return seal("scene", VERSION, self._shared())

    @classmethod
    def from_file(cls, content: str | bytes) -> Self:
        return cls.checked(unseal(content, "scene", VERSION))

    def to_link(self) -> str:
        """The saved file, packed for a URL."""
        content = seal("scene", VERSION, row_steps.packed(self._shared())).encode()
        if len(content) <= LONGEST_UNPACKED_LINK:
            packed = base64.urlsafe_b64encode(zlib.compress(content, 9)).rstrip(b"=").decode()
            if len(packed) <= LONGEST_LINK:
                return packed
        raise ValueError("This scene is too large for a link. Share the scene file instead.")

    @classmethod
    def from_link(cls, packed: str) -> Self:
        damaged = ValueError("This link is cut short or damaged. Ask for it to be sent again.")
        unpacker = zlib.decompressobj()
        try:
            raw = base64.b64decode(packed + "=" * (-len(packed) % 4), b"-_", validate=True)
            content = unpacker.decompress(raw, LONGEST_UNPACKED_LINK + 1)
        except (binascii.Error, zlib.error, ValueError):
            raise damaged from None
        if len(content) > LONGEST_UNPACKED_LINK:
            raise ValueError(f"This link unpacks to more than {LONGEST_UNPACKED_LINK:,} bytes.")
        if not unpacker.eof:
            raise damaged
        return cls.checked(row_steps.unpacked(unseal(content, "scene", VERSION)))
