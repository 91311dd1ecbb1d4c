import re
from pathlib import Path

import pytest

import wnn
from tests import ROOT

PAGES = {
    path.name: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}


@pytest.mark.parametrize("page", sorted(name for name in PAGES if "```python" in PAGES[name]))
@pytest.mark.slow
def test_a_page_s_examples_run(page):
    names = {}
    for example in re.findall(r"```python\n(.*?)```", PAGES[page], re.DOTALL):
        exec(compile(example, page, "exec"), names)
    assert names["wnn"] is wnn


def test_the_manual_lists_every_method_with_its_limit():
    for name, method in wnn.METHODS.items():
        row = rf"\| `{name}` \| {method.rule} \|.*\| {method.size_limit:,} \|"
        assert re.search(row, PAGES["library.md"])


def test_the_differences_name_their_tests():
    defined = re.findall(
        r"def (test_\w+)", (ROOT / "tests/wnn/theory/test_paper.py").read_text("utf-8")
    )
    assert re.findall(r"`(test_\w+)`", PAGES["paper.md"]) == defined


@pytest.mark.parametrize("page", sorted(name for name in PAGES if "](" in PAGES[name]))
def test_links_lead_somewhere(page):
    folder = ROOT if page == "README.md" else ROOT / "docs"
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", PAGES[page]):
        assert (folder / target).is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", PAGES[Path(target).name], re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
