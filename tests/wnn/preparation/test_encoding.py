"""Categories and gaps: the points against pandas, and a saved model against its own result."""

import io
import json
import pickle

import numpy as np
import pandas as pd
import pytest

import wnn
from tests import FROZEN
from wnn.formats import Advice

PETS = "coat,legs,tame,class\nsilk,1,TRUE,a\nwool,9,FALSE,b\nsilk,2,TRUE,a\nwool,,FALSE,b\n"


def survey(seed, gaps, count=60):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(
        {
            "coat": rng.choice(["silk", "wool", "=felt", "élan"], count),
            "span": rng.normal(50, 20, count).round(3),
            "rooms": rng.choice(["1", "2", "4+"], count),
            "tame": rng.choice([True, False], count).astype(object),
            "pay": rng.normal(0, 2, count).round(3),
        }
    )
    holes = rng.random(frame.shape) < gaps
    holes[[0, 1, 2, -1]] = False
    return frame.mask(holes).assign(label=rng.choice(["u", "v"], count))


def model_of(text, **options):
    points = wnn.read_points(text.encode(), **options)
    return wnn.condense(points.X, points.y).model.prepared_by(points.preparation)


@pytest.fixture
def predict(run, tmp_path):
    def labels_and_notes(model, content, status=0):
        (tmp_path / "model").write_text(model.to_json())
        (tmp_path / "rows").write_text(content, "utf-8")
        out, err = run("predict", tmp_path / "model", tmp_path / "rows", "--json", status=status)
        return None if status else json.loads(out)["labels"], err

    return labels_and_notes


@pytest.mark.parametrize("standardise", [False, True])
def test_the_points_are_those_that_pandas_makes(standardise):
    frame = survey(0, gaps=0.1)
    text = frame.to_csv(index=False).encode()
    points = wnn.read_points(text, categories=True, fill=True, standardise=standardise)
    numbers = frame[["span", "tame", "pay"]].astype(float)
    numbers = numbers.fillna(numbers.median())
    if standardise:
        for name in ("span", "pay"):
            column = numbers.pop(name)
            numbers[f"{name} (standardised)"] = (column - column.mean()) / column.std(ddof=0)
    words = pd.get_dummies(frame[["coat", "rooms"]], prefix_sep="=", dummy_na=True, dtype=float)
    expected = numbers.join(words.rename(columns=lambda name: name.replace("=nan", " missing")))
    assert sorted(points.feature_names) == sorted(expected.columns)
    np.testing.assert_allclose(points.X, expected[points.feature_names], atol=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(48))
def test_a_saved_model_gives_its_file_the_labels_that_the_result_gave(seed, predict):
    rng = np.random.default_rng(seed)
    header, fill = bool(seed % 2), seed % 3 > 0
    frame = survey(seed, gaps=0.06)
    frame = frame[rng.permutation(frame.columns)]
    names = list(frame.columns)
    chosen = rng.permutation([n for n in names if n != "label"])[: rng.integers(2, len(names))]
    keys = [str(name) if header else names.index(name) for name in ["label", *chosen]]
    points = wnn.read_points(
        frame.to_csv(index=False, header=header).encode(),
        keys[0],
        keys[1:],
        standardise=rng.random() < 0.5,
        components=2 if rng.random() < 0.3 else None,
        fill=fill,
    )
    complete = frame if fill else frame.dropna(subset=chosen)
    assert points.rows.tolist() == complete.index.tolist()
    # Few kept points, so that the labels depend on the distances, and not on finding each row.
    kept = np.unique(points.X, axis=0, return_index=True)[1][:9]
    result = wnn.verify(points.X[kept], points.y[kept], range(len(kept)), 1 + rng.random(len(kept)))
    expected = result.predict(points.X).tolist()
    model = wnn.load_model(result.model.prepared_by(points.preparation).to_json().encode())
    model = pickle.loads(pickle.dumps(model))
    by_row = dict(zip(complete.index, expected, strict=True))
    for rows in (frame, frame.drop(columns="label"), frame[chosen]):
        labels = predict(model, rows.to_csv(index=False, header=header))[0]
        is_empty = rows.isna().all(axis=1)
        assert labels == [None if is_empty[row] else by_row.get(row) for row in frame.index]
        cells = rows.loc[complete.index]
        assert model.predict(cells if header else cells.to_numpy().tolist()).tolist() == expected


def test_frames_of_any_type_are_taken():
    polars = pytest.importorskip("polars")
    text = survey(1, gaps=0.1).assign(floor=[1, 2, None] * 20).to_parquet()
    frame = pd.read_parquet(io.BytesIO(text))
    points = wnn.read_points(text, categories=True, fill=True)
    typed = polars.read_parquet(io.BytesIO(text))
    for rows in (
        frame,
        frame.convert_dtypes(),
        frame.astype({"coat": "category"}),
        typed,
        typed.cast({"coat": polars.Categorical}),
    ):
        np.testing.assert_array_equal(points.preparation.transform(rows), points.X)


def test_a_code_is_found_however_its_number_is_written():
    arff = b"@relation r\n@attribute n {1,2}\n@attribute c {a,b}\n@data\n1,a\n2,b\n"
    preparation = wnn.read_points(arff, categories=True).preparation
    assert preparation.transform(np.array([[2.0], [1.0]])).tolist() == [[0, 1], [1, 0]]


def test_an_unseen_value_is_all_zeros_with_a_note(predict):
    model = model_of(PETS, categories=True, fill=True)
    with pytest.warns(UserWarning, match="not seen 'felt', a missing value in 'coat'"):
        X = model.preparation.transform([["felt", 3, "true"], [None, None, False]])
    assert X.tolist() == [[0, 0, 3, 1], [0, 0, 2, 0]]
    labels, notes = predict(model, "coat,legs,tame\nfelt,1,TRUE\n")
    assert labels == ["a"]
    assert "not seen 'felt' in 'coat'" in notes


def test_one_row_is_enough_to_predict(predict):
    text = "rooms,size,class\n" + "1,average,a\n2,big,a\n4+,big,b\n4+,average,b\n" * 3
    model = model_of(text, fill=True)
    assert predict(model, "rooms,size\n4+,big\n")[0] == ["b"]
    assert predict(model, "4+,big\n2,big\n")[0] == ["b", "a"]
    assert predict(model, "rooms,size\n4+,big\n1,average\n")[0] == ["b", "a"]
    assert predict(model_of(PETS, fill=True), "legs,tame\n,TRUE\n")[0] == ["a"]


def test_a_refusal_about_a_gap_names_the_cure(predict):
    text = "a,b,class\n1,2,u\n8,9,v\n"
    assert "--fill" in predict(model_of(text), "a,b\n1,2\n8,\n", 2)[1]
    assert predict(model_of(text, fill=True), "a,b\n1,2\n8,\n")[0] == ["u", "v"]
    assert predict(model_of(text, fill=True), "a,b\n8,9\n\n,\n8,9\n,\n")[0] == [
        "v",
        None,
        "v",
        None,
    ]
    with pytest.raises(ValueError, match="row 0, column 1") as refusal:
        model_of(text).predict([[1, None]])
    assert Advice.of(refusal.value).options == ("fill",)


def test_predict_notes_the_error_if_the_file_has_the_label(predict):
    model = model_of("a,kind,other\n1.5,0,x\n8.5,1,y\n", label="kind")
    assert "25.0%: 1 of 4 wrong" in predict(model, "kind,a\n0.0,1\n1.0,9\n1.0,2\n0.0,2\n,3\n")[1]
    assert "50.0%: 1 of 2 wrong" in predict(model, "1.5,0,x\n1.5,1,y\n")[1]
    assert predict(model, "a,flag,other\n1.5,0,x\n1.5,1,y\n")[1] == ""


def test_kept_rows_join_back_to_the_file(run, tmp_path, predict):
    survey(2, gaps=0.1).to_csv(tmp_path / "in.csv", index=False)
    condense = ("condense", tmp_path / "in.csv", "--categories")
    summary = json.loads(run(*condense, "--json", "-o", tmp_path / "kept.csv")[0])
    kept = pd.read_csv(tmp_path / "kept.csv")
    joined = pd.read_csv(tmp_path / "in.csv").loc[kept["kept_row"]]
    assert summary["rows"] == kept["kept_row"].tolist() != summary["indices"]
    assert joined[["span", "label"]].values.tolist() == kept[["span", "label"]].values.tolist()
    run(*condense, "--fill", "--standardise", "-o", tmp_path / "kept.csv")
    run(*condense, "--fill", "--standardise", "-o", tmp_path / "m.json")
    exported = (tmp_path / "kept.csv").read_text("utf-8")
    assert "is 0.0%" in predict(wnn.load_model(tmp_path / "m.json"), exported)[1]


def test_the_frozen_model_of_version_3_opens():
    model = wnn.load_model(FROZEN / "model-3.json")
    rows = [["silk", None, True], [None, 9, False]]
    assert model.preparation.feature_names[:3] == ["coat=silk", "coat=wool", "coat missing"]
    assert model.preparation.transform(rows).tolist() == [[1, 0, 0, 2, 1], [0, 0, 1, 9, 0]]
    assert model.predict(rows).tolist() == ["a", "b"]


@pytest.mark.parametrize(
    "damage",
    [
        {"categories": None},
        {"categories": [[], None, None]},
        {"categories": [["silk", "silk", None], None, None]},
        {"categories": [[None, "silk", "wool"], None, None]},
        {"categories": ["abc", None, None]},
        {"booleans": [3]},
        {"medians": [0, None, 0]},
        {"label_name": 3},
    ],
)
def test_a_damaged_encoding_is_refused(damage):
    saved = json.loads((FROZEN / "model-3.json").read_text())
    del saved["checksum"]
    saved["preparation"] |= damage
    with pytest.raises(ValueError, match="damaged"):
        wnn.load_model(json.dumps(saved).encode())
