"""Turn what `compare` is given into checked rows, from which each split is made."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wnn._basics.checks import as_labels, as_points, as_sparse, class_codes, is_sparse
from wnn._basics.types import Ints, Labels
from wnn._basics.wording import listed
from wnn._comparing.given_rows import TestSet, checked_test_set
from wnn._comparing.splits import Split, split_at
from wnn._preparation.frames import as_frame, as_table, column_names
from wnn._preparation.points import Points


@dataclass(frozen=True, eq=False)
class Data:
    """The rows of a comparison. `points` is set if each split must prepare them anew."""

    X: Any
    y: Labels
    codes: Ints
    test: TestSet | None
    points: Points | None
    is_precomputed: bool
    notes: tuple[str, ...]

    def split(self, held_out: Ints | None) -> Split:
        """Without rows to hold out, the test set serves."""
        if self.test is not None:
            return Split(self.X, self.y, self.test.X, self.test.y)
        assert held_out is not None
        training = np.delete(np.arange(len(self.y)), held_out)
        X = self.X[:, training] if self.is_precomputed else self.X
        if self.points is not None:
            X = self.points.prepared_on(training).X
        return split_at(X, self.y, training, held_out)


def checked_data(X: Any, y: Any, test: Any, metric: Any) -> Data:
    points = _as_given(X, y)
    is_precomputed = isinstance(metric, str) and metric == "precomputed"
    if is_precomputed and points.X.shape[0] != points.X.shape[1]:
        raise ValueError(f"A precomputed matrix must be square, but has shape {points.X.shape}.")
    labels = as_labels(points.y if y is None or _is_key(y) else y, points.X.shape[0])
    codes = class_codes(labels)
    if codes.max() == 0:
        raise ValueError("All the rows have one label, so there is no error to compare.")
    if test is None:
        notes = (*_on_lone_rows(labels, codes), *_on_earlier_preparation(points))
        anew = points if points._source else None
        return Data(points.X, labels, codes, None, anew, is_precomputed, notes)
    test_set = checked_test_set(test, replace(points, y=labels))
    notes = (*test_set.notes, *_on_unknown_labels(test_set.y, labels))
    return Data(points.X, labels, codes, test_set, None, is_precomputed, notes)


def _is_key(y: Any) -> bool:
    return isinstance(y, str | int)


def _as_given(X: Any, y: Any) -> Points:
    if isinstance(X, Points) and not _is_key(y):
        return X if X._source else _with_checked_rows(X)
    frame = as_frame(X)
    names = column_names(frame)
    if y is None or (_is_key(y) and not names):
        raise ValueError("y must hold a label for each row, or name a column of a DataFrame.")
    if _is_key(y):
        from wnn._files.table.table import read_points

        return read_points(frame, y, categories=True, fill=True)
    try:
        return _with_checked_rows(Points(as_table(frame), y, list(map(str, names)) or None))
    except ValueError as error:
        if not names:
            raise
        cure = "For words or gaps, give the whole DataFrame, with the name of its label as y."
        raise ValueError(f"{error} {cure}") from None


def _with_checked_rows(points: Points) -> Points:
    X = as_sparse(points.X, "X") if is_sparse(points.X) else as_points(points.X)
    return Points(X, points.y, points.feature_names, points.label_name, [], points.preparation)


def _on_lone_rows(labels: Labels, codes: Ints) -> list[str]:
    lone = labels[np.bincount(codes)[codes] == 1].tolist()
    if not lone:
        return []
    return [f"A class of one row is used for training, and is never tested: {listed(lone)}."]


def _on_earlier_preparation(points: Points) -> list[str]:
    if points._source or not (points.preparation and points.preparation._was_learned):
        return []
    return [
        "These points no longer hold their file's cells, so they stay as they were prepared, "
        "with the held-out rows in view."
    ]


def _on_unknown_labels(test_labels: Labels, labels: Labels) -> list[str]:
    known = dict.fromkeys(labels.tolist())
    tested = dict.fromkeys(test_labels.tolist())
    unknown = [label for label in tested if label not in known]
    if len(unknown) == len(tested):
        # Quotes tell the text "1" from the number 1.
        raise ValueError(
            f"The test set's labels are {listed(list(map(repr, unknown)))}, "
            f"but those of the training rows are {listed(list(map(repr, known)))}."
        )
    if not unknown:
        return []
    return [f"Some test rows are always wrong, as no training row is labelled {listed(unknown)}."]
