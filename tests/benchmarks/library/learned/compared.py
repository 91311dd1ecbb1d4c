"""The parts that go through `wnn.compare`, on splits that chose no setting."""

import numpy as np
from sklearn.datasets import load_digits
from sklearn.decomposition import PCA
from sklearn.preprocessing import minmax_scale

import wnn
from tests.benchmarks import data, report
from tests.benchmarks.library.learned.trials import at_most
from wnn.experiments._keel import _read

SEED = 2026  # Choose no setting by the splits of this seed.


def errors(name, X, y, size, repeats):
    """Reports each entry's error in percent with its interval, and returns the errors."""
    shared = {"sizes": [size], "repeats": repeats, "seed": SEED}
    plain = wnn.compare(X, y, ["wnn-fit", "random", "kmeans"], **shared).summary
    learned = wnn.compare(X, y, ["wnn-fit"], metric="learned", **shared).summary
    rows = {row.method: row for row in plain.itertuples()}
    rows["learned"] = next(row for row in learned.itertuples() if row.method == "wnn-fit")
    for entry, row in rows.items():
        interval = f"{row.error_low:.2%} to {row.error_high:.2%}"
        report(f"{name}, {entry}", f"{row.error:.2%} ({interval}), {row.seconds:.1f} s")
    return {entry: 100 * row.error for entry, row in rows.items()}


def fresh(sets, splits):
    """The columns are scaled by their ranges over all rows, which reads no label."""
    found = []
    for name in sets:
        points, codes = _read(data(f"keel/{name}.dat"))
        found.append(errors(name, minmax_scale(points), codes, 0.01, splits))
    for entry in found[0]:
        report(f"mean, {entry}", f"{np.mean([each[entry] for each in found]):.2f}%")


def given(sets, splits):
    """Tables whose given distance is better than that of columns divided by their ranges."""
    random = np.random.default_rng(SEED)
    sides = random.integers(2, size=1500)
    strong = random.normal(size=(len(sides), 2)) + 2.7 * sides[:, None]
    faint = np.column_stack([strong, random.normal(scale=0.05, size=(len(sides), 200))])
    pixels, digits = load_digits(return_X_y=True)
    tables = {
        "2 strong and 200 faint columns": (faint, sides, 10),
        "digits after PCA": (PCA(60, svd_solver="full").fit_transform(pixels), digits, 30),
    }
    for name, table in tables.items():
        found = errors(name, *table, splits)
        at_most(f"{name}, excess over the plain fit", found["learned"] - found["wnn-fit"], 1)
