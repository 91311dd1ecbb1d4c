"""The dialog proposes what a file calls for, and nothing else."""

import itertools

import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import load_digits, load_iris, load_wine

from explorer.charts import preview_chart
from explorer.scenes.files import Reader
from explorer.scenes.needs import Needs
from explorer.scenes.scene import OpenFile, Scene
from wnn import Points


def customers(count=200):
    rng = np.random.default_rng(0)
    months = rng.integers(1, 70, count)
    return pd.DataFrame(
        {
            "customerID": [f"{number}-KX" for number in rng.permutation(count)],
            "contract": rng.choice(["monthly", "yearly", "prepaid"], count),
            "months": months,
            "charges": pd.Series(months * rng.uniform(20, 99, count)).mask(np.arange(count) < 7),
            "target": np.where(months + rng.normal(0, 9, count) < 25, "left", "stayed"),
        }
    )


def words():
    rows = itertools.product(["low", "mid", "high"], ["red", "tan"], ["van", "car"], range(3))
    frame = pd.DataFrame([row[:3] for row in rows], columns=["price", "colour", "body"])
    return frame.assign(target=np.where(frame.price == "low", "buy", "pass"))


def reader_of(frame):
    return Reader(frame.to_csv(index=False).encode(), {})


@pytest.mark.parametrize(
    ("frame", "categories", "gaps", "widest", "projection"),
    [
        (lambda: load_iris(as_frame=True).frame, False, 0, None, False),
        (lambda: load_wine(as_frame=True).frame, False, 0, "proline", True),
        (lambda: load_digits(as_frame=True).frame, False, 0, None, True),
        (customers, True, 7, "charges", False),
        (words, True, 0, None, True),
    ],
)
def test_each_kind_of_file_has_its_needs(frame, categories, gaps, widest, projection):
    needs = Needs(reader_of(frame()), "target")
    assert needs.categories == categories
    assert needs.has_only_categories == (frame is words)
    assert needs.rows_with_gaps(categories=categories) == gaps
    assert needs.overwhelming([]) == widest
    assert needs.projection(categories=categories) == projection


def test_only_two_plain_features_need_no_dialog():
    plain = load_iris(as_frame=True).frame.iloc[:, 2:]
    assert Needs(reader_of(plain), "target").is_ready
    for other in (
        plain * [1000, 1, 1],
        plain.mask(plain == 1.4),
        plain.assign(bed=["n", "s"] * 75),
    ):
        assert not Needs(reader_of(other), "target").is_ready


def test_an_axis_of_words_is_projected():
    file = OpenFile(token="", label="target", axes=["months", "contract"])
    scene = reader_of(customers()).scene(file, "")
    assert (scene.axes, scene.features.total) == (("component 1", "component 2"), 5)


def test_the_preview_is_small_and_shows_every_class_as_text():
    labels = np.array(["many"] * 49_999 + ["<b>x</b>"])
    X = np.random.default_rng(0).normal(size=(len(labels), 2))
    rare, many = preview_chart.figure(Scene.of(Points(X, labels))).data
    assert (rare.name, len(rare.x)) == ("&lt;b&gt;x&lt;/b&gt;", 1)
    assert len(many.x) <= preview_chart.MOST_DRAWN + 1
