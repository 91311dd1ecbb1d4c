"""Seeded parts of a sample's rows, each in proportion to the classes."""

import numpy as np

from wnn._basics.types import Ints


def part(codes: Ints, most: int, seed: int) -> Ints:
    """About `most` rows, with at least one of each class."""
    quotas = np.ceil(np.bincount(codes) * min(1, most / len(codes)))
    return np.flatnonzero(_places(codes, seed) < quotas[codes])


def folds_of(codes: Ints, count: int, seed: int) -> Ints:
    """Each row's fold. A class's first point has fold -1, so that it is never held out."""
    places = _places(codes, seed)
    return np.where(places == 0, -1, places % count)


def _places(codes: Ints, seed: int) -> Ints:
    """Each point's place in a shuffle of its class."""
    order = np.lexsort((np.random.default_rng(seed).random(len(codes)), codes))
    places = np.empty(len(codes), np.int64)
    places[order] = np.arange(len(codes)) - np.searchsorted(codes[order], codes[order])
    return places
