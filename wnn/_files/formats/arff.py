"""Weka's ARFF, and KEEL's dialect of it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from wnn._basics.cells import escape, is_plain_number
from wnn._basics.wording import listed
from wnn._files.raw import Declared, Raw
from wnn._files.text.layout import Layout, Row
from wnn._files.text.names import SURE_LABEL
from wnn._files.text.rows import to_raw

# Published preambles often have lines that lack their comment sign.
START = re.compile(
    rb"(?:[ \t\r]*(?:%.*)?\n)*+(?:.*\n){0,300}?[ \t]*@(?:relation|attribute)\s", re.IGNORECASE
)
# A quote after a letter or a digit, as in 5', opens nothing.
_QUOTED = r"""(?<!\w)(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")"""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(.*)", re.IGNORECASE)
_VALUES = re.compile(rf"\{{((?:{_QUOTED}|[^}}])*+)|\[([^\]]*)")
_UP_TO_COMMENT = re.compile(rf"(?:{_QUOTED}|[^%])*+")
_UP_TO_SPACED_COMMENT = re.compile(rf"(?:{_QUOTED}|[^%]|(?<=\S)%)*+")
_WEIGHT = re.compile(r"(?<=[,\s}])\{\s*[\d.eE+-]+\s*\}$")
_COMMA_CELL = re.compile(rf"(?:^|,)((?:{_QUOTED}|[^,])*+)")
_SPACED_CELL = re.compile(rf"{_QUOTED}|\S+")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
# Only KEEL lists inputs and outputs, or gives a number's range.
_KEEL_LINE = re.compile(r"@(in|out)put|@attribute\s.*\s(real|integer)\s*\[", re.IGNORECASE)
# KEEL's files for semi-supervised learning have this in place of most labels.
_KEEL_NO_LABEL = "unlabeled"


@dataclass(frozen=True)
class _Attribute:
    name: str
    kind: str
    values: dict[str, str]  # for a nominal one, each value and the cell that stands for it


def read_arff(content: bytes) -> Raw:
    lines = [line.strip() for line in content.decode().split("\n")]
    start = next(
        (at + 1 for at, line in enumerate(lines) if line.lower().startswith("@data")), None
    )
    matches = map(_ATTRIBUTE.match, lines[:start])
    attributes = [_attribute(found) for found in matches if found]
    if start is None or not attributes:
        raise ValueError("This ARFF or KEEL file lacks its @attribute or @data lines.")
    names = [attribute.name for attribute in attributes]
    declared = _roles(attributes, lines[:start])
    if declared.label is not None and any(map(_KEEL_LINE.match, lines[:start])):
        label = attributes[declared.label]
        if label.values:
            label.values[_KEEL_NO_LABEL] = ""
    declared.nominal = {at for at, why in declared.others.items() if why == "declared nominal"}
    layout = Layout(0, len(names), names, declared=declared)
    return to_raw(_rows(lines, start, attributes, layout.notes), layout)


def _attribute(found: re.Match[str]) -> _Attribute:
    name = _unquoted(found[1])
    kind = found[2]
    if kind.lower().startswith("relational"):
        raise ValueError(f"The attribute {name!r} is relational: a bag of rows, not one value.")
    listing = _VALUES.match(kind)
    cells = [_unquoted(cell) for cell in _split(listing[1] or listing[2] or "")] if listing else []
    is_range = kind.startswith("[") and len(cells) == 2 and all(map(is_plain_number, cells))
    if listing and not is_range:
        # A declared NA is a class, so it is guarded as text that only looks like a gap.
        return _Attribute(name, "nominal", {cell: escape(cell) for cell in cells if cell})
    word = re.match(r"[a-z]*", kind.lower())
    return _Attribute(name, word[0] if word and word[0] in ("string", "date") else "numeric", {})


def _roles(attributes: list[_Attribute], header: list[str]) -> Declared:
    """KEEL lists its inputs and outputs. Weka does not, and usually has its label last."""
    names = [each.name.lower() for each in attributes]
    everything = range(len(attributes))

    def named_after(keyword: str) -> list[int]:
        lists = [line.partition("%")[0] for line in header if line.lower().startswith(keyword)]
        cells = [_unquoted(cell) for line in lists for cell in _split(re.sub(r"^\S+\s*", "", line))]
        return [names.index(cell.lower()) for cell in cells if cell.lower() in names]

    inputs = named_after("@input")
    outputs = named_after("@output")
    unused = [at for at in everything if inputs and at not in inputs]
    others = {at: f"declared {a.kind}" for at, a in enumerate(attributes) if a.kind != "numeric"}
    others |= dict.fromkeys(unused + outputs, "not declared as an input")
    nominal = [at for at in everything if attributes[at].values]
    called_class = [at for at in everything if SURE_LABEL.fullmatch(names[at])]
    usual = (*called_class[::-1], everything[-1], *nominal[::-1])
    last = [everything[-1]] if everything[-1] in nominal and not called_class else []
    labels = outputs or unused or last
    return Declared(labels[-1] if labels else None, usual, frozenset(inputs), others)


def _rows(
    lines: list[str], start: int, attributes: list[_Attribute], notes: list[str]
) -> Iterator[tuple[int, Row]]:
    # KEEL has values such as 50% without quotes.
    in_values = any("%" in value for each in attributes for value in each.values)
    up_to_comment = _UP_TO_SPACED_COMMENT if in_values else _UP_TO_COMMENT
    nominal = [(at, each.values) for at, each in enumerate(attributes) if each.values]
    # In a sparse row, a nominal value that is not given is the first one declared.
    zeros = [next(iter(a.values), "0" if a.kind == "numeric" else "") for a in attributes]
    starts_with_text = attributes[0].kind == "string"
    weighted = False
    undeclared: dict[str, None] = {}
    for number, line in enumerate(lines[start:], start + 1):
        uncommented = up_to_comment.match(line) if "%" in line else None
        if uncommented:
            line = uncommented[0].rstrip()
        weight = _WEIGHT.search(line) if line.endswith("}") else None
        if weight:
            weighted = True
            line = line[: weight.start()].rstrip(", \t")
        if not line:
            continue
        written = _sparse(line, zeros, number) if line.startswith("{") else _split(line)
        row = list(map(_unquoted, written)) if "'" in line or '"' in line else written.copy()
        for at, values in nominal:
            if at < len(row) and written[at] not in ("?", "<null>", ""):
                if row[at] not in values and not is_plain_number(row[at]):
                    undeclared[f"{row[at]!r} of {attributes[at].name!r}"] = None
                row[at] = values.get(row[at], row[at])
        if starts_with_text and written[0].startswith(("'#", '"#', "'%", '"%')):
            row[0] = escape(row[0])  # In quotes, it is no comment.
        yield number, row
    if weighted:
        notes.append("Passed over the weights of rows: every row counts once.")
    if undeclared:
        notes.append(f"These values are not declared: {listed(list(undeclared))}.")


def _split(text: str) -> Row:
    """Cells with their quotes. Both kinds of quote may stand in one row, which csv cannot read."""
    if "'" not in text and '"' not in text:
        cells = text.split(",") if "," in text else text.split()
    else:
        cells = _COMMA_CELL.findall(text)
        cells = cells if len(cells) > 1 else _SPACED_CELL.findall(text)
    return [cell.strip() for cell in cells]


def _unquoted(cell: str) -> str:
    if len(cell) < 2 or cell[0] not in "'\"" or cell[-1] != cell[0]:
        return cell
    text = re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), cell[1:-1]).strip()
    # Weka's discretised values are quoted twice.
    is_quoted = len(text) > 2 and text[0] in "'\"" and text[-1] == text[0]
    return text[1:-1] if is_quoted else text


def _sparse(line: str, zeros: Row, number: int) -> Row:
    row = zeros.copy()
    for entry in filter(str.strip, _COMMA_CELL.findall(line.strip("{}"))):
        position, value = [*entry.split(None, 1), ""][:2]
        if not position.isdecimal() or int(position) >= len(row):
            raise ValueError(f"Line {number} names an attribute that is not declared: {entry:.40}.")
        row[int(position)] = value.strip()
    return row
