"""`nn-fit` on nine KEEL sets, and both fits with a rare class or a short time limit."""

import json
import warnings

import numpy as np
from scipy import stats

import wnn
from tests.benchmarks import data, report, timed
from wnn.experiments._keel import _read, _scaled_split

METHODS = ("nn-fit", "kmeans", "random")
FITS = ("wnn-fit", "nn-fit")
MOST_MEAN_ERROR = {2: 10.5, 10: 8.8}  # in percent, by the percentage of rows kept
MOST_ABOVE_K_MEANS = 0.3
MOST_RARE_MISTAKES = 61


def split_of(name, seed):
    return _scaled_split(*_read(data("keel") / f"{name}.dat"), seed)


def compared(name, percent, seed):
    """Each method's error on one split, in percent."""
    split = split_of(name, seed)
    size = round(percent / 100 * len(split.y))
    test = split.test_X, split.test_y
    comparison = wnn.compare(split.X, split.y, METHODS, size, test, repeats=1, seed=seed)
    errors = comparison.runs.groupby("method")["error"].mean()
    return 100 * errors[list(METHODS)].to_numpy()


def margin_of(differences):
    """Half of the 95% interval of their mean, with Nadeau and Bengio's correction for 70/30."""
    variance = np.var(differences, ddof=1) * (1 / len(differences) + 30 / 70)
    return stats.t.ppf(0.975, len(differences) - 1) * np.sqrt(variance)


def keel(percent):
    known = json.loads(data("reference/keel-unweighted.json").read_text())
    errors = []
    for name, figures in known.items():
        splits = np.array([compared(name, percent, seed) for seed in range(3)])
        fit, kmeans, random = splits.mean(axis=0)
        margin = margin_of(splits[:, 0] - splits[:, 1])
        errors.append(fit)
        most = figures[f"k_means_{percent}"] + MOST_ABOVE_K_MEANS
        figure = f"{fit:.2f}, {kmeans:.2f}, {random:.2f}; {fit - kmeans:+.2f} ± {margin:.2f}"
        report(f"{name}, {percent}%: {', '.join(METHODS)}", figure, f"<= {most:.2f}", fit <= most)
    mean, most = np.mean(errors), MOST_MEAN_ERROR[percent]
    report(f"mean error of nn-fit, {percent}%", f"{mean:.2f}", f"<= {most}", mean <= most)


def rare_class():
    points = wnn.read_points(data("traps/rare-class.csv"), standardise=True)
    for method in FITS:
        results = [wnn.condense(points.X, points.y, method, size=8, seed=s) for s in range(10)]
        worst = max(len(result.wrong) for result in results)
        what = f"rare class, {method}: most mistakes in ten seeds"
        report(what, str(worst), f"<= {MOST_RARE_MISTAKES}", worst <= MOST_RARE_MISTAKES)


def short_time(name, size):
    split = split_of(name, 0)

    def error(method, **options):
        result = wnn.condense(split.X, split.y, method, size=size, **options)
        return 100 * np.mean(result.predict(split.test_X) != split.test_y)

    random = np.mean([error("random", seed=seed) for seed in range(5)])
    for method in FITS:
        error(method, effort=0.01)  # This loads the compiled loops.
        seconds, full = timed(lambda method=method: error(method))
        with warnings.catch_warnings(action="ignore"):
            hurried = error(method, time_limit=seconds / 10)
        what = f"{name}, {size} points, {method}: all the time, a tenth"
        report(what, f"{full:.2f}, {hurried:.2f}", f"< {random:.2f}", hurried < random)


def main():
    for percent in MOST_MEAN_ERROR:
        keel(percent)
    rare_class()
    for name, size in (("magic", 20), ("letter", 700), ("magic", 1331), ("letter", 1400)):
        short_time(name, size)
