"""A plane in which the picture of labelled points is itself a good classifier."""

from collections.abc import Callable
from typing import Any

import numpy as np

from wnn._basics.checks import as_points, positive_number, whole_number
from wnn._basics.types import Floats
from wnn._condensing.condense import Progress
from wnn._learning.learning import learn
from wnn._problem.run import Run
from wnn._problem.sample import Sample


def learned_plane(
    X: Any,
    y: Any,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Floats:
    """The learning of `metric="learned"`, held to two dimensions.

    Parameters
    ----------
    X : array of shape (n, features), with two features or more.
    y : n labels, of two classes or more.
    seed, time_limit, progress : as in `wnn.condense`. No report has a `best`.

    Returns
    -------
    The plane's axes, as an array of shape (2, features). The picture is `X @ axes.T`.
    """
    run = Run(seed=whole_number(seed, "seed"))
    if time_limit is not None:
        seconds = positive_number(time_limit, "time_limit", or_zero=True)
        run.time_limit = None if np.isinf(seconds) else seconds
    if progress:
        run.on_report = lambda stage, fraction, _best: progress(Progress(stage, fraction, None))
    points = as_points(X)
    if points.shape[1] < 2:
        raise ValueError("A plane needs two features or more, and X has one.")
    sample = Sample.of(points, y)
    if sample.class_count < 2:
        raise ValueError("A plane is learned from two classes or more, and these points have one.")
    found = learn(sample, run, dimensions=2).map
    assert found is not None
    axes = np.zeros((2, points.shape[1]))  # Points on a line may give only one axis.
    axes[: found.shape[1]] = found.T
    return axes
