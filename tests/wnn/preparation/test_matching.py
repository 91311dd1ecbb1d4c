"""A model's columns are found alike in files, frames and arrays."""

import numpy as np
import pandas as pd
import pytest

import wnn

FILE = b"a,label,b\n1,u,100\n2,v,300\n4,u,200\n"


@pytest.mark.parametrize("options", [{}, {"standardise": True}, {"components": 1}])
def test_a_preparation_repeats_itself_on_every_layout(options):
    points = wnn.read_points(FILE, features=["b", "a"], **options)
    frame = pd.DataFrame({"a": [1, 2, 4], "label": list("uvu"), "b": [100, 300, 200]})
    exported = pd.DataFrame(points.X, columns=points.feature_names)
    unnamed = [frame[names].to_numpy() for names in (["a", "label", "b"], ["a", "b"], ["b", "a"])]
    for rows in (frame, exported, *unnamed):
        np.testing.assert_allclose(points.preparation.transform(rows), points.X)


@pytest.mark.parametrize(
    ("content", "names", "count", "expected"),
    [
        (FILE, ["b", "a"], 2, [[100, 1], [300, 2], [200, 4]]),
        (FILE, None, 2, [[1, 100], [2, 300], [4, 200]]),
        (b"1.5,2.5,0\n3.5,4.5,1\n", ["p", "q"], 2, [[1.5, 2.5], [3.5, 4.5]]),
        (b"1 1:5\n-1 2:6\n", None, 3, [[5, 0, 0], [0, 6, 0]]),
    ],
    ids=["by name", "by position", "beside a label", "LIBSVM"],
)
def test_a_table_gives_a_model_s_features(content, names, count, expected):
    assert wnn.read_table(content).queries(names, count).tolist() == expected


@pytest.mark.parametrize(
    ("content", "names", "count", "cause"),
    [
        (FILE, ["a", "z"], 2, "needs the columns a, z; found a, label, b"),
        (FILE, None, 3, "needs 3 features, but the file has 2"),
        (FILE.replace(b"300", b"?"), ["a", "b"], 2, "missing in line 3"),
    ],
    ids=["name", "count", "gap"],
)
def test_a_table_that_does_not_fit_is_refused(content, names, count, cause):
    with pytest.raises(ValueError, match=cause):
        wnn.read_table(content).queries(names, count)
