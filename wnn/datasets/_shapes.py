"""Generated sets. Each maps uniform draws to points, so a larger sample extends a smaller one."""

import numpy as np

from wnn._basics.types import Floats, Ints

DISC_RADIUS = 0.65


def circle(draws: Floats, _classes: int) -> tuple[Floats, Ints]:
    points = 2 * draws - 1
    return points, (np.hypot(*points.T) < DISC_RADIUS).astype(np.int64)


def gaussian(draws: Floats, _classes: int) -> tuple[Floats, Ints]:
    from scipy.special import ndtri

    points = ndtri(draws) / 2
    return points, (np.hypot(*points.T) < DISC_RADIUS).astype(np.int64)


def xor(draws: Floats, _classes: int) -> tuple[Floats, Ints]:
    points = 2 * draws - 1
    return points, (points.prod(axis=1) < 0).astype(np.int64)


def moons(draws: Floats, _classes: int) -> tuple[Floats, Ints]:
    labels, angles = np.arange(len(draws)) % 2, np.pi * draws[:, 0]
    upper = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.where(labels[:, None] == 0, upper, [1, 0.5] - upper), labels


def spirals(draws: Floats, classes: int) -> tuple[Floats, Ints]:
    labels, radii = np.arange(len(draws)) % classes, np.sqrt(0.02 + 0.98 * draws[:, 0])
    return _polar(radii, 2 * np.pi * (3 * radii + labels) / classes), labels


def blobs(draws: Floats, classes: int) -> tuple[Floats, Ints]:
    labels = np.arange(len(draws)) % classes
    # A sunflower's spacing keeps neighboring centres about equally far apart.
    steps = labels.astype(np.float64)
    return _polar(0.6 * np.sqrt(steps + 0.5), steps * np.pi * (3 - 5**0.5)), labels


def _polar(radii: Floats, angles: Floats) -> Floats:
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])
