"""From the rows of a file to the points that are condensed.

The steps are to take the columns, to encode categories and fill gaps, to centre and scale, and to
project. `prepare` learns the steps from a file's rows, and `Preparation.transform` repeats them on
other rows.
"""

import json
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Self

import numpy as np

from wnn._basics.checks import as_points, as_weights, whole_number
from wnn._basics.types import Floats
from wnn._pickles.versioned import Versioned
from wnn._preparation.coding import Coder
from wnn._preparation.encoding import Encoding
from wnn._preparation.frames import as_frame
from wnn._preparation.inputs import Inputs, Key
from wnn._preparation.matching import FileRows, already_prepared, match_inputs

# A block of points holds about this many numbers, which take 32 MB.
_BLOCK_NUMBERS = 4_000_000


@dataclass(frozen=True, eq=False)
class Preparation(Versioned):
    """Which columns of a file became the features, and how they were encoded, scaled or projected.

    `wnn.read_points` gives one as `points.preparation`, for `Model.prepared_by`.
    """

    _inputs: Inputs
    _centre: Floats | None = None
    _scale: Floats | None = None
    _components: Floats | None = None
    _encoding: Encoding = field(default_factory=Encoding)

    @property
    def columns(self) -> list[Key]:
        """The columns taken, by name or by position from 0."""
        return list(self._inputs.keys)

    @property
    def feature_names(self) -> list[str]:
        """A name for each coordinate of the prepared points."""
        if self._components is not None:
            return [f"component {at + 1}" for at in range(len(self._components))]
        names = [key if isinstance(key, str) else f"column {key}" for key in self.columns]
        features = self._encoding.feature_names(names)
        if self._scale is None:
            return features
        unscaled = self._encoding.is_indicator(len(names))
        return [
            name if is_unscaled else f"{name} (standardised)"
            for name, is_unscaled in zip(features, unscaled, strict=True)
        ]

    @property
    def _was_learned(self) -> bool:
        """Whether it holds anything that depends on the rows that it was made from."""
        return self._centre is not None or self._encoding.fills or bool(self._encoding.categories)

    def transform(self, Q: Any) -> Any:
        """The points that the rows of `Q` become. `Model.predict` says which rows are taken."""
        X, is_prepared = self._matched(Q)
        return X if is_prepared else self._points_of(X)

    def _transform_in_blocks(self, Q: Any) -> Iterator[Floats]:
        """The same points in one block or more, since indicators can make rows far wider."""
        X, is_prepared = self._matched(Q)
        if is_prepared:
            return iter([X])
        height = max(1, _BLOCK_NUMBERS // len(self._encoding.sources(X.shape[1])))
        return (self._points_of(X[top : top + height]) for top in range(0, len(X) or 1, height))

    def _matched(self, Q: Any) -> tuple[Floats, bool]:
        """The model's columns in `Q` as numbers, and whether those are prepared points already."""
        Q = as_frame(Q)
        points = already_prepared(Q, self._inputs, self.feature_names)
        if points is not None:
            return points, True
        coder = Coder(self._encoding)
        X = match_inputs(Q, self._inputs, coder)
        for note in coder.notes(X, self._inputs.keys):
            if isinstance(Q, FileRows):
                Q.notes.append(note)
            else:
                warnings.warn(note, stacklevel=4)
        return X, False

    def _points_of(self, X: Floats) -> Floats:
        return _mapped(self._encoding.apply(X), self._centre, self._scale, self._components)

    _public_name = "Preparation"

    def _state(self) -> dict[str, Any]:
        return self.to_dict()

    def _restore(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(self.from_dict(state)))

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as saved models and scenes hold it."""
        steps = {"centre": self._centre, "scale": self._scale, "components": self._components}
        lists = {name: None if step is None else step.tolist() for name, step in steps.items()}
        encoding = self._encoding.to_dict(len(self._inputs.keys))
        return dict(json.loads(json.dumps(asdict(self._inputs)))) | encoding | lists

    @classmethod
    def from_dict(cls, content: Mapping[str, Any]) -> Self:
        """Undo `to_dict`, or raise a `ValueError`."""
        try:
            inputs = _checked_inputs(content)
            encoding = Encoding.from_dict(content, len(inputs.keys))
            count = len(encoding.sources(len(inputs.keys)))
            centre, scale, components = (content[key] for key in ("centre", "scale", "components"))
            return cls(
                inputs,
                None if centre is None else _rows([centre], count)[0],
                None if scale is None else as_weights(scale, count),
                None if components is None else _rows(components, count),
                encoding,
            )
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            raise ValueError(f"the preparation is incomplete or malformed ({error})") from None


def prepare(
    X: Floats, inputs: Inputs, encoding: Encoding, standardise: bool, components: int | None
) -> tuple[Floats, Preparation]:
    """The points that the encoded features `X` become, and the preparation that makes them."""
    if not standardise and components is None:
        return X, Preparation(inputs, _encoding=encoding)
    is_indicator = encoding.is_indicator(len(inputs.keys))
    centre = X.mean(axis=0)
    scale = np.where(is_indicator, 1.0, _deviations(X)) if standardise else None
    axes = None
    if components is None:
        centre[is_indicator] = 0
    else:
        axes = _principal_axes(_mapped(X, centre, scale, None), components)
    return _mapped(X, centre, scale, axes), Preparation(inputs, centre, scale, axes, encoding)


def _deviations(X: Floats) -> Floats:
    deviations = X.std(axis=0)
    # The mean of equal values may miss them by a rounding, which must not be scaled up.
    varies = (np.ptp(X, axis=0) > 0) & (deviations > 0)
    return np.where(varies, deviations, 1.0)


def _principal_axes(X: Floats, count: int) -> Floats:
    if whole_number(count, "components", 1) > min(X.shape):
        raise ValueError(f"{len(X)} rows of {X.shape[1]} features cannot give {count} components.")
    from sklearn.decomposition import PCA

    with np.errstate(invalid="ignore", divide="ignore"):  # Points may all coincide.
        axes: Floats = PCA(count, random_state=0).fit(X).components_
    return axes


def _mapped(X: Floats, centre: Floats | None, scale: Floats | None, axes: Floats | None) -> Floats:
    if centre is not None:
        X = X - centre
    if scale is not None:
        X = X / scale
    return X if axes is None else X @ axes.T


def _rows(values: Any, count: int) -> Floats:
    rows = as_points(values, "it")
    if rows.shape[1] != count:
        raise ValueError(f"{rows.shape[1]} values stand for {count} columns")
    return rows


def _checked_inputs(content: Mapping[str, Any]) -> Inputs:
    keys = tuple(k if isinstance(k, str) else whole_number(k, "a key") for k in content["keys"])
    positions = tuple(whole_number(at, "a position") for at in content["positions"])
    width, label = (whole_number(content[name], name) for name in ("width", "label"))
    if len(keys) != len(positions) or max(*positions, label) >= width:
        raise ValueError("its columns do not fit its width")
    low, high = map(tuple, _rows([content["low"], content["high"]], len(keys)).tolist())
    first = None if content["first_index"] is None else int(bool(content["first_index"]))
    label_name = content.get("label_name")  # Version 2 has none.
    if not isinstance(label_name, str | None):
        raise ValueError("its label's name is not text")
    had_gaps = bool(content["had_gaps"])
    return Inputs(keys, positions, width, label, low, high, had_gaps, first, label_name)
