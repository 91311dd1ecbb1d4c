"""What every format's reader returns: columns whose meaning is not yet decided."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wnn._basics.types import Bools, Ints


@dataclass(frozen=True)
class Options:
    """How the user says that a file is written. What is None is detected."""

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: bool | None = None
    sheet: str | None = None
    # The names of a model's columns. The row that holds them all is the header.
    names: frozenset[str] = frozenset()
    # That model's labels and the values of its categories, which are data wherever they stand.
    values: frozenset[str] = frozenset()
    # Whether the file holds the labels of another, so that one plain list is enough.
    are_labels: bool = False


@dataclass
class Declared:
    """What a format says of its columns, which go by position. It wins over every guess."""

    label: int | None = None
    # Where the format usually has its label. The first of these that can name classes is taken.
    usual_labels: tuple[int, ...] = ()
    # The columns that are features, whatever their names suggest.
    inputs: frozenset[int] = frozenset()
    # The columns that are not features, each with the reason that a note gives.
    others: dict[int, str] = field(default_factory=dict)
    # The columns that hold categories, even if those are written as numbers.
    nominal: set[int] = field(default_factory=set)
    # The columns of words whose gaps may be a word too, since pandas reads None as a gap.
    lost_words: set[int] = field(default_factory=set)
    # Whether the label was kept apart from the features, so that its position means nothing.
    label_is_apart: bool = False
    # If each row is a picture, its shape. The pixels are the first columns, and none is a label.
    image_shape: tuple[int, ...] | None = None

    def set_pictures(self, shape: tuple[int, ...]) -> None:
        self.image_shape = shape
        self.inputs = frozenset(range(math.prod(shape)))


@dataclass
class Raw:
    """`columns` are numpy arrays of numbers, or Arrow arrays of text. `lines` count from 1."""

    columns: list[Any]
    lines: Ints
    names: list[str] | None = None
    notes: list[str] = field(default_factory=list)
    declared: Declared = field(default_factory=Declared)
    unit: str = "line"  # what messages call a row
    point_may_group: bool = False  # whether "1.234" might be a thousand and more
    first_index: int | None = None  # in LIBSVM, the number of the first feature
    # The rows' numbers, where pandas would count rows that are not here, or skip some that are.
    counted: Ints | None = None
    # The lines of text that are not divided into cells: blank ones, and those of a single cell.
    undivided: Bools | None = None
    files: list[str] | None = None  # each row's path, if the rows are files of their own

    @property
    def rows(self) -> Ints:
        """Each row's place among the file's rows of data, from 0, as pandas would count."""
        return np.arange(len(self.lines)) if self.counted is None else self.counted
