"""What `wnn condense` says of a learned map."""

from typing import Any

import numpy as np

import wnn
from wnn._basics.types import Floats
from wnn._basics.wording import listed

# The sentence names at most this many features,
_MOST_NAMED = 5
# and none with less than this share of the weight.
_LEAST_NAMED_SHARE = 0.01
# About this many rows are enough to tell a column's spread.
_ROWS_FOR_SPREAD = 5_000
# This share of a column's values, at each end, is drawn in, so that a wild cell lends it no weight.
_TRIMMED_SHARE = 0.005


def summary(points: wnn.Points, result: wnn.Condensed) -> dict[str, Any] | None:
    """The map's size, and every feature with its share of the weight, heaviest first."""
    learned = result._sample.learned
    if learned is None:
        return None
    names = points.feature_names or (points.preparation and points.preparation.feature_names)
    shares = _shares(learned.map, points.X)
    return {
        "helped": learned.helped,
        "rank": learned.rank,
        "numbers": result._map_numbers,
        "share_stored": result._share_stored,
        "features": [
            {"name": names[at] if names else f"x{at}", "share": float(shares[at])}
            for at in np.argsort(-shares, kind="stable")
        ],
    }


def sentences(found: dict[str, Any]) -> str:
    size = (
        f"The map adds {found['numbers']:,} numbers. With it, the model stores "
        f"{found['share_stored']:.1%} as many as the points hold."
    )
    if not found["helped"]:
        return f"{size}\nLearning did not help, so the distance stays Euclidean."
    heaviest = [
        f"{feature['name']} ({feature['share']:.0%})"
        for feature in found["features"][:_MOST_NAMED]
        if feature["share"] >= _LEAST_NAMED_SHARE
    ]
    if not heaviest:
        return f"{size}\nIt gives no feature as much as {_LEAST_NAMED_SHARE:.0%} of its weight."
    return f"{size}\nIt weighs most: {listed(heaviest)}."


def _shares(matrix: Floats, X: Floats) -> Floats:
    """How far the map moves a point when one feature changes by its own spread, as shares."""
    rows = X[:: 1 + len(X) // _ROWS_FOR_SPREAD]
    low = np.quantile(rows, _TRIMMED_SHARE, axis=0, method="higher")
    high = np.quantile(rows, 1 - _TRIMMED_SHARE, axis=0, method="lower")
    trimmed = np.where(low < high, rows.clip(low, high), rows)
    moves = np.linalg.norm(matrix * trimmed.std(axis=0)[:, None], axis=1)
    return np.asarray(moves / (moves.sum() or 1))
