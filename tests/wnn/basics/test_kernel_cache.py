"""The cache's name sees all that is compiled in, and the cache is sought where numba keeps it."""

import os
import sys
import types

import pytest

from wnn._basics import kernel_cache
from wnn._basics.jit import kernel

PARTS = "LIMIT = {limit}\ndef twice(x):\n    return {factor} * x\n"


def module_from(path, text, **names):
    path.write_text(text, "utf-8")
    module = types.ModuleType(f"package.{path.stem}")
    vars(module).update(names)
    exec(compile(text, str(path), "exec"), vars(module))
    return module


@pytest.mark.parametrize(
    ("loop", "change"),
    [
        ("def loop(x):\n return parts.twice(x)", {"factor": 3}),
        ("def loop(x):\n return parts.LIMIT", {"limit": 2}),
        ("def loop(x):\n return outer.parts.LIMIT", {"limit": 2}),
        ("def loop(x):\n def inner():\n  return twice(x)\n return inner()", {"factor": 3}),
        ("def loop(x):\n return [parts.LIMIT for _ in x]", {"limit": 2}),
        ("def loop(x=parts.LIMIT):\n return x", {"limit": 2}),
    ],
)
def test_the_name_changes_with_whatever_the_loop_reaches(tmp_path, loop, change):
    def name(limit=1, factor=2):
        parts = module_from(tmp_path / "parts.py", PARTS.format(limit=limit, factor=factor))
        outer = module_from(tmp_path / "outer.py", "", parts=parts)
        names = {"parts": parts, "outer": outer, "twice": parts.twice}
        return kernel_cache.cache_name(module_from(tmp_path / "loop.py", loop, **names).loop)

    assert name() == name() != name(**change)


@pytest.mark.skipif(sys.platform == "win32", reason="The user's folder cannot be moved there.")
@pytest.mark.parametrize("place", ["beside", "user", "chosen"])
def test_a_compiled_loop_is_found_wherever_numba_put_it(tmp_path, monkeypatch, place):
    chosen = str(tmp_path / "chosen") if place == "chosen" else ""
    monkeypatch.setattr("numba.config.CACHE_DIR", chosen)
    monkeypatch.setenv("NUMBA_CACHE_DIR", chosen)
    monkeypatch.setenv("HOME", str(tmp_path / "user"))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    if place == "user":  # A file in its place stops even an administrator from writing there.
        (tmp_path / "__pycache__").touch()
    module = module_from(tmp_path / "loop.py", "def loop(x):\n return x + 1")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    assert not kernel_cache.is_cached(module.loop)
    assert kernel(module.loop)(1) == 2
    assert kernel_cache.is_cached(module.loop)
    (index,) = tmp_path.rglob("*.nbi")
    assert os.path.relpath(index, tmp_path).startswith(place.replace("beside", "__pycache__"))
