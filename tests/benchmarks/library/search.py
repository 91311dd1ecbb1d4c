"""Sizes that wnn-search reaches in a given time, and the time that wnn-exact takes."""

import json
import resource
from functools import partial

import numpy as np

import wnn
from tests.benchmarks import data, reference, report, timed


def size(X, y, seconds, seed=0):
    result = wnn.condense(X, y, "wnn-search", time_limit=seconds, seed=seed)
    assert result.consistent
    return len(result.indices)


def against_greedy(name, X, y, seconds, most):
    found, greedy = size(X, y, seconds), len(wnn.condense(X, y).indices)
    figure = f"{found / greedy:.2f} of the greedy ({found} of {greedy})"
    report(f"{name}, {seconds} s", figure, f"<= {most}", found <= most * greedy)


def main():
    samples = [wnn.datasets.load("banana", 30, seed=seed) for seed in range(101)]
    runs = [timed(partial(wnn.condense, s.X, s.y, "wnn-exact", time_limit=10)) for s in samples][1:]
    proven = sum(result.optimal for _, result in runs)
    figure = f"{proven} proven; slowest {max(seconds for seconds, _ in runs):.1f} s"
    report("wnn-exact on 100 samples of 30 from banana", figure, "all in 10 s", proven == 100)
    for name, sizes in json.loads(data("reference/sizes.json").read_text()).items():
        found, known = (
            [size(*reference(name), 2, seed) for seed in range(5)],
            sizes["best-known-free-weights"],
        )
        report(f"{name}, 2 s, seeds 0 to 4", str(found), f"<= {known}", max(found) <= known)
    found = size(*reference("banana1000.csv"), 10)
    report("banana1000.csv, 10 s", str(found), "<= 70", found <= 70)
    banana, glyphs = wnn.datasets.load("banana"), wnn.read_points(data("notmnist_umap3.npz"))
    against_greedy("all of banana", banana.X, banana.y, 60, 0.5)
    for count, seconds, most in ((100_000, 10, 0.65), (1_000_000, 60, 0.99)):
        moons = wnn.datasets.load("moons", count, noise=0.2)
        against_greedy(f"{count:,} of moons", moons.X, moons.y, seconds, most)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    report("peak memory so far", f"{peak} MB", "< 2 GB", peak < 2000)
    magic = wnn.read_points(data("keel/magic.dat"))
    against_greedy("all of magic", magic.X, magic.y, 10, 0.8)
    rows = np.random.default_rng(0).permutation(len(glyphs.y))[: round(0.7 * len(glyphs.y))]
    against_greedy("70% of notMNIST in three dimensions", glyphs.X[rows], glyphs.y[rows], 120, 0.65)
