"""Held-out error as the sample grows, and as the kept set shrinks."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from wnn import datasets
from wnn._comparing.splits import Split
from wnn._comparing.trials import Trial
from wnn._condensing.condense import condense
from wnn._condensing.methods import METHODS, heeded_by
from wnn._preparation.points import Points
from wnn.experiments._repeats import ReportStage, repeat, scores_of
from wnn.experiments._splits import split

# With this many test points, an error is measured to within about half a percent.
_TEST_POINTS = 50_000
# The shares of the sample that a method may get wrong, if it heeds `max_errors`.
_SHARES_OF_ERRORS = (0, 0.01, 0.025, 0.05, 0.1, 0.15, 0.25)
# A method that heeds `size` is run at this many sizes, which grow by a constant factor.
_SIZES_TRIED = 8
# Larger sets than this many points take long to fit, and gain little.
_LARGEST_SIZE_TRIED = 500
# There are dozens of runs, so each gets half of the usual effort.
_EFFORT = 0.5
# `size_against_error` leaves these built-in methods to `wnn.compare`.
_LEFT_OUT = ("random", "kmeans", "nn-fit")


def learning_curve(
    dataset: str,
    sizes: Sequence[int],
    label_noise: float = 0.0,
    seed: int = 0,
    progress: ReportStage = None,
    *,
    method: str = "wnn-greedy",
    effort: float | None = None,
) -> list[dict[str, Any]]:
    """A method's "size" and "error" for each "n", on a generated set of two classes.

    `label_noise` is the chance that a label is flipped, in the sample and in the test points.
    `effort` is for the methods that heed it, so that one call can serve for every method.
    """
    if not 0 <= label_noise <= 0.5:
        raise ValueError(f"label_noise must lie between 0 and 0.5, not {label_noise!r}.")
    inputs = [(dataset, n, label_noise, seed, method, effort) for n in sizes]
    return repeat(_one_size, inputs, [method], "Condensing larger samples", progress)


def _one_size(
    dataset: str, n: int, label_noise: float, seed: int, method: str, effort: float | None
) -> dict[str, Any]:
    points = datasets.load(dataset, _TEST_POINTS + n, seed=seed)
    if points.y.max() > 1:
        raise ValueError(f"The set {dataset!r} has more than two classes.")
    is_flipped = np.random.default_rng(seed).random(len(points.y)) < label_noise
    labels = np.where(is_flipped, 1 - points.y, points.y)
    options = heeded_by(method, effort=effort)
    result = condense(points.X[_TEST_POINTS:], labels[_TEST_POINTS:], method, **options)
    error = np.mean(result.predict(points.X[:_TEST_POINTS]) != labels[:_TEST_POINTS])
    return {"n": n, "size": len(result.indices), "error": float(error)}


def size_against_error(
    points: Points,
    test: Points | None = None,
    metric: str = "euclidean",
    seed: int = 0,
    time_limit: float = 3,
    progress: ReportStage = None,
) -> list[dict[str, Any]]:
    """Each "method" within its size limit, with its "size" and held-out "error".

    `wnn-search` appears several times, with growing "max_errors"; that is None for the others.
    `wnn-fit` appears with growing sizes. `nn-fit`, `random` and `kmeans` are left to `wnn.compare`.
    Without `test`, 30% of the points are held out.
    """
    if test is None:
        train, rest = split(len(points.y), seed)
        test = Points(points.X[rest], points.y[rest])
        points = Points(points.X[train], points.y[train])
    n = len(points.y)
    names = [
        name
        for name, method in METHODS.items()
        if n <= method.size_limit
        and (metric == "euclidean" or not method.euclidean_only)
        and (method.plugin or name not in _LEFT_OUT)
    ]
    rows = partial(Split, points.X, points.y, test.X, test.y)
    trials = []
    for name in names:
        shared = heeded_by(name, seed=seed, time_limit=time_limit, effort=_EFFORT)
        for varied in _series(name, n):
            options = {"metric": metric, **shared, **varied}
            trials.append(Trial(rows, name, options, may_fail=METHODS[name].plugin))
    scores = scores_of(trials, "Running every method", progress)
    return [
        {
            "method": trial.method,
            "max_errors": trial.options.get("max_errors"),
            "size": score.size,
            "error": score.error,
        }
        for trial, score in zip(trials, scores, strict=True)
        if score
    ]


def _series(method: str, n: int) -> list[dict[str, Any]]:
    """For each run of a method on `n` points, the option that trades its size against its error."""
    heeds = METHODS[method].heeds
    if "max_errors" in heeds:
        allowances = {round(share * n) for share in _SHARES_OF_ERRORS}
        return [{"max_errors": errors} for errors in sorted(allowances)]
    if "size" in heeds:
        largest = max(2, min(n / 2, _LARGEST_SIZE_TRIED))
        sizes = {round(size) for size in np.geomspace(2, largest, _SIZES_TRIED)}
        return [{"size": size} for size in sorted(sizes)]
    return [{}]
