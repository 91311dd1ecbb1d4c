"""When the library compiles, what it says, and that it never runs stale code."""

import shutil
import subprocess
import sys

import pytest

from tests import ROOT

NEAREST = """
import numpy as np
from wnn._space.tree import Tree
tree = Tree(np.array([[1.01], [1.0]]), np.zeros(2, np.int64), 2.0)
print(tree.nearest(np.zeros((1, 1))).rows[0])
"""


def fresh_copy(folder):
    shutil.copytree(ROOT / "wnn", folder / "wnn", ignore=shutil.ignore_patterns("__pycache__"))

    def run(code):
        command = [sys.executable, "-B", "-c", code]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
        return done.stdout.strip(), done.stderr.count("compiling")

    return run


@pytest.mark.slow
def test_a_changed_constant_of_a_helper_reaches_the_compiled_code(tmp_path):
    run, ties = fresh_copy(tmp_path), tmp_path / "wnn/_basics/ties.py"
    assert [run(NEAREST), run(NEAREST)] == [("1", 1), ("1", 0)]
    ties.write_text(
        ties.read_text("utf-8").replace("TOLERANCE = 1e-9", "TOLERANCE = 1e-1"), "utf-8"
    )
    assert run(NEAREST) == ("0", 1)


@pytest.mark.slow
def test_all_of_banana_needs_no_compiler_and_no_slow_import(tmp_path):
    code = (
        "import sys; from wnn._cli import main\n"
        f"main(['condense', {str(ROOT / 'assets/banana.csv')!r}])\n"
        "print({'numba', 'scipy', 'pandas', 'sklearn'} & set(sys.modules))"
    )
    printed, _ = fresh_copy(tmp_path)(code)
    assert "keeps 807 of 5,300" in printed and printed.endswith("set()")


@pytest.mark.slow
def test_the_warm_up_reaches_every_loop_and_leaves_the_readme_nothing_to_compile():
    code = """
import gc, run, wnn
from wnn._basics.jit import kernel
exec(run.WARM_UP)
loops = [each for each in gc.get_objects() if type(each) is kernel]
assert loops and not (cold := [each.interpreted for each in loops if not each.ready]), cold
before = [len(each._compiled.signatures) for each in loops]
exec(open("README.md", encoding="utf-8").read().split("```python")[1].split("```")[0])
assert before == [len(each._compiled.signatures) for each in loops]
"""
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
