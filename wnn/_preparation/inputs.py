"""Which columns of a file a model takes."""

from dataclasses import dataclass

# A column goes by its name, or else by its position from 0.
Key = str | int


@dataclass(frozen=True)
class Inputs:
    """The model's columns as they stood in its file. Positions count from 0."""

    keys: tuple[Key, ...]
    positions: tuple[int, ...]
    width: int  # how many columns the file had
    label: int  # the label's position
    low: tuple[float, ...]  # each column's least value
    high: tuple[float, ...]  # each column's greatest value
    had_gaps: bool = False
    first_index: int | None = None  # LIBSVM numbers its features from 0 or from 1
    label_name: str | None = None
