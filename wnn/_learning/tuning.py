"""Tune the map and the weights by stochastic gradient descent, while the kept rows stay."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._fit.kernels import Singles
from wnn._learning.loss import Contest, Reals, slope, squared_distances

_BATCH = 256  # A step reads this many rows.
_WEIGHT_RATE = 0.01  # The first step changes a weight's logarithm by about this much.
_SLOPE_MEMORY = 0.9  # Adam's running mean of the gradient keeps this share at each step,
_SQUARE_MEMORY = 0.99  # and that of its square this share.
_FLAT = 1e-6  # A smaller gradient is mostly rounding, and makes a smaller step.

_PROBES = 500  # The sharpness and the blur are measured on this many rows.
_SHARPNESS = 4.0  # The loss's k, in units of one over the median margin.
_MOST_SHARPNESS = 200.0  # This holds where most rows tie.
_BLUR = 0.02  # This share of the median squared distance to the nearest kept point is the blur.
_LEAST_BLUR = 1e-8  # This holds where most rows are copies of kept points.


class _Manner(NamedTuple):
    """Rates are those of the first step, and then fall as a cosine."""

    map_rate: float  # of an entry of the map
    stretch_rate: float  # of the logarithm of a feature's stretch
    least_sharpness: float  # A softer loss widens margins that are already wide, and errs more.
    dropped: float  # the share of a batch's cells that are set to their column's median


_USUAL = _Manner(map_rate=0.004, stretch_rate=0.01, least_sharpness=16, dropped=0)
# A map with enough numbers to learn its rows by heart moves slowly, and sees only part of each row.
_WARY = _Manner(map_rate=0.0015, stretch_rate=0.003, least_sharpness=22, dropped=0.15)
_MOST_USUAL_NUMBERS = 5000  # A map of more numbers than this is such a one.


class Table(NamedTuple):
    """The scaled rows that are learned from."""

    points: Singles
    codes: Ints
    counts: Singles  # how much each row counts


class State(NamedTuple):
    """A classifier of scaled points."""

    map: Floats
    kept: Ints
    weights: Floats


class _Adam:
    """Moves one array, in place, by Kingma and Ba's rule."""

    def __init__(self, values: Reals, rate: float) -> None:
        self._values = values
        self._rate = rate
        self._mean = np.zeros_like(values)
        self._square = np.zeros_like(values)
        self._steps = 0

    def step(self, gradient: Reals, share_of_rate: float) -> None:
        self._steps += 1
        self._mean += (1 - _SLOPE_MEMORY) * (gradient - self._mean)
        self._square += (1 - _SQUARE_MEMORY) * (gradient**2 + _FLAT**2 - self._square)
        unbiasing = (1 - _SQUARE_MEMORY**self._steps) ** 0.5 / (1 - _SLOPE_MEMORY**self._steps)
        self._values -= self._rate * share_of_rate * unbiasing * self._mean / np.sqrt(self._square)


def tune(
    table: Table,
    rows: Ints,
    state: State,
    steps: float,
    seed: int,
    pace: Callable[[float], float],
    weighted: bool,
) -> State:
    """`pace` is told the share of steps made, and may answer with a larger share to hurry."""
    random = np.random.default_rng(seed)
    rows = np.setdiff1d(rows, state.kept)  # A kept row is always right, and teaches nothing.
    if not len(rows) or len(np.unique(table.codes[state.kept])) < 2:
        return state
    kept_points = table.points[state.kept]
    kept_codes = table.codes[state.kept, None]
    manner = _WARY if state.map.size > _MOST_USUAL_NUMBERS else _USUAL
    margin, blur = _margin_and_blur(table, random.permutation(rows)[:_PROBES], state)
    sharpness = max(manner.least_sharpness, _SHARPNESS / max(margin, _SHARPNESS / _MOST_SHARPNESS))
    # Each feature also has a stretch, by which it can fade or grow much faster than entry by entry.
    entries = state.map.astype(np.float32)
    log_stretches = np.zeros((len(entries), 1), np.float32)
    log_weights = np.log(state.weights).astype(np.float32)
    entry_mover = _Adam(entries, manner.map_rate)
    stretch_mover = _Adam(log_stretches, manner.stretch_rate)
    weight_mover = _Adam(log_weights, _WEIGHT_RATE if weighted else 0)
    done = 0
    while (share := pace(done / steps)) < 1:
        batch = rows if len(rows) <= _BATCH else rows[random.integers(len(rows), size=_BATCH)]
        is_friend = kept_codes == table.codes[batch]
        points = _with_gaps(table.points[batch], manner.dropped, random)
        contest = Contest(points, kept_points, is_friend, table.counts[batch], sharpness, blur)
        stretches = np.exp(log_stretches)
        map = stretches * entries
        found = slope(contest, map, log_weights)
        share_of_rate = float(1 + np.cos(np.pi * share)) / 2
        entry_mover.step(found.by_map * stretches, share_of_rate)
        stretch_mover.step((found.by_map * map).sum(axis=1, keepdims=True), share_of_rate)
        weight_mover.step(found.by_log_weights, share_of_rate)
        done += 1
    map = np.exp(log_stretches) * entries
    return State(map.astype(float), state.kept, np.exp(log_weights).astype(float))


def _with_gaps(points: Singles, share: float, random: np.random.Generator) -> Singles:
    """Dropout, in place. The cells that are left grow, so that each keeps its mean."""
    if share:
        levels = np.iinfo(np.uint16).max  # Small whole numbers are the quickest to draw.
        points *= random.integers(levels + 1, size=points.shape, dtype=np.uint16) > share * levels
        points /= 1 - share
    return points


def _margin_and_blur(table: Table, probes: Ints, state: State) -> tuple[float, float]:
    kept, points = (table.points[rows] @ state.map for rows in (state.kept, probes))
    squares = squared_distances(kept, points)
    blur = max(_LEAST_BLUR, _BLUR * float(np.median(squares.min(axis=0))))
    scores = np.log(np.sqrt(squares + blur) / state.weights[:, None])
    is_friend = table.codes[state.kept, None] == table.codes[probes]
    friend = np.where(is_friend, scores, np.inf).min(axis=0)
    enemy = np.where(is_friend, np.inf, scores).min(axis=0)
    return float(np.median(np.abs(friend - enemy))), blur
