"""B is the time that brute-force 1-NN, on every core, takes to fit and predict the same points."""

import gzip
import resource
from functools import partial
from pathlib import Path

import numpy as np
from sklearn.neighbors import KNeighborsClassifier

import wnn
from tests.benchmarks import data, fastest, report

FASHION = Path("/usr/share/datasets/fashion-mnist")  # Debian's dataset-fashion-mnist


def fashion(count):
    images, labels = (
        np.frombuffer(gzip.decompress((FASHION / f"train-{name}-ubyte.gz").read_bytes()), np.uint8)
        for name in ("images-idx3", "labels-idx1")
    )
    return images[16:].reshape(-1, 784)[:count].astype(float), labels[8:][:count]


def compare(name, X, y, methods=("wnn-greedy", "rss", "mss"), most=1.5, repeats=2):
    brute = KNeighborsClassifier(1, algorithm="brute", n_jobs=-1)
    ours = (partial(wnn.condense, X, y, method) for method in methods)
    B, *times = fastest(lambda: brute.fit(X, y).predict(X), *ours, repeats=repeats)
    figure = " ".join(f"{seconds / B:.2f}" for seconds in times) + f" B (B = {B:.2f} s)"
    report(f"{name}: {', '.join(methods)}", figure, f"<= {most} B", max(times) <= most * B)


def main(whole=True):
    for width in (8, 12, 24, 128):
        X = np.random.default_rng(0).normal(size=(20_000, width))
        compare(f"Gaussian, 20,000 x {width}", X, X.sum(axis=1) > 0)
    for name in ("letter", "satimage"):
        points = wnn.read_points(data(f"keel/{name}.dat"), label=-1)
        compare(name, points.X, points.y)
    compare("Fashion-MNIST, 10,000", *fashion(10_000))
    if whole:
        compare("Fashion-MNIST, 60,000", *fashion(60_000), ["wnn-greedy"], most=1, repeats=1)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
        report("peak memory so far", f"{peak} MB", "< 2 GB", peak < 2000)
