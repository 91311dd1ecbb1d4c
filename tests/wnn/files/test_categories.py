"""Which columns are categories, and what the notes say of them and of gaps."""

import json

import numpy as np
import pandas as pd
import pytest

import wnn
from wnn.formats import Advice

ROWS = np.arange(40)
SPAN = np.random.default_rng(0).normal(size=40).round(3)
COAT = np.array(["silk", "wool", "felt"])[ROWS % 3]
LABEL = np.array(["u", "v"])[ROWS % 2]
NAMES = [f"Name {row}" for row in ROWS]
INDICATORS = ["coat=felt", "coat=silk", "coat=wool"]


def file(**columns):
    return pd.DataFrame(columns).to_csv(index=False).encode()


def advice_on(option, points):
    return [note for note in points.notes if Advice.of(note) and option in note.options]


def test_words_are_left_out_until_asked_for_and_names_always():
    content = file(name=NAMES, coat=COAT, span=SPAN, label=LABEL)
    points = wnn.read_points(content)
    assert points.feature_names == ["span"]
    assert advice_on("categories", points) == ["Left out 'coat': text. Set categories to use it."]
    assert wnn.read_points(content, categories=True).feature_names == [*INDICATORS, "span"]
    assert wnn.read_points(content, features=["coat"]).feature_names == INDICATORS
    with pytest.raises(ValueError, match="'Name 0'"):
        wnn.read_points(content, features=["name"])


def test_a_table_with_no_numbers_gets_categories_unasked():
    content = file(id=ROWS, coat=COAT, tame=SPAN > 0, label=LABEL)
    assert wnn.read_points(content).feature_names == [*INDICATORS, "tame"]
    assert wnn.read_table(content).numeric == ["tame"]


def test_a_mostly_empty_category_stays_out():
    content = file(boat=np.where(ROWS < 12, COAT, ""), span=SPAN, label=LABEL)
    assert wnn.read_points(content, categories=True, fill=True).feature_names == ["span"]


def test_a_declared_nominal_of_names_stays_out():
    header = f"@relation r\n@attribute who {{{','.join(f'n{row}' for row in ROWS)}}}\n"
    header += "@attribute tame {false,true}\n@attribute class {u,v}\n@data\n"
    rows = "".join(f"n{row},{str(row < 9).lower()},{LABEL[row]}\n" for row in ROWS)
    assert wnn.read_points((header + rows).encode(), categories=True).feature_names == ["tame"]


def test_a_repeated_header_is_no_value():
    points = wnn.read_points(file(coat=COAT, label=LABEL) * 2)
    assert (points.feature_names, set(points.y)) == (INDICATORS, {"u", "v"})
    assert points.rows.tolist() == [*range(40), *range(41, 81)]
    points = wnn.read_points(file(legs=ROWS % 3, label=LABEL) * 3)
    assert (points.feature_names, len(points.y)) == (["legs"], 120)


def test_true_is_one_as_a_feature_and_stays_true_as_a_label():
    points = wnn.read_points(b"tame,span,class\nTRUE,1.5,TRUE\nfalse,2.5,FALSE\nTrue,3.5,FALSE\n")
    assert points.X[:, 0].tolist() == [1, 0, 1]
    assert points.y.tolist() == ["TRUE", "FALSE", "FALSE"]


def test_a_recurring_code_is_a_category_and_a_lone_word_a_slip():
    rooms = np.array(["1", "2", "3", "4+", "1"])[ROWS % 5]
    points = wnn.read_points(file(rooms=rooms, coat=COAT, label=LABEL))
    assert points.X.shape == (40, 7)
    points = wnn.read_points(file(rooms=rooms, span=SPAN, label=LABEL))
    assert points.feature_names == ["span"]
    assert "'rooms'" in advice_on("categories", points)[0]
    for cells in (["l", *ROWS[1:] % 3], ["oops", "oops", *SPAN[2:]]):
        with pytest.raises(ValueError, match="not a number"):
            wnn.read_points(file(a=cells, span=SPAN, label=LABEL), categories=True)


def test_a_category_that_spells_the_label_is_left_out():
    content = file(alive=np.where(ROWS % 2, "yes", "no"), coat=COAT, span=SPAN, label=LABEL)
    assert wnn.read_points(content, categories=True).feature_names == [*INDICATORS, "span"]


@pytest.mark.parametrize("kind", [int, bool])
def test_a_one_hot_label_does_not_leak(kind):
    hot = {name: (name == COAT).astype(kind) for name in ("silk", "wool", "felt")}
    content = file(span=SPAN, girth=SPAN[::-1], **hot)
    with pytest.raises(ValueError, match="Which column is the label"):
        wnn.read_points(content)
    assert wnn.read_points(content, "wool").feature_names == ["span", "girth"]


def test_a_count_within_each_class_is_no_feature():
    assert wnn.read_points(file(span=SPAN, bird=ROWS // 2, label=LABEL)).feature_names == ["span"]


def test_a_lost_class_is_named_with_the_cure():
    content = file(span=SPAN, girth=np.where(COAT == "felt", np.nan, SPAN), label=COAT)
    assert "Lost the class 'felt'" in advice_on("fill", wnn.read_points(content))[0]
    assert len(wnn.read_points(content, fill=True).y) == 40


def test_only_labelled_rows_give_the_median():
    points = wnn.read_points(b"a,b,class\n1,1,u\n3,1,v\n,2,u\n900,2,\n", fill=True)
    assert (points.X[:, 0].tolist(), points.rows.tolist()) == ([1, 3, 2], [0, 1, 2])
    assert not advice_on("fill", points)


def test_published_tables_read_as_expected(shared_data):
    tables = json.loads((shared_data / "tables/expected.json").read_text())
    assert tables
    for name, entry in tables.items():
        right = entry.get("asks_or", entry)
        try:
            points = wnn.read_points(shared_data / "tables" / name, **entry.get("options", {}))
        except ValueError as error:
            if "asks_or" in entry and Advice.of(error):
                continue
            raise
        found = {
            "rows": len(points.y),
            "features": points.X.shape[1],
            "classes": sorted(set(map(str, points.y))),
            "class_count": len(set(points.y)),
            "names": points.feature_names,
            "file_rows": points.rows.tolist(),
        }
        assert all(found[key] == right[key] for key in found.keys() & right.keys()), name
