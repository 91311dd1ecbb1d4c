"""The greedy's `predict` over scikit-learn's 1-NN on all of 100,000 noisy points in the plane."""

import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from sklearn.datasets import make_circles, make_moons
from sklearn.neighbors import KNeighborsClassifier

import wnn
from tests import ROOT
from tests.benchmarks import fastest, report, timed

POINTS = 100_000
BATCHES = [10**power for power in range(7)]
KINDS = {
    "moons": partial(make_moons, noise=0.3),
    "circles": partial(make_circles, noise=0.2, factor=0.5),
}
IN_A_NEW_PROCESS = "from tests.benchmarks.library.predicting import loaded; loaded({!r}, {!r})"


def compare(kind, predictors):
    X, y = KINDS[kind](POINTS, random_state=0)
    queries, _ = KINDS[kind](BATCHES[-1], random_state=1)
    predictors = {"1-NN": KNeighborsClassifier(1).fit(X, y)} | predictors
    ratios = []
    for batch in BATCHES:
        calls = [partial(each.predict, queries[:batch]) for each in predictors.values()]
        theirs, *ours = fastest(*calls, repeats=int(np.clip(POINTS // batch, 2, 15)))
        ratios.append(np.array(ours) / theirs)
    for name, row in zip(list(predictors)[1:], np.transpose(ratios), strict=True):
        figure = " ".join(f"{ratio:.2f}" for ratio in row)
        report(f"{kind}, {name}: 1, 10, ... a million rows", figure, "≤ 0.5", row.max() <= 0.5)


def loaded(kind, path):
    """No compiled code has been loaded here, so the second call waits for it."""
    model = wnn.load_model(path)
    waits = [timed(partial(model.predict, model.points[:100]))[0] for _ in range(3)]
    figure = ", ".join(f"{1000 * seconds:.1f} ms" for seconds in waits)
    report(f"{kind}, loaded model: its first three calls of 100 rows", figure)
    compare(kind, {"loaded model": model})


def main():
    for kind, make in KINDS.items():
        X, y = make(POINTS, random_state=0)
        result = wnn.condense(X, y)
        compare(kind, {"result": result, "estimator": wnn.CondensedNeighborsClassifier().fit(X, y)})
        with TemporaryDirectory() as folder:
            path = Path(folder) / "model.json"
            path.write_text(result.model.to_json(), encoding="utf-8")
            script = IN_A_NEW_PROCESS.format(kind, str(path))
            subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
