"""The front door: run a method, or check a subset that was chosen elsewhere."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wnn._basics.checks import as_labels, as_rows, as_weights, is_sparse
from wnn._basics.types import RULES, Ints, Rule
from wnn._condensing.cautions import warn_of_poor_fit
from wnn._condensing.learned import under_learned_map
from wnn._condensing.methods import Method, find_method, methods_heeding
from wnn._condensing.options import OPTIONS, warn_of_no_effect
from wnn._condensing.result import Condensed
from wnn._metrics.learned import is_learned
from wnn._metrics.metric import MetricLike, Minkowski
from wnn._metrics.sparse import Sparse
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._space.index import no_report

_ONLY_FOR_MINKOWSKI = "has no effect under this metric. It is the power of minkowski."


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
    method: str | Method = "wnn-greedy",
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

    `wnn.METHODS[method].heeds` lists the options that a method heeds. Setting another one gives a
    warning, or an error for `max_errors`, `size` and `class_weight`. The learning of a metric heeds
    `time_limit`, `seed` and `effort` under every method.

    Parameters
    ----------
    X : array or sparse matrix of shape (n, features), or (n, n) under the metric "precomputed".
    y : n labels of any type.
    method : a name in `wnn.METHODS`, or one of its values.
    metric : "euclidean", "manhattan", "chebyshev", "minkowski", "cosine", another name that
        scikit-learn's neighbors take, "precomputed", or a function. Or "learned", which learns a
        linear map from `X` and `y`, and warns if that did not help. A fit learns the map
        together with its points; any other method runs under it.
    time_limit : seconds after which an exact method, the search or a fit returns its best set.
        A fit that had to stop or hurry warns, and sets `result.cut_short`.
    seed : for the random choices of the methods that make any.
    p : the power of the Minkowski metric.
    effort : how many moves `wnn-search`, a fit or `wnn-exact` makes: 1 is the usual amount.
        Left out, the search uses all of `time_limit`, or an effort of 1 if there is none.
    max_errors : how many sample points `wnn-search` may get wrong.
    size : how many points to keep: a count, or a share as a float. Left out, a fit takes
        the smallest size that validates as well as the best, within the rows given, and `random`
        and `kmeans` take the square root of the number of rows.
    class_weight : "balanced" makes a fit count every class equally; or a weight per label.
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
    arguments = dict(locals())
    chosen = find_method(method)
    run = Run()  # The clock starts here, so that checking the points counts towards the limit.
    learns = is_learned(metric)
    sample = _sample_to_learn_from(X, y, p) if learns else _checked_sample(X, y, metric, p)
    if chosen.euclidean_only and sample.metric != Minkowski(2.0):
        raise ValueError(f"{chosen.name} needs the Euclidean metric, not {sample.metric.name}.")
    run = replace(run, **_run_fields(chosen, sample, arguments))
    selection = None
    if learns:
        sample, run, selection = under_learned_map(chosen, sample, run, _without_best(progress))
    if progress:

        def report(stage: str, fraction: float, best: Selection | None) -> None:
            result = None if best is None else Condensed(sample, best, chosen.rule)
            progress(Progress(stage, fraction, result))

        run.on_report = report
        sample.report = lambda fraction: run.report(fraction, stage="finding enemies")
        sample.distinct.report = sample.report
    if not chosen._takes_any_sample:
        sample.refuse_touching_classes()
    if selection is None:
        must_run = chosen._takes_any_sample or (chosen._keeps_any_size and run.size)
        trivial = sample.class_count == 1 and not must_run
        selection = _one_point(sample, chosen) if trivial else chosen._function(sample, run)
    sample.report = sample.distinct.report = no_report
    if chosen._is_fit:
        warn_of_poor_fit(chosen.name, sample, selection)
    return Condensed(sample, selection, chosen.rule, run.steps, chosen)


def _without_best(progress: Callable[[Progress], None] | None) -> Callable[[str, float], None]:
    return lambda stage, fraction: progress(Progress(stage, fraction, None)) if progress else None


def _sample_to_learn_from(X: Any, y: Any, p: float | None) -> Sample:
    if is_sparse(X):
        raise ValueError('The metric "learned" needs dense points, and X is sparse: use toarray().')
    if p is not None:
        warn_of_no_effect("p", _ONLY_FOR_MINKOWSKI)
    return Sample.of(X, y)


def _checked_sample(X: Any, y: Any, metric: MetricLike, p: float | None) -> Sample:
    sample = Sample.of(X, y, metric, p)
    measure = sample.metric.base if isinstance(sample.metric, Sparse) else sample.metric
    if p is not None and not isinstance(measure, Minkowski):
        warn_of_no_effect("p", _ONLY_FOR_MINKOWSKI)
    return sample


def _run_fields(method: Method, sample: Sample, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Check every option, and return those that the method heeds, as fields of its `Run`."""
    heeds = method._heeds_under(arguments["metric"])
    fields = {}
    for name, option in OPTIONS.items():
        value = arguments[name]
        is_ignored = name not in heeds and not option.is_default(value)
        if is_ignored and option.strict:
            raise ValueError(
                f"{name} applies to {methods_heeding(name)} only, not to {method.name}."
            )
        is_left_out = value is None and option.default is None
        checked = None if is_left_out else option.check(value, sample)
        if name in heeds:
            fields[option.run_field or name] = checked
        elif is_ignored and checked is not None:
            warn_of_no_effect(
                name, f"has no effect on {method.name}. It applies to {methods_heeding(name)}."
            )
    return fields


def _one_point(sample: Sample, method: Method) -> Selection:
    """With only one class, any one point is enough."""
    weights = None if method.rule == "nn" else sample.radii[:1]
    return Selection(np.array([0]), weights, lower_bound=1 if method.exact else None)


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

    `labels` are the kept points' own, if they are not those of their rows. The rule "nn" has no
    weights, so under it any that are given are left out, with a warning.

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
    sample = _checked_sample(X, y, metric, p)
    rows = as_rows(indices, len(sample) + len(sample.set_aside))
    outvoted = np.intersect1d(rows, sample.set_aside)
    if len(outvoted):
        raise ValueError(
            f"Row {outvoted[0]} cannot be kept: its location is given to another label."
        )
    checked = None if weights is None else as_weights(weights, len(rows))
    if rule == "nn" and checked is not None and (checked != 1).any():
        warn_of_no_effect("weights", 'have no effect under rule="nn". Use "wnn" or "bc".')
        checked = None
    codes = None if labels is None else _codes_of(labels, rows, sample)
    kept = np.searchsorted(sample.given_rows, rows)
    return Condensed(sample, Selection(kept, checked, codes=codes), rule)


def _codes_of(labels: Any, rows: Ints, sample: Sample) -> Ints:
    """The sample's class numbers for the labels of these kept rows."""
    code_of = dict(zip(sample.labels.tolist(), sample.codes.tolist(), strict=True))
    given = as_labels(labels, len(rows)).tolist()
    for row, label in zip(rows, given, strict=True):
        if label not in code_of:
            raise ValueError(f"The label of kept row {row} is no label in y.")
    return np.array([code_of[label] for label in given])
