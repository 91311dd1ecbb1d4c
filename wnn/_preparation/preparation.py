"""From the rows of a file to the points that are condensed."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

import numpy as np

from wnn._basics.checks import as_points, as_weights, whole_number
from wnn._basics.types import Floats
from wnn._pickles.versioned import Versioned
from wnn._preparation.inputs import Inputs, Key, names_of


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

    def _fitted(self, X: Floats, standardise: bool, components: int | None) -> Self:
        if not standardise and components is None:
            return self
        # The mean of equal values may miss them by a rounding, which must not be scaled up.
        varies = np.ptp(X, axis=0) > 0
        scale = np.where(varies & (X.std(axis=0) > 0), X.std(axis=0), 1.0) if standardise else None
        scaled = replace(self, _centre=X.mean(axis=0), _scale=scale)
        if components is None:
            return scaled
        if whole_number(components, "components", 1) > min(X.shape):
            raise ValueError(
                f"{len(X)} rows of {X.shape[1]} features cannot give {components} components."
            )
        from sklearn.decomposition import PCA

        with np.errstate(invalid="ignore", divide="ignore"):  # Points may all coincide.
            found = PCA(components, random_state=0).fit(scaled._applied(X)).components_
        return replace(scaled, _components=found)

    def _applied(self, X: Floats) -> Floats:
        X = X if self._centre is None else X - self._centre
        X = X if self._scale is None else X / self._scale
        return X if self._components is None else X @ self._components.T

    def _made(self, names: list[str | None]) -> bool:
        """Whether columns with these names are prepared already, as exported points are."""
        return all(name in names for name in self.feature_names) and not all(
            key in names for key in self.columns
        )

    def _of_rows(self, Q: Any) -> Any:
        if self._made(names := names_of(Q)):
            return np.asarray(Q)[:, [names.index(name) for name in self.feature_names]]
        return self._applied(self._inputs.of_rows(Q))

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
