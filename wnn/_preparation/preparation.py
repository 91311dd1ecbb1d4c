"""From the rows of a file to the points that are condensed.

The steps are to take the columns, to centre and scale them, and to project them. `prepare` learns
the steps from a file's rows, and `Preparation.transform` repeats them on other rows.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self

import numpy as np

from wnn._basics.checks import as_points, as_weights, whole_number
from wnn._basics.types import Floats
from wnn._pickles.versioned import Versioned
from wnn._preparation.inputs import Inputs, Key
from wnn._preparation.matching import already_prepared, match_inputs


@dataclass(frozen=True, eq=False)
class Preparation(Versioned):
    """Which columns of a file became the features, and any standardising or projection of them.

    `wnn.read_points` gives one as `points.preparation`, for `Model.prepared_by`.
    """

    _inputs: Inputs
    _centre: Floats | None = None
    _scale: Floats | None = None
    _components: Floats | None = None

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
        return names if self._scale is None else [f"{name} (standardised)" for name in names]

    def transform(self, Q: Any) -> Any:
        """The points that the rows of `Q` become. `Model.predict` says which rows are taken."""
        points = already_prepared(Q, self._inputs, self.feature_names)
        if points is not None:
            return points
        X = match_inputs(Q, self._inputs)
        return _mapped(X, self._centre, self._scale, self._components)

    _public_name = "Preparation"

    def _state(self) -> dict[str, Any]:
        return self.to_dict()

    def _restore(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(self.from_dict(state)))

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as saved models and scenes hold it."""
        steps = {"centre": self._centre, "scale": self._scale, "components": self._components}
        lists = {name: None if step is None else step.tolist() for name, step in steps.items()}
        return dict(json.loads(json.dumps(asdict(self._inputs)))) | lists

    @classmethod
    def from_dict(cls, content: Mapping[str, Any]) -> Self:
        """Undo `to_dict`, or raise a `ValueError`."""
        try:
            inputs = _checked_inputs(content)
            count = len(inputs.keys)
            centre, scale, components = (content[key] for key in ("centre", "scale", "components"))
            return cls(
                inputs,
                None if centre is None else _rows([centre], count)[0],
                None if scale is None else as_weights(scale, count),
                None if components is None else _rows(components, count),
            )
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            raise ValueError(f"the preparation is incomplete or malformed ({error})") from None


def prepare(
    X: Floats, inputs: Inputs, standardise: bool, components: int | None
) -> tuple[Floats, Preparation]:
    """The points that the columns `X` become, and the preparation that makes them."""
    if not standardise and components is None:
        return X, Preparation(inputs)
    centre = X.mean(axis=0)
    scale = _deviations(X) if standardise else None
    axes = None
    if components is not None:
        axes = _principal_axes(_mapped(X, centre, scale, None), components)
    return _mapped(X, centre, scale, axes), Preparation(inputs, centre, scale, axes)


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
    return Inputs(keys, positions, width, label, low, high, bool(content["had_gaps"]), first)
