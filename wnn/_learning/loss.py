"""The smooth loss that the map and the weights descend, and its gradient.

A kept point's score for a row is -k log(distance / weight), where k is the sharpness. With P the
share of the softmax of these scores that falls on the row's friends, the row's loss is 1 - √P.
That is bounded, so noise is given up on. A small blur is added to each squared distance, so that
the logarithm stays finite.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.floating[Any]]

_LOWEST_SCORE = -40  # Lower scores count as this, since numbers near underflow are very slow.


class Contest(NamedTuple):
    """Some rows, and the kept points that compete for them."""

    points: Reals
    kept_points: Reals
    is_friend: NDArray[np.bool_]  # kept points by rows
    counts: Reals  # how much each row counts
    sharpness: float
    blur: float


class Slope(NamedTuple):
    loss: float
    by_map: Reals
    by_log_weights: Reals


def squared_distances(kept: Reals, points: Reals) -> Reals:
    """Kept points by rows, since NumPy sums quickest down columns."""
    squares: Reals = (-2 * kept) @ points.T
    squares += np.einsum("ij,ij->i", points, points)
    squares += np.einsum("ij,ij->i", kept, kept)[:, None]
    return np.abs(squares, out=squares)  # Rounding may leave a square below zero.


def slope(contest: Contest, map: Reals, log_weights: Reals) -> Slope:
    """The counted sum of the rows' losses, and its gradient."""
    points = contest.points @ map
    kept = contest.kept_points @ map
    squares = squared_distances(kept, points)
    squares += contest.blur

    scores = np.log(squares)
    scores -= 2 * log_weights[:, None]
    scores -= scores.min(axis=0)
    scores *= -contest.sharpness / 2
    odds = np.exp(np.maximum(scores, _LOWEST_SCORE, out=scores), out=scores)
    friendly_odds = odds * contest.is_friend
    totals = odds.sum(axis=0)
    shares = friendly_odds.sum(axis=0) / totals + float(np.exp(_LOWEST_SCORE))
    roots = np.sqrt(shares)

    by_scores = odds * shares - friendly_odds
    by_scores *= contest.counts / (2 * roots * totals)
    by_log_weights = contest.sharpness * by_scores.sum(axis=1)
    pairs = np.divide(by_scores, squares, out=by_scores)
    by_points = pairs.T @ kept - pairs.sum(axis=0)[:, None] * points
    by_kept = pairs @ points - pairs.sum(axis=1)[:, None] * kept
    by_map = contest.sharpness * (contest.points.T @ by_points + contest.kept_points.T @ by_kept)
    return Slope(float(contest.counts @ (1 - roots)), by_map, by_log_weights)
