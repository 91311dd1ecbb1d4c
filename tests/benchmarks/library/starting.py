"""`wnn condense` on all of banana, as a whole process: with no compiled code, warm, and pandas."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import fastest, report

BANANA = str(Path(__file__).parents[3] / "assets/banana.csv")


def python(*arguments, **variables):
    subprocess.run(
        [sys.executable, *arguments], env=os.environ | variables, capture_output=True, check=True
    )


def fresh():
    with tempfile.TemporaryDirectory() as empty:
        python("-m", "wnn", "condense", BANANA, NUMBA_CACHE_DIR=empty)


def main():
    cold, warm, reading = fastest(
        fresh,
        lambda: python("-m", "wnn", "condense", BANANA),
        lambda: python("-c", f"import pandas; pandas.read_csv({BANANA!r})"),
        repeats=5,
    )
    report("fresh over warm", f"{cold / warm:.2f}x ({cold:.2f} s)", "<= 1.3x", cold <= 1.3 * warm)
    figure = f"{warm / reading:.2f}x ({warm:.2f} s)"
    report("warm over reading with pandas", figure, "<= 1.5x", warm <= 1.5 * reading)
