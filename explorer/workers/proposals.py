"""How few points an exercise can ask for. This is a worker's task, so it needs only `wnn`."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import wnn

# A lecturer waits this long at most. Small sets are proven in a fraction of it.
SECONDS = 8
# Each of these searches for smaller sets while it tries for a proof.
_EXACT = {"nn": "nn-ip", "bc": "bc-ip", "wnn": "wnn-exact"}
_QUICK = {"nn": "rss", "bc": "bc-greedy", "wnn": "wnn-greedy"}


@dataclass(frozen=True)
class Proposal:
    """The smallest consistent set found, and for comparison the size that a quick method keeps."""

    kept: list[int]
    weights: list[float]
    is_proven: bool
    quick_method: str
    quick_size: int


def propose(
    X: NDArray[np.float64],
    y: NDArray[np.int64],
    rule: str,
    metric: str,
    progress: Callable[[str, float], None],
) -> Proposal:
    def report(state: wnn.Progress) -> None:
        so_far = f", and {len(state.best.indices):,} are enough" if state.best else ""
        progress(f"Looking for the fewest points{so_far}", state.fraction)

    best = wnn.condense(X, y, _EXACT[rule], metric, SECONDS, progress=report)
    quick = wnn.condense(X, y, _QUICK[rule], metric)
    weights = best.weights.tolist() if rule == "wnn" else []
    return Proposal(best.indices.tolist(), weights, best.optimal, _QUICK[rule], len(quick.indices))
