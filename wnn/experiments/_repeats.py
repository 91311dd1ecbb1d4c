"""Run one function on many inputs, wherever joblib is told to."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from wnn._comparing.runs import Score
from wnn._comparing.trials import Trial, in_order, run_trials
from wnn._condensing.methods import find_method
from wnn._condensing.sending import with_plugins

ReportStage = Callable[[str, float], None] | None


def repeat(
    work: Callable[..., Any],
    inputs: Sequence[tuple[Any, ...]],
    methods: Sequence[str],
    stage: str,
    progress: ReportStage,
) -> list[Any]:
    task = with_plugins(work, [find_method(name).name for name in methods])
    return _reported(in_order((task, each) for each in inputs), len(inputs), stage, progress)


def scores_of(trials: Sequence[Trial], stage: str, progress: ReportStage) -> list[Any]:
    """A `Score` for each trial, or None for one that was allowed to fail and did."""
    found = _reported(run_trials(trials), len(trials), stage, progress)
    return [None if isinstance(each, str) else each.score for each in found]


def _reported(found: Iterable[Any], count: int, stage: str, progress: ReportStage) -> list[Any]:
    results = []
    for result in found:
        results.append(result)
        if progress:
            progress(stage, len(results) / count)
    return results


def spread(values: Sequence[float]) -> dict[str, Any]:
    deviation = float(np.std(values, ddof=1)) if len(values) > 1 else 0.0
    return {"mean": float(np.mean(values)), "sd": deviation, "values": list(values)}


def spreads(runs: Sequence[dict[str, float]]) -> dict[str, Any]:
    """The spread of each figure over the runs."""
    return {key: spread([run[key] for run in runs]) for key in runs[0]}


def map_figures(score: Score) -> dict[str, float]:
    """What a learned map adds to the storage, and whether it helped, as 1 or 0."""
    return {
        "map_numbers": score.map_numbers,
        "share_stored": score.share_stored,
        "helped": int(score.helped),
    }
