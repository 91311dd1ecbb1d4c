"""How many of 50 sets of 500 points are proven within 10 s each."""

from functools import partial

import numpy as np

import wnn
from tests.benchmarks import report, timed
from tests.samples import strokes


def drawn(kind, seed):
    if kind == "strokes":
        return strokes(seed, 500, classes=2 + seed % 3)
    points = wnn.datasets.load(kind, 500, seed=seed)
    return points.X, points.y


def main(methods=("nn-ip", "wnn-ip")):
    wnn.condense(*drawn("moons", 0), "nn-ip")
    for method in methods:
        for kind in ("circle", "spirals", "xor", "moons", "strokes"):
            runs = [
                timed(partial(wnn.condense, *drawn(kind, seed), method, time_limit=10))
                for seed in range(100, 110)
            ]
            proven, median = sum(r.optimal for _, r in runs), np.median([t for t, _ in runs])
            report(f"{method}, {kind}", f"{proven} of 10; median {median:.1f} s")
