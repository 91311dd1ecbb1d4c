"""DataFrames are read, and the files of statistics packages are refused by name."""

import gzip
import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy.io import arff

import wnn

CSV = b"coat,span,class\n" + b"silk,1.5,a\nwool,,b\nsilk,4,b\nwool,2.5,a\n" * 3


def assert_same_points(first, second):
    assert np.array_equal(first.X, second.X)
    assert first.y.tolist() == second.y.tolist()
    assert first.feature_names == second.feature_names
    assert first.rows.tolist() == second.rows.tolist()


@pytest.mark.parametrize("fill", [False, True])
@pytest.mark.parametrize(
    "convert",
    [
        lambda frame: frame.set_index(frame.index * 7),
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.astype(object),
        lambda frame: frame.astype({"coat": "category", "span": "Sparse[float]"}),
        pa.Table.from_pandas,
        lambda frame: pytest.importorskip("polars").from_pandas(frame),
    ],
)
def test_a_frame_gives_the_points_of_its_file(convert, fill):
    frame = convert(pd.read_csv(io.BytesIO(CSV)))
    options = {"categories": True, "fill": fill}
    assert_same_points(wnn.read_points(frame, **options), wnn.read_points(CSV, **options))


def test_scipys_bytes_give_the_points_of_the_arff_file():
    text = (
        "@relation r\n@attribute grade {1,2,3}\n@attribute span numeric\n@attribute class {a,b}\n"
        "@data\n1,1.5,a\n?,2,b\n3,?,b\n2,4,a\n1,5,?\n"
    )
    frame = pd.DataFrame(arff.loadarff(io.StringIO(text))[0])
    options = {"categories": True, "fill": True}
    assert_same_points(wnn.read_points(frame, **options), wnn.read_points(text.encode(), **options))


def test_a_category_that_is_mostly_none_stays_a_feature():
    text = b"pool,span,class\n" + b"None,1.5,a\nNone,2,b\nNone,3,a\nlarge,2,b\n" * 4
    options = {"categories": True, "fill": True}
    points = wnn.read_points(pd.read_csv(io.BytesIO(text)), **options)
    assert np.array_equal(points.X[:, [1, 0, 2]], wnn.read_points(text, **options).X)


def test_numbered_columns_go_by_position_and_cells_may_be_mixed():
    points = wnn.read_points(pd.DataFrame([[0.5, 2, "a"], [1.5, 7, 3], [2.5, 1, "a"]]), 2)
    assert (points.feature_names, points.y.tolist()) == (None, ["a", "3", "a"])


def test_a_frame_without_rows_is_refused():
    with pytest.raises(ValueError, match="no rows"):
        wnn.read_points(pd.DataFrame({"a": []}))


@pytest.mark.parametrize("version", [114, 118])
def test_stata_is_refused_by_name(version):
    stream = io.BytesIO()
    pd.DataFrame({"a": [1.5]}).to_stata(stream, version=version)
    with pytest.raises(ValueError, match=r"Stata file.*export delimited"):
        wnn.read_points(stream.getvalue())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), "R data file.*write.csv"),
        (gzip.compress(b"X\n\0\0\0\3\0\4"), "R data file"),
        (b"$FL2@(#) SPSS DATA FILE", "SPSS file.*Save As"),
        (bytes(12) + b"\xc2\xea\x81\x60", "SAS file"),
    ],
    ids=["rda", "rds", "sav", "sas7bdat"],
)
def test_other_packages_are_refused_by_name(content, words):
    with pytest.raises(ValueError, match=words):
        wnn.read_points(content)
