"""Every kind of frame gives the labels that the model's own file does."""

import io
import json
import tracemalloc
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy.io import arff

import wnn
from wnn._preparation import preparation


class Stream:
    """A table of some other library, which offers only Arrow's interface."""

    def __init__(self, columns):
        self.__arrow_c_stream__ = pa.table(columns).__arrow_c_stream__


FRAMES = {
    "pandas": pd.DataFrame,
    "polars": pl.DataFrame,
    "arrow": pa.table,
    "batch": pa.record_batch,
    "records": lambda columns: pd.DataFrame(columns).to_records(index=False),
    "dictionary": dict,
    "stream": Stream,
}
each_frame = pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
COLUMNS = {"a": [0.0, 9.0, 1.0], "b": [9.0, 0.0, 8.0]}
SWAPPED = {"note": ["p", "q", "r"], "b": COLUMNS["b"], "a": COLUMNS["a"]}


def model_of(text, **options):
    points = wnn.read_points(text.encode(), **options)
    model = wnn.condense(points.X, points.y, "1nn").model.prepared_by(points.preparation)
    return wnn.load_model(model.to_json().encode())


@each_frame
def test_a_model_takes_columns_by_name(frame):
    prepared = model_of("a,b,class\n0,9,u\n9,0,v\n")
    named = wnn.CondensedNeighborsClassifier().fit(frame(COLUMNS), list("uvu")).model_
    for model in (prepared, named):
        assert model.predict(frame(SWAPPED)).tolist() == list("uvu")
        with pytest.raises(ValueError, match="needs the columns a"):
            model.predict(frame({"b": COLUMNS["b"]}))


@each_frame
def test_a_model_without_names_takes_columns_by_position(frame):
    result = wnn.condense([[0, 9], [9, 0]], ["u", "v"])
    assert result.predict(frame(COLUMNS)).tolist() == list("uvu")


@pytest.mark.parametrize("kind", [kind for kind in FRAMES if kind != "pandas"])
def test_the_estimator_takes_columns_by_name(kind):
    frame = FRAMES[kind]
    fitted = wnn.CondensedNeighborsClassifier("1nn").fit(frame(COLUMNS), list("uvu"))
    assert fitted.predict(frame(SWAPPED)).tolist() == list("uvu")
    assert (fitted.decision_function(frame(SWAPPED)) > 0).tolist() == [False, True, False]
    assert fitted.kneighbors(frame(SWAPPED))[1].ravel().tolist() == [0, 1, 2]
    assert fitted.predict(fitted.fit_resample(frame(COLUMNS), list("uvu"))[0]).tolist() == list(
        "uvu"
    )


def test_an_arrow_column_of_codes_keeps_its_gaps():
    model = veneer_model(veneers(3, 3).replace("None", "Stone"), fill=True)
    words = pa.array(["Stone", None, "Brick"]).dictionary_encode()
    assert model.predict(pa.table({"area": [1] * 3, "veneer": words})).tolist() == list("vwu")


def test_dates_are_not_taken_for_numbers():
    frame = pd.DataFrame({"a": pd.to_datetime(["2020-01-01"]), "b": [1]})
    with pytest.raises(ValueError, match="real numbers"):
        model_of("a,b,class\n0,9,u\n9,0,v\n").predict(frame)


def veneers(none_count, gap_count):
    rows = ["1,Brick,u"] * 3 + ["1,None,v"] * none_count + ["1,NA,w"] * gap_count
    return "\n".join(["area,veneer,class", *rows])


def veneer_model(text, **options):
    return model_of(text, features=["area", "veneer"], categories=True, **options)


@pytest.mark.parametrize("fill", [False, True])
@pytest.mark.parametrize("reading", [{}, {"dtype_backend": "pyarrow"}, {"dtype": "category"}])
def test_a_category_that_pandas_reads_as_a_gap_is_found(fill, reading):
    text = veneers(4, 0)
    frame = pd.read_csv(io.StringIO(text), **reading)
    model = veneer_model(text, fill=fill)
    assert model.predict(frame).tolist() == list("uuuvvvv")
    assert model.predict(frame.to_numpy()[-1:]).tolist() == ["v"]


@pytest.mark.parametrize(("none_count", "gap_count", "label"), [(5, 2, "v"), (2, 5, "w")])
def test_where_pandas_merges_a_word_with_gaps_the_more_frequent_wins(none_count, gap_count, label):
    text = veneers(none_count, gap_count)
    model = veneer_model(text, fill=True)
    with pytest.warns(UserWarning, match="keep_default_na"):
        assert model.predict(pd.read_csv(io.StringIO(text))).tolist() == list("uuu" + label * 7)
    apart = pd.read_csv(io.StringIO(text), keep_default_na=False)
    assert model.predict(apart).tolist() == apart["class"].tolist()
    assert model.predict(pl.DataFrame({"area": [1], "veneer": [None]})).tolist() == ["w"]


def test_a_model_of_rows_that_pandas_read_takes_the_word_for_its_gap():
    text = veneers(4, 0)
    model = veneer_model(pd.read_csv(io.StringIO(text)).to_csv(index=False), fill=True)
    assert model.predict([[1, "None"], [1, "Brick"]]).tolist() == ["v", "u"]


def test_a_preparation_that_was_stored_without_its_words_for_nan_still_opens():
    stored = veneer_model(veneers(5, 2), fill=True).preparation.to_dict()
    assert stored.pop("nan_words") == [None, "None"]
    assert wnn.Preparation.from_dict(json.loads(json.dumps(stored))).to_dict() == stored
    with pytest.raises(ValueError, match="malformed"):
        wnn.Preparation.from_dict(stored | {"nan_words": [1, 2]})


def test_scipy_s_bytes_are_words():
    text = (
        "@relation r\n@attribute size numeric\n@attribute tint {red,blue}\n"
        "@attribute class {u,v,w}\n@data\n1,red,u\n1,blue,v\n1,?,w\n?,blue,v\n"
    )
    model = model_of(text, features=["size", "tint"], categories=True, fill=True)
    records = arff.loadarff(io.StringIO(text))[0]
    for rows in (records, pd.DataFrame(records), records.tolist(), pd.DataFrame(records).values):
        assert model.predict(rows).tolist() == list("uvwv")


@pytest.mark.parametrize("seed", range(8))
def test_each_row_gets_one_answer_whatever_its_gaps(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    tints = ["red", "green", "blue"]

    def columns(count, gap_share):
        drawn = {"a": rng.random(count), "tint": rng.choice(tints, count), "b": rng.random(count)}
        return {
            name: [None if rng.random() < gap_share else cell for cell in cells.tolist()]
            for name, cells in drawn.items()
        }

    def by_hand(row):
        a, tint, b = row
        numbers = [training.a.median() if a is None else a, training.b.median() if b is None else b]
        return numbers + [tint == value for value in [*tints, None]]

    known = columns(40, 0.15)
    training = pd.DataFrame(known | {"class": rng.choice(list("uvw"), 40)})
    points = wnn.read_points(training.to_csv(index=False).encode(), categories=True, fill=True)
    result = wnn.condense(points.X, points.y)
    model = result.model.prepared_by(points.preparation)

    asked = {name: [None, *cells] for name, cells in columns(20, rng.random()).items()}
    rows = list(zip(*asked.values(), strict=True))
    kept = np.array([by_hand(row) for row in zip(*known.values(), strict=True)], float)
    kept = kept[points.rows[result.indices]]
    distances = np.linalg.norm(np.array([by_hand(row) for row in rows])[:, None] - kept, axis=2)
    expected = result.labels[(distances / result.weights).argmin(axis=1)].tolist()

    monkeypatch.setattr(preparation, "_BLOCK_NUMBERS", int(rng.integers(1, 100)))
    for frame in FRAMES.values():
        assert model.predict(frame(dict(reversed(asked.items())))).tolist() == expected
    assert [model.predict([row])[0] for row in rows] == expected
    assert model.predict(pd.DataFrame(asked)[:0]).tolist() == []


def test_indicators_are_made_a_block_at_a_time(monkeypatch):
    text = "\n".join(["word,class", *(f"w{'x' * at},{'uv'[at % 2]}" for at in [*range(40)] * 5)])
    points = wnn.read_points(text.encode(), "class", ["word"], categories=True)
    model = wnn.verify(points.X, points.y, [0, 1]).model.prepared_by(points.preparation)
    queries = {"word": ["w", "wx"] * 10_000 + ["new", "new"]}
    monkeypatch.setattr(preparation, "_BLOCK_NUMBERS", 20_000)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        model.predict({"word": ["w"] * 2_000})
        tracemalloc.start()
        labels = model.predict(queries)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert labels[:-2].tolist() == ["u", "v"] * 10_000
    assert len(caught) == 1
    assert peak < 20_000 * points.X[0].nbytes / 2
