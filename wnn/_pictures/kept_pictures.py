"""The kept points of a result as pictures, class by class."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wnn._basics.checks import is_sparse
from wnn._basics.types import Floats, Ints
from wnn._condensing.result import Condensed
from wnn._metrics.metric import Precomputed
from wnn._model import Model
from wnn._pictures import results

# A sheet of more pictures than this would be too large to open.
_MOST_PICTURES = 20_000
# This share of the pixels at either end may be wild, and does not set the contrast.
_WILD_SHARE = 0.001
# Where this share of the pixels is darkest, they are the blank ground of a drawing.
_BLANK_SHARE = 0.2
# Pixels within this share of the range from an end count as darkest, or lightest.
_NEAR_END = 0.02


@dataclass(frozen=True)
class KeptClass:
    label: str
    count: int
    shown: Ints  # positions among the kept, beginning with the one that decides most


@dataclass(frozen=True)
class KeptPictures:
    """A model alone knows neither its `rows`, nor how many points each picture `decides`."""

    title: str
    pictures: NDArray[np.uint8]  # of shape (kept, *image_shape)
    classes: list[KeptClass]
    rows: Ints | None
    decides: Ints | None


def kept_pictures(result: Any, image_shape: Any, pixels: Floats | None = None) -> KeptPictures:
    """`pixels` has a picture for each row of a `Condensed`, in case its points are not those."""
    model = results.model_of(result)
    rows = decides = None
    if isinstance(result, Condensed):
        rows, decides = np.sort(result.indices), _decided_counts(result)
    values = _pixels_of(model) if pixels is None else pixels[rows]
    shape = _checked_shape(image_shape, values.shape[1])
    pictures = _as_bytes(values, is_grey=len(shape) == 2).reshape(-1, *shape)
    order = np.arange(len(values)) if decides is None else np.argsort(-decides, kind="stable")
    members: dict[Any, list[int]] = {}
    for at, label in zip(order.tolist(), model.labels[order].tolist(), strict=True):
        members.setdefault(label, []).append(at)
    most = (
        len(values) if len(values) <= _MOST_PICTURES else math.ceil(_MOST_PICTURES / len(members))
    )
    classes = [
        KeptClass(str(label), len(members[label]), np.array(members[label][:most]))
        for label in results.in_order(set(members))
    ]
    return KeptPictures(results.title_of(result), pictures, classes, rows, decides)


def _pixels_of(model: Model) -> Floats:
    if isinstance(model._metric, Precomputed):
        raise ValueError("A result on a precomputed matrix holds no pictures.")
    points: Any = model.points
    return np.asarray(points.toarray() if is_sparse(points) else points)


def _checked_shape(image_shape: Any, features: int) -> tuple[int, ...]:
    shape = tuple(image_shape) if np.iterable(image_shape) else ()
    are_sizes = all(isinstance(side, int | np.integer) and side > 0 for side in shape)
    if not are_sizes or len(shape) < 2 or shape[2:] not in ((), (1,), (3,)):
        raise ValueError(
            f"image_shape must be (height, width) or (height, width, 3), not {image_shape!r:.60}."
        )
    shape = tuple(map(int, shape))
    if math.prod(shape) != features:
        raise ValueError(
            f"A picture of shape {shape} has {math.prod(shape):,} values, "
            f"but these points have {features:,} features."
        )
    return shape[:2] if shape[2:] == (1,) else shape


def _decided_counts(result: Condensed) -> Ints:
    """For each kept point, by increasing row, how many points take their label from it."""
    friend, enemy = result._contest
    winners = np.where(friend.distances <= enemy.distances, friend.rows, enemy.rows)
    return np.bincount(winners[winners >= 0], minlength=len(result._sample))[np.sort(result._kept)]


def _as_bytes(values: Floats, is_grey: bool) -> NDArray[np.uint8]:
    """One scale serves all pictures. Drawings, but not photos, are turned to dark ink on white."""
    some = values[:: 1 + len(values) // 2000]
    low, high = np.quantile(some, [_WILD_SHARE, 1 - _WILD_SHARE], method="nearest")
    if low == high:
        low, high = values.min(), values.max()
    if not is_grey and 0 <= low <= high <= 255:  # Stretching would change the colours.
        low, high = 0, 1 if high <= 1 else 255
    levels = np.clip(values, low, high)
    levels -= low
    levels /= (high - low) or 1
    darkest, lightest = np.mean(levels < _NEAR_END), np.mean(levels > 1 - _NEAR_END)
    if is_grey and darkest > _BLANK_SHARE and darkest > lightest:
        np.subtract(1, levels, out=levels)
    levels *= 255
    return levels.round(out=levels).astype(np.uint8)
