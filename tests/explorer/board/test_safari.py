"""The styles and scripts avoid what Safari 16.4 lacks. These checks read the source alone."""

import re

import pytest

from tests import ROOT

# Safari knows these only with -webkit-, in some or all of its versions since 16.4.
PREFIXED = {
    "backdrop-filter",
    "box-decoration-break",
    "hyphens",
    "initial-letter",
    "line-clamp",
    "text-size-adjust",
    "user-select",
}
# Safari drops a declaration with one of these, so a plain one must come before it.
NEWER_VALUE = re.compile(r"light-dark\(|\(from |anchor\(|calc-size\(|\b(round|mod|rem)\(")
NEWER_RULE = re.compile(r"@scope|@starting-style|&|:open\b|:popover-open|::details-content")
NEWER_SCRIPT = re.compile(
    r"""
      \b(Object|Map)\.groupBy | \bPromise\.(withResolvers|try)\b | \bArray\.fromAsync
    | \bAbortSignal\.any | \bURL\.(parse|canParse) | \bRegExp\.escape | \bMath\.sumPrecise
    | \bIterator\. | \bFloat16Array | \brequestIdleCallback | \bscheduler\.
    | \.(union|intersection|difference|isSubsetOf|isSupersetOf|isDisjointFrom|toArray)\(
    | \.(checkVisibility|showPopover|startViewTransition|scrollIntoViewIfNeeded|toBase64)\(
    | \.(keys|values|entries)\(\)\s*
      \.(map|filter|find|some|every|reduce|forEach|flatMap|take|drop)\(
    | \bfor\ await\ \(.*\.body\) | \bcontext\.filter\b
    """,
    re.VERBOSE,
)


def sources(suffix):
    found = [path for name in ("explorer", "wnn") for path in (ROOT / name).rglob(f"*.{suffix}")]
    assert found
    return {path.name: path.read_text("utf-8") for path in found}


def rules_in(style):
    """Each rule's selector, and its declarations in order."""
    bare = re.sub(r"/\*.*?\*/", "", style, flags=re.DOTALL)
    for selector, block in re.findall(r"([^{}]+)\{([^{}]*)\}", bare):
        yield selector.strip(), re.findall(r"([\w-]+)\s*:\s*([^;]*[^;\s])", block)


def faults_in(style):
    yield from NEWER_RULE.findall(style)
    for _, declarations in rules_in(style):
        for position, (name, value) in enumerate(declarations):
            lacks_prefix = name in PREFIXED and (f"-webkit-{name}", value) not in declarations
            has_fallback = name in dict(declarations[:position])
            lacks_fallback = NEWER_VALUE.search(value) and not has_fallback
            is_full_shorthand = name == "text-decoration" and " " in value
            if lacks_prefix or lacks_fallback or is_full_shorthand:
                yield f"{name}: {value}"


@pytest.mark.parametrize(
    "declaration",
    ["user-select: none", "text-decoration: underline dotted", "color: light-dark(red, blue)"],
)
def test_the_check_finds_what_safari_drops(declaration):
    style = f"@media (width > 1px) {{ p {{ margin: 0; {declaration}; }} }}"
    assert list(faults_in(style)) == [declaration]


def test_safari_drops_no_declaration():
    styles = sources("css")
    assert [(name, fault) for name in styles for fault in faults_in(styles[name])] == []


def test_the_board_styles_nothing_by_what_its_ancestor_has():
    """WebKit left such styles stale: the picker's arrow, and an exercise's help for keys."""
    styles = sources("css")
    for selector, _ in rules_in(styles["board.css"] + styles["term.css"]):
        assert not re.search(r":has\(.*\)[^,\s]*\s", selector), selector


def test_the_scripts_call_nothing_that_safari_lacks():
    found = {name: NEWER_SCRIPT.search(script) for name, script in sources("js").items()}
    assert {name: call[0] for name, call in found.items() if call} == {}
