"""K is the time that KNeighborsClassifier(1) takes to fit and predict the same points."""

import subprocess
import sys
from functools import partial

from imblearn.under_sampling import CondensedNearestNeighbour
from sklearn.neighbors import KNeighborsClassifier

import wnn
from tests.benchmarks import fastest, report, timed

SETS = {"circle": {}, "moons": {"noise": 0.3}}
# VmHWM, unlike ru_maxrss, does not inherit the parent's peak.
PEAK_MEMORY = """
import re, wnn
points = wnn.datasets.load({name!r}, 1_000_000, **{options})
wnn.condense(points.X, points.y)
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def measure(name, options):
    small, large = (wnn.datasets.load(name, n, **options) for n in (100_000, 1_000_000))
    X, y = small.X, small.y
    limits = {"wnn-greedy": 5, "rss": 3, "mss": 3, "fcnn": 2}
    K, *times = fastest(
        lambda: KNeighborsClassifier(1).fit(X, y).predict(X),
        *(partial(wnn.condense, X, y, method) for method in limits),
    )
    for (method, most), seconds in zip(limits.items(), times, strict=True):
        figure = f"{seconds / K:.2f} K ({seconds:.2f} s)"
        report(f"{name}, 100,000: {method}", figure, f"<= {most} K", seconds <= most * K)
    growth = fastest(partial(wnn.condense, large.X, large.y), repeats=2)[0] / times[0]
    report(f"{name}: wnn-greedy, 1,000,000 over 100,000", f"{growth:.1f}x", "<= 20x", growth <= 20)
    if sys.platform == "linux":
        script = PEAK_MEMORY.format(name=name, options=options)
        peak = int(subprocess.check_output([sys.executable, "-c", script])) / 1024
        report(f"{name}, 1,000,000: peak memory", f"{peak:.0f} MB", "< 1 GB", peak < 1000)
    ours, theirs = wnn.condense(X, y), KNeighborsClassifier(1).fit(X, y)
    quick, slow = fastest(lambda: ours.predict(large.X), lambda: theirs.predict(large.X), repeats=2)
    figure = f"{slow / quick:.1f}x ({quick:.2f} s)"
    report(f"{name}: 1,000,000 queries against 1-NN", figure, ">= 2x", slow >= 2 * quick)


def main():
    for name, options in SETS.items():
        measure(name, options)
    banana = wnn.datasets.load("banana")
    (ours,) = fastest(lambda: wnn.condense(banana.X, banana.y, "cnn"), repeats=5)
    sampler = CondensedNearestNeighbour(random_state=0)
    theirs, _ = timed(lambda: sampler.fit_resample(banana.X, banana.y))
    figure = f"{theirs / ours:.0f}x ({ours * 1000:.0f} ms, {theirs:.1f} s)"
    report("banana: cnn against imbalanced-learn", figure, ">= 300x", theirs >= 300 * ours)
