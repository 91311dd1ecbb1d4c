"""Files that are easily read as something that they are not."""

import itertools
import json

import numpy as np
import pyarrow as pa
import pytest
from pyarrow import feather
from scipy.io import savemat

import wnn
from tests.wnn.files.test_reading import X, Y, lines, workbook, written
from wnn._files.formats.detect import read_raw
from wnn._files.raw import Options
from wnn._files.table import leaks
from wnn._files.table.columns import interpret

CODES = [0, 1, 0, 1, 1, 0]
OTHER_X = np.add(X, 100)
OTHER_CODES = np.add(CODES, 7)


def npz(**arrays):
    return written(lambda file: np.savez(file, **arrays))


def matlab(**arrays):
    return written(lambda file: savemat(file, arrays))


def arrow(**columns):
    table = pa.table({"a": [a for a, _ in X], "b": [b for _, b in X], **columns})
    return written(lambda file: feather.write_feather(table, file))


def cells(content, **options):
    raw = read_raw(content, Options(**options))
    return raw.names, [list(row) for row in zip(*(c.to_pylist() for c in raw.columns), strict=True)]


@pytest.mark.parametrize("save", [npz, matlab])
@pytest.mark.parametrize(
    "names",
    ["Xval yval X y", "X_test y_test X_train y_train", "Xte Yte Xtr Ytr", "X2 y2 X1 y1"],
)
def test_points_take_the_labels_of_their_own_part(save, names):
    names = names.split()
    content = save(**dict(zip(names, [X, CODES, OTHER_X, OTHER_CODES], strict=True)))
    points = wnn.read_points(content, sheet=names[0])
    assert (points.X.tolist(), points.y.tolist()) == (X, CODES)
    assert wnn.read_points(content, sheet=names[2]).y.tolist() == OTHER_CODES.tolist()


@pytest.mark.parametrize("save", [npz, matlab])
def test_points_without_labels_do_not_borrow_them(save):
    with pytest.raises(ValueError, match="could be the points: X, Xval"):
        wnn.read_points(save(X=OTHER_X, Xval=X, yval=CODES))


def test_structures_may_have_fields_of_one_name():
    content = matlab(first={"X": X, "y": CODES}, second={"X": OTHER_X, "y": OTHER_CODES})
    points = wnn.read_points(content, sheet="first.X")
    assert (points.X.tolist(), points.y.tolist()) == (X, CODES)


@pytest.mark.parametrize("name", ["train_labels", "answers"])
def test_a_lone_column_holds_the_labels(name):
    points = wnn.read_points(npz(train=X, **{name: np.c_[CODES]}))
    assert (points.X.tolist(), points.y.tolist()) == (X, CODES)


def test_labels_that_are_not_utf8_stay_different():
    assert len(set(wnn.read_points(npz(X=X, y=[b"\xe9", b"\xe8"] * 3)).y)) == 2


def test_an_empty_matlab_cell_is_a_gap():
    assert wnn.read_points(matlab(X=X, y=np.array([*Y[:5], ""], object))).y.tolist() == Y[:5]


@pytest.mark.parametrize("column", [[b"\xff"] * 6, [[1], [1, 2]] * 3])
def test_cells_that_cannot_be_read_are_not_replaced(column):
    points = wnn.read_points(arrow(kind=Y, extra=column))
    assert points.y.tolist() == Y
    assert "Left out 'extra': its cells" in points.notes[0]
    with pytest.raises(ValueError, match="cannot be read as numbers or text"):
        wnn.read_points(arrow(kind=Y, label=column))


def test_polars_categories_keep_their_values():
    kind = pa.DictionaryArray.from_arrays(pa.array(CODES, "uint32"), pa.array(Y[:2], "string_view"))
    assert wnn.read_points(arrow(kind=kind)).y.tolist() == Y


ARFF = "@relation r\n@attribute a real\n@attribute b real\n@attribute k {{{}}}\n{}@data\n"


@pytest.mark.parametrize(("outputs", "rows"), [("@outputs k\n", 4), ("", 6)])
def test_unlabeled_is_a_gap_only_in_keel(outputs, rows):
    text = ARFF.format("p,q,unlabeled", outputs) + lines(labels=["p", "q", "unlabeled"] * 2)
    assert len(wnn.read_points(text.encode()).y) == rows


@pytest.mark.parametrize(
    ("spelled", "meant"),
    [
        (['"6\'"', "'6\"'", "6"], ["6'", '6"', "6"]),
        (["6'", "7'", "6"], ["6'", "7'", "6"]),
        ([r"'\'(0-1]\''", r"'a\tb'", "atb"], ["(0-1]", "a\tb", "atb"]),
    ],
)
def test_arff_labels_keep_their_quotes(spelled, meant):
    text = ARFF.format(",".join(spelled), "") + lines(labels=spelled * 2)
    assert wnn.read_points(text.encode()).y.tolist() == meant * 2


def test_libsvm_features_may_come_in_any_order():
    assert wnn.read_points(lines("{2} qid:1 2:{1} 1:{0}").encode()).X.tolist() == X


@pytest.mark.parametrize("row", [b"0 1:2 1:3", b"1:2 2:3"])
def test_a_libsvm_row_with_a_feature_twice_or_no_label_is_refused(row):
    with pytest.raises(ValueError, match="damaged"):
        wnn.read_points(b"1 1:1 2:1\n" + row)


def test_orange_s_synonyms():
    header = "k\ta\tb\tm\ncategorical\tnumeric\tn\tnumeric\nclass\t\t\tmeta\n"
    points = wnn.read_points((header + lines("{2}\t{0}\t{1}\t{at}.5")).encode())
    assert (points.X.tolist(), points.y.tolist()) == (X, Y)


@pytest.mark.parametrize("between", ["", " ", "\n", ",\n"])
@pytest.mark.parametrize("indent", [None, 2])
def test_json_objects_in_a_row_where_na_is_a_class_but_no_number(between, indent):
    rows = [(1.5, "NA"), (2.5, "EU"), ("NA", "EU"), (3.5, None), (4.5, float("nan"))]
    text = between.join(json.dumps({"a": a, "label": label}, indent=indent) for a, label in rows)
    points = wnn.read_points(text.encode())
    assert (points.X.tolist(), points.y.tolist()) == ([[1.5], [2.5]], ["NA", "EU"])


@pytest.mark.parametrize(
    "content",
    [
        b'[{"a.b": 1, "a": {"b": 2}}]',
        b'{"columns": ["a", "a"], "data": [[1, 2]]}',
        b'{"columns": ["a", "b"], "data": [[1, 2, 3]]}',
    ],
)
def test_json_values_are_not_lost(content):
    with pytest.raises(ValueError, match="JSON file"):
        wnn.read_points(content)


VOCABULARIES = {
    "letters": ["cdn", "cmw", "ci"],
    "votes": [["left", "right"], "yn?", "yn?", "yn"],
    "phrases": [["size 1", "size 2"], ["very dark red", "blue"], ["so so", "good"]],
    "codes": [["low", "high"], ["2", "3", "4", "5+"], ["2", "4", "more"], ["no", "ok"]],
    "colours": [["#ff0000", "#00ff00"], ["in", "out"], ["no", "ok"]],
    "rare numbers": [["1", "few", "some", "many"], ["in", "out"], ["no", "ok"]],
}


@pytest.mark.parametrize("has_header", [False, True])
@pytest.mark.parametrize("delimiter", ",;\t| ")
@pytest.mark.parametrize("name", VOCABULARIES)
def test_a_table_of_words_keeps_every_row_whichever_is_first(name, delimiter, has_header):
    rows = list(map(list, itertools.product(*VOCABULARIES[name]))) * 2
    names = ["rim", "tint", "grip", "sort"][: len(rows[0])] if has_header else None
    rng = np.random.default_rng(0)
    for _ in range(10):
        rng.shuffle(rows)
        quoted = [[f'"{c}"' if delimiter in c else c for c in row] for row in rows]
        text = "\n".join(map(delimiter.join, [names, *quoted] if names else quoted))
        assert cells(text.encode()) == (names, rows)


WORDS = list(map(list, itertools.product(["oak", "elm"], ["wet", "dry"], ["no", "ok"])))
NAMES = ["tree", "soil", "grows"]


def test_a_title_a_repeated_header_and_a_footnote_are_no_rows_of_words():
    rows = [["Trees", "of", "the park"], [], NAMES, *WORDS, NAMES, *WORDS, ["Source: the park"]]
    for content in ("\n".join(map(",".join, rows)).encode(), workbook(cover=[["Hi"]], data=rows)):
        columns = map(list, zip(*WORDS * 2, strict=True))
        assert wnn.read_table(content).head(99) == dict(zip(NAMES, columns, strict=True))


def test_a_label_s_name_marks_a_header_whose_other_names_are_values():
    assert cells(b"a,b,class\na,a,p\nb,b,q\na,b,p\nb,a,q\n")[0] == ["a", "b", "class"]


def test_the_user_decides_on_the_header_of_words():
    content = "\n".join(map(",".join, WORDS)).encode()
    assert cells(content, header=True) == (WORDS[0], WORDS[1:])
    assert cells(b"oak,wet", header=False) == (None, [["oak", "wet"]])
    assert cells(b"tree,soil\noak,wet") == (["tree", "soil"], [["oak", "wet"]])


def test_a_row_of_too_many_words_is_refused():
    with pytest.raises(ValueError, match="Line 9 has 4 cells"):
        cells("\n".join(map(",".join, [*WORDS, ["oak", "elm", "wet", "no"]])).encode())


def columns_of(*values, names=None):
    rows = [names or [f"c{at}" for at in range(len(values))], *np.column_stack(values).tolist()]
    text = "\n".join(",".join(map(str, row)) for row in rows)
    return interpret(read_raw(text.encode(), Options()), None)


@pytest.mark.parametrize("seed", range(20))
def test_a_one_hot_label_is_told_from_binary_features(seed):
    rng = np.random.default_rng(seed)
    classes = rng.integers(2, 6)
    one_hot = np.eye(classes, dtype=int)[rng.permutation(40) % classes]
    binary = (rng.random((40, 4)) < 0.3).astype(int)
    columns = columns_of(*binary.T, *one_hot.T)
    for label in columns[4:]:
        assert leaks.one_hot_group(label, columns) == columns[4:]
    # Features may be one-hot themselves, beside a binary label.
    columns = columns_of(*one_hot.T, *binary.T)
    for label in columns[classes:]:
        assert leaks.one_hot_group(label, columns) == []


BLOCKS = np.repeat([0, 1, 2], 8)


@pytest.mark.parametrize(
    ("values", "codes", "name", "counts"),
    [
        (np.arange(24) % 8 + 1, BLOCKS, "sample", True),
        (np.arange(24) // 3, np.arange(24) % 3, "sample", True),
        (np.arange(24) % 8 + 1, BLOCKS, "day", False),
        (np.tile([1, 2, 2, 3, 5, 6, 7, 8], 3), BLOCKS, "legs", False),
        (np.arange(24) % 8 + 20, BLOCKS, "size", False),
        (np.arange(24) % 2, BLOCKS, "flag", False),
        (np.arange(24), BLOCKS, "size", False),
    ],
)
def test_a_counter_in_each_class_is_told_from_sorted_measurements(values, codes, name, counts):
    assert leaks.counts_within_classes(*columns_of(values, codes, names=[name, "k"])) == counts


def test_typed_categories_and_booleans_reach_the_table():
    grade = pa.array([1, 2, 3] * 2).dictionary_encode()
    content = arrow(ripe=[True, True, False] * 2, grade=grade, label=Y)
    assert wnn.read_points(content).X[:, 2:].tolist() == [[1], [1], [0]] * 2
    assert wnn.read_points(content, categories=True).X[:, 3:].tolist() == np.eye(3).tolist() * 2
