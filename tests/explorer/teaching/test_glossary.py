import re
from pathlib import Path

import pytest

import wnn
from explorer.teaching import glossary
from explorer.views.text import with_meanings

APP = Path(glossary.__file__).parents[1]
# These are also everyday words, which a meaning may use in their everyday sense.
EVERYDAY = {"distance", "keep", "error", "exact", "proven", "bound", "split"}


@pytest.mark.parametrize("position", range(len(glossary.TERMS)))
def test_a_meaning_uses_only_the_terms_above_it(position):
    term, *later = list(glossary.TERMS.values())[position:]
    forms = {form for each in later for form in (each.name, *each.other_forms)} - EVERYDAY
    assert [form for form in forms if re.search(rf"\b{form}s?\b", term.meaning)] == []


def test_every_term_that_a_page_marks_has_a_meaning():
    sources = "".join(path.read_text("utf-8") for path in (APP / "views").rglob("*.py"))
    marked = re.findall(r"(?<![\w\]])(?<![=:,(] )\[\[[A-Za-z][^\]\[\",.]*\]\]", sources)
    assert len(marked) > 20
    for mark in marked:
        assert "data-meaning" in with_meanings(mark)


def test_every_exact_method_says_what_its_proof_is_of():
    assert all(bool(method.proof_of) == method.exact for method in wnn.METHODS.values())
