"""Run a method on one row for each distinct point, and give its answer in the sample's own rows."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._space import plan_for_time_limit


def without_repeats(
    method: Callable[[Sample, Run], Selection], sample: Sample, run: Run
) -> Selection:
    """For a method that would keep only a point's first row, since ties go to the lowest."""
    repeats = sample.repeats
    if run.time_limit:
        plan_for_time_limit(sample.distinct.points, sample.metric, run.time_limit)
    if not repeats.exist:
        return method(sample, run)
    rows = repeats.firsts

    def in_sample(selection: Selection) -> Selection:
        return selection._replace(rows=rows[selection.rows])

    def report(stage: str, fraction: float, best: Selection | None) -> None:
        if run.on_report:
            run.on_report(stage, fraction, best and in_sample(best))

    inner = replace(
        run,
        steps=None if run.steps is None else [],
        start=run.start and _on_first_rows(run.start, sample),
        on_report=report,
    )
    selection = in_sample(method(sample.distinct, inner))
    if run.steps is not None:
        run.steps += [
            replace(step, index=int(rows[step.index]), settled=repeats.rows_of_all(step.settled))
            for step in inner.steps or []
        ]
    return selection


def _on_first_rows(start: Selection, sample: Sample) -> Selection:
    """The start, as distinct points. Of a point's kept copies, the heaviest decides."""
    weights = np.ones(len(start.rows)) if start.weights is None else start.weights
    points = sample.repeats.point_of[start.rows]
    heaviest_first = np.argsort(-weights, kind="stable")
    deciding = np.sort(heaviest_first[np.unique(points[heaviest_first], return_index=True)[1]])
    return Selection(points[deciding], weights[deciding])
