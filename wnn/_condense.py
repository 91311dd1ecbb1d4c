"""The front door: run a method, or check a subset that was chosen elsewhere."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from wnn._checks import as_rows, as_weights, positive_number, whole_number
from wnn._methods import Method, find_method
from wnn._result import Condensed
from wnn._run import Run, Selection
from wnn._sample import Sample
from wnn._space.index import no_tick
from wnn._space.metric import MetricLike, Minkowski
from wnn._types import RULES, Rule


@dataclass(frozen=True)
class Progress:
    """A report from a running method.

    Attributes
    ----------
    stage : a word or two on what is being done.
    fraction : the share of that stage that is done, from 0 to 1.
    best : the best result so far, from exact methods and the search.
    """

    stage: str
    fraction: float
    best: Condensed | None


def condense(
    X: Any,
    y: Any,
    method: str = "wnn-greedy",
    metric: MetricLike = "euclidean",
    time_limit: float | None = None,
    seed: int = 0,
    *,
    p: float | None = None,
    effort: float | None = None,
    max_errors: int = 0,
    start: Condensed | None = None,
    progress: Callable[[Progress], None] | None = None,
    record_steps: bool = False,
) -> Condensed:
    """Keep a few labelled points that still classify all the rest.

    Parameters
    ----------
    X : array of shape (n, features), or (n, n) under the metric "precomputed".
    y : n labels of any type.
    method : a name in `wnn.METHODS`.
    metric : "euclidean", "manhattan", "chebyshev", "minkowski", "precomputed", or a function.
    time_limit : seconds after which an exact method or the search returns its best set.
    seed : makes the search repeatable. The other methods use no randomness.
    p : the power of the Minkowski metric.
    effort : how long `wnn-search` works, in moves rather than seconds: 1 is the usual amount.
        Left out, the search uses all of `time_limit`, or an effort of 1 if there is none.
    max_errors : how many sample points `wnn-search` may get wrong.
    start : a result whose rows and weights an exact method or the search begins from, such as
        the answer before an edit. It need not be consistent.
    progress : called a few times a second with a `Progress`. It may raise to stop the method.
    record_steps : fill `result.steps`, for methods that report them.

    Examples
    --------
    >>> import wnn
    >>> result = wnn.condense([[0], [1], [2], [6]], ["a", "a", "a", "b"])
    >>> result.indices.tolist(), result.weights.tolist()
    ([0, 3], [6.0, 4.0])
    >>> result.predict([[3], [5]]).tolist()
    ['a', 'b']
    """
    chosen = find_method(method)
    run = Run(
        None if time_limit is None else positive_number(time_limit, "time_limit", or_zero=True),
        whole_number(seed, "seed"),
        None if effort is None else positive_number(effort, "effort"),
        whole_number(max_errors, "max_errors"),
        [] if record_steps else None,
    )
    sample = Sample.of(X, y, metric, p)
    _check_fit(chosen, sample, run)
    run.start = None if start is None else _usable(start, sample)
    if progress:
        run.listener = lambda stage, fraction, best: progress(
            Progress(stage, fraction, best and Condensed(sample, best, chosen.rule))
        )
        sample.tick = lambda fraction: run.report(fraction, stage="finding enemies")
    trivial = sample.class_count == 1 and not chosen._sees_one_class
    selection = _one_point(sample, chosen) if trivial else chosen._function(sample, run)
    sample.tick = no_tick
    return Condensed(sample, selection, chosen.rule, run.steps)


def _check_fit(method: Method, sample: Sample, run: Run) -> None:
    if method.euclidean_only and sample.metric != Minkowski(2.0):
        raise ValueError(f"{method.name} needs the Euclidean metric, not {sample.metric.name}.")
    if run.max_errors and method.name != "wnn-search":
        raise ValueError(f"max_errors applies to wnn-search only; {method.name} makes no errors.")


def _usable(start: Condensed, sample: Sample) -> Selection | None:
    if not isinstance(start, Condensed):
        raise ValueError("start must be a result; wnn.verify makes one from rows and weights.")
    known = np.isin(start.indices, sample.given_rows)
    rows = np.searchsorted(sample.given_rows, start.indices[known])
    return Selection(rows, start.weights[known]) if len(rows) else None


def _one_point(sample: Sample, method: Method) -> Selection:
    weights = None if method.rule == "nn" else sample.radii[:1]
    return Selection(np.array([0]), weights, 1 if method.exact else None)


def verify(
    X: Any,
    y: Any,
    indices: Any,
    weights: Any = None,
    rule: Rule = "wnn",
    metric: MetricLike = "euclidean",
    *,
    p: float | None = None,
) -> Condensed:
    """Make a result from any subset, so as to see which points it gets wrong.

    Examples
    --------
    >>> import wnn
    >>> wnn.verify([[0], [4], [6]], ["a", "a", "b"], indices=[0, 2]).wrong.tolist()
    [1]
    >>> wnn.verify([[0], [4], [6]], ["a", "a", "b"], [0, 2], weights=[3, 1]).consistent
    True
    """
    if rule not in RULES:
        raise ValueError(f"Unknown rule {rule!r}. Use one of: {', '.join(RULES)}.")
    sample = Sample.of(X, y, metric, p)
    rows = as_rows(indices, len(sample) + len(sample.set_aside))
    outvoted = np.intersect1d(rows, sample.set_aside)
    if len(outvoted):
        raise ValueError(
            f"Row {outvoted[0]} cannot be kept: its location is given to another label."
        )
    checked = None if weights is None else as_weights(weights, len(rows))
    return Condensed(sample, Selection(np.searchsorted(sample.given_rows, rows), checked), rule)
