import gzip
import io
import json
import struct
import zipfile
from collections import Counter

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from scipy.io import savemat

import wnn
from wnn._files import limits
from wnn._files.formats import detect

X = [[1.5, -2.25], [0.5, 3.0], [10.75, 4.5], [2.0, 0.125], [7.5, 6.5], [3.25, 1.0]]
Y = ["pêche", "prune", "pêche", "prune", "prune", "pêche"]


def lines(pattern="{0},{1},{2}", decimal=".", labels=Y):
    rows = [
        [str(v).replace(".", decimal) for v in row] + [label]
        for row, label in zip(X, labels, strict=True)
    ]
    return "".join(pattern.format(*row, at=at) + "\n" for at, row in enumerate(rows))


CLEAN = "a,b,kind\n" + lines()
TEXTS = {
    "clean": CLEAN,
    "no header": lines(),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "aligned": "   a      b kind\n" + lines("{0:>6} {1:>6} {2}"),
    "decimal commas": "a;b;kind\n" + lines("{0};{1};{2}", ","),
    "quoted decimal commas": "a,b,kind\n" + lines('"{0}","{1}",{2}', ","),
    "tabs and decimal commas": lines("{0}\t{1}\t{2}", ","),
    "excel's hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "Orchard survey, 2024\n\n" + CLEAN,
    "padded title": "Orchard survey,,\n,,\n" + CLEAN,
    "comments": '# made 2024, by "me\n' + CLEAN + "# the end\n",
    "commented header": "# a b kind\n" + lines("{0} {1} {2}"),
    "units": "a,b,kind\n[cm],[cm],\n" + lines(),
    "types": "a\tb\tc\td\tkind\nreal\treal\ttext\ttext\ttext\n" + lines("{0}\t{1}\tu\tv\t{2}"),
    "dates with spaces": "class,day,a,b\n" + lines("{2},1 2 {at} h,{0},{1}"),
    "the label again, as a number": "a,b,species,species_id\n" + lines("{0},{1},{2},1"),
    "keel's gaps without its header": lines() + "<null>,2,prune\n",
    "empty rows": CLEAN.replace("\n", "\n\n,,\n"),
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "spaces after commas": CLEAN.replace(",", ", "),
    "pandas index": ",a,b,kind\n" + lines("{at},{0},{1},{2}"),
    "pandas numbered columns": "0,1,class\n" + lines(),
    "r row names": '"a" "b" "kind"\n' + lines('"r{at}" {0} {1} "{2}"'),
    "id column": "Id,a,b,kind\n" + lines("1{at},{0},{1},{2}"),
    "label first": "kind,a,b\n" + lines("{2},{0},{1}"),
    "label between": lines("{0},{2},{1}"),
    "missing values": CLEAN + "NA,1,prune\n2,,prune\n3,4,\n?,inf,prune\n",
    "missing in the first row": "?,1.5,prune\n" + lines(),
    "footer": CLEAN + "25.5,12.875,Total\nSource: the orchard\n",
    "repeated header": CLEAN + "a,b,kind\n",
    "decomposed accent": CLEAN.replace("ê", "e\u0302", 1),
    "zero byte": CLEAN.replace("prune", "prune\0", 1),
    "typographic minus": CLEAN.replace("-", "−"),
    "arff": "% fruit\n\n@RELATION f\n@ATTRIBUTE 'a a' REAL\n"
    "@attribute b numeric\n@attribute k {pêche,prune}\n@data\n" + lines("{0}, {1},'{2}'"),
    "untidy arff": "% fruit\nof 2024\n@relation f\n@attribute a real\n@attribute b real\n"
    "@attribute note string\n@attribute k {pêche,prune}\n@data\n"
    + lines("{0},{1},'it\\'s, say, ripe',{2}"),
    "keel": "@relation f\n@attribute k {pêche, prune}\n"
    "@attribute a real [0, 9]\n@attribute b real\n@inputs a, b\n@outputs k\n@data\n"
    + lines("{2}, {0}, {1}"),
    "sparse arff": "@relation f\n@attribute a real\n@attribute b real\n"
    "@attribute k {pêche,prune}\n@data\n"
    + lines("{{0 {0}, 1 {1}, 2 {2}}}").replace(", 2 pêche", ""),
    "arff with comments and weights": "@relation f\n@attribute a real % cm\n@attribute b real\n"
    "@attribute k {pêche,prune} % it's fruit\n@data % here\n"
    + lines("{0},{1},{2}, {{2}} % it's ripe"),
    "sparse arff with weights": "@relation f\n@attribute a real\n@attribute b real\n"
    "@attribute k {pêche,prune}\n@data\n" + lines("{{0 {0},1\t{1},2 '{2}'}}, {{0.5}}"),
    "keel's inputs": "@relation f\n@attribute n real\n@attribute a real\n"
    "@attribute k [pêche, prune]\n@attribute b real\n@inputs a, b\n@output k\n@data\n"
    + lines("{at}.5, {0}, {2}, {1}"),
    "orange": "a\tn\tk\tb\tm\nc\tc\tpêche prune\tcontinuous\td\n\tignore\tclass\t\t\n"
    + lines("{0}\t{at}.5\t{2}\t{1}\t{at}"),
    "orange's prefixes": "C#a,mC#n,cD#k,b,S#s\n" + lines("{0},{at}.5,{2},{1},u{at}"),
    "doubled tabs": CLEAN.replace(",", "\t").replace("0.5\t", "0.5\t\t\t"),
    "doubled tabs under single ones": "a\tb\tkind\n" + lines("{0}\t\t{1}\t{2}"),
    "single quotes": "'a','b','kind'\n" + lines("'{0}',{1},'{2}'"),
    "single quotes and spaces": lines("{0} {1} '{2}'"),
    "no name over the first label": "a,b\n" + lines("{2},{0},{1}"),
    "no name over the last label": "a,b\n" + lines(),
    "json lines": lines('{{"a": {0}, "b": {1}, "kind": "{2}"}}'),
    "nested json": '{"data": ['
    + lines('{{"at": [{0}, {1}], "is": {{"kind": "{2}"}}}},')[:-2]
    + "]}",
    "libsvm": lines("{2} 1:{0} 2:{1} # note"),
    "libsvm after an empty line": "\n" + lines("{2} 1:{0} 2:{1}"),
}


def written(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return written(book.save)


def old_workbook(cells):
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    for (row, column), value in cells.items():
        sheet.write(row, column, value)
    return written(book.save)


def open_workbook(rows, more=""):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f"<table:table-row>{''.join(map(cell.format, r))}</table:table-row>" for r in rows
    )
    sheet = f'<table:table table:name="S">{body}{more}</table:table>'
    content = f"<office:document-content>{sheet}</office:document-content>"
    parts = {"content.xml": content, "META-INF/manifest.xml": "<manifest/>"}
    return zipped(mimetype="application/vnd.oasis.opendocument.spreadsheet", **parts)


def zipped(**members):
    def save(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(name, content)

    return written(save)


ROWS = [[*row, label] for row, label in zip(X, Y, strict=True)]
FRAME = pd.DataFrame(ROWS, columns=["a", "b", "kind"])
FILES = {
    **{name: text.encode() for name, text in TEXTS.items()},
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "stray byte": (CLEAN + "# éééé\n").encode().replace("ê".encode(), b"\xea", 1),
    **{
        f"json by {orient}": FRAME.to_json(orient=orient, indent=1).encode()
        for orient in ("records", "columns", "index", "split", "values", "table")
    },
    "parquet": written(FRAME.set_axis([9, 4, 7, 1, 3, 8]).to_parquet),
    "parquet with lists": written(pd.DataFrame({"at": X, "kind": Y}).to_parquet),
    "feather": written(FRAME.astype({"kind": "category"}).to_feather),
    "xls": old_workbook({(r, c): v for r, row in enumerate(ROWS) for c, v in enumerate(row)}),
    "ods": open_workbook(ROWS),
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped(points=CLEAN),
    "xlsx": workbook(data=[["a", "b", "kind"], *ROWS]),
    "untidy xlsx": workbook(
        cover=[["Read me"]],
        data=[["Survey"], [], *([None, *map(str, r)] for r in [["a", "b", "kind"], *ROWS])],
    ),
    "npz": written(lambda file: np.savez(file, X=X, y=Y)),
    "structured npy": written(
        lambda file: np.save(file, np.array(list(map(tuple, ROWS)), "f8,f8,U9"))
    ),
    "matlab": written(
        lambda file: savemat(
            file, {"data": np.transpose(X), "labels": np.array(Y, object)}, do_compression=True
        )
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_every_way_of_writing_the_points_reads_the_same(name):
    points = wnn.read_points(FILES[name])
    assert (points.X.tolist(), points.y.tolist()) == (X, Y)


@pytest.mark.slow
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("name", TEXTS)
def test_a_mapped_file_reads_as_its_bytes_do(name, line_end, tmp_path, monkeypatch):
    monkeypatch.setattr(detect, "_LARGE_BYTES", 1)
    content = TEXTS[name].replace("ê", "e").replace("\n", line_end).encode()
    (tmp_path / "points").write_bytes(content)
    mapped, copied = wnn.read_points(tmp_path / "points"), wnn.read_points(content)
    assert (mapped.X.tolist(), mapped.y.tolist()) == (X, copied.y.tolist())
    assert (mapped.feature_names, mapped.notes) == (copied.feature_names, copied.notes)


@pytest.mark.parametrize("late_row", ["", "NA,1.5,1.1\n", "?,1.5,1.1\n", "\n", "inf,2,1.10\n"])
def test_a_long_file_keeps_every_digit_and_the_spelling_of_its_labels(late_row):
    points, labels = np.random.default_rng(0).normal(size=(600, 2)).tolist(), ["1.1", "1.10"] * 300
    rows = [f"{a},{b},{label}\n" for (a, b), label in zip(points, labels, strict=True)]
    read = wnn.read_points("".join(["a,b,class\n", *rows[:500], late_row, *rows[500:]]).encode())
    assert (read.X.tolist(), read.y.tolist()) == (points, labels)
    assert ("lines 502." in read.notes[-1]) == bool(late_row.strip())


def test_published_files_read_as_expected(shared_data):
    published = json.loads((shared_data / "files/expected.json").read_text())
    assert published
    for name, expected in published.items():
        points = wnn.read_points(shared_data / "files" / name)
        assert points.X.shape == (expected["rows"], expected["features"]), name
        assert (points.label_name, points.feature_names) == (
            expected["label"],
            expected["feature_names"],
        )
        assert Counter(map(str, points.y)) == expected["class_counts"]
        assert (points.X[0].tolist(), str(points.y[0])) == (
            expected["first_row"],
            expected["first_label"],
        )


@pytest.mark.parametrize(
    ("encoding", "labels"),
    [
        ("cp1251", ["персик", "слива"]),
        ("cp1250", ["żółć", "śliwka węgierka"]),
        ("cp932", ["りんごの木", "みかんの木"]),
        ("utf-8", ["שזיף", "桃"]),
    ],
)
def test_labels_in_any_script(encoding, labels):
    content = lines(labels=labels * 3).encode(encoding)
    assert wnn.read_points(content, encoding=encoding).y.tolist() == labels * 3
    guessed = wnn.read_points(content)
    assert guessed.X.tolist() == X
    assert guessed.y.tolist() == labels * 3 or "set encoding" in guessed.notes[0]


def test_notes_say_what_was_decided_and_left_out():
    notes = " ".join(wnn.read_points(FILES["missing values"]).notes)
    assert "The label is 'kind'" in notes
    assert "Left out 4 with a missing value: lines 8, 9, 10, 11" in notes


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (["-1", "1"] * 3, [-1, 1]),
        (["+1", "-1", "1.0"] * 2, ["+1", "-1"]),
        (["01", "1"] * 3, ["01", "1"]),
        (["None", "Some"] * 3, ["None", "Some"]),
        (["#1", "#2"] * 3, ["#1", "#2"]),
    ],
)
def test_labels_keep_their_spelling(labels, expected):
    read = wnn.read_points(("a,b,class\n" + lines(labels=labels)).encode()).y.tolist()
    assert list(dict.fromkeys(read)) == expected


def test_a_column_of_one_remark_is_not_the_label():
    assert wnn.read_points(lines("{0},{1},{2},checked", labels=[0, 1] * 3).encode()).label_name == 2


def test_labels_that_look_alike_are_pointed_out():
    assert (
        "'Prune', 'prune'" in wnn.read_points(CLEAN.replace("prune", "Prune", 1).encode()).notes[-1]
    )


def test_a_stray_label_is_pointed_out():
    notes = wnn.read_points((CLEAN + lines() * 20 + "1,2,prnue\n").encode()).notes
    assert notes[-1] == "These labels have one row each: 'prnue'."


def test_a_coordinate_named_y_is_not_the_label():
    assert wnn.read_points(b"x,y,colour\n1,1,r\n2,1,r\n1,2,b\n2,2,b\n").label_name == "colour"


COUNTS = "a,b,n\n" + "".join(f"{at}.5,{at % 7}.5,{at // 3}\n" for at in range(121))
UNIQUE = "a,b,name\n" + "".join(f"{at}.5,{at % 7}.5,n{at}\n" for at in range(40))


@pytest.mark.parametrize(
    ("content", "cause", "remedy"),
    [
        ('a,b,k\n"1,250",2,p\n"3,500",4,q\n', "line 2.*1,250.*Set decimal", {"decimal": "."}),
        ("a;b;k\n1.250;2;p\n3.500;4;q\n", "line 2.*1.250.*Set decimal", {"decimal": ","}),
        (
            "s,t,a\n" + "u,v,1.5\nw,x,2.5\n" * 3,
            "Which column is the label: 's', 't'",
            {"label": "t"},
        ),
        (COUNTS, "41 different values in 121 rows", {"label": "n"}),
        (UNIQUE, "40 different values in 40 rows", {"label": "name"}),
        ("a,b\n0.5,1.5\n2.5,3.5\n", "Which column is the label", {"label": 1}),
        (CLEAN.replace("10.75", "1O.75"), "line 4, 'a' holds '1O.75'", {"features": ["b"]}),
        (lines().replace("1.5,", "1.5x,"), "line 1, column 0 holds '1.5x'", {"features": [1]}),
        (CLEAN.replace(",", "~"), "set delimiter", {"delimiter": "~"}),
        (workbook(one=ROWS, two=ROWS), "Several sheets.*Set sheet", {"sheet": "two"}),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_an_ambiguous_file_names_the_option_that_settles_it(content, cause, remedy):
    content = content if isinstance(content, bytes) else content.encode()
    with pytest.raises(ValueError, match=cause):
        wnn.read_points(content)
    assert len(wnn.read_points(content, **remedy).y) >= 2


BAD = {
    "is empty": b" \n",
    "no columns of numbers": b"a,b,kind\n",
    "not text": b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR",
    "web page": b"<!DOCTYPE html><p>1,2,3",
    "Line 4 has 4 cells": CLEAN.replace("10.75", "10,75").encode(),
    "damaged or cut short": FILES["xlsx"][:900],
    "pickled objects": written(lambda file: np.save(file, np.array([{}, {}]))),
    "MATLAB file cannot be read": FILES["matlab"][:200],
    "LIBSVM file is damaged": b"1 1:2\n2 1:x\n",
    "JSON file is damaged": b'[{"a": 1, "b": 2},',
    "saved scene": b'{"format": "wnn-scene", "version": 1}',
    "Parquet file cannot be read": FILES["parquet"][:-9],
    "relational": b"@relation r\n@attribute bag relational\n@data\n",
    "Unpack the one file": zipped(a=CLEAN, b=CLEAN),
    "columns; the limit": b"1 1:1\n2 99999999:1\n",
    "cells in a sheet": workbook(far=[*ROWS, *[[]] * 3000, {16000: 1}]),
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_file_names_its_cause(cause):
    with pytest.raises(ValueError, match=cause):
        wnn.read_points(BAD[cause])


@pytest.mark.parametrize("name", ["gzip", "zip", "xlsx", "npz", "matlab", "parquet", "feather"])
def test_the_unpacked_size_is_limited(name, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 50)
    with pytest.raises(ValueError, match="when unpacked; the limit is 50"):
        wnn.read_points(FILES[name])


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(name):
    rng, content, refused = np.random.default_rng(0), FILES[name], 0
    for _ in range(25):
        cut = rng.integers(len(content))
        rest = content[cut + 1 :] if rng.random() < 0.6 else b""
        try:
            points = wnn.read_points(
                content[:cut] + rng.choice(list(b'",; \n0.-x\xff')).astype("u1").tobytes() + rest
            )
            assert np.isfinite(points.X).all()
            assert len(points.X) == len(points.y) > 0
        except ValueError as error:
            assert type(error) is ValueError
            refused += 1
    assert refused


def test_too_many_short_rows_are_refused_before_they_are_split(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 1000)
    monkeypatch.setattr(
        "wnn._files.formats.delimited.to_raw", lambda *_: pytest.fail("It was read.")
    )
    with pytest.raises(ValueError, match="the limit is 1,000"):
        wnn.read_points(b"1 2 3\n" * 1001)


def zipped_sheet(name, content):
    return zipped(**{"[Content_Types].xml": "", f"xl/worksheets/{name}": content})


FAR_CELLS = {
    "xlsx with prefixes": zipped_sheet(
        "s.xml", "<x:row><x:c r='XFD9000'><x:v>1</x:v></x:c></x:row>"
    ),
    "xlsx without places": zipped_sheet("s.xml", "<row/>" * 9000 + "<row>" + "<c/>" * 9000 + "<c>"),
    "xlsb": zipped_sheet("s.bin", struct.pack("<BBIBBIId", 0, 4, 90_000, 5, 16, 9000, 0, 1.5)),
    "ods": open_workbook(
        ROWS,
        '<table:table-row table:number-rows-repeated="90000">'
        '<table:table-cell table:number-columns-repeated="900" office:value="1"/>'
        "</table:table-row>",
    ),
}


@pytest.mark.parametrize("name", FAR_CELLS)
def test_a_far_cell_is_refused_before_the_sheet_is_expanded(name, monkeypatch):
    monkeypatch.setattr(
        "wnn._files.formats.workbook.read_workbook", lambda *_: pytest.fail("Expanded.")
    )
    with pytest.raises(ValueError, match="cells in a sheet"):
        wnn.read_points(FAR_CELLS[name])


def test_empty_cells_that_only_carry_a_style_do_not_count():
    styled = '<table:table-row table:number-rows-repeated="1048000">'
    styled += '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    assert wnn.read_points(open_workbook(ROWS, styled)).X.tolist() == X


def test_lines_in_a_sheet_count_from_its_top():
    rows = [[], [], [None, "a", "b", "kind"], *([None, *row] for row in ROWS), [None, 1, None, "p"]]
    assert "rows 10." in wnn.read_points(workbook(data=rows)).notes[-1]


def test_a_cell_beyond_an_old_workbook_s_edge_is_refused():
    inside, beyond = (struct.pack("<HH", 60_000, column) for column in (200, 60_000))
    with pytest.raises(ValueError, match="damaged"):
        wnn.read_points(old_workbook({(60_000, 200): 1.1}).replace(inside, beyond))
