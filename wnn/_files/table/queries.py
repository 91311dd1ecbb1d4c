"""A file's rows, as the points that a model classifies."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from wnn._basics.types import Floats
from wnn._basics.wording import listed
from wnn._files.table import roles
from wnn._files.table.table import Table
from wnn._model import Model
from wnn._preparation.inputs import Inputs


def predict_rows(model: Model, table: Table, notes: list[str]) -> list[object]:
    """A label per row. If the model's own file had rows with gaps, such rows get None."""
    preparation, count = model.preparation, model.points.shape[1]
    if preparation is None:
        return list(model.predict(table.queries(model.feature_names, count)).tolist())
    inputs = preparation._inputs
    if preparation._made(table._names):
        X = table.queries(preparation.feature_names, count)
    else:
        X = preparation._applied(_columns(inputs, table, notes))
    gaps = np.isnan(X).any(axis=1)
    if gaps.any():
        if not inputs.had_gaps:
            table._refuse_gaps(X)
        notes.append(
            f"No label for {gaps.sum():,} with a missing value: "
            f"{table._raw.unit}s {listed(table._lines[gaps].tolist())}."
        )
    labels = np.full(len(X), None)
    labels[~gaps] = model._classify(X[~gaps]).tolist()
    return list(labels)


def _columns(inputs: Inputs, table: Table, notes: list[str]) -> Floats:
    names, first = table._names, table._raw.first_index
    if first is not None:
        return _sparse_columns(inputs, table, first, notes)
    if (named := inputs.locate(names)) is not None:
        return table._values_at(named)
    if not set(roles.EXPORTED_EXTRAS).isdisjoint(names):
        return table.queries(None, len(inputs.keys))
    own: Sequence[int] | None = None
    if len(names) != inputs.width:
        with suppress(ValueError):
            own = [column.position for column in table._own_features(len(inputs.keys))]
    return inputs.by_position(len(names), table._values_at, own)


def _sparse_columns(inputs: Inputs, table: Table, first: int, notes: list[str]) -> Floats:
    """LIBSVM leaves zeros out, so its files have no width of their own."""
    if inputs.first_index is None:
        return table.queries(None, len(inputs.keys))
    if first < inputs.first_index:
        raise ValueError("This file numbers its features from 0, and the model's file from 1.")
    shift, width = first - inputs.first_index, len(table._names)
    if width + shift > inputs.width:
        last = inputs.width - 2 + inputs.first_index
        notes.append(f"Passed over features beyond {last}, which the model's file did not have.")
    positions = np.array(inputs.positions) - shift
    given = (positions > 0) & (positions < width)
    X = np.zeros((len(table), len(positions)))
    if given.any():
        X[:, given] = table._values_at(positions[given].tolist())
    return X
