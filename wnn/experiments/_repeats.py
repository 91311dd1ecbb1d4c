"""Run one function on many inputs, wherever joblib is told to."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from wnn._condensing.methods import find_method
from wnn._condensing.result import Condensed
from wnn._condensing.sending import with_plugins

ReportStage = Callable[[str, float], None] | None


def repeat(
    work: Callable[..., Any],
    inputs: Sequence[tuple[Any, ...]],
    methods: Sequence[str],
    stage: str,
    progress: ReportStage,
) -> list[Any]:
    from joblib import Parallel, delayed

    task = delayed(with_plugins(work, [find_method(name).name for name in methods]))
    results = []
    try:
        parallel = Parallel(return_as="generator")
    except ValueError:  # The multiprocessing backend hands over everything at the end.
        parallel = Parallel()
    for result in parallel(task(*each) for each in inputs):
        results.append(result)
        if progress:
            progress(stage, len(results) / len(inputs))
    return results


def spread(values: Sequence[float]) -> dict[str, Any]:
    deviation = float(np.std(values, ddof=1)) if len(values) > 1 else 0.0
    return {"mean": float(np.mean(values)), "sd": deviation, "values": list(values)}


def spreads(runs: Sequence[dict[str, float]]) -> dict[str, Any]:
    """The spread of each figure over the runs."""
    return {key: spread([run[key] for run in runs]) for key in runs[0]}


def map_figures(result: Condensed) -> dict[str, float]:
    """What a learned map adds to the storage, and whether it helped, as 1 or 0."""
    learned = result._sample.learned
    return {
        "map_numbers": result._map_numbers,
        "share_stored": result._share_stored,
        "helped": int(bool(learned and learned.helped)),
    }
