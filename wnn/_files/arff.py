"""Weka's ARFF, and KEEL's dialect of it."""

import re

from wnn._files.delimited import split_rows
from wnn._files.layout import Layout, Row, to_raw
from wnn._files.raw import Raw

# Published preambles often have lines that lack their comment sign.
START = re.compile(
    rb"(?:[ \t\r]*(?:%.*)?\n)*+(?:.*\n){0,300}?[ \t]*@(?:relation|attribute)\s", re.IGNORECASE
)
_ATTRIBUTE = re.compile(r"""@attribute\s+('[^']*'|"[^"]*"|[^\s{]+)\s*(.*)""", re.IGNORECASE)


def read_arff(content: bytes) -> Raw:
    lines = [line.strip() for line in content.decode().split("\n")]
    start = next(
        (at + 1 for at, line in enumerate(lines) if line.lower().startswith("@data")), None
    )
    attributes = [found for line in lines[:start] if (found := _ATTRIBUTE.match(line))]
    if start is None or not attributes:
        raise ValueError("This ARFF or KEEL file lacks its @attribute or @data lines.")
    names, kinds = (
        [found[1].strip("'\"") for found in attributes],
        [found[2] for found in attributes],
    )
    # In a sparse row, a missing nominal value is the first one declared.
    zeros = [_cells(kind.strip("{} "))[0] if kind.startswith("{") else "0" for kind in kinds]
    rows = (
        (number, _sparse(line, zeros, number) if line.startswith("{") else _cells(line))
        for number, line in enumerate(lines[start:], start + 1)
        if line and not line.startswith("%")
    )
    raw = to_raw(rows, Layout(0, len(names), names))
    raw.ignored = frozenset(at for at, kind in enumerate(kinds) if kind.startswith("{"))
    outputs = [line.split()[-1] for line in lines[:start] if line.lower().startswith("@output")]
    declared = [at for at, name in enumerate(names) if name in outputs]
    nominal = sorted(raw.ignored, key=lambda at: (names[at].lower() == "class", at))
    raw.label = declared[0] if declared else nominal[-1] if nominal else None
    return raw


def _cells(line: str) -> Row:
    if "'" not in line and '"' not in line:
        cells = line.split(",") if "," in line else line.split()
    else:
        quote = "'" if "'" in line.split('"')[0] else '"'
        cells = next(split_rows([line], "," if "," in line else " ", quote=quote, escape="\\"))[1]
    return [cell.strip().strip("'\"") for cell in cells] or [""]


def _sparse(line: str, zeros: Row, number: int) -> Row:
    row = zeros.copy()
    for entry in filter(str.strip, line.strip("{}").split(",")):
        position, _, value = entry.strip().partition(" ")
        if not position.isdecimal() or int(position) >= len(row):
            raise ValueError(f"Line {number} names an attribute that is not declared: {entry:.40}.")
        row[int(position)] = value.strip("'\" ")
    return row
