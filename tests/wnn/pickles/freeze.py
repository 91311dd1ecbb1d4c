"""Pickle one of everything with the `wnn` of the current folder, and record its answers.

Run it from a release's root as `PYTHONPATH=. python path/to/freeze.py FOLDER/NAME`. It uses only
public names, so that every release can run it. A frozen sample is never made again.
"""

import gzip
import json
import math
import pickle
import sys
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import wnn

NAMES = ["height", "width", "depth"]
# Twenty scattered rows, and the first two again with other labels, which are set aside.
ROWS = np.append(np.arange(20), [0, 1])
X = (ROWS[:, None] + 1) ** 2 * np.array([7, 11, 17]) % np.array([23, 29, 31]) / 8
Y = np.append(X[:20, 0] > X[:20, 1], X[:2, 0] <= X[:2, 1]).astype(int)
TEXT = np.array(["ash", "élm"])[Y]
QUERIES = X[:20] * 0.83 + X[1:21] * 0.21
FIRST_METRICS = ["euclidean", "manhattan", "chebyshev", "minkowski", "precomputed", "function"]
LATER_METRICS = ["cosine", "seuclidean", "mahalanobis", "hamming", "jaccard", "haversine"]
SPARSE_METRICS = ["sparse euclidean", "sparse cosine", "sparse manhattan"]
ATTRIBUTES = (
    *("indices", "weights", "labels", "rule", "set_aside", "lower_bound", "optimal", "wrong"),
    *("consistent", "served_by", "nearest_enemy", "feature_names", "columns", "sample_indices_"),
    *("weights_", "set_aside_", "classes_", "feature_names_in_", "n_features_in_"),
    *("X", "y", "label_name", "notes", "size", "optimum", "reference", "error"),
)


def given(name, rows):
    """The rows in the form that the sample of this name takes."""
    if "precomputed" in name:
        return cdist(rows, X)
    if "jaccard" in name or "hamming" in name:
        return np.hstack([rows > 1, rows > 2]).astype(float)
    if "sparse" in name:
        return csr_array(rows)
    if "haversine" in name or "plane" in name:
        return rows[:, :2] / 4
    if "frame" in name or "prepared" in name:
        return pd.DataFrame(rows, columns=NAMES)
    return rows


def _metric_options(name):
    if name == "minkowski":
        return {"metric": name, "p": 3}
    return {"metric": math.dist if name == "function" else name.split()[-1]}


def _keep_all(X, y):
    return np.arange(len(X))


def one_of_everything():
    is_first_release = not hasattr(wnn, "Preparation")
    classifier = wnn.CondensedNeighborsClassifier
    made = {}
    for name in FIRST_METRICS + ([] if is_first_release else LATER_METRICS + SPARSE_METRICS):
        options = _metric_options(name)
        made[f"result {name}"] = wnn.condense(given(name, X), TEXT, **options)
        made[f"used result {name}"] = used = wnn.condense(given(name, X), Y, **options)
        answers(name, used)  # This fills everything that a result caches.
        made[f"model {name}"] = used.model
        made[f"estimator {name}"] = classifier(**options).fit(given(name, X), Y)
    wnn.method("keep-all", rule="nn")(_keep_all)
    for method in ["cnn", "wnn-greedy", "nn-ip", "bc-ip", "optinet", "keep-all"]:
        if method in wnn.METHODS:
            made[f"result of {method}"] = wnn.condense(X, TEXT, method, record_steps=True)
    made["estimator frame"] = classifier("fcnn").fit(given("frame", X), TEXT.astype(object))
    made["estimator unfitted"] = classifier("cnn", seed=3)
    made["result plane"] = wnn.condense(given("plane", X), TEXT)
    made["estimator plane"] = classifier().fit(given("plane", X), TEXT)
    made["pipeline"] = make_pipeline(StandardScaler(), classifier()).fit(X, TEXT)
    made["net"] = wnn.NavigatingNet(X[:20], 1 + X[:20, 0])
    made["used net"] = wnn.NavigatingNet(X[:20], 1 + X[:20, 0])
    getattr(made["used net"], "_flat", None)  # Only a large query would cache this.
    made["counterexample"] = wnn.Counterexample(X[:, :2], Y, 5, 3, True, "nn-ip")
    file = given("frame", X).assign(kind=TEXT).to_csv(index=False).encode()
    made["points"] = wnn.read_points(file)
    if not is_first_release:
        points = made["points prepared"] = wnn.read_points(file, standardise=True, components=2)
        made["preparation"] = points.preparation
        model = wnn.condense(points.X, points.y).model
        made["model prepared"] = model.prepared_by(points.preparation)
        made["estimator optinet"] = classifier("optinet").fit(X, TEXT)
        made["estimator minority"] = classifier("cnn", sampling_strategy="majority").fit(X, Y)
    return made


def answers(name, thing):
    """All that the object says in public, as JSON would hold it."""
    found = {key: getattr(thing, key) for key in ATTRIBUTES if hasattr(thing, key)}
    if "unfitted" not in name:
        for call in ("predict", "decision_function", "query"):
            if hasattr(thing, call):
                found[call] = getattr(thing, call)(given(name, QUERIES))
        if hasattr(thing, "kneighbors"):
            found["kneighbors"] = thing.kneighbors(given(name, QUERIES), 2)
    if isinstance(thing, wnn.Condensed):
        found["repr"] = repr(thing)
        found["steps"] = [[s.index, s.radius, s.settled, s.reason] for s in thing.steps]
        if hasattr(thing, "_repr_html_"):
            found["html"] = thing._repr_html_()
    if isinstance(thing, wnn.CondensedNeighborsClassifier):
        found |= {f"parameter {key}": str(value) for key, value in thing.get_params().items()}
    return json.loads(json.dumps(found, default=lambda array: array.tolist()))


if __name__ == "__main__":
    stem = sys.argv[1]
    made = one_of_everything()
    Path(f"{stem}.pickle.gz").write_bytes(gzip.compress(pickle.dumps(made), mtime=0))
    joblib.dump(made, f"{stem}.joblib", compress=9)
    lines = [f"{json.dumps(name)}: {json.dumps(answers(name, made[name]))}" for name in made]
    Path(f"{stem}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
