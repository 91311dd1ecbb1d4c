"""The folders show the design: each is small, and imports between them go one way."""

import ast
from collections import Counter, defaultdict
from functools import cache
from graphlib import TopologicalSorter

import pytest

from tests import ROOT

MOST_MODULES = 14
# One module for each heuristic, and for each page.
MAY_BE_LARGER = {"wnn/_condensers", "explorer/views"}


def modules_in(*packages):
    return [path for package in packages for path in (ROOT / package).rglob("*.py")]


def folder_of(name):
    path = ROOT.joinpath(*name.split("."))
    while not (path / "__init__.py").exists():
        path = path.parent
    return path.relative_to(ROOT).parts


@cache
def imports_of(path):
    names = []
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    return names


def test_no_folder_is_crowded():
    paths = modules_in("wnn", "explorer", "tests")
    counts = Counter(path.parent.relative_to(ROOT).as_posix() for path in paths)
    assert {folder for folder in counts if counts[folder] > MOST_MODULES} <= MAY_BE_LARGER


@pytest.mark.parametrize("depth", [2, 3])
def test_imports_between_folders_go_one_way(depth):
    needs = defaultdict(set)
    for path in modules_in("wnn", "explorer"):
        if path.name == "__main__.py":  # Nothing imports an entry point.
            continue
        own = path.parent.relative_to(ROOT).parts[:depth]
        names = [name for name in imports_of(path) if name.split(".")[0] in ("wnn", "explorer")]
        needs[own] |= {folder_of(name)[:depth] for name in names} - {own}
    order = list(TopologicalSorter(needs).static_order())  # It raises on a cycle, and names it.
    assert order.index(("wnn", "_basics")) < order.index(("wnn",)) < order.index(("explorer",))


def test_the_app_uses_only_the_library_s_public_names():
    names = [name for path in modules_in("explorer") for name in imports_of(path)]
    assert [name for name in names if name.startswith("wnn.") and "._" in name] == []
    names = [name for path in modules_in("wnn") for name in imports_of(path)]
    assert [name for name in names if name.startswith(("explorer", "streamlit"))] == []
