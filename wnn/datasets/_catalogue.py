"""The table of built-in sets."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from types import MappingProxyType

import numpy as np

from wnn._basics.checks import positive_number, whole_number
from wnn._basics.types import Floats, Ints
from wnn._preparation.points import Points
from wnn.datasets import _shapes

# A generated set has this many points, unless a size is given.
_GENERATED_SIZE = 200
# It is tested on this many fresh points, which measure an error to about one percent.
_FRESH_SIZE = 2000

# Each use of a seed has its own stream of random numbers, so that none depends on another.
_SAMPLE_STREAM = 0
_HELD_OUT_STREAM = 1
_FLIP_STREAM = 2


@dataclass(frozen=True)
class Dataset:
    """A built-in set. `rows` is None if it is generated; `noise` and `classes` are defaults, and
    None where the option does not apply."""

    title: str
    description: str
    features: int = 2
    rows: int | None = None
    noise: float | None = None
    classes: int | None = None
    _read: Callable[[], Points] | None = field(default=None, repr=False)
    _shape: Callable[[Floats, int], tuple[Floats, Ints]] = field(default=_shapes.circle, repr=False)


@cache
def _banana() -> Points:
    package = Path(__file__).parents[1]
    in_wheel = package / "_assets"
    in_checkout = package.parent / "assets"
    path = (in_wheel if in_wheel.is_dir() else in_checkout) / "banana.csv"
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    return Points(table[:, :2], table[:, 2].astype(np.int64), ["At1", "At2"], "Class")


def _iris(rows: slice = slice(None), columns: slice = slice(None)) -> Points:
    from sklearn.datasets import load_iris

    iris = load_iris()
    species = iris.target_names[iris.target[rows]]
    return Points(iris.data[rows, columns], species, iris.feature_names[columns], "species")


def _digits() -> Points:
    from sklearn.datasets import load_digits

    digits = load_digits()
    return Points(digits.data, digits.target, digits.feature_names, "digit", image_shape=(8, 8))


# fmt: off
CATALOGUE: Mapping[str, Dataset] = MappingProxyType({
    "banana": Dataset("Banana", "KEEL's two overlapping, curved classes.",
                      rows=5300, _read=_banana),
    "circle": Dataset("Circle", "Uniform in a square, labelled by a disc.",
                      noise=0.0, _shape=_shapes.circle),
    "iris": Dataset("Iris, sepals", "Setosa and versicolor by their sepals, as in the paper.",
                    rows=100, _read=lambda: _iris(slice(100), slice(2))),
    "iris-petal": Dataset("Iris, petals", "All three species by their petals.",
                          rows=150, _read=lambda: _iris(columns=slice(2, 4))),
    "moons": Dataset("Moons", "Two interlocking half circles.",
                     noise=0.15, _shape=_shapes.moons),
    "spirals": Dataset("Spirals", "Arms that wind around each other.",
                       noise=0.04, classes=2, _shape=_shapes.spirals),
    "xor": Dataset("XOR", "Opposite quarters of a square share a label.",
                   noise=0.0, _shape=_shapes.xor),
    "blobs": Dataset("Blobs", "One Gaussian cloud per class.",
                     noise=0.22, classes=4, _shape=_shapes.blobs),
    "gaussian": Dataset("Gaussian", "One unbounded cloud, labelled by a disc.",
                        noise=0.0, _shape=_shapes.gaussian),
    "iris-full": Dataset("Iris", "All three species and all four measurements.",
                         features=4, rows=150, _read=_iris),
    "digits": Dataset("Digits", "scikit-learn's 8 by 8 handwritten digits.",
                      features=64, rows=1797, _read=_digits),
})
# fmt: on


def load(
    name: str,
    size: int | None = None,
    *,
    noise: float | None = None,
    classes: int | None = None,
    seed: int = 0,
    flipped: float = 0.0,
) -> Points:
    """A built-in set: see `CATALOGUE`.

    Parameters
    ----------
    size : how many points. Left out: all of a stored set, or 200 of a generated one.
    noise : the standard deviation of the jitter added to a generated set.
    classes : for blobs and spirals.
    seed : picks the sample.
    flipped : the share of labels that are changed to another class, at random.

    Examples
    --------
    >>> load("banana").X.shape, load("blobs", 90, classes=3).X.shape
    ((5300, 2), (90, 2))
    """
    dataset = _find(name, noise, classes)
    size = whole_number((dataset.rows or _GENERATED_SIZE) if size is None else size, "size", 1)
    if dataset._read is None:
        drawn = _generate(dataset, size, whole_number(seed, "seed"), _SAMPLE_STREAM)
        return _flip(drawn, flipped, seed)
    return _flip(_part(dataset._read(), size, seed, chosen=True), flipped, seed)


def held_out(
    name: str,
    size: int | None = None,
    *,
    noise: float | None = None,
    classes: int | None = None,
    seed: int = 0,
    flipped: float = 0.0,
) -> Points:
    """Test points for `load` with the same arguments: the other rows, or 2,000 fresh draws."""
    dataset = _find(name, noise, classes)
    if dataset._read is None:
        fresh = _generate(dataset, _FRESH_SIZE, whole_number(seed, "seed"), _HELD_OUT_STREAM)
        return _flip(fresh, flipped, seed)
    size = whole_number(dataset.rows if size is None else size, "size", 1)
    return _flip(_part(dataset._read(), size, seed, chosen=False), flipped, seed)


def _flip(points: Points, share: float, seed: int) -> Points:
    """Change a share of the labels. A larger share flips the same labels, and more."""
    if positive_number(share, "flipped", or_zero=True) > 1:
        raise ValueError(f"flipped must be a share from 0 to 1, not {share!r}.")
    if not share or len(np.unique(points.y)) < 2:
        return points
    classes, codes = np.unique(points.y, return_inverse=True)
    random = np.random.default_rng([seed, _FLIP_STREAM])
    is_flipped = random.permutation(len(codes)) < round(share * len(codes))
    other_codes = (codes + random.integers(1, len(classes), len(codes))) % len(classes)
    return replace(points, y=classes[np.where(is_flipped, other_codes, codes)])


def _find(name: str, noise: float | None, classes: int | None) -> Dataset:
    if name not in CATALOGUE:
        raise ValueError(f"Unknown data set {name!r}. Choose from: {', '.join(CATALOGUE)}.")
    dataset = CATALOGUE[name]
    for option, value in (("noise", noise), ("classes", classes)):
        if value is not None and getattr(dataset, option) is None:
            raise ValueError(f"The data set {name!r} takes no {option} option.")
    return replace(
        dataset,
        noise=dataset.noise if noise is None else positive_number(noise, "noise", or_zero=True),
        classes=dataset.classes if classes is None else whole_number(classes, "classes", 1),
    )


def _part(whole: Points, size: int, seed: int, chosen: bool) -> Points:
    """A random `size` rows of a stored set if `chosen`, and otherwise all the other rows."""
    if size > len(whole.y):
        raise ValueError(f"size is {size}, but this set has only {len(whole.y)} points.")
    shuffled = np.random.default_rng(whole_number(seed, "seed")).permutation(len(whole.y))
    rows = np.sort(shuffled[:size] if chosen else shuffled[size:])
    names = list(whole.feature_names or [])
    return replace(whole, X=whole.X[rows], y=whole.y[rows], feature_names=names)


def _generate(dataset: Dataset, size: int, seed: int, stream: int) -> Points:
    placing, jitter = np.random.default_rng([seed, stream]).spawn(2)
    points, labels = dataset._shape(placing.random((size, 2)), dataset.classes or 2)
    points = points + jitter.normal(0, dataset.noise or 0, (size, 2))
    return Points(points, labels, ["x", "y"], "label")
