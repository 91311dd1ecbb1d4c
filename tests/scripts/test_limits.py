"""New logic goes into checked scripts, which have their own folders and real types."""

import re

import pytest

from tests import ROOT
from tests.scripts import checked_scripts, exempt_scripts

MOST_LOOSE = 4
MOST_USES_OF_ANY = 10
MOST_EXEMPT_LINES = 3_436
MOST_EXEMPT_BYTES = 136_864
TAG_WITH_TYPE = re.compile(r"@\w+\s*\{")
# JSDoc also spells `any` as a star, and as a question mark that stands alone.
ANY = re.compile(r"\bany\b|(?<=[{<,:|(>])\s*[*?]\s*(?=[}>,|)\[])")


def types_in(script):
    """What stands in the braces after each JSDoc tag. A type may nest braces and span lines."""
    script = re.sub(r"\n\s*\*(?!/)", " ", script)
    for tag in TAG_WITH_TYPE.finditer(script):
        depth, end = 1, tag.end()
        while depth:
            depth += {"{": 1, "}": -1}.get(script[end], 0)
            end += 1
        yield script[tag.end() - 1 : end]


def uses_of_any(script):
    return sum(len(ANY.findall(written)) for written in types_in(script))


@pytest.mark.parametrize(
    ("script", "uses"),
    [
        ("/** @param {any} panel any panel will do */", 1),
        ("/** @type {{ a: { b: any }, c: Map<any, any[]> }} */", 3),
        ("/**\n * @typedef {{\n *   a?: number,\n *   b: any,\n * }} Pair\n */", 1),
        ("/** @param {*} first @param {Array<?>} second */", 2),
        ("// Keep any point.\n/** @returns {Company | ?number} */", 0),
    ],
)
def test_any_is_counted_in_types_and_not_in_prose(script, uses):
    assert uses_of_any(script) == uses


def test_checked_scripts_seldom_use_any():
    uses = {path: uses_of_any(path.read_text("utf-8")) for path in checked_scripts()}
    where = {path.name: count for path, count in uses.items() if count}
    assert sum(uses.values()) <= MOST_USES_OF_ANY, where


def test_few_checked_scripts_stand_loose_beside_the_exempt_ones():
    folder = ROOT / "explorer/board/static"
    loose = [path.name for path in checked_scripts() if path.parent == folder]
    assert len(loose) <= MOST_LOOSE


def test_the_exempt_scripts_have_not_grown():
    # Reading as text makes the count the same where Git ends lines as Windows does.
    text = "".join(path.read_text("utf-8") for path in exempt_scripts())
    lines, size = text.count("\n"), len(text.encode())
    assert lines <= MOST_EXEMPT_LINES
    assert size <= MOST_EXEMPT_BYTES
