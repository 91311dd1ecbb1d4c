"""Seeded point sets for property tests. No location in them has two labels."""

import numpy as np


def scattered(seed, n=60, classes=3, dimension=2):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(n, dimension))
    y = np.argsort(np.argsort(X[:, 0] + 0.4 * rng.normal(size=n))) * classes // n
    return X, y


def grid(seed, n=60, classes=2, dimension=2):
    """Full of ties, with a few duplicates, and in steps that binary cannot hold exactly."""
    rng = np.random.default_rng(seed)
    side = int(np.ceil((1.5 * n) ** (1 / dimension)))
    cells = rng.choice(side**dimension, n - n // 8, replace=False)
    X = np.column_stack(np.unravel_index(cells, (side,) * dimension)) * 0.1
    y = np.argsort(np.argsort(X.sum(axis=1) + 0.12 * rng.normal(size=len(X)))) * classes // len(X)
    rows = rng.permutation(np.append(np.arange(len(X)), rng.integers(len(X), size=n // 8)))
    return X[rows], y[rows]


def collinear(seed, n=60, classes=2):
    X, y = scattered(seed, n, classes, dimension=1)
    return X * [1.0, 2.0], y


SHAPES = [scattered, grid, collinear]


def strokes(seed, n=500, classes=2):
    """As the app's brush leaves them: a few bent strokes per class, which may cross."""
    rng = np.random.default_rng(seed)
    count = classes * rng.integers(1, 3)
    stroke, t = np.arange(n) % count, rng.random((n, 1))
    start, bend, end = rng.uniform(-1, 1, (3, count, 2))[:, stroke]
    spray = 0.13 * np.sqrt(rng.random(n)) * np.exp(2j * np.pi * rng.random(n))
    along = (1 - t) ** 2 * start + 2 * t * (1 - t) * bend + t**2 * end
    return along + np.column_stack([spray.real, spray.imag]), stroke % classes
