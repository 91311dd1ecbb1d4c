"""A file's points in a plane that is learned from their labels.

Some rows are reserved for testing. Nothing about them reaches the plane: not their values, not
their labels, and not their part in a mean or a median.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

import wnn
from explorer.scenes.outline import rows_of
from explorer.scenes.scene import MOST_CLASSES, RESERVED_SHARE, OpenFile, lots

# From rows and their class numbers to the plane's two axes.
Learn = Callable[[NDArray[np.float64], NDArray[np.int64]], NDArray[np.float64]]

AXES = ("learned axis 1", "learned axis 2")
# With more features than this, the rows that a worker can be sent are too few to learn from.
MOST_FEATURES = 2500
# Rows times features that are sent to a worker. A larger file is learned from a sample.
_MOST_NUMBERS = 5_000_000


def is_reserved(points: wnn.Points) -> NDArray[np.bool_]:
    """It goes by the row's number alone. A share of each class would depend on the labels."""
    return lots(rows_of(points)) < RESERVED_SHARE


def projected(table: wnn.Table, file: OpenFile, learn: Learn) -> wnn.Points:
    """The learning finds its own scales, so it makes no difference whether `file` standardises."""
    points = table.points(file.label, categories=file.categories, fill=file.fill)
    if points.X.shape[1] > MOST_FEATURES:
        raise ValueError(f"The app learns a plane from up to {MOST_FEATURES:,} features.")
    if file.fill:
        points = _filled_again(table, file, points)
    seen = _rows_to_learn_from(points)
    X = points.X[seen]
    labels, codes = np.unique(points.y[seen], return_inverse=True)
    if not 2 <= len(labels) <= MOST_CLASSES:
        raise ValueError(f"The app learns a plane from 2 to {MOST_CLASSES} classes.")
    # A category that only reserved rows have must not even add a column.
    varies = np.ptp(X, axis=0) > 0
    if np.count_nonzero(varies) < 2:
        raise ValueError("Fewer than two features vary.")
    axes = np.zeros((2, len(varies)))
    axes[:, varies] = learn(X[:, varies], codes)
    centre = X.mean(axis=0)
    preparation = _changed(points, centre=centre.tolist(), components=axes.tolist())
    return replace(
        points, X=(points.X - centre) @ axes.T, feature_names=list(AXES), preparation=preparation
    )


def _rows_to_learn_from(points: wnn.Points) -> NDArray[np.int64]:
    free = np.flatnonzero(~is_reserved(points))
    count = min(len(free), _MOST_NUMBERS // points.X.shape[1])
    return np.sort(np.random.default_rng(0).choice(free, count, replace=False))


def _filled_again(table: wnn.Table, file: OpenFile, points: wnn.Points) -> wnn.Points:
    """The gaps take the medians of the rows that are not reserved."""
    assert points.preparation is not None
    steps = points.preparation.to_dict()
    columns = points.preparation.columns
    X, medians = points.X.copy(), steps["medians"]
    is_free = ~is_reserved(points)
    feature = 0
    for at, values in enumerate(steps["categories"] or [None] * len(columns)):
        if values is None:
            has_value = np.ones(len(X), bool)
            if steps["had_gaps"]:
                alone = table.points(file.label, [columns[at]], categories=file.categories)
                has_value = np.isin(rows_of(points), rows_of(alone))
            known = X[has_value & is_free, feature]
            medians[at] = float(np.median(known)) if len(known) else 0.0
            X[~has_value, feature] = medians[at]
        feature += 1 if values is None else len(values)
    return replace(points, X=X, preparation=_changed(points, medians=medians))


def _changed(points: wnn.Points, **steps: object) -> wnn.Preparation:
    assert points.preparation is not None
    return wnn.Preparation.from_dict(points.preparation.to_dict() | steps)
