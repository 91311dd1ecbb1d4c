"""Columns that give the label away, and labels that are only guessed."""

import numpy as np
import pandas as pd
import pytest
from sklearn import datasets

import wnn

RNG = np.random.default_rng(0)
A, B = RNG.normal(size=(2, 120)).round(3)
CODES = np.repeat([0, 1, 2], 40)
KINDS = np.array(["oak", "elm", "ash"])[CODES]
FLAGS = RNG.integers(0, 2, (3, 120))
THINNED = np.sort(RNG.choice(160, 120, replace=False))


def read(header=True, options=None, **columns):
    content = pd.DataFrame(columns).to_csv(index=False, header=header).encode()
    return wnn.read_points(content, **options or {})


def note(points, words):
    return " ".join(note for note in points.notes if words in note)


def test_counters_are_left_out_whatever_their_names():
    shuffled = RNG.permutation(THINNED)
    points = read(p=shuffled, q=shuffled + 1, a=A, r=THINNED, b=B, s=range(120), label=KINDS)
    assert points.feature_names == ["a", "b"]
    assert note(points, "identifier") == "Left out 'p', 'q', 'r', 's': an identifier."


@pytest.mark.parametrize(
    "values",
    [
        np.arange(1900, 2020),
        np.arange(120) * 5,
        np.arange(120) - 60,
        np.arange(120) / 2,
        np.sort(RNG.integers(0, 200, 120)),
        np.sort(RNG.choice(9000, 120, replace=False)),
    ],
)
def test_sorted_measurements_stay(values):
    assert read(m=values, a=A, b=B, label=KINDS).feature_names == ["m", "a", "b"]


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize("kind", [int, bool])
def test_indicators_of_the_label_are_left_out(count, kind):
    indicators = {f"i{code}": (code == CODES).astype(kind) for code in range(count)}
    points = read(a=A, **indicators, flag=FLAGS[0], label=KINDS)
    assert points.feature_names == ["a", "flag"]


def test_a_recoding_may_be_in_fractions_and_a_trait_of_one_class_is_none():
    points = read(a=A, mean=CODES / 4, b=B, acorns=CODES == 0, label=KINDS)
    assert points.feature_names == ["a", "b", "acorns"]


@pytest.mark.parametrize("otherwise", [0, np.nan])
def test_a_consequence_of_the_label_is_named_and_stays(otherwise):
    claimed = CODES > 0
    paid = np.where(claimed, np.abs(A) + 0.5, otherwise)
    points = read(options={"fill": True}, paid=paid, b=B, flag=FLAGS[0], label=claimed)
    assert points.feature_names == ["paid", "b", "flag"]
    assert note(points, "away").startswith("'paid' alone")


def test_a_strong_feature_gets_no_note_if_the_others_do_as_well():
    iris = datasets.load_iris(as_frame=True).frame
    for frame in (iris, iris[:100], iris[50:]):
        points = read(**frame)
        assert (points.X.shape[1], note(points, "away")) == (4, "")


def test_a_guess_names_its_rivals():
    columns = {"a": A, "p": FLAGS[0], "count": np.arange(120) % 7, "q": FLAGS[1]}
    points = read(**columns, r=FLAGS[2])
    assert points.label_name == "r"
    assert [wnn.formats.Advice.of(n).candidates for n in points.notes if "guess" in n] == [
        ("p", "q")
    ]
    assert not note(read(**columns, label=FLAGS[2]), "guess")
    assert not note(read(options={"label": "q"}, **columns), "guess")
    assert not note(read(a=A, b=B, r=FLAGS[2]), "guess")


def test_a_name_that_starts_as_a_label_s_wins_over_the_first_column():
    assert read(north=FLAGS[0], target_hit=FLAGS[1], a=A).label_name == "target_hit"
    assert read(a=A, target_hit=FLAGS[1], won=FLAGS[0]).label_name == "won"


def test_the_last_pixel_of_an_image_is_no_label():
    digits = datasets.load_digits(as_frame=True)
    assert read(header=False, digit=digits.target, **digits.data).label_name == 0
    with pytest.raises(ValueError, match="Which column is the label"):
        read(**digits.data)


def test_the_last_of_many_rare_words_is_asked_about():
    words = {f"w{at}": (RNG.random(120) < 0.08).astype(int) for at in range(12)}
    with pytest.raises(ValueError, match="Which column is the label: 'topic'"):
        read(topic=CODES, **words)
    assert read(**words, spam=FLAGS[0]).label_name == "spam"


@pytest.mark.parametrize("values", [(0, 1), (-1, 1), (2, 4), (1, 10)])
def test_a_rare_class_is_still_guessed(values):
    rare = np.where(np.arange(120) % 40, *values)
    assert read(sex=FLAGS[0], a=A, b=B, fault=rare).label_name == "fault"


@pytest.mark.parametrize(
    "form", ["%m/%d/%y", "%Y-%m-%d", "%d.%m.%Y", "%d-%b-%y", "%B %d, %Y", "%Y-%m-%dT%H:%M:%S"]
)
def test_dates_are_neither_categories_nor_the_label(form):
    days = pd.date_range("2021-03-01", periods=6).strftime(form).tolist() * 20
    points = read(options={"categories": True}, a=A, day=days, b=B, won=FLAGS[0])
    assert (points.label_name, points.feature_names) == ("won", ["a", "b"])
    assert note(points, "dates") == "Left out 'day': dates."


def test_ranges_and_months_stay_categories():
    columns = {"age": ["10-19", "20-29"] * 60, "month": ["May", "June", "July"] * 40}
    assert read(options={"categories": True}, a=A, **columns, label=KINDS).X.shape[1] == 6


def test_an_empty_column_gets_a_note_if_it_has_a_name():
    assert "Left out 'depth': empty." in read(a=A, depth=None, label=KINDS).notes
    assert not note(wnn.read_points(b"a,label,\n1,u,\n2,v,\n"), "empty")


def test_categories_that_look_alike_are_named():
    shades = ["Pale Blue", "pale-blue", "A+", "A-"] * 30
    points = read(options={"categories": True}, a=A, shade=shades, label=KINDS)
    assert note(points, "alike").endswith("different: 'Pale Blue', 'pale-blue'.")


def test_whole_numbers_are_one_class_however_they_are_written():
    assert read(a=A[:5], label=["1", "1.0", "+1", "01", "2"]).y.tolist() == [*"111", "01", "2"]


def test_an_export_s_label_wins_over_a_feature_named_label():
    points = read(label=FLAGS[0], a=A, kept_label=KINDS, kept_weight=1.0)
    assert (points.label_name, points.feature_names) == ("kept_label", ["label", "a"])
