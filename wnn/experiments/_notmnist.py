"""The paper's large trial: glyphs, reduced to three dimensions, over ten splits."""

import hashlib
import os
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from wnn import datasets
from wnn._basics.types import Floats
from wnn.experiments._repeats import ReportStage
from wnn.experiments._splits import PAPER_METHODS, split_trial

_DIMENSIONS = 3  # as in the paper
_INSTALL = 'Install the extra with: pip install ".[umap]"'


def notmnist(
    data: str | Path | bytes | None = None,
    methods: Sequence[str] = PAPER_METHODS,
    splits: int = 10,
    seed: int = 0,
    progress: ReportStage = None,
) -> dict[str, Any]:
    """`split_trial` on notMNIST after UMAP, with "notes" on what was done.

    `data` is the original archive, its folder, or an npz of `X` and `y`; points that have three
    dimensions already are used as they are. Without `data`, scikit-learn's digits stand in.
    """
    from wnn._files.table.table import read_points

    points = datasets.load("digits") if data is None else read_points(data)
    X = points.X
    notes = [note for note in points.notes if note.startswith(("Passed over", "Left out"))]
    if data is None:
        notes.append("No data was given, so this is scikit-learn's digits, not notMNIST.")
    if X.shape[1] <= _DIMENSIONS:
        notes.append(f"The points have {X.shape[1]} dimensions already, so they were not reduced.")
    elif find_spec("umap"):
        X = _umap(X / (np.abs(X).max() or 1), progress)
        notes.append("Reduced to three dimensions with UMAP.")
    elif data is None:
        from sklearn.decomposition import PCA

        X = PCA(_DIMENSIONS, random_state=0).fit_transform(X)
        notes.append(
            f"UMAP is missing, so PCA gave the three dimensions, with larger errors. {_INSTALL}"
        )
    else:
        raise ValueError(f"Reducing the glyphs needs UMAP. {_INSTALL}")
    trial = split_trial(X, points.y, methods, splits, seed, progress)
    return {"data": "digits" if data is None else "notmnist", **trial, "notes": notes}


def _umap(X: Floats, progress: ReportStage) -> Floats:
    digest = hashlib.sha256(X.tobytes() + f"{X.shape} {version('umap-learn')}".encode()).hexdigest()
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "wnn"
    cached = folder / f"umap-{digest[:24]}.npy"
    with suppress(OSError, ValueError, EOFError):
        return np.asarray(np.load(cached), dtype=np.float64)
    if progress:
        progress("UMAP is finding neighbors; this takes minutes, once", 0.0)
    with warnings.catch_warnings(action="ignore"):
        from umap import UMAP

        bar = {"disable": False, "file": _BarReader(progress), "bar_format": "{n} {total}"}
        reducer = UMAP(n_components=_DIMENSIONS, random_state=0, tqdm_kwds=bar)
        embedding = np.asarray(reducer.fit_transform(X), dtype=np.float64)
    with suppress(OSError):  # Without a cache it is only slower.
        folder.mkdir(parents=True, exist_ok=True)
        np.save(cached, embedding)
    return embedding


class _BarReader:
    """UMAP reports its epochs only to a tqdm bar, so this stands in for the bar's terminal."""

    def __init__(self, progress: ReportStage) -> None:
        self._progress = progress

    def write(self, text: str) -> None:
        counts = text.split()  # The bar's format is the epochs done, and then their total.
        if self._progress and len(counts) == 2:
            self._progress("UMAP is placing the points", int(counts[0]) / int(counts[1]))

    def flush(self) -> None:
        """Nothing is buffered."""
