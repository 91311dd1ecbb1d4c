"""A test set that the caller gives, prepared as the training rows were."""

from typing import Any, NamedTuple

import numpy as np

from wnn._basics.checks import as_labels, as_points, as_sparse, class_codes, is_sparse
from wnn._basics.types import Floats, Labels
from wnn._basics.wording import listed
from wnn._preparation.coding import Vocabulary
from wnn._preparation.encoding import Encoding
from wnn._preparation.frames import as_frame, as_table, column_names
from wnn._preparation.matching import match_frame
from wnn._preparation.points import Points
from wnn._preparation.preparation import Preparation
from wnn._preparation.source import Source


class TestSet(NamedTuple):
    X: Any
    y: Labels
    notes: list[str]


def checked_test_set(test: Any, training: Points) -> TestSet:
    try:
        rows, y, notes = _rows_and_labels(test, training)
        X = as_sparse(rows, "X") if is_sparse(rows) else as_points(rows)
        labels = as_labels(y, X.shape[0])
        class_codes(labels)
    except ValueError as error:
        raise ValueError(f"The test set cannot be used. {error}") from None
    width = training.X.shape[1]
    if X.shape[1] != width:
        raise ValueError(f"The test set has {X.shape[1]} features, but X has {width}.")
    return TestSet(X, labels, [f"In the test set: {note}" for note in notes])


def _rows_and_labels(test: Any, training: Points) -> tuple[Any, Any, list[str]]:
    preparation = training.preparation
    if isinstance(test, tuple | list) and len(test) == 2:
        return _prepared(as_frame(test[0]), training), test[1], []
    if not isinstance(test, Points):
        return _from_table(test, training)
    if preparation is None or test.preparation is None:
        return _prepared(test.X, training), test.y, []
    return _prepared_again(test, test.preparation, preparation), test.y, []


def _prepared(rows: Any, training: Points) -> Any:
    preparation = training.preparation
    has_names = bool(column_names(rows))
    if preparation and (has_names or preparation._was_learned):
        return preparation.transform(rows)
    if has_names and training.feature_names:
        rows = match_frame(rows, training.feature_names)
    return as_table(rows)


def _from_table(test: Any, training: Points) -> tuple[Floats, Any, list[str]]:
    """The labelled rows of a table, whose columns are matched as for a model's predictions."""
    from wnn._files.table.table import Table, read_table

    is_table = isinstance(test, Table) or column_names(as_frame(test))
    if not is_table or training.preparation is None:
        raise ValueError(
            "Give a pair (X, y), or Points. A whole table serves if X was read from one too."
        )
    table = test if isinstance(test, Table) else read_table(test)
    X, labels, notes = table._test_rows(training.preparation)
    return X, _spelled_as(labels, training.y), notes


def _spelled_as(labels: Labels, training_labels: Labels) -> list[Any]:
    """One file may give the label 2 where another, which has words among its labels, gives "2"."""
    classes = list(dict.fromkeys(training_labels.tolist()))
    known = Vocabulary(classes)
    places = [known.position_of(str(label)) for label in labels]
    pairs = zip(labels.tolist(), places, strict=True)
    return [label if place is None else classes[place] for label, place in pairs]


def _prepared_again(test: Points, own: Preparation, preparation: Preparation) -> Floats:
    """Points that were read by themselves have their own scales and indicators, which must go."""
    if test._source is None and own._was_learned:
        raise ValueError("Its points no longer hold their file's cells. Read them again.")
    if own.columns != preparation.columns:
        raise ValueError(
            f"Its columns are {listed(own.columns)}, and not {listed(preparation.columns)}. "
            "Give it as wnn.read_table(file), which is matched by name."
        )
    source = test._source or Source(test.X, Encoding())
    if source.encoding.categories.keys() != preparation._encoding.categories.keys():
        raise ValueError("Other columns are categories in it. Give it as wnn.read_table(file).")
    X = source.points_under(preparation)
    if np.isnan(X).any():
        raise ValueError("It has gaps. Read the training rows with fill=True as well.")
    return X
