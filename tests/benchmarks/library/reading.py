"""read_points against pandas.read_csv on a clean CSV of a million rows."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import wnn
from tests.benchmarks import fastest, report


def main():
    points = wnn.datasets.load("moons", 1_000_000)
    forms = {
        "full precision, numbered classes": (points.X, points.y),
        "three decimals, named classes": (
            points.X.round(3),
            np.array(["upper", "lower"])[points.y],
        ),
    }
    forms["the same, Windows line ends"] = forms["three decimals, named classes"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "points.csv"
        for name, (X, y) in forms.items():
            pd.DataFrame({"x": X[:, 0], "y": X[:, 1], "label": y}).to_csv(
                path, index=False, lineterminator="\r\n" if "Windows" in name else "\n"
            )
            assert np.array_equal(wnn.read_points(path).X, X)
            ours, theirs = fastest(
                partial(wnn.read_points, path), partial(pd.read_csv, path), repeats=9
            )
            report(name, f"{ours / theirs:.2f}x ({ours:.2f} s)", "<= 2x", ours <= 2 * theirs)
