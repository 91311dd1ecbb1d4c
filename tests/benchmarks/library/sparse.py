"""The greedy on a sparse matrix under cosine, in a process of its own."""

import subprocess
import sys

from tests.benchmarks import report

WORK = """
import resource, time, numpy as np, scipy.sparse, wnn
rng = np.random.default_rng(0)
X = scipy.sparse.random_array((20_000, 50_000), density=1e-3, format="csr", rng=rng)
began, result = time.time(), wnn.condense(X, rng.integers(2, size=20_000), metric="cosine")
assert result.consistent
print(time.time() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10)
"""


def main():
    seconds, peak = map(float, subprocess.check_output([sys.executable, "-c", WORK]).split())
    figure = f"{peak:.0f} MB, {seconds:.0f} s"
    report("20,000 x 50,000 with 50 entries a row", figure, "< 1 GB", peak < 1000)
