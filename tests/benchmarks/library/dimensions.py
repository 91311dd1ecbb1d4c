"""F is the time that faiss's `IndexFlatL2` takes to add the points and find each one's nearest.

Both it and `wnn` use every core.
"""

import gzip
import math
import resource
from functools import partial
from pathlib import Path

import faiss
import numpy as np
from threadpoolctl import threadpool_info

import wnn
from tests.benchmarks import data, fastest, report
from wnn._space.multiplying import kernels

METHODS = ("wnn-greedy", "rss", "mss")
FASHION = Path("/usr/share/datasets/fashion-mnist")  # Debian's dataset-fashion-mnist


def fashion(count):
    images, labels = (
        np.frombuffer(gzip.decompress((FASHION / f"train-{name}-ubyte.gz").read_bytes()), np.uint8)
        for name in ("images-idx3", "labels-idx1")
    )
    return images[16:].reshape(-1, 784)[:count].astype(float), labels[8:][:count]


def gaussian(width):
    X = np.random.default_rng(0).normal(size=(20_000, width))
    return X, X.sum(axis=1) > 0


def flat_search(points):
    index = faiss.IndexFlatL2(points.shape[1])
    index.add(points)
    index.search(points, 1)


def compare(name, X, y, methods=METHODS, repeats=5, judged=True):
    peer = partial(flat_search, np.ascontiguousarray(X, np.float32))
    ours = (partial(wnn.condense, X, y, method) for method in methods)
    F, *times = fastest(peer, *ours, repeats=repeats)
    figure = " ".join(f"{seconds / F:.2f}" for seconds in times) + f" F (F = {F:.2f} s)"
    verdict = ("<= 1 F", max(times) <= F) if judged else ()
    report(f"{name}: {', '.join(methods)}", figure, *verdict)


def main(whole=True):
    # faiss brings its own BLAS, which may not know the processor.
    for library in threadpool_info():
        if library["user_api"] == "blas":
            name = f"{library['prefix']} {library['version']}"
            report(f"kernels of {name}", library.get("architecture", "unknown"))
    compare("first call, 20,000 x 24", *gaussian(24), ["wnn-greedy"], repeats=1, judged=False)
    kernels.least_bounds.pays(math.inf)  # As after a few calls: the compiled loops are in use.
    for width in (8, 12, 24, 128):
        compare(f"Gaussian, 20,000 x {width}", *gaussian(width))
    for name in ("letter", "satimage"):
        points = wnn.read_points(data(f"keel/{name}.dat"), label=-1)
        compare(name, points.X, points.y)
    compare("Fashion-MNIST, 10,000", *fashion(10_000), repeats=2)
    if whole:
        compare("Fashion-MNIST, 60,000", *fashion(60_000), ["wnn-greedy"], repeats=1)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
        report("peak memory so far", f"{peak} MB", "< 2 GB", peak < 2000)
