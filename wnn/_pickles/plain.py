"""Points and metrics as plain data: dictionaries, numbers, text and NumPy arrays."""

from typing import Any

from wnn._basics.checks import is_sparse
from wnn._metrics.learned import Learned
from wnn._metrics.metric import Function, Metric, Precomputed
from wnn._metrics.minkowski import Minkowski
from wnn._metrics.named import Named
from wnn._metrics.sparse import Sparse

State = dict[str, Any]


def points_state(points: Any) -> Any:
    if not is_sparse(points):
        return points
    return {part: getattr(points, part) for part in ("data", "indices", "indptr", "shape")}


def points_from(state: Any) -> Any:
    if not isinstance(state, dict):
        return state
    from scipy.sparse import csr_array

    return csr_array((state["data"], state["indices"], state["indptr"]), state["shape"])


def metric_state(metric: Metric) -> State:
    match metric:
        case Minkowski():
            return {"kind": "minkowski", "power": metric.power}
        case Named():
            return {"kind": "named", "name": metric.name, "spread": metric.spread}
        case Learned():
            return {"kind": "learned", "map": metric.map, "helped": metric.helped}
        case Function():
            return {"kind": "function", "function": metric.function}
        case Precomputed():
            return {"kind": "precomputed", "matrix": metric.matrix}
        case Sparse():
            # Only a sample keeps this metric, and it measures within one matrix.
            points = points_state(metric.targets)
            return {"kind": "sparse", "base": metric_state(metric.base), "points": points}


def metric_from(state: State) -> Metric:
    match state["kind"]:
        case "minkowski":
            return Minkowski(state["power"])
        case "named":
            return Named(state["name"], state["spread"])
        case "learned":
            return Learned(state["map"], state["helped"])
        case "function":
            return Function(state["function"])
        case "precomputed":
            return Precomputed(state["matrix"])
        case "sparse":
            points = points_from(state["points"])
            return Sparse.of(metric_from(state["base"]), points, points)
    raise ValueError(f"This pickle has a {state['kind']!r} metric. Upgrade wnn to open it.")
