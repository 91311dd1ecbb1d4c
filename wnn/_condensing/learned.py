"""Under the metric "learned": learn a map, and make ready for a method to run under it."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wnn._basics.types import Floats
from wnn._condensing.methods import Method
from wnn._condensing.options import LEARNING_HEEDS, OPTIONS, warn_of_no_effect
from wnn._learning.learning import learn, learn_map
from wnn._metrics.learned import Learned
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

# The learning may take this share of the time limit before a method that can use the rest,
_TIME_BEFORE_ANYTIME = 0.5
# and this share before one that just runs to its end.
_TIME_BEFORE_OTHERS = 0.75


class Mapped(NamedTuple):
    """The sample under the map, and what is left of the run. The fit's `selection` is ready."""

    sample: Sample
    run: Run
    selection: Selection | None = None


def under_learned_map(
    method: Method, sample: Sample, run: Run, report: Callable[[str, float], None]
) -> Mapped:
    """Learn from a Euclidean sample. `run` holds the method's options and the learning's."""
    if sample.class_count == 1:
        warn_of_no_effect("metric", '"learned" has one class to learn from, so it stays Euclidean.')
        return Mapped(sample, run)
    is_fit = method._is_fit
    share = 1 if is_fit else _TIME_BEFORE_ANYTIME if method.anytime else _TIME_BEFORE_OTHERS
    learning_run = Run(
        time_limit=run.time_limit and share * run.time_limit,
        seed=run.seed,
        effort=run.effort,
        size=run.size,
        class_weights=run.class_weights,
        # A best set so far means nothing without its map, so none is passed on.
        on_report=lambda stage, fraction, _best: report(stage, fraction),
        started=run.started,
    )
    if is_fit:
        learning = learn(sample, learning_run, weighted=method.rule == "wnn")
    else:
        learning = learn_map(sample, learning_run)
    if not learning.helped:
        warn_of_no_effect(
            "metric",
            '"learned" did not help, as far as it could tell, and kept the Euclidean distance.',
        )
    mapped = sample
    if learning.map is not None:
        mapped = sample.under(Learned(_without_constants(learning.map, sample), learning.helped))
    run = _what_is_left(replace(run, started=learning_run.started), sample, mapped)
    if not is_fit:
        only_for_learning = set(LEARNING_HEEDS) - set(method.heeds)
        defaults = {name: OPTIONS[name].default for name in only_for_learning}
        return Mapped(mapped, replace(run, **defaults))
    # If the map sends a kept row to a spot that another label wins, the fit must choose again.
    selection = _moved(learning.selection, sample, mapped)
    if selection is None or len(selection.rows) < len(learning.selection.rows):
        return Mapped(mapped, run)
    return Mapped(mapped, run, selection._replace(cut_short=learning.selection.cut_short))


def _without_constants(matrix: Floats, sample: Sample) -> Floats:
    """A constant column adds to no distance, but a large one would round the others away."""
    varies = np.ptp(sample.distinct.points, axis=0) > 0
    return np.where(varies[:, None], matrix, 0.0).astype(np.float64)


def _what_is_left(run: Run, sample: Sample, mapped: Sample) -> Run:
    """The run with a new clock for the time left, and its options numbered as in `mapped`."""
    class_weights = run.class_weights
    if class_weights is not None:
        first_rows = mapped.given_rows[np.unique(mapped.codes, return_index=True)[1]]
        class_weights = class_weights[sample.codes[np.searchsorted(sample.given_rows, first_rows)]]
    return replace(
        run,
        time_limit=run.time_limit and max(0.0, run.seconds_left()),
        started=Run().started,
        class_weights=class_weights,
        start=run.start and _moved(run.start, sample, mapped),
    )


def _moved(selection: Selection, sample: Sample, mapped: Sample) -> Selection | None:
    return mapped.selection_of(sample.given_rows[selection.rows], selection.weights)
