"""The fits on Fashion-MNIST, with thousands of kept rows: test error, time and memory."""

import resource
import warnings

import numpy as np
from sklearn.neighbors import KNeighborsClassifier

import wnn
from tests.benchmarks import report, timed
from tests.benchmarks.library.learned import images

FITS = ["nn-fit", "wnn-fit"]
MOST_ERROR = {1000: 15.5, 5000: 14.5, 10_000: 14.5}
MOST_MEGABYTES = 2000


def errors_of(X, y, Q, truth, method, size, **options):
    """The test error in % and the seconds. scikit-learn predicts, unless there are weights."""
    seconds, result = timed(lambda: wnn.condense(X, y, method, size=size, **options))
    if method != "wnn-fit":
        result = KNeighborsClassifier(1).fit(X[result.indices], y[result.indices])
    return 100 * np.mean(result.predict(Q) != truth), seconds


def targets(X, y, Q, truth):
    from tests.benchmarks.library.dimensions import flat_search

    times = {}
    for size, most in MOST_ERROR.items():
        by_chance, _ = errors_of(X, y, Q, truth, "random", size)
        for method in FITS:
            name = f"{method} with {size:,} rows"
            error, times[name] = errors_of(X, y, Q, truth, method, size)
            report(name, f"{error:.2f}% in {times[name]:.1f} s", f"<= {most}%", error <= most)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # It says that the work was cut short.
                error, seconds = errors_of(
                    X, y, Q, truth, method, size, time_limit=times[name] / 10
                )
            figure = f"{error:.2f}% in {seconds:.1f} s"
            report("  in a tenth of the time", figure, f"< {by_chance:.2f}%", error < by_chance)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    report("peak memory so far", f"{peak} MB", "< 2 GB", peak < MOST_MEGABYTES)
    exact, _ = timed(lambda: flat_search(X.astype(np.float32)))
    for name, seconds in times.items():
        report(name, f"{seconds / exact:.2f} F (F = {exact:.1f} s)", "<= 1 F", seconds <= exact)


def comparison(X, y, Q, truth):
    methods = [*FITS, "kmeans"]
    print(wnn.compare(X, y, methods, sizes=list(MOST_ERROR), test=(Q, truth), repeats=1))


PARTS = {"targets": targets, "comparison": comparison}


def main(parts=PARTS):
    X, y = images("train")
    for part in parts:
        PARTS[part](X, y, *images("t10k"))
