"""The readers number rows as pandas does."""

import io
from functools import partial

import numpy as np
import pandas as pd
import pytest

from tests.wnn.files.test_reading import FILES, X, workbook
from wnn._files.formats.detect import read_raw
from wnn._files.raw import Options

HEADER = ["tag", "a", "kind"]
INTRUDERS = ["", "   ", ",,", "# a comment, 1, 2", "tag,a,kind", "See below", 'q,{},"two\n\nlines"']


def table(rng, count, words):
    values = rng.choice(["low", "high"], count) if words else rng.normal(size=count).tolist()
    return [[f"t{at}", value, "pq"[at % 2]] for at, value in enumerate(values)]


def assert_numbered_like(frame, content, count):
    raw = read_raw(content, Options())
    tags = raw.columns[0].to_pylist()
    found = {tag: row for tag, row in zip(tags, raw.rows, strict=True) if tag[1:].isdigit()}
    assert len(found) == count
    assert frame.iloc[list(found.values()), 0].tolist() == list(found)


@pytest.mark.parametrize("words", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_rows_of_text(seed, words):
    rng = np.random.default_rng(seed)
    count = rng.choice([30, 450])
    lines = [",".join(map(str, row)) for row in table(rng, count, words)]
    for intruder in rng.choice(INTRUDERS, rng.integers(4)):
        lines.insert(rng.integers(1, len(lines) + 1), intruder.format("low" if words else 1.5))
    title = ["Survey of 2024", ""][: rng.integers(3)]
    units = ["", "[id],[cm],"][: rng.integers(3)]
    has_header = rng.random() < 0.7
    lines = [*title, *([",".join(HEADER), *units] if has_header else []), *lines]
    text = "\n".join(lines) + rng.choice(["", "\n", "\n\n"])
    text = text.replace(",", delimiter := rng.choice([",", ";", "\t"]))
    content = text.replace("\n", rng.choice(["\n", "\r\n"])).encode()
    read = partial(pd.read_csv, sep=str(delimiter), comment="#", skiprows=len(title))
    assert_numbered_like(
        read(io.BytesIO(content), header=0 if has_header else None), content, count
    )


@pytest.mark.parametrize("words", [False, True])
@pytest.mark.parametrize(
    ("top", "options"),
    [
        ([HEADER], {}),
        ([["Survey"], [], HEADER, ["[id]", "[cm]"], []], {"header": 2}),
        ([[], []], {"header": None}),
    ],
)
def test_rows_of_a_sheet(top, options, words):
    rows = table(np.random.default_rng(0), 20, words)
    content = workbook(data=[*top, *rows[:5], [], ["# checked"], *rows[5:9], HEADER, *rows[9:]])
    assert_numbered_like(
        pd.read_excel(io.BytesIO(content), engine="openpyxl", **options), content, 20
    )


@pytest.mark.parametrize("name", ["untidy arff", "keel", "orange", "libsvm", "json lines"])
def test_formats_with_a_header_of_their_own_count_only_data(name):
    *top, last = FILES[name].splitlines()
    raw = read_raw(b"\n".join([*top, b"", last]), Options())
    numbers = dict(zip(raw.lines.tolist(), raw.rows.tolist(), strict=True))
    assert numbers[max(numbers)] == len(X) - 1
