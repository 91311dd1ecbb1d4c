"""Find the features that tell the classes apart by themselves, where the others cannot.

Such a column is often a consequence of the label, as a claim's amount is of there being a claim. It
may also be a good measurement, so it gets a note and stays. Both sides are measured on a sample,
by how often a row's nearest neighbor is of another class.
"""

import numpy as np

from wnn._basics.types import Bools, Floats, Ints

# The sample has about this many rows, shared evenly among the classes, so that rare ones count.
_SAMPLED_ROWS = 400
# They are drawn from among this many.
_DRAWN_ROWS = 20_000
# With fewer mistakes than this for each class to be expected by chance, none may be luck.
_LEAST_CHANCE_MISTAKES = 5
# A column gives the label away if it makes at most this share of the mistakes that chance makes.
_ALONE_SHARE = 0.03
# The others fail if they make more than this share.
_OTHERS_SHARE = 0.25


def giveaways(cells: Floats, X: Floats, sources: Ints, codes: Ints) -> list[int]:
    """Positions among the columns of `cells`. `sources` has the one that each of X's comes from."""
    rows = _sample(codes)
    codes = codes[rows]
    sizes = np.bincount(codes)
    class_count = np.count_nonzero(sizes)
    by_chance = len(rows) - (sizes**2).sum() / len(rows)
    if by_chance < _LEAST_CHANCE_MISTAKES * class_count:
        return []
    # Even a perfect column may have a mistake where one class ends and the next begins.
    allowed = class_count - 1 + _ALONE_SHARE * by_chance
    tells = _mistakes_of_each(cells[rows], codes) <= allowed
    if not tells.any() or tells.all():
        return []
    others = X[rows][:, ~tells[sources]]
    if _are_wrong(others, codes).mean() * len(rows) <= _OTHERS_SHARE * by_chance:
        return []
    return [int(at) for at in np.flatnonzero(tells)]


def _sample(codes: Ints) -> Ints:
    """Rows in random order, so that a file's own order settles no tie."""
    drawn = np.random.default_rng(0).choice(len(codes), min(len(codes), _DRAWN_ROWS), replace=False)
    sizes = np.bincount(codes[drawn])
    by_class = np.argsort(codes[drawn], kind="stable")
    place_in_class = np.arange(len(drawn)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    most = max(2 * _LEAST_CHANCE_MISTAKES, _SAMPLED_ROWS // int(np.count_nonzero(sizes)))
    return drawn[np.sort(by_class[place_in_class < most])]


def _mistakes_of_each(cells: Floats, codes: Ints) -> Ints:
    """For each column alone. Gaps count as one value, which is far from all others."""
    lines = np.where(np.isnan(cells), np.finfo(float).max / 2, cells).T.copy()
    order = np.argsort(lines, axis=1)
    steps = np.diff(np.take_along_axis(lines, order, axis=1), axis=1)
    differs = np.diff(codes[order], axis=1) != 0
    between = np.where(steps[:, :-1] <= steps[:, 1:], differs[:, :-1], differs[:, 1:])
    mistakes: Ints = between.sum(axis=1) + differs[:, 0] + differs[:, -1]
    return mistakes


def _are_wrong(X: Floats, codes: Ints) -> Bools:
    """For the first rows, with every feature scaled to the same range."""
    spans = np.ptp(X, axis=0)
    X = (X - X.min(axis=0)) / np.where(spans > 0, spans, 1)
    queries = X[:_SAMPLED_ROWS]
    # These are the squared distances, less a constant for each query.
    distances = (X**2).sum(axis=1) - 2 * queries @ X.T
    np.fill_diagonal(distances, np.inf)
    wrong: Bools = codes[distances.argmin(axis=1)] != codes[: len(queries)]
    return wrong
