"""Which columns become the label and the features, and what is said about it."""

import json

import numpy as np
import pandas as pd
import pytest

import wnn

RNG = np.random.default_rng(0)
A, B = RNG.normal(size=(2, 40)).round(3)
KINDS = ["u", "v"] * 20
UNIQUE = RNG.choice(900_000, 40, replace=False) + 100_000
FEW = RNG.integers(0, 6, 40)


def file(**columns):
    return pd.DataFrame(columns).to_csv(index=False).encode()


def with_column(name, values):
    return file(a=A, **{name: values}, b=B, label=KINDS)


IDS = "CustomerId IDNumber EmployeeNumber userid USERID id_student RowNumber patient_nbr Patient#"
LEFT_OUT = [
    *((name, UNIQUE, "identifier") for name in [*IDS.split(), "Sample code number", "S.No"]),
    ("StoreID", FEW, "identifier"),
    ("code", [7, 3] * 20, "recoding"),
    ("label_is_u", [1, 0] * 20, "recoding"),
    ("Voucher", [f"K-{v}" if at % 9 == 0 else v for at, v in enumerate(UNIQUE)], "codes"),
    ("card", ["J", "Q", "K", *range(2, 9)] * 4, "codes"),
]


@pytest.mark.parametrize(("name", "values", "reason"), LEFT_OUT, ids=[c[0] for c in LEFT_OUT])
def test_what_is_no_measurement_is_left_out_with_its_reason(name, values, reason):
    points = wnn.read_points(with_column(name, values), "label")
    assert points.feature_names == ["a", "b"]
    assert any(repr(name) in note and reason in note for note in points.notes)
    if reason != "codes":
        assert wnn.read_points(with_column(name, values), "label", [name]).feature_names == [name]


@pytest.mark.parametrize(
    ("name", "values"),
    [
        *((name, UNIQUE) for name in ["salary", "amountpaid", "lipid", "Width", "NumberOfSales"]),
        *((name, FEW) for name in ["education-num", "Number", "batch"]),
        ("ID", A * 3),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_measurements_that_resemble_ids_stay(name, values):
    assert wnn.read_points(with_column(name, values)).feature_names == ["a", name, "b"]


def test_a_coordinate_that_is_level_in_each_class_stays():
    assert wnn.read_points(file(x=A, y=[0, 1] * 20, label=KINDS)).feature_names == ["x", "y"]


def test_drawdata_s_strokes_are_no_feature():
    drawn = file(x=A, y=B, color="#123", label=KINDS, batch=sorted(FEW))
    assert wnn.read_points(drawn).feature_names == ["x", "y"]


@pytest.mark.parametrize("strays", [["five"], ["K-7"], ["12kg", "1O"], ["unknown"] * 9])
def test_stray_words_among_measurements_are_an_error(strays):
    with pytest.raises(ValueError, match="is not a number"):
        wnn.read_points(with_column("weight", [*strays, *UNIQUE[len(strays) :]]))


def test_a_column_that_decides_every_distance_is_named_with_both_cures(run, tmp_path):
    (tmp_path / "pay.csv").write_bytes(with_column("pay", UNIQUE))
    out, err = run("condense", tmp_path / "pay.csv", "--json")
    assert (json.loads(out)["label"], json.loads(out)["features"]) == ("label", ["a", "pay", "b"])
    assert all(words in err for words in ("'pay' decides", "--features", "--standardise"))
    assert "decides" not in run("condense", tmp_path / "pay.csv", "--standardize").err
    rare = wnn.read_points(with_column("gain", [10**6] + [0] * 39))
    assert "decides" not in " ".join(rare.notes)


def test_a_constant_column_is_never_the_guessed_label(run, tmp_path):
    assert wnn.read_points(file(a=A, k=[0, 1] * 20, b=B, category="z")).label_name == "k"
    assert wnn.read_points(file(a=A, k=[0, 1] * 20, zero=0)).label_name == "k"
    for content in (file(a=A, b=B, zero=0), file(a=A, k=KINDS, label=1)):
        with pytest.raises(ValueError, match="Which column is the label"):
            wnn.read_points(content)
    (tmp_path / "one.csv").write_bytes(file(a=A, b=B, label="u"))
    assert all("only one class" in text for text in run("condense", tmp_path / "one.csv"))


def test_the_question_lists_every_likely_column():
    content = file(Id=UNIQUE, Team=KINDS, a=A, Passed=FEW % 2, Site=sorted(KINDS), b=B)
    with pytest.raises(ValueError, match=r"label: 'Team', 'Passed', 'Site'\?"):
        wnn.read_points(content)


def arff(header, *rows):
    attributes = "".join(f"@attribute {line}\n" for line in header.split(";"))
    return wnn.read_points(f"@relation r\n{attributes}@data\n{chr(10).join(rows)}".encode())


def test_what_arff_declares_wins():
    points = arff("a real;k {NA,'?',50%}", "1,NA", "2,'?'", "3,?", "4,50% % half")
    assert points.y.tolist() == ["NA", "?", "50%"]
    points = arff("sex {M,F};a real;n string;k integer [0,1]", "M,1.5,7,0", "F,2.5,8,1")
    assert (points.label_name, points.feature_names) == ("k", ["a"])
    assert arff("k {M,F};a real;b real", "M,1.5,7.5", "F,2.5,8.5").label_name == "k"
    assert "'X' of 'k'" in arff("a real;k {M,F}", "1,M", "2,X").notes[0]
    assert arff("id real;k {M,F}\n@inputs id", "1,M", "2,F").feature_names == ["id"]


def test_typed_text_is_no_feature_and_no_gap():
    frame = pd.DataFrame({"a": A, "area": UNIQUE.astype(str), "label": ["NA", "EU"] * 20})
    points = wnn.read_points(frame.to_parquet())
    assert (points.feature_names, set(points.y)) == (["a"], {"NA", "EU"})


def test_published_faults_read_as_expected(shared_data):
    faults = json.loads((shared_data / "faults/expected.json").read_text())
    readable = {name: right for name, right in faults.items() if "rows" in right}
    assert readable
    for name, right in readable.items():
        points = wnn.read_points(shared_data / "faults" / name, **right.get("options", {}))
        found = {
            "rows": len(points.y),
            "features": points.X.shape[1],
            "classes": sorted(set(map(str, points.y))),
            "names": points.feature_names,
        }
        assert all(found[key] == right[key] for key in found.keys() & right.keys()), name


def test_blank_pixels_at_either_end_do_not_move_the_label():
    pixels = {"p": 0, "q": FEW % 2, "r": FEW, "s": FEW % 3, "t": 0}
    digit = np.arange(40) % 4
    assert wnn.read_points(file(**pixels, digit=digit)).label_name == "digit"
    assert wnn.read_points(file(digit=digit, **pixels)).label_name == "digit"


def test_declared_categories_are_features_if_nothing_else_is():
    assert arff("legs {2,4};k {M,F}", "2,M", "4,F").feature_names == ["legs"]
