"""Sizes and bounds that the exact methods reach within a time limit, and how well it is kept."""

import json
from functools import partial

import wnn
from tests.benchmarks import data, reference, report, timed


def within(name, X, y, method, seconds, most):
    taken, result = timed(partial(wnn.condense, X, y, method, time_limit=seconds))
    size = len(result.indices)
    figure = f"{size}, at least {result.lower_bound}, in {taken:.2f} s"
    met = result.consistent and size <= most and taken <= 1.1 * seconds + 0.2
    report(f"{name}, {method}, {seconds} s", figure, f"<= {most:g}", met)


def main():
    banana = wnn.datasets.load("banana")
    for method in ("nn-ip", "wnn-ip") * 2:  # Loads the compiled loops.
        wnn.condense(banana.X, banana.y, method, time_limit=0.3)
    for name, sizes in json.loads(data("reference/best-known.json").read_text()).items():
        for method, size in sizes.items():
            for seconds, slack in [(5, 1)] if "3000" in name else [(0.5, 1.5), (2, 1)]:
                within(name, *reference(name), method, seconds, slack * size)
    within("all of banana", banana.X, banana.y, "nn-ip", 3, 880)
    within("all of banana", banana.X, banana.y, "nn-ip", 60, 849)
    moons = wnn.datasets.load("moons", 100_000, noise=0.2)
    for method, rival in (("nn-ip", "fcnn"), ("wnn-ip", "wnn-greedy")):
        start = len(wnn.condense(moons.X, moons.y, rival).indices)
        within("100,000 of moons", moons.X, moons.y, method, 10, start - 1)
