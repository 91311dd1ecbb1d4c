"""The navigating net at eps = 0.1 on uniform points in the plane, against exact searches."""

from functools import partial

import numpy as np
from scipy.spatial.distance import cdist

import wnn
from tests.benchmarks import fastest, report, timed


def scan(X, weights, Q):
    return [(cdist(query[None], X) / weights).argmin() for query in Q]


def main():
    rng, first = np.random.default_rng(0), None
    for n in (1000, 10_000, 100_000):
        X, weights, Q = rng.random((n, 2)), 10 ** rng.uniform(0, 1, n), rng.random((500, 2))
        building, net = timed(partial(wnn.NavigatingNet, X, weights))
        distances = np.mean([net.trace(query)[-1].distances for query in Q])
        first = first or distances
        report(
            f"{n:,} points: distances per query",
            f"{distances:.0f} ({distances / first:.1f}x; built in {building:.1f} s)",
        )
        model = wnn.verify(X, np.zeros(n), range(n), weights).model
        ours, scanned, tree = fastest(
            partial(net.query, Q), partial(scan, X, weights, Q), partial(model.predict, Q)
        )
        report(
            "  time over a full scan, and over predict",
            f"{ours / scanned:.2f}x, {ours / tree:.0f}x",
        )
