"""The other metrics that scikit-learn's neighbors take, measured by its code or SciPy's."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from wnn._basics.types import Floats
from wnn._metrics.minkowski import Minkowski, cdist

# These ask only whether each value is zero.
_BOOLEAN = (
    "dice",
    "jaccard",
    "rogerstanimoto",
    "russellrao",
    "sokalmichener",
    "sokalsneath",
    "yule",
)
# These depend on the sample's spread, which SciPy takes under the argument named here.
_FITTED = {"seuclidean": "V", "mahalanobis": "VI"}
NAMES = (
    "braycurtis",
    "canberra",
    "correlation",
    "cosine",
    "hamming",
    "haversine",
    "sqeuclidean",
    *_BOOLEAN,
    *_FITTED,
)
WITHOUT_TRIANGLE_INEQUALITY = ("braycurtis", "correlation", "cosine", "dice", "sqeuclidean", "yule")
# Directions whose squared chord is below this differ only by the rounding of their lengths.
_SAME_DIRECTION = 1e-28
# Among standardised columns, a direction with less than this share of the largest variance is the
# rounding of columns that are collinear.
_COLLINEAR_VARIANCE = 1e-14
# The inverse of a smaller variance could overflow.
_LEAST_VARIANCE = 1e-290


@dataclass(frozen=True, eq=False)
class Named:
    name: str
    spread: Floats | None = None  # the sample's variances, or its inverse covariance

    @classmethod
    def fitted(cls, name: str, X: Floats) -> "Named":
        if name == "haversine" and X.shape[1] != 2:
            raise ValueError("haversine needs two features: latitude and longitude, in radians.")
        if name not in _FITTED:
            return cls(name)
        if len(X) < 2:
            raise ValueError(f"{name} needs the spread of two or more points, and has 1 sample.")
        # Measured from one of its own values, a constant column is exactly zero, however large.
        offsets = X - X[0]
        variances = _variances(offsets, name)
        if name == "seuclidean":
            return cls(name, variances)
        return cls(name, _inverse_covariance(offsets, np.sqrt(variances)))

    def to(self, targets: Floats) -> Callable[[Floats], Floats]:
        if self.name in ("cosine", "correlation"):
            chords = Minkowski(2.0).to(self._directions(targets))
            return lambda points: cosine_from(chords(self._directions(points)))
        return lambda points: self._measured(points, targets)

    def _directions(self, points: Floats) -> Floats:
        if self.name == "correlation":
            varies = np.ptp(points, axis=1, keepdims=True) > 0
            points = np.where(varies, points - points.mean(axis=1, keepdims=True), 0.0)
        return directions(points)  # type: ignore[no-any-return]

    def _measured(self, points: Floats, targets: Floats) -> Floats:
        if self.name == "haversine" and len(points) and len(targets):
            from sklearn.metrics import DistanceMetric

            return np.asarray(DistanceMetric.get_metric("haversine").pairwise(points, targets))
        pair: tuple[Any, Any] = (
            (points != 0, targets != 0) if self.name in _BOOLEAN else (points, targets)
        )
        # SciPy has dropped the second name of this metric.
        name = "rogerstanimoto" if self.name == "sokalmichener" else self.name
        options = {_FITTED[name]: self.spread} if name in _FITTED else {}
        if name == "haversine":
            name = "cityblock"  # One side is empty here, so any metric gives the empty answer.
        distances: Floats = cdist(*pair, name, **options)
        if name == "mahalanobis" and np.isnan(distances).any():
            # Across collinear columns a square of zero may round to below it, and has no root.
            # A square that overflowed is no number either, but its terms' sizes overflow too.
            sizes = np.diag(np.abs(options["VI"]).diagonal())  # type: ignore[arg-type]
            is_rounding = np.isfinite(cdist(*pair, name, VI=sizes))
            distances[np.isnan(distances) & is_rounding] = 0
        if name == "russellrao" or not np.isfinite(distances).all():
            # These put a point, or a row of zeros, at some distance from itself.
            distances[cdist(*pair, "hamming") == 0] = 0
        if not np.isfinite(distances).all():
            raise ValueError(f"The {self.name} distance between some of these points is undefined.")
        return distances


def _variances(offsets: Floats, metric_name: str) -> Floats:
    """Each column's variance, or 1 if it is constant."""
    variances = np.where(offsets.any(axis=0), offsets.var(axis=0, ddof=1), 1.0)
    if variances.min() < _LEAST_VARIANCE:
        raise ValueError(
            f"Column {variances.argmin()} varies by less than {_LEAST_VARIANCE**0.5:g}, which is "
            f"too little for {metric_name} to measure. Multiply it by a large number."
        )
    return variances


def _inverse_covariance(offsets: Floats, deviations: Floats) -> Floats:
    """The correlations are inverted, so that units play no part in which directions count."""
    correlations = np.atleast_2d(np.cov((offsets / deviations).T))
    inverse = np.linalg.pinv(correlations, _COLLINEAR_VARIANCE, hermitian=True)
    varies = offsets.any(axis=0)
    factors = np.where(varies, 1 / deviations, 0.0)
    return np.asarray(inverse * np.outer(factors, factors))


def directions(points: Any) -> Any:
    """Rows of length 1, dense or sparse. A row of zeros points along an axis of its own, so that
    it is at cosine distance 1 from every other row, as in scikit-learn."""
    from scipy import sparse

    lengths = np.sqrt((points * points).sum(axis=1))[:, None]
    parts = [points * (1 / np.where(lengths > 0, lengths, 1)), (lengths == 0).astype(float)]
    return sparse.hstack(parts, "csr") if sparse.issparse(points) else np.hstack(parts)


def cosine_from(chords: Floats) -> Floats:
    """Half the squared chord is 1 − cos, without the cancelling that would blur near ties."""
    distances = np.square(chords, out=chords)
    distances[distances < _SAME_DIRECTION] = 0
    return np.multiply(distances, 0.5, out=distances)
