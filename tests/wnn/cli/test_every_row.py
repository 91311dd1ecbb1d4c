"""`wnn predict` gives one answer for each row, whatever its gaps."""

import numpy as np
import pandas as pd
import pytest

import wnn
from wnn._cli.labelling import label_rows, read_rows
from wnn._files.raw import Options

ROUNDS = 4
NUMBERS = {"low": [1, 1.5, 2], "high": [8, 8.5, 9]}
WORDS = {"low": ["red", "pink"], "high": ["blue", "teal"]}


def label_file(model, path):
    return label_rows(model, read_rows(model, path, Options(), None))


def random_table(rng, kinds, count):
    labels = ["low", "high"] * (count // 2)
    table = {
        f"part{at}": [rng.choice((NUMBERS if kind == "n" else WORDS)[label]) for label in labels]
        for at, kind in enumerate(kinds)
    }
    return pd.DataFrame(table | {"class": labels})


def model_of(content, **options):
    points = wnn.read_points(content, **options)
    return wnn.condense(points.X, points.y, method="1nn").model.prepared_by(points.preparation)


def written(table, form):
    if form == "parquet":
        return table.to_parquet(index=False)
    if form == "json":
        return table.to_json(orient="records").encode()
    return table.to_csv(index=False, sep=form).encode()


@pytest.mark.parametrize("kinds", ["n", "nn", "wn", "nww", "www", "nnnnn"])
@pytest.mark.parametrize("form", [",", ";", "\t", "json", "parquet"])
@pytest.mark.filterwarnings("ignore:The model has not seen")
def test_each_row_gets_the_label_that_it_gets_in_python(kinds, form, tmp_path):
    rng = np.random.default_rng(0)
    train = random_table(rng, kinds, 20)
    model = model_of(written(train, ","), categories=True, fill=True)
    for _ in range(ROUNDS):
        table = random_table(rng, kinds, 6).sample(rng.integers(1, 7), random_state=rng)
        table = table.iloc[:, : len(kinds) + rng.integers(2)]
        table = table.mask(rng.random(table.shape) < rng.choice([0.3, 0.7]))
        is_empty = table.isna().all(axis=1)
        if is_empty.all():
            continue
        (tmp_path / "rows").write_bytes(written(table, form))
        labels, _ = label_file(model, tmp_path / "rows")
        expected = np.where(is_empty, None, model.predict(table))
        assert labels == expected.tolist(), table


TRAIN = b"a,b,class\n1,1,low\n2,1.5,low\n,4,low\n8,9,high\n9,8.5,high\n"


@pytest.mark.parametrize(
    ("text", "fill", "expected", "note"),
    [
        ("a,b\n1,\n9,9\n,\n1,1\n", True, ["low", "high", None, "low"], "empty cells: lines 4"),
        ("a,b\n1,\n9,9\n,\n", False, [None, "high", None], "missing value: lines 2"),
        ("1,\n,\n9,9\n1,1\n", True, ["low", None, "high", "low"], "empty cells: lines 2"),
        (",,low\n1,1,\n9,9,\n8,9,\n", True, ["low", "low", "high", "high"], ""),
        ("a,b\n1\n\n9,9\n\n", True, ["low", "high"], ""),
        ("Survey\na,b\n(cm),(cm)\n9,9\n", True, ["high"], "above the data, in lines 1, 3"),
        ("a,b\n9,9\n,\nThe end,\n", True, ["high"], "remarks or totals in lines 4"),
        ("a,b\n9,9\n# rest\n1,1\n", True, ["high", "low"], "comments in lines 3"),
        ("a,b\n1,\n2,\n", True, ["low", "low"], "every row of 'b'"),
        ("id,a,b\nann,,\nbob,9,9\n", False, [None, "high"], "missing value: lines 2"),
    ],
)
def test_what_gets_no_label_gets_a_note(text, fill, expected, note, tmp_path):
    (tmp_path / "rows").write_text(text)
    labels, notes = label_file(model_of(TRAIN, fill=fill), tmp_path / "rows")
    assert labels == expected
    assert note in " ".join(notes)


def test_a_mistyped_value_alone_is_refused(tmp_path):
    (tmp_path / "rows").write_text("a,b\nabout 1,\n9,9\n1,1\n")
    with pytest.raises(ValueError, match="line 2, 'a' holds 'about 1'"):
        label_file(model_of(TRAIN, fill=True), tmp_path / "rows")


def test_a_new_value_alone_is_a_row_but_a_footnote_is_not(tmp_path):
    model = model_of(b"coat,a,class\nsilk,1,p\nsilk,2,p\nwool,9,q\n", categories=True, fill=True)
    (tmp_path / "rows").write_text("coat,a\nfur,\nwool,9\nSource: a survey\n")
    assert label_file(model, tmp_path / "rows")[0] == ["p", "q"]
    (tmp_path / "rows").write_text("silk,\n,9\nwool,8\n")
    assert label_file(model, tmp_path / "rows")[0] == ["p", "q", "q"]


@pytest.mark.parametrize("form", [",", "\t", "json", "parquet"])
@pytest.mark.parametrize("kinds", ["nn", "nww", "nnnnn", "wwn"])
def test_filling_keeps_every_labelled_row(kinds, form):
    rng = np.random.default_rng(1)
    for _ in range(ROUNDS):
        table = random_table(rng, kinds, 20)
        table.iloc[:3, :-1] = table.iloc[:3, :-1].mask(rng.random((3, len(kinds))) < 0.7)
        points = wnn.read_points(written(table, form), categories=True, fill=True)
        assert points.rows.tolist() == list(range(20)), table


@pytest.mark.parametrize("footer", ["Source: our survey", "```", "The end,,", ",,The end"])
@pytest.mark.parametrize(
    "text", ["class,a,b\np,1,2\nq,8,9\np,1,\n", "a,b,class\n1,2,p\n8,9,q\n,,p\n"]
)
def test_a_footnote_is_no_class(text, footer):
    points = wnn.read_points(f"{text}{footer}\n".encode(), fill=True)
    assert points.y.tolist() == ["p", "q", "p"]
    assert "Passed over remarks or totals in lines 5." in points.notes
