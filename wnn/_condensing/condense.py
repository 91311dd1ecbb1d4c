"""The front door: run a method, or check a subset that was chosen elsewhere."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from wnn._basics.checks import (
    as_labels,
    as_rows,
    as_size,
    as_weights,
    positive_number,
    whole_number,
)
from wnn._basics.types import RULES, Floats, Rule
from wnn._condensing.methods import METHODS, Method, find_method
from wnn._condensing.result import Condensed
from wnn._metrics.metric import MetricLike, Minkowski
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._space.index import no_report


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
    size: float | None = None,
    class_weight: str | Mapping[Any, float] | None = None,
    start: Condensed | None = None,
    progress: Callable[[Progress], None] | None = None,
    record_steps: bool = False,
) -> Condensed:
    """Keep a few labelled points that still classify all the rest.

    Parameters
    ----------
    X : array or sparse matrix of shape (n, features), or (n, n) under the metric "precomputed".
    y : n labels of any type.
    method : a name in `wnn.METHODS`.
    metric : "euclidean", "manhattan", "chebyshev", "minkowski", "cosine", another name that
        scikit-learn's neighbors take, "precomputed", or a function.
    time_limit : seconds after which an exact method or the search returns its best set.
    seed : makes the searches, `wnn-fit` and `optinet` repeatable. Others use no randomness.
    p : the power of the Minkowski metric.
    effort : how long `wnn-search` or `wnn-fit` works, in moves: 1 is the usual amount.
        Left out, the search uses all of `time_limit`, or an effort of 1 if there is none.
    max_errors : how many sample points `wnn-search` may get wrong.
    size : how many points `wnn-fit` keeps: a count, or a share as a float. Left out, it takes
        the smallest size that validates as well as the best, within the rows given.
    class_weight : "balanced" makes `wnn-fit` count every class equally; or a weight per label.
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
    _check_fit(
        chosen, sample, max_errors=run.max_errors or None, size=size, class_weight=class_weight
    )
    run.class_weights = None if class_weight is None else _class_weights(class_weight, sample)
    run.size = None if size is None else as_size(size, len(sample) + len(sample.set_aside))
    run.start = None if start is None else _usable(start, sample)
    if progress:
        run.on_report = lambda stage, fraction, best: progress(
            Progress(stage, fraction, best and Condensed(sample, best, chosen.rule))
        )
        sample.report = lambda fraction: run.report(fraction, stage="finding enemies")
    trivial = sample.class_count == 1 and not chosen._sees_one_class
    selection = _one_point(sample, chosen) if trivial else chosen._function(sample, run)
    sample.report = no_report
    return Condensed(sample, selection, chosen.rule, run.steps, chosen)


def _check_fit(method: Method, sample: Sample, **options: object) -> None:
    if method.euclidean_only and sample.metric != Minkowski(2.0):
        raise ValueError(f"{method.name} needs the Euclidean metric, not {sample.metric.name}.")
    for option, value in options.items():
        if value is not None and option not in method.options:
            takers = ", ".join(name for name, each in METHODS.items() if option in each.options)
            raise ValueError(f"{option} applies to {takers} only, not to {method.name}.")


def _class_weights(given: object, sample: Sample) -> Floats:
    _, firsts, counts = np.unique(sample.codes, return_index=True, return_counts=True)
    if isinstance(given, Mapping):
        return as_weights([given.get(label, 1) for label in sample.labels[firsts]], len(firsts))
    if given != "balanced":
        raise ValueError(f'class_weight must be "balanced", a dict or None, not {given!r}.')
    return 1 / counts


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
    labels: Any = None,
) -> Condensed:
    """Make a result from any subset, so as to see which points it gets wrong.

    `labels` are the kept points' own, if they are not those of their rows.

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
    codes = None
    if labels is not None:
        known = dict(zip(sample.labels.tolist(), sample.codes.tolist(), strict=True))
        codes = np.array([known.get(label, -1) for label in as_labels(labels, len(rows)).tolist()])
        if codes.min() < 0:
            raise ValueError(f"The label of kept row {rows[codes.argmin()]} is no label in y.")
    kept = np.searchsorted(sample.given_rows, rows)
    return Condensed(sample, Selection(kept, checked, codes=codes), rule)
