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


def repeated(seed, n=60, classes=3):
    """A few places on a grid: some with very many rows, and some with one."""
    X, y = grid(seed, n // 3, classes)
    shares = 1 / np.arange(1, len(y) + 1) ** 1.3
    extra = np.random.default_rng(seed).choice(len(y), n - len(y), p=shares / shares.sum())
    rows = np.random.default_rng(seed).permutation(np.append(np.arange(len(y)), extra))
    return X[rows], y[rows]


def wild(seed, n=60, classes=3):
    """One cell holds a code for a missing value."""
    X, y = scattered(seed, n, classes)
    X[seed % n, 0] = 9999999
    return X, y


def unlike(seed, n=60, classes=3):
    """Three columns, whose spreads lie up to 1e8 times apart."""
    X, y = scattered(seed, n, classes, dimension=3)
    return X * [1e-4, 1e4, 1], y


SHAPES = [scattered, grid, collinear]
AWKWARD = [repeated, wild, unlike]


def survey(seed, n, answers=(4, 4, 4, 5), noise=0.0):
    """One-hot answers to a few questions. With `noise`, locations do have several labels."""
    rng = np.random.default_rng(seed)
    label_of = rng.random(answers) + np.indices(answers).mean(axis=0) > np.mean(answers) / 2
    given = [rng.integers(count, size=n) for count in answers]
    X = np.zeros((n, sum(answers)))
    for start, answer in zip(np.cumsum([0, *answers]), given, strict=False):
        X[np.arange(n), start + answer] = 1
    return X, (label_of[tuple(given)] ^ (rng.random(n) < noise)).astype(int)


def strokes(seed, n=500, classes=2):
    """As the app's brush leaves them: a few bent strokes per class, which may cross."""
    rng = np.random.default_rng(seed)
    count = classes * rng.integers(1, 3)
    stroke, t = np.arange(n) % count, rng.random((n, 1))
    start, bend, end = rng.uniform(-1, 1, (3, count, 2))[:, stroke]
    spray = 0.13 * np.sqrt(rng.random(n)) * np.exp(2j * np.pi * rng.random(n))
    along = (1 - t) ** 2 * start + 2 * t * (1 - t) * bend + t**2 * end
    return along + np.column_stack([spray.real, spray.imag]), stroke % classes
