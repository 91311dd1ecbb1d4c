"""What a scene on all the features holds in place of its file: results, a map and some rows.

A position is a point's place in its scene, and -1 stands for no point.
"""

import base64
from math import prod
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from explorer.scenes.checked import Coordinate, Count, Part, Weight

Position = Annotated[int, Field(ge=-1)]
Side = Annotated[int, Field(ge=1)]
ImageShape = tuple[Side, Side] | tuple[Side, Side, Literal[3]]


class Outcome(Part):
    """A result, with all that is shown of it."""

    rule: Literal["nn", "bc", "wnn"]
    kept: list[Count] = Field(min_length=1)
    weights: list[Weight]
    classes: list[Count]  # of the kept points
    decided_by: list[Position]  # for each point, held out or not, the kept point that labels it
    enemies: list[Position]  # for each point that is condensed, its nearest enemy
    wrong: list[Count]
    set_aside: list[Count]
    lower_bound: Count | None = None
    seconds: float | None = None
    cut_short: bool = False

    def fits(self, point_count: int, class_count: int) -> bool:
        positions = self.kept + self.enemies + self.wrong + self.set_aside
        return (
            len(self.kept) == len(self.weights) == len(self.classes)
            and len(self.decided_by) == len(self.enemies) == point_count
            and set(self.decided_by) <= set(self.kept)
            and max(positions) < point_count
            and max(self.classes) < class_count
        )


class Layout(Part):
    """Each point's place on the map."""

    x: list[Coordinate]
    y: list[Coordinate]
    # If only these points were laid out, each other one lies on the nearest of them.
    sample: list[Count] | None = None

    def fits(self, point_count: int) -> bool:
        has_each_place = len(self.x) == len(self.y) == point_count
        return has_each_place and max(self.sample or [0]) < point_count


class Record(Part):
    """One row of a file: its cells as written, or its picture's bytes in base64."""

    cells: list[str] | None = Field(default=None, exclude_if=lambda cells: cells is None)
    pixels: str | None = Field(default=None, exclude_if=lambda pixels: pixels is None)


def _byte_count(pixels: str | None) -> int:
    return len(base64.b64decode(pixels or "", validate=True))


class Records(Part):
    columns: list[str] = Field(default=[])
    image_shape: ImageShape | None = None
    by_position: dict[Count, Record] = Field(default={})

    @model_validator(mode="after")
    def _each_is_whole(self) -> Self:
        for record in self.by_position.values():
            if self.image_shape is None:
                if record.cells is None or len(record.cells) != len(self.columns):
                    raise ValueError("a row's cells do not match the columns")
            elif _byte_count(record.pixels) != prod(self.image_shape):
                raise ValueError("a picture does not match its shape")
        return self
