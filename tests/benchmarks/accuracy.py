"""Points kept and held-out error over ten 70/30 splits, as rows of a Markdown table."""

import wnn
from tests.benchmarks import data

METHODS = ["1nn", "wnn-greedy", "wnn-search"]
EFFORT = 0.3


def row(name, points):
    found = wnn.experiments.split_trial(points.X, points.y, METHODS, effort=EFFORT)["methods"]
    cells = [
        f"{m['size']['mean']:,.0f} | {100 * m['error']['mean']:.1f} ± {100 * m['error']['sd']:.1f}"
        for m in found.values()
    ]
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main():
    print("| set | " + " | ".join(f"{method} kept | error %" for method in METHODS) + " |")
    for name, size in (("banana", None), ("circle", 1000), ("iris-full", None), ("digits", None)):
        row(name, wnn.datasets.load(name, size))
    row("notMNIST", wnn.read_points(data("notmnist_umap3.npz")))
