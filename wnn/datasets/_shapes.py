"""Generated sets. Each maps uniform draws to points, so a larger sample extends a smaller one."""

import numpy as np

from wnn._basics.types import Floats, Ints

# The disc that labels the circle and the Gaussian. It holds a third of the circle's square.
DISC_RADIUS = 0.65
# Spirals begin at this squared radius, so that their arms do not meet in the middle.
_SPIRAL_START = 0.02
# From the middle to the rim, a spiral's arm turns past this many arms' places.
_SPIRAL_WINDINGS = 3
# The scale of the blobs' centres, at which neighbors overlap a little under the default noise.
_BLOB_SPACING = 0.6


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
    labels = np.arange(len(draws)) % 2
    angles = np.pi * draws[:, 0]
    upper = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.where(labels[:, None] == 0, upper, [1, 0.5] - upper), labels


def spirals(draws: Floats, classes: int) -> tuple[Floats, Ints]:
    labels = np.arange(len(draws)) % classes
    # The root spreads the points evenly along an arm.
    radii = np.sqrt(_SPIRAL_START + (1 - _SPIRAL_START) * draws[:, 0])
    return _polar(radii, 2 * np.pi * (_SPIRAL_WINDINGS * radii + labels) / classes), labels


def blobs(draws: Floats, classes: int) -> tuple[Floats, Ints]:
    labels = np.arange(len(draws)) % classes
    # A sunflower's spacing keeps neighboring centres about equally far apart.
    steps = labels.astype(np.float64)
    golden_angles = steps * np.pi * (3 - 5**0.5)
    return _polar(_BLOB_SPACING * np.sqrt(steps + 0.5), golden_angles), labels


def _polar(radii: Floats, angles: Floats) -> Floats:
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])
