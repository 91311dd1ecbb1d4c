"""The standard trial on nine KEEL sets, and the circle under flipped labels."""

import numpy as np

import wnn
from tests.benchmarks import data, report


def main():
    clean, errors = wnn.datasets.load("circle", 200_000, seed=99), []
    for seed in range(5):
        noisy = wnn.datasets.load("circle", 5000, seed=seed, flipped=0.2)
        result = wnn.condense(noisy.X, noisy.y, "wnn-fit")
        errors.append(np.mean(result.predict(clean.X) != clean.y))
    figure = " ".join(f"{error:.1%}" for error in errors)
    report("circle, 20% flipped: wrong share of the plane", figure, "<= 1.5%", max(errors) <= 0.015)
    trial = wnn.experiments.keel([data("keel")])
    for name, measured in trial.items():
        for method, found in measured["methods"].items():
            share, error = (found[key]["mean"] for key in ("share_kept", "error"))
            slowest = max(found["seconds"]["values"])
            figure = f"{share:.2%} kept, {error:.2%} ± {found['error']['sd']:.1%}, {slowest:.1f} s"
            report(f"{name}, {method}", figure)
    for method, most in (("wnn-fit 2%", 0.09), ("wnn-fit", 0.088)):
        error = np.mean([each["methods"][method]["error"]["mean"] for each in trial.values()])
        report(f"mean error, {method}", f"{error:.2%}", f"<= {most:.1%}", error <= most)
    sizes = [
        [s["methods"][m]["size"]["mean"] for m in ("wnn-fit", "wnn-greedy")] for s in trial.values()
    ]
    ratio = np.exp(np.mean([np.log(ours / greedy) for ours, greedy in sizes]))
    report(
        "wnn-fit's size over the greedy's, geometric mean",
        f"{ratio:.2f}",
        "<= 0.33",
        ratio <= 1 / 3,
    )
