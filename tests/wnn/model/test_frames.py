"""pandas and Polars frames, whose columns a model takes by name."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import polars as pl
import pytest

import wnn
from wnn._pictures import explore

X = np.random.default_rng(0).random((80, 2))
Y = np.where(X[:, 0] > 0.5, "right", "left").tolist()
A, B = X.T
OTHERS = {"note": ["text"] * len(X), "day": [date(2020, 1, 1)] * len(X)}

pytestmark = [
    pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame], ids=["pandas", "polars"]),
    pytest.mark.filterwarnings("error"),
]


def saved_model(frame, names=("a", "b")):
    table = frame(dict(zip(names, X.T, strict=True)) | {"kind": Y})
    estimator = wnn.CondensedNeighborsClassifier().fit(table[list(names)], table["kind"])
    assert estimator.predict(table[list(names)]).tolist() == Y
    return wnn.load_model(estimator.model_.to_json().encode())


@pytest.mark.parametrize("others", [{}, OTHERS])
@pytest.mark.parametrize("names", [("a", "b"), (" a", "b ")])
def test_columns_are_taken_by_name(frame, names, others):
    model = saved_model(frame, names)
    assert model.predict(frame(others | {names[1]: B, names[0]: A})).tolist() == Y


def test_a_prepared_model_takes_them_by_name_too(frame):
    file = pd.DataFrame({"a": A, "b": B, "label": Y}).to_csv(index=False).encode()
    points = wnn.read_points(file, standardise=True)
    model = wnn.condense(points.X, points.y).model.prepared_by(points.preparation)
    assert model.predict(frame(OTHERS | {"b": B, "a": A})).tolist() == Y


@pytest.mark.parametrize("names", ["b", "bc", "bcd", "cde"])
def test_a_missing_column_is_named(frame, names):
    with pytest.raises(ValueError, match=r"needs the columns a[,;]"):
        saved_model(frame).predict(frame(dict.fromkeys(names, A)))


@pytest.mark.parametrize("names", ["uv", "av"])
def test_renamed_columns_go_by_position_with_a_warning(frame, names):
    model = saved_model(frame)
    with pytest.warns(UserWarning, match="by position") as caught:
        assert model.predict(frame({names[0]: A, names[1]: B})).tolist() == Y
    assert caught[0].filename == __file__


def test_where_either_side_has_no_names_columns_go_by_position(frame):
    model = saved_model(frame)
    assert model.predict(pd.DataFrame(X)).tolist() == model.predict(X).tolist() == Y
    assert replace(model, feature_names=None).predict(frame({"b": A, "a": B})).tolist() == Y


def test_repeated_names_are_refused(frame):
    model = saved_model(frame)
    with pytest.raises(ValueError, match="Several columns are named 'a'"):
        model.predict(frame({"a": A, "b": B, "a ": B}))
    with pytest.raises(ValueError, match="cannot be told apart"):
        replace(model, feature_names=("a", "a")).predict(frame({"b": B, "a": A, "c": A}))


def test_a_frame_condenses_as_its_array_does(frame):
    table = frame({"a": A, "count": (9 * B).astype(int), "flag": B > 0.5, "kind": Y})
    features = table[["a", "count", "flag"]]
    result = wnn.condense(features, table["kind"])
    expected = wnn.condense(np.column_stack([A, (9 * B).astype(int), B > 0.5]), Y)
    assert result.indices.tolist() == expected.indices.tolist()
    assert result.predict(features).tolist() == Y


@pytest.mark.parametrize("by_name", [True, False])
def test_explore_hands_the_app_the_frame(frame, by_name, monkeypatch):
    monkeypatch.setattr(explore, "RunningApp", lambda table, _headless: table)
    table = frame({"a": A, "kind": Y, "b": B})
    arguments = (table, "kind") if by_name else (table[["a", "b"]], table["kind"])
    points = wnn.read_points(wnn.explore(*arguments).encode())
    assert (points.feature_names, points.label_name) == (["a", "b"], "kind")
    assert (points.X.tolist(), points.y.tolist()) == (X.tolist(), Y)
