"""Generated samples, and the true differences on them."""

import numpy as np

import wnn

FRESH_ROWS = 1_000


def noisy(rng, count):
    """Two overlapping normal classes."""
    y = rng.integers(2, size=count)
    return rng.normal(size=(count, 2)) + 1.5 * y[:, None], y


def error(result, rows):
    return np.mean(result.predict(rows[0]) != rows[1])


def true_differences(rng, training, draws):
    """fcnn's error minus each other's, found without `compare`."""
    fixed = [wnn.condense(*training, name) for name in ("fcnn", "1nn")]
    fresh = noisy(rng, FRESH_ROWS * min(draws, 20))
    own, everything = (error(result, fresh) for result in fixed)
    size = len(fixed[0].indices)
    seeds = rng.integers(2**31, size=draws).tolist()
    drawn = (wnn.condense(*training, "random", size=size, seed=seed) for seed in seeds)
    random = np.mean([error(result, noisy(rng, FRESH_ROWS)) for result in drawn])
    return own - everything, own - random
