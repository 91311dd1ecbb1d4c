"""Run a method on one row for each distinct point, and give its answer in the sample's own rows."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wnn._basics.types import Ints
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample


def without_repeats(
    method: Callable[[Sample, Run], Selection], sample: Sample, run: Run
) -> Selection:
    """For a method that would keep only a point's first row, since ties go to the lowest."""
    repeats = sample.repeats
    if not repeats.exist:
        return method(sample, run)
    # A point with more copies than there may be errors must be right, however many it has.
    rows = repeats.first_few(run.max_errors + 1)
    shown = sample.only(rows) if run.max_errors else sample.distinct

    def in_sample(selection: Selection) -> Selection:
        return selection._replace(rows=rows[selection.rows])

    def report(stage: str, fraction: float, best: Selection | None) -> None:
        if run.on_report:
            run.on_report(stage, fraction, best and in_sample(best))

    inner = replace(
        run,
        steps=None if run.steps is None else [],
        start=run.start and _on_first_rows(run.start, sample, rows),
        on_report=report,
    )
    selection = in_sample(method(shown, inner))
    if run.steps is not None:
        run.steps += [
            replace(step, index=int(rows[step.index]), settled=repeats.rows_of_all(step.settled))
            for step in inner.steps or []
        ]
    return selection


def _on_first_rows(start: Selection, sample: Sample, shown_rows: Ints) -> Selection:
    """The start, as positions in `shown_rows`. Of a point's kept copies, the heaviest decides."""
    weights = np.ones(len(start.rows)) if start.weights is None else start.weights
    firsts = sample.repeats.firsts[sample.repeats.point_of[start.rows]]
    heaviest_first = np.argsort(-weights, kind="stable")
    deciding = np.sort(heaviest_first[np.unique(firsts[heaviest_first], return_index=True)[1]])
    return Selection(np.searchsorted(shown_rows, firsts[deciding]), weights[deciding])
