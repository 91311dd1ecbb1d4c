"""What every format's reader returns: columns whose meaning is not yet decided."""

from dataclasses import dataclass, field
from typing import Any

from wnn._types import Ints


@dataclass(frozen=True)
class Options:
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: bool | None = None
    sheet: str | None = None


@dataclass
class Raw:
    """`columns` are numpy arrays of numbers, or Arrow arrays of text. `lines` count from 1."""

    columns: list[Any]
    lines: Ints
    names: list[str] | None = None
    notes: list[str] = field(default_factory=list)
    label: int | None = None  # where the format says that the label is
    ignored: frozenset[int] = frozenset()  # columns that the format says are no features
    unit: str = "line"
    point_may_group: bool = False  # whether "1.234" might be a thousand and more
