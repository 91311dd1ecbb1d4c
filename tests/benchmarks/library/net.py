"""The navigating net at eps = 0.1 on 100,000 uniform points of a plane, against exact predict."""

from functools import partial

import numpy as np

import wnn
from tests.benchmarks import fastest, report, timed

COUNT = 100_000


def main():
    rng = np.random.default_rng(0)
    for width, counts in ((2, (500, 20_000, 200_000)), (32, (2000,))):
        embedding = np.linalg.qr(rng.normal(size=(width, 2)))[0].T
        X, weights = rng.random((COUNT, 2)) @ embedding, 10 ** rng.random(COUNT)
        building, net = timed(partial(wnn.NavigatingNet, X, weights))
        model = wnn.verify(X, np.zeros(COUNT), range(COUNT), weights).model
        distances = np.mean(
            [net.trace(query)[-1].distances for query in rng.random((200, 2)) @ embedding]
        )
        report(
            f"{width} features: distances per query", f"{distances:.0f}; built in {building:.1f} s"
        )
        for count in counts:
            Q = rng.random((count, 2)) @ embedding
            ours, exact = fastest(partial(net.query, Q), partial(model.predict, Q), repeats=4)
            report(
                f"  {count:,} queries: time over predict",
                f"{ours / exact:.2f}x",
                "<= 1x",
                ours <= exact,
            )
