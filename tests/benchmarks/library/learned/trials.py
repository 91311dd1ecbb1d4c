"""Run entries on the splits of some sets, and report their figures."""

import time

import numpy as np
from sklearn import datasets
from sklearn.model_selection import train_test_split
from sklearn.preprocessing import MinMaxScaler

import wnn
from tests.benchmarks import data, report
from wnn.experiments._keel import _read

OF_SCIKIT_LEARN = ["iris", "wine", "breast_cancer", "digits"]


def splits_of(name, count):
    if name in OF_SCIKIT_LEARN:
        points, codes = getattr(datasets, f"load_{name}")(return_X_y=True)
    else:
        points, codes = _read(data(f"keel/{name}.dat"))
    for seed in range(count):
        X, Q, y, truth = train_test_split(
            points, codes, test_size=0.3, stratify=codes, random_state=seed
        )
        scaler = MinMaxScaler().fit(X)
        yield scaler.transform(X), y, scaler.transform(Q), truth


def condensing(method, metric="euclidean", mapping=None, **options):
    """An entry of a table. `mapping` gives a map to apply first, as features by rank."""

    def measure(X, y, Q, truth):
        numbers = X.size
        began = time.process_time()  # A fit of a given size uses one core.
        map = mapping(X, y) if mapping else np.empty(0)
        if mapping:
            X, Q = X @ map, Q @ map
        result = wnn.condense(X, y, method, metric, **options)
        seconds = time.process_time() - began
        kept = len(result.indices)
        return {
            "error": 100 * np.mean(result.predict(Q) != truth),
            "kept": kept,
            "stored": 100 * (kept * X.shape[1] + map.size + result._map_numbers) / numbers,
            "seconds": seconds,
        }

    return measure


def table(entries, sets, splits):
    """Per entry and figure, an array of sets by splits."""
    found = {entry: [] for entry in entries}
    for name in sets:
        for entry, measure in entries.items():
            trials = [measure(*split) for split in splits_of(name, splits)]
            found[entry].append(trials)
            means = {key: np.mean([trial[key] for trial in trials]) for key in trials[0]}
            figure = "{error:.2f}%, {kept:.0f} kept, {stored:.2f}% stored, {seconds:.1f} s"
            report(f"{name}, {entry}", figure.format(**means))
    arrays = {
        entry: {key: np.array([[t[key] for t in trials] for trials in rows]) for key in means}
        for entry, rows in found.items()
    }
    for entry, figures in arrays.items():
        error, stored = (figures[key].mean() for key in ("error", "stored"))
        report(f"mean of {splits} splits, {entry}", f"{error:.2f}%, {stored:.2f}% stored")
    return arrays.values()


def at_most(what, value, most):
    report(what, f"{value:.2f}", f"<= {most:g}", value <= most)


def losses(sets, ours, plain):
    excess = (ours["error"] - plain["error"]).mean(axis=1)
    lost = [f"{name} by {by:.2f}" for name, by in zip(sets, excess, strict=True) if by > 0]
    report("sets where learning loses", ", ".join(lost) or "none")
