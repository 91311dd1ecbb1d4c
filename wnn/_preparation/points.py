"""Labelled points with their names."""

from dataclasses import dataclass, field

from wnn._basics.types import Floats, Ints, Labels
from wnn._preparation.preparation import Preparation


@dataclass(frozen=True, eq=False)
class Points:
    """Labelled points, from a file or a built-in set.

    Attributes
    ----------
    X : array of shape (n, features)
    y : array of shape (n,)
    feature_names : the names of X's columns, or None if the source gave none.
    label_name : the name of the label's column, or its position from 0 if it has no name.
    notes : sentences on what was decided or left out. One that names an option is a
        `wnn.formats.Advice`.
    preparation : how X was made from the columns of a file, for `Model.prepared_by`.
    rows : each point's data row in its file, from 0, as pandas would count; or None if the points
        came from no file.
    """

    X: Floats
    y: Labels
    feature_names: list[str] | None = None
    label_name: str | int | None = None
    notes: list[str] = field(default_factory=list)
    preparation: Preparation | None = None
    rows: Ints | None = None
