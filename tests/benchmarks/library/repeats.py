"""One-hot rows, of which 320 are distinct: peak memory, and the time of ten times the rows."""

import subprocess
import sys
from functools import partial

from scipy.sparse import csr_array

import wnn
from tests.benchmarks import fastest, report
from tests.samples import survey

ROWS = 1_000_000
MOST_MEGABYTES = 1500
MOST_GROWTH = 15
CONSISTENT = ["wnn-greedy", "rss", "mss", "fcnn", "cnn"]
NOISES = {"one label": 0.0, "several labels": 0.2}

# The peak is the whole process's, with its input. Unlike getrusage, it leaves out the parent's.
WORK = """
import re, wnn
from tests.samples import survey
assert wnn.condense(*survey(0, {rows}, noise={noise}), "{method}").consistent
print(int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) >> 10)
"""


def checked(X, y, method, metric):
    result = wnn.condense(X, y, method, metric)
    return result.wrong, result.served_by, result.nearest_enemy


def growth(what, sets, method, metric="euclidean"):
    few, many = fastest(*(partial(checked, X, y, method, metric) for X, y in sets), repeats=2)
    figure = f"{few:.2f} s, {many:.2f} s: {many / few:.1f} times"
    report(f"{method}, {what}", figure, f"<= {MOST_GROWTH}", many / few <= MOST_GROWTH)


def main():
    for labels, noise in NOISES.items():
        for method in CONSISTENT:
            work = WORK.format(rows=ROWS, noise=noise, method=method)
            peak = int(subprocess.check_output([sys.executable, "-c", work]))
            what = f"{method}, {ROWS:,} rows, {labels}"
            report(what, f"{peak} MB", f"< {MOST_MEGABYTES} MB", peak < MOST_MEGABYTES)
    sets = [survey(0, rows, noise=NOISES["several labels"]) for rows in (ROWS // 10, ROWS)]
    for method in [*CONSISTENT, "enn", "drop3"]:
        growth(f"{ROWS // 10:,} and {ROWS:,} rows", sets, method)
    for metric in ("hamming", "cosine"):
        growth(f"the same under {metric}", sets, "wnn-greedy", metric)
    growth("the same, sparse", [(csr_array(X), y) for X, y in sets], "wnn-greedy")
