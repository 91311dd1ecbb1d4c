"""A comparison's verdict, in a few plain paragraphs.

Three questions are asked: do the methods beat random rows, do they match all the points, and does
the method under test beat its rivals? All the differences that bear on one question share its 5%
risk, so trying more methods or sizes makes a false finding no likelier. Nothing is picked for
mention by its error.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wnn._comparing.intervals import Evidence, Interval
from wnn._comparing.runs import Record
from wnn._comparing.series import Series, by_method

# The method under test is set against this many others: those nearest to it in size.
_MOST_RIVALS = 3
# A sentence names this many methods, and counts the rest.
_MOST_NAMED = 5
# The data are too few if an open question's interval reaches further than this each way.
_WIDEST_USEFUL_REACH = 0.05
# With fewer repeats than this, their number is much of the reason for a wide interval.
_FEW_REPEATS = 5
# Sizes within this share of each other are called about equal.
_EQUAL_SIZES = 0.02
_COULD_BE_CHANCE = "which among these comparisons could still be chance"


class _Finding(NamedTuple):
    """`sign` is -1 if the series clearly errs less, 1 if it clearly errs more, and else 0."""

    series: Series
    interval: Interval
    sign: int


def sentences(record: Record, series: list[Series]) -> list[str]:
    return [*_verdict(record, series), *_on_failures(record), *record.notes]


def points(share: float) -> str:
    """A difference of errors, in percentage points. A small one keeps a digit that is not 0."""
    if share == 0:
        return "0.0"
    digits = 2 if abs(share) < 0.0005 else 1
    return f"{100 * share:+.{digits}f}".replace("-", "\N{MINUS SIGN}")


def _verdict(record: Record, series: list[Series]) -> Iterator[str]:
    if not series:
        return
    everything, *methods = series
    yield _opening(record, everything)
    if not methods:
        return
    against_random = _findings([(each, each.minus_random()) for each in methods])
    against_all = _findings([(each, each.minus(everything)) for each in methods])
    rivals = _rivals(methods)
    pairs = [pair for group in rivals for pair in group]
    duels = [
        _findings([(own, own.minus(other)) for own, other in group], len(pairs)) for group in rivals
    ]
    if against_random:
        yield _against("as many random rows", against_random)
    if against_all:
        yield _against("all the points", against_all)
    for group, findings in zip(rivals, duels, strict=True):
        if findings:
            yield _duel(group, findings)
    findings = [*against_random, *against_all, *(each for duel in duels for each in duel)]
    cautions = [*_on_doubt(record, methods, findings), *_on_consistency(methods)]
    if cautions:
        yield " ".join(cautions)


def _opening(record: Record, everything: Series) -> str:
    repeats = len(everything.outcomes)
    training = _counted(record.training_count, "row")
    if record.has_test_set:
        setting = (
            f"Each method chose from {training}, and was tested on a test set of "
            f"{_counted(record.test_count, 'row')}, in {_counted(repeats, 'repeat')}."
        )
    else:
        setting = (
            f"In {_counted(repeats, 'split')}, each method chose from {training} and was tested on "
            f"the other {record.test_count:,}."
        )
    return f"{setting} With all the points, the error is {everything.error().values.mean():.1%}."


def _findings(asked: Sequence[tuple[Series, Evidence | None]], among: int = 0) -> list[_Finding]:
    """The differences that have an interval. They share the risk with `among` in all."""
    findings = []
    for series, evidence in asked:
        if evidence and evidence.has_interval:
            interval = evidence.interval()
            sign = 1 if interval.estimate > 0 else -1
            is_clear = evidence.is_clear(among or len(asked))
            findings.append(_Finding(series, interval, sign if is_clear else 0))
    return findings


def _against(baseline: str, findings: list[_Finding]) -> str:
    said = []
    for sign, group in _by_sign(findings):
        verb = "errs" if len({each.series.method for each in group}) == 1 else "err"
        claim = {-1: f"{verb} less than", 1: f"{verb} more than", 0: "cannot be told apart from"}
        figures = f": {_figures(group[0])}" if len(group) == 1 else ""
        said.append(f"{_names([each.series for each in group])} {claim[sign]} {baseline}{figures}.")
        # The table's intervals are each for one figure, and would seem to say otherwise.
        near = [each.series for each in group if each.interval.excludes_zero]
        if near and not sign and not figures:
            said.append(f"For {_names(near)} the interval leaves out zero, {_COULD_BE_CHANCE}.")
    return " ".join(said)


def _rivals(methods: list[Series]) -> list[list[tuple[Series, Series]]]:
    """For each rival, its pairs with the method under test: the first plug-in, if there is one."""
    groups = by_method([each for each in methods if each.method != "random" or each.is_plugin])
    if not groups:
        return []
    tested = next((own for own in groups.values() if own[0].is_plugin), next(iter(groups.values())))
    rivals = [_pairs(tested, others) for others in groups.values() if others is not tested]
    return sorted(rivals, key=lambda pairs: _size_ratio(pairs[0]))[:_MOST_RIVALS]


def _pairs(tested: list[Series], others: list[Series]) -> list[tuple[Series, Series]]:
    """The pairs that were asked for the same size, or else the one pair that is nearest in size."""
    pairs = [(own, other) for own in tested for other in others]
    alike = [(own, other) for own, other in pairs if own.asked_size == other.asked_size]
    return alike or [min(pairs, key=_size_ratio)]


def _size_ratio(pair: tuple[Series, Series]) -> float:
    smaller, larger = sorted(each.size for each in pair)
    return larger / smaller


def _duel(pairs: list[tuple[Series, Series]], findings: list[_Finding]) -> str:
    own, other = pairs[0]
    if len(pairs) == 1:
        claim = {
            -1: f"{own.method} errs less",
            1: f"{own.method} errs more",
            0: "Their errors cannot be told apart",
        }
        sizes = f"{_names([own])} keeps {_relative_size(own.size / other.size)} {_names([other])}."
        return f"{sizes} {claim[findings[0].sign]}: {_figures(findings[0])}."
    own_name = _marked([own for own, _ in pairs], with_sizes=False)
    other_name = _marked([other for _, other in pairs], with_sizes=False)
    said = []
    for sign, group in _by_sign(findings):
        verb = {-1: "errs less than", 1: "errs more than", 0: "cannot be told apart from"}[sign]
        figures = f": {_figures(group[0])}" if len(group) == 1 else ""
        sizes = _sizes([each.series for each in group])
        said.append(f"At {sizes}, {own_name} {verb} {other_name}{figures}.")
        own_name, other_name = own.method, other.method
    return " ".join(said)


def _relative_size(ratio: float) -> str:
    if ratio == 1:
        return "as many points as"
    if abs(ratio - 1) < _EQUAL_SIZES:
        return "about as many points as"
    if ratio >= 2:
        return f"{ratio:,.1f} times as many points as"
    if ratio < 0.1:
        return f"{100 * ratio:.2g}% as many points as"
    return f"{abs(ratio - 1):.0%} {'more' if ratio > 1 else 'fewer'} points than"


def _figures(finding: _Finding) -> str:
    estimate, low, high = map(points, finding.interval)
    figures = f"{estimate} points, from {low} to {high}"
    if finding.interval.excludes_zero and not finding.sign:
        return f"{figures}, {_COULD_BE_CHANCE}"
    return figures


def _on_doubt(record: Record, methods: list[Series], findings: list[_Finding]) -> Iterator[str]:
    if not all(each.minus_random().has_interval for each in methods):
        varying = "seeds" if record.has_test_set else "splits"
        yield f"One repeat is too few to tell: it does not show how much the {varying} matter."
    reaches = [(each.interval.high - each.interval.low) / 2 for each in findings if not each.sign]
    if reaches and max(reaches) > _WIDEST_USEFUL_REACH:
        what = "more" if len(reaches) < len(findings) else "which is better"
        given = _counted(record.test_count, "test row")
        repeats = max(len(each.outcomes) for each in methods)
        if 1 < repeats < _FEW_REPEATS:
            given += f" and only {repeats} repeats"
        yield (
            f"The data are too few to tell {what}: with {given}, "
            f"a difference of up to {100 * max(reaches):.0f} points could go unseen."
        )


def _on_consistency(methods: list[Series]) -> Iterator[str]:
    if not all(each.consistent for each in methods):
        yield "A result that is not consistent gets some of its own training rows wrong."


def _on_failures(record: Record) -> Iterator[str]:
    for method in dict.fromkeys(failure.method for failure in record.failures):
        failed = [each for each in record.failures if each.method == method]
        finished = sum(each.method == method for each in record.outcomes)
        if finished:
            extent = f"{len(failed):,} of its {len(failed) + finished:,} runs, which are left out"
        else:
            extent = "every run"
        yield f"{method} failed in {extent}. {failed[0].message}"


def _by_sign(findings: list[_Finding]) -> Iterator[tuple[int, list[_Finding]]]:
    for sign in (-1, 1, 0):
        if group := [each for each in findings if each.sign == sign]:
            yield sign, group


def _names(series: list[Series]) -> str:
    marked = {name: _marked(own, with_sizes=True) for name, own in by_method(series).items()}
    # A remark at the end of a list would seem to be about all of it.
    names = [marked[name] for name in sorted(marked, key=lambda name: marked[name] == name)]
    if len(names) > _MOST_NAMED + 1:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED} other methods"]
    return _joined(names)


def _marked(own: list[Series], *, with_sizes: bool) -> str:
    """One method's name, with its sizes and with a mark if it was not always consistent."""
    remarks = [f"at {_sizes(own)}"] if with_sizes and own[0].asked_size is not None else []
    if not all(each.consistent for each in own):
        remarks.append("not consistent")
    return f"{own[0].method} ({'; '.join(remarks)})" if remarks else own[0].method


def _sizes(own: list[Series]) -> str:
    sizes = [f"{each.size:,.0f}" for each in own]
    return f"size {sizes[0]}" if len(sizes) == 1 else f"sizes {_joined(sizes)}"


def _joined(words: list[str]) -> str:
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} and {words[-1]}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
