"""`wnn condense -o OUT.html`: the app's web page, for one result."""

import json
import subprocess
from argparse import Namespace
from pathlib import Path

import numpy as np

import wnn
from wnn._metrics.learned import Learned
from wnn._metrics.metric import minkowski
from wnn._metrics.named import NAMES
from wnn._pictures import app_process

SUFFIXES = (".html", ".htm")
_LONGEST_TITLE = 200  # characters, well within what a scene may hold


def check(points: wnn.Points, options: Namespace) -> None:
    if points.X.shape[1] != 2:
        raise ValueError(
            f"A web page shows two features, not {points.X.shape[1]}. Choose two with --features."
        )
    is_minkowski = options.metric not in (*NAMES, Learned.name)
    if not is_minkowski or minkowski(options.metric, options.p).name == "minkowski":
        raise ValueError("A web page needs the metric euclidean, manhattan or chebyshev.")


def page(points: wnn.Points, result: wnn.Condensed, options: Namespace) -> str:
    labels, classes = np.unique(points.y, return_inverse=True)
    x, y = points.X.T.tolist()
    rows = [] if points.rows is None else points.rows.tolist()
    scene = {
        "title": Path(options.file).name[:_LONGEST_TITLE],
        "points": {"x": x, "y": y, "classes": classes.tolist(), "rows": rows},
        "labels": list(map(str, labels)),
        "axes": points.feature_names or ["x", "y"],
        "panels": [{"method": options.method}],
        "settings": {"metric": minkowski(options.metric, options.p).name},
    }
    kept = {"kept": result.indices.tolist(), "weights": result.weights.tolist()}
    kept["classes"] = np.searchsorted(labels, result.labels).tolist()
    chosen = {"method": options.method, "rule": result.rule, **kept}
    request = {"scene": scene, "shown": [{"chosen": chosen, "bound": result.lower_bound or 0}]}
    done = subprocess.run(
        app_process.module_command("explorer.exports.handout"),
        input=json.dumps(request).encode(),
        capture_output=True,
    )
    if done.returncode:
        raise ValueError(
            f"The page was not written. {done.stderr.decode(errors='replace').strip()}"
        )
    return done.stdout.decode()
