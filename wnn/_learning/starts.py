"""The maps that learning starts from. They take scaled points."""

import numpy as np

from wnn._basics.types import Floats, Ints
from wnn._fit.kernels import Singles
from wnn._fit.parts import part

_WIDEST_FULL_RANK = 64  # Data of more features than this is wide,
_LOW_RANK = 32  # and gets a map of this rank.

_MOST_ROWS = 5000  # Directions are found from this many rows.
_SPARE_DIRECTIONS = 10  # Searching for this many more than are needed makes the search converge,
_POWER_STEPS = 3  # in about this many steps.
_MOST_DISCRIMINATED = 200  # Discriminants are sought among this many principal directions.
_LEAST_SHRINKAGE = 1e-3  # This keeps the spread within classes invertible.
_TIE_BREAK = 1e-6  # The total spread counts this much, to choose a second axis for two classes.
_AXIS_LENGTH = 0.3  # A plane has far to turn, and shorter axes turn further at each step.


def full_start(points: Singles, codes: Ints, seed: int) -> Floats:
    """The identity, or for wide data the first principal directions."""
    if points.shape[1] <= _WIDEST_FULL_RANK:
        return np.eye(points.shape[1])
    return _principal(_tamed(points[part(codes, _MOST_ROWS, seed)]), _LOW_RANK, seed)


def discriminant_start(points: Singles, codes: Ints, seed: int, rank: int) -> Floats:
    """Fisher's discriminants, with the spread within classes shrunk where rows are few."""
    rows = part(codes, _MOST_ROWS, seed)
    centred, codes = _tamed(points[rows]), codes[rows]
    if centred.shape[1] > _MOST_DISCRIMINATED:
        basis = _principal(centred, _MOST_DISCRIMINATED, seed)
    else:
        deviations = centred.std(axis=0, dtype=float)
        basis = np.diag(1 / np.where(deviations > 0, deviations, np.inf))
    reduced = centred @ basis
    means = np.zeros((codes.max() + 1, reduced.shape[1]))
    np.add.at(means, codes, reduced / np.bincount(codes)[codes, None])
    total = reduced.T @ reduced
    between = means[codes].T @ means[codes]
    shrinkage = _LEAST_SHRINKAGE + len(total) / len(rows)
    within = total - between + shrinkage * (np.trace(total) / len(total) or 1) * np.eye(len(total))
    whitening = np.linalg.inv(np.linalg.cholesky(within)).T
    spread = between + _TIE_BREAK * total
    directions = np.linalg.eigh(whitening.T @ spread @ whitening).eigenvectors[:, ::-1][:, :rank]
    return _of_rank(basis @ whitening @ directions, rank)


def widest(points: Singles, map: Floats, rank: int) -> Floats:
    """The part of the map along which the mapped points spread most."""
    mapped = _tamed(points) @ map
    directions = np.linalg.eigh(mapped.T @ mapped).eigenvectors[:, ::-1][:, :rank]
    return _of_rank(map @ directions, rank)


def _of_rank(axes: Floats, rank: int) -> Floats:
    """Scaled to the usual length, and filled up with zeros if there are too few axes."""
    filled = np.pad(axes, [(0, 0), (0, rank - axes.shape[1])])
    scaled: Floats = filled * _AXIS_LENGTH * np.sqrt(rank) / (np.linalg.norm(axes) or 1)
    return scaled


def _tamed(points: Singles) -> Singles:
    """Centred on the mean, with wild cells drawn in to one range from the median."""
    tamed: Singles = points.clip(-1, 1)
    tamed -= tamed.mean(axis=0)
    return tamed


def _principal(centred: Singles, count: int, seed: int) -> Floats:
    """By subspace iteration, which needs no table of features by features."""
    shape = (centred.shape[1], min(count + _SPARE_DIRECTIONS, *centred.shape))
    basis = np.random.default_rng(seed).standard_normal(shape, np.float32)
    for _ in range(_POWER_STEPS):
        basis = np.linalg.qr(centred.T @ (centred @ basis)).Q
    reduced = (centred @ basis).astype(float)
    directions: Floats = basis @ np.linalg.eigh(reduced.T @ reduced).eigenvectors[:, ::-1]
    return directions[:, :count]
