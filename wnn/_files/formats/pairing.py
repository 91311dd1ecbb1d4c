"""Among a file's named arrays, which holds the points, and which may hold their labels."""

import re
from typing import Any

from wnn._basics.advice import Advice
from wnn._basics.wording import listed
from wnn._files.text.names import is_label_name

# What people call the array of points, in lower case.
_POINT_NAMES = ("x", "data", "features", "fea", "points")
# The part of a data set in a name such as X_train, testLabels, yval, Xtr, y2 or first.X.
_PART = re.compile(
    r"(train|test|val)(?:ing|idation|id)?(?!u)|(?<=^[xy])_?(tr|te|ts|trn|tst|cv)$|(\d+)$|^(.+)\."
)


def _part(name: str) -> str:
    found = _PART.search(name.lower())
    return next(filter(None, found.groups())) if found else ""


def names_labels(name: str) -> bool:
    """Whether it is a label's name, of the whole data set or of a part."""
    return is_label_name(name) or is_label_name(_PART.sub("", name.lower()).strip("_. "))


def _tables(arrays: dict[str, Any]) -> list[str]:
    return [
        name
        for name, array in arrays.items()
        if array.size and (array.ndim > 1 or (array.dtype.names and array.ndim))
    ]


def companions(arrays: dict[str, Any], points: str) -> dict[str, Any]:
    """The other arrays, but for those that belong to other points, as yval does to Xval."""
    rivals = [
        name for name in _tables(arrays) if _part(name) != _part(points) and not names_labels(name)
    ]
    others = {name: array.squeeze() for name, array in arrays.items() if name != points}
    return {
        name: array
        for name, array in others.items()
        if not any(rival != name and _goes_with(arrays, name, rival) for rival in rivals)
    }


def _goes_with(arrays: dict[str, Any], name: str, points: str) -> bool:
    same_length = not set(arrays[name].squeeze().shape[:1]).isdisjoint(arrays[points].shape)
    return same_length and _part(name) == _part(points)


def points_array(arrays: dict[str, Any], choice: str | None) -> str:
    tables = _tables(arrays)
    if choice is not None:
        if choice not in tables:
            raise ValueError(f"There is no table {choice!r}. Tables: {listed(tables)}.")
        return choice
    if not tables:
        raise ValueError("The file holds no array with one row per point.")
    tables = [name for name in tables if not names_labels(name)] or tables
    usual = [name for name in tables if name.lower() in _POINT_NAMES]
    # A lone column beside a wider array holds its labels, whatever it is called.
    wide = [name for name in tables if arrays[name].squeeze().ndim > 1 or arrays[name].dtype.names]
    likely = usual or wide or tables
    if len(likely) == 1 and not any(map(names_labels, companions(arrays, likely[0]))):
        labels = list(filter(names_labels, arrays))
        likely = [
            name
            for name in tables
            if name in likely or any(_goes_with(arrays, label, name) for label in labels)
        ]
    if len(likely) > 1:
        finding = f"Several arrays could be the points: {listed(likely)}."
        raise ValueError(Advice(finding, "Set {sheet} to one.", likely))
    return likely[0]
