"""The learned distance on nine KEEL sets and Fashion-MNIST, beside the plain fit and NCA.

The whole takes long. `python -m tests.benchmarks.library.learned --help` tells how to run parts.
Errors are in percent, and "stored" counts the kept points' numbers and the map's, over the data's.
"""

import gzip
import json
import resource
import warnings
from pathlib import Path

import numpy as np
from sklearn import datasets
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.neighbors import NeighborhoodComponentsAnalysis

import wnn
from tests.benchmarks import data, report, timed
from tests.benchmarks.library.learned.compared import fresh, given
from tests.benchmarks.library.learned.trials import (
    at_most,
    condensing,
    losses,
    table,
)
from wnn.experiments._keel import SETS

FASHION = Path("/usr/share/datasets/fashion-mnist")  # Debian's dataset-fashion-mnist
NCA_ROWS = 1500  # NCA holds a table of rows by rows, so it sees only this many.
NCA_ITERATIONS = 30


def sized(sets, splits):
    entries = {
        "fit at 1%": condensing("wnn-fit", size=0.01),
        "learned fit at 1%": condensing("wnn-fit", "learned", size=0.01),
    }
    plain, ours = table(entries, sets, splits)
    errors = dict(zip(sets, ours["error"].mean(axis=1), strict=True))
    if sets == SETS:
        at_most("mean error at 1%", ours["error"].mean(), 8.2)
    if "letter" in sets:
        at_most("letter's error at 1%", errors["letter"], 11)
    if set(sets) <= set(SETS):
        reference = json.loads(data("reference/keel-learned.json").read_text())
        excess = max(errors[name] - reference[name]["fit"] for name in sets)
        at_most("largest excess over the reference's plain fit", excess, 0.5)
    at_most("largest time over the plain fit's", (ours["seconds"] / plain["seconds"]).max(), 4)
    losses(sets, ours, plain)


def unsized(sets, splits):
    entries = {"fit": condensing("wnn-fit"), "learned fit": condensing("wnn-fit", "learned")}
    plain, ours = table(entries, sets, splits)
    if sets == SETS:
        at_most("mean error with no size", ours["error"].mean(), 7.0)
    ratios = ours["kept"].mean(axis=1) / plain["kept"].mean(axis=1)
    at_most("points over the plain fit's, in all", ours["kept"].sum() / plain["kept"].sum(), 1)
    at_most("points over the plain fit's, on the worst set", ratios.max(), 1)
    losses(sets, ours, plain)


def greedy(sets, splits):
    entries = {
        "greedy": condensing("wnn-greedy"),
        "learned greedy": condensing("wnn-greedy", "learned"),
    }
    plain, ours = table(entries, sets, splits)
    ratios = ours["kept"] / plain["kept"]
    at_most(
        "points over the plain greedy's, in all", ours["kept"].sum() / plain["kept"].sum(), 0.85
    )
    at_most("points over the plain greedy's, mean of the sets", ratios.mean(), 0.85)
    at_most("the greedy's mean error", ours["error"].mean(), plain["error"].mean().round(2))
    losses(sets, ours, plain)


def nca_map(X, y):
    rows = np.random.default_rng(0).permutation(len(X))[:NCA_ROWS]
    analysis = NeighborhoodComponentsAnalysis(max_iter=NCA_ITERATIONS, random_state=0)
    return analysis.fit(X[rows], y[rows]).components_.T


def nca(sets, splits):
    table(
        {"NCA, then the fit at 1%": condensing("wnn-fit", mapping=nca_map, size=0.01)}, sets, splits
    )


def pca_plane(X, y):
    return PCA(2).fit(X).components_.T


def lda_plane(X, y):
    """Two classes have one discriminant, so the first principal direction joins it."""
    discriminants = LinearDiscriminantAnalysis().fit(X, y).scalings_
    return np.column_stack([discriminants, pca_plane(X, y)])[:, :2]


def learned_plane(X, y):
    return wnn.geometry.learned_plane(X, y).T


def plane(sets, splits):
    planes = {"PCA's": pca_plane, "LDA's": lda_plane, "the learned": learned_plane}
    entries = {
        f"greedy in {name} plane": condensing("wnn-greedy", mapping=mapping)
        for name, mapping in planes.items()
    }
    _, discriminant, ours = table(entries, sets, splits)
    losses(sets, ours, discriminant)


def images(part):
    pixels, labels = (
        np.frombuffer(gzip.decompress((FASHION / f"{part}-{name}-ubyte.gz").read_bytes()), np.uint8)
        for name in ("images-idx3", "labels-idx1")
    )
    return pixels[16:].reshape(-1, 784).astype(float), labels[8:]


def fashion(sets, splits):
    """It has its own test rows. The exact pass is faiss's, on every core."""
    X, y = images("train")
    wnn.condense(X[:200], y[:200], "wnn-fit", "learned", size=10)  # This compiles the loops.
    seconds, result = timed(lambda: wnn.condense(X, y, "wnn-fit", "learned", size=100))
    Q, truth = images("t10k")
    at_most(
        "Fashion-MNIST's error with 100 images", 100 * np.mean(result.predict(Q) != truth), 12.5
    )
    report("its map", f"{result._map_numbers:,} numbers, {result._share_stored:.2%} stored")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    report("peak memory so far", f"{peak} MB", "< 2 GB", peak < 2000)
    from tests.benchmarks.library.dimensions import flat_search

    exact, _ = timed(lambda: flat_search(X.astype(np.float32)))
    figure = f"{seconds / exact:.2f} F ({seconds:.1f} s, F = {exact:.1f} s)"
    report("its time over one exact pass", figure, "< 1 F", seconds < exact)


PARTS = {
    part.__name__: part for part in (fashion, sized, fresh, given, greedy, unsized, nca, plane)
}


def main(parts=tuple(PARTS), sets=SETS, splits=3):
    warnings.filterwarnings("ignore", 'metric "learned" did not help')
    wnn.condense(*datasets.load_iris(return_X_y=True), "wnn-fit")  # This compiles the loops.
    for name in parts:
        PARTS[name](sets, splits)
