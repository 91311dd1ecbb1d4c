"""Find a model's columns in the rows that it is to classify. Every such rule is here.

Names decide if both the model and the rows have them. Otherwise the width of the rows tells whether
they are laid out as in the model's file, with or without the label, or hold its features alone.
Pictures go by their pixels, wherever either file has its label.
"""

import math
import warnings
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from wnn._basics.advice import Advice
from wnn._basics.checks import as_points
from wnn._basics.types import Floats
from wnn._basics.wording import listed
from wnn._preparation.coding import GAP_CURE, Coder
from wnn._preparation.frames import column_cells, column_names, frame_columns
from wnn._preparation.inputs import Inputs, Key

Names = Sequence[str | None]

# The most columns that a message spells out.
_MOST_LISTED = 20
# Red, green and blue, which are equal in a grey picture.
_COLOURS = 3


class FileRows(ABC):
    """What matching needs to know of a file. Positions count from 0, and a gap is NaN."""

    names: Names  # for every column, even an empty one
    keys: Sequence[Key]  # for the columns that hold anything
    first_index: int | None  # in LIBSVM, the number of the first feature
    is_export: bool  # whether it has the columns that an export of kept points adds
    image_shape: tuple[int, ...] | None  # if the format says that the first columns are pixels
    has_label_apart: bool  # whether the last column is a label that was stored by itself
    were_pictures: bool  # whether matching took them for pictures
    notes: list[str]  # what matching passed over

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def position_of(self, name: str) -> int: ...

    @abstractmethod
    def values_at(self, positions: Sequence[int], coder: Coder | None = None) -> Floats:
        """These columns as numbers. With a `coder`, they are all of the model's, in its order."""

    @abstractmethod
    def own_features(self, count: int) -> list[int]:
        """The positions of what the file's own rules take for features, if `count` are wanted."""

    @abstractmethod
    def pixel_columns(self, inputs: Inputs) -> list[int] | None:
        """The positions of a table's own features, if those are plainly the model's pixels."""

    @abstractmethod
    def refuse_gaps(self, X: Floats) -> None:
        """Raise a `ValueError` that names the line of the first gap, if there is one."""


def already_prepared(rows: Any, inputs: Inputs, feature_names: list[str]) -> Any | None:
    """The points, if the rows have the prepared features and not the columns that those were made
    from, as exported points do. Otherwise None."""
    names = _names_of(rows)
    has_features = all(name in names for name in feature_names)
    if not has_features or all(key in names for key in inputs.keys):
        return None
    if isinstance(rows, FileRows):
        return match_features(rows, feature_names, len(feature_names))
    return np.transpose(column_cells(rows, [names.index(name) for name in feature_names]))


def match_inputs(rows: Any, inputs: Inputs, coder: Coder) -> Floats:
    """The model's columns in a file, a frame, an array or a list of rows, as numbers.

    They may have gaps if the model fills them. A file may also if the model's own file had.
    """
    if not isinstance(rows, FileRows):
        return _from_array(rows, inputs, coder)
    X = _from_file(rows, inputs, coder)
    if not inputs.had_gaps and not coder.encoding.fills:
        rows.refuse_gaps(X)
    return X


def match_features(rows: FileRows, names: Sequence[str] | None, count: int) -> Floats:
    """A file's values for `count` features, of which at most the names are known."""
    if names and all(name in rows.names for name in names) and len(set(names)) == count:
        positions = [rows.position_of(name) for name in names]
    elif names and any(rows.names):
        raise ValueError(f"The model needs the columns {listed(names)}; found {listed(rows.keys)}.")
    else:
        positions = rows.own_features(count)
    absent = count - len(positions)
    omits_zeros = rows.first_index is not None
    if absent < 0 or (absent > 0 and not omits_zeros):
        raise ValueError(f"The model needs {count} features, but the file has {len(positions)}.")
    X = rows.values_at(positions)
    rows.refuse_gaps(X)
    return np.pad(X, ((0, 0), (0, absent)))


def match_frame(Q: Any, feature_names: Sequence[str]) -> Any:
    """A frame's columns of these names, in this order. Rows without names stay as they are.

    Columns that are merely called otherwise are taken by position, with a warning.
    """
    names = _names_of(Q)
    wanted = [str(name).strip() for name in feature_names]
    if not any(names) or names == wanted:
        return Q
    if not _may_be_renamed(names, wanted):
        if len(set(wanted)) < len(wanted):
            raise ValueError(
                f"The model's columns, {listed(wanted, _MOST_LISTED)}, cannot be told apart by "
                "name. Give just these, in this order."
            )
        return frame_columns(Q, _positions_of(wanted, names))
    warnings.warn(
        f"The model's columns are {listed(wanted, _MOST_LISTED)}, but these are "
        f"{_listed_names(names)}. They are taken by position. "
        "To silence this, rename them or pass an array.",
        stacklevel=3,
    )
    return Q


def _may_be_renamed(names: Names, wanted: Sequence[str]) -> bool:
    """Whether the columns are as many as are wanted, and no wanted name is out of its place."""
    if len(names) != len(wanted):
        return False
    return all(name == own or name not in wanted for name, own in zip(names, wanted, strict=True))


def _listed_names(names: Names) -> str:
    return listed([name for name in names if name], _MOST_LISTED)


def _names_of(rows: Any) -> Names:
    if isinstance(rows, FileRows):
        return rows.names
    return [name.strip() if isinstance(name, str) else None for name in column_names(rows)]


def _from_array(Q: Any, inputs: Inputs, coder: Coder) -> Floats:
    if hasattr(Q, "toarray"):
        return as_points(Q, "Q")
    names = _names_of(Q)
    if names:
        width = len(names)
    else:
        cells = np.asarray(Q, dtype=None if hasattr(Q, "shape") else object)
        if cells.ndim != 2:
            raise ValueError(f"Q must have shape (rows, columns), but has {cells.shape}.")
        width = cells.shape[1]

    def values_at(positions: Sequence[int]) -> Floats:
        columns = column_cells(Q, positions) if names else [cells[:, at] for at in positions]
        return _coded(columns, coder)

    named = _by_name(names, inputs)
    if named is not None:
        return values_at(named)
    return _by_position(width, values_at, range(width), inputs)


def _coded(columns: Sequence[Any], coder: Coder) -> Floats:
    X = np.column_stack([coder.column(at, column) for at, column in enumerate(columns)])
    if not np.isnan(X).any():
        return as_points(X, "Q", allow_empty=True)
    is_gap = np.isnan(X)
    if not coder.encoding.fills:
        row, column = np.argwhere(is_gap)[0]
        finding = f"Q has a missing value (NaN) in row {row}, column {column}."
        raise ValueError(Advice(finding, GAP_CURE))
    return np.where(is_gap, np.nan, as_points(np.where(is_gap, 0, X), "Q"))


def _from_file(rows: FileRows, inputs: Inputs, coder: Coder) -> Floats:
    if rows.first_index is not None and not coder.encoding.categories:
        return _by_feature_number(rows, rows.first_index, inputs)
    values_at = partial(rows.values_at, coder=coder)
    pixels = _by_pixel(rows, inputs)
    if pixels is not None:
        rows.were_pictures = True
        return values_at(pixels)
    named = _by_name(rows.names, inputs)
    if named is not None:
        return values_at(named)
    if rows.is_export and not coder.encoding.categories:
        return match_features(rows, None, len(inputs.keys))
    width = len(rows.names)
    own_features: Sequence[int] = []
    # A few rows cannot show by themselves that words, or a column of gaps, are features.
    if width == len(inputs.keys) and (coder.encoding.takes_words or coder.encoding.fills):
        own_features = range(width)
    elif width != inputs.width:
        with suppress(ValueError):
            own_features = rows.own_features(len(inputs.keys))
    return _by_position(width - rows.has_label_apart, values_at, own_features, inputs)


def _by_pixel(rows: FileRows, inputs: Inputs) -> list[int] | None:
    """The positions of the model's columns, or None if the rows are not known to be pictures."""
    wanted = len(inputs.keys)
    if rows.image_shape is None:
        # Labels from a folder, an array or a second file say nothing of where a table has its own.
        had_labels_apart = inputs.label_name and inputs.keys == tuple(range(wanted))
        return rows.pixel_columns(inputs) if had_labels_apart else None
    count = math.prod(rows.image_shape)
    if count == inputs.width - 1:
        return list(_without_label(inputs))
    if count == wanted:
        return list(range(count))
    if len(rows.image_shape) == 2 and _COLOURS * count == wanted:
        return [at // _COLOURS for at in range(wanted)]
    if len(rows.names) == inputs.width:
        return None
    shape = " × ".join(map(str, rows.image_shape))
    raise ValueError(
        f"The model needs {wanted:,} features, but these pictures have {shape} = {count:,}."
    )


def _without_label(inputs: Inputs) -> tuple[int, ...]:
    """The model's positions if the label is left out, so that later columns move up."""
    return tuple(at - 1 if at > inputs.label else at for at in inputs.positions)


def _by_name(names: Names, inputs: Inputs) -> list[int] | None:
    """The positions of the model's columns, or None if names cannot tell them."""
    wanted = [key for key in inputs.keys if isinstance(key, str)]
    if not wanted or not any(names):
        return None
    if len(wanted) < len(inputs.keys):
        _refuse_absent(wanted, names)
        return None
    return _positions_of(wanted, names)


def _refuse_absent(wanted: Sequence[str], names: Names) -> None:
    present = set(names)
    absent = [name for name in wanted if name not in present]
    if absent:
        found = _listed_names(names)
        raise ValueError(f"The model needs the columns {listed(absent)}; found {found}.")


def _positions_of(wanted: Sequence[str], names: Names) -> list[int]:
    _refuse_absent(wanted, names)
    counts = Counter(names)
    repeated = [name for name in wanted if counts[name] > 1]
    if repeated:
        raise ValueError(f"Several columns are named {repeated[0]!r}, which the model needs.")
    position_of = {name: at for at, name in enumerate(names)}
    return [position_of[name] for name in wanted]


def _by_position(
    width: int,
    values_at: Callable[[Sequence[int]], Floats],
    own_features: Sequence[int],
    inputs: Inputs,
) -> Floats:
    """Try each layout that rows of `width` cells may have."""
    layouts = []
    if width == inputs.width:
        layouts.append(inputs.positions)
    elif width == inputs.width - 1:
        layouts.append(_without_label(inputs))
    if len(own_features) == len(inputs.keys):
        layouts.append(tuple(own_features))
    if not layouts:
        raise ValueError(
            f"The model takes rows of {inputs.width} columns as in its file, those without their "
            f"label, or its {len(inputs.keys)} features alone; these rows have {width} columns."
        )
    readings = []
    faults = []
    for layout in dict.fromkeys(layouts):
        try:
            readings.append(values_at(layout))
        except ValueError as fault:
            faults.append(fault)
    if not readings:
        raise faults[0]
    return readings[0] if len(readings) == 1 else _within_range(readings, inputs)


def _within_range(readings: list[Floats], inputs: Inputs) -> Floats:
    """Of two readings, the one whose values clearly fit the ranges of the model's file better."""
    first, second = readings
    outside = [((inputs.low > X) | (inputs.high < X)).any(axis=1).sum() for X in readings]
    fewer, more = sorted(outside)
    if fewer == 0 < more or more - fewer > len(first) / 2:
        return readings[outside.index(fewer)]
    if np.array_equal(first, second, equal_nan=True):
        return first
    raise ValueError(
        "These columns may be in the order of the model's file, or in the model's own order "
        f"({listed(inputs.keys)}). Give whole rows, with their names or with a label column."
    )


def _by_feature_number(rows: FileRows, first_index: int, inputs: Inputs) -> Floats:
    """LIBSVM leaves zeros out, so its files have no width of their own. The label comes first."""
    if inputs.first_index is None:
        return match_features(rows, None, len(inputs.keys))
    if first_index < inputs.first_index:
        raise ValueError("This file numbers its features from 0, and the model's file from 1.")
    shift = first_index - inputs.first_index
    width = len(rows.names)
    if width + shift > inputs.width:
        feature_count = inputs.width - 1
        last = inputs.first_index + feature_count - 1
        rows.notes.append(
            f"Passed over features beyond {last}, which the model's file did not have."
        )
    positions = np.array(inputs.positions) - shift
    given = (positions > 0) & (positions < width)
    X = np.zeros((len(rows), len(positions)))
    if given.any():
        X[:, given] = rows.values_at(positions[given].tolist())
    return X
