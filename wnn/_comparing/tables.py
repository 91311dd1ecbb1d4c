"""A comparison's tables, as lists of rows: its runs, its summary, and that summary in words."""

import math
from statistics import fmean
from typing import Any

from wnn._comparing.intervals import Evidence
from wnn._comparing.runs import Record
from wnn._comparing.sentences import points
from wnn._comparing.series import Series

RUN_COLUMNS = (
    *("method", "repeat", "size", "error", "consistent", "seconds"),
    *("asked_size", "seed", "random_error"),
)
SUMMARY_COLUMNS = (
    *("method", "asked_size", "repeats", "size", "consistent", "seconds"),
    *("error", "error_low", "error_high"),
    *("minus_random", "minus_random_low", "minus_random_high"),
    *("minus_all", "minus_all_low", "minus_all_high"),
)
HEADINGS = ("Method", "Kept", "Test error", "Against random", "Against all", "Consistent", "Time")
KEY = (
    "Brackets hold 95% intervals, each for its own figure. The differences from as many random "
    "rows and from all the points are in percentage points, and below zero is better."
)


def run_rows(record: Record) -> list[tuple[Any, ...]]:
    return [
        (
            each.method,
            each.repeat,
            each.score.size,
            each.score.error,
            each.score.consistent,
            each.score.seconds,
            each.asked_size,
            each.seed,
            each.random.error if each.random else None,
        )
        for each in record.outcomes
    ]


def summary_rows(series: list[Series]) -> list[tuple[Any, ...]]:
    def figures(evidence: Evidence | None) -> tuple[float | None, ...]:
        return evidence.interval() if evidence else (None, None, None)

    return [
        (
            each.method,
            each.asked_size,
            len(each.outcomes),
            each.size,
            each.consistent,
            _seconds(each),
            *figures(each.error()),
            *(figure for evidence in _differences(each, series) for figure in figures(evidence)),
        )
        for each in series
    ]


def text_rows(series: list[Series]) -> list[tuple[str, ...]]:
    return [
        (
            "all the points" if each.is_all_points else each.method,
            size_text(each.size),
            error_text(each.error()),
            *map(_difference_text, _differences(each, series)),
            _consistency_text(each),
            _time_text(_seconds(each)),
        )
        for each in series
    ]


def size_text(size: float) -> str:
    return f"{size:,.0f}" if size >= 100 or size == math.floor(size) else f"{size:.1f}"


def error_text(evidence: Evidence) -> str:
    error, low, high = evidence.interval()
    ends = f" ({100 * low:.1f} to {100 * high:.1f})" if evidence.has_interval else ""
    return f"{error:.1%}{ends}"


def _difference_text(evidence: Evidence | None) -> str:
    if evidence is None:
        return ""
    estimate, low, high = map(points, evidence.interval())
    return f"{estimate} ({low} to {high})" if evidence.has_interval else estimate


def _differences(own: Series, series: list[Series]) -> tuple[Evidence | None, Evidence | None]:
    """From as many random rows, and from all the points, which come first."""
    if own.is_all_points:
        return None, None
    return own.minus_random(), own.minus(series[0])


def _consistency_text(series: Series) -> str:
    wrong = sum(not score.consistent for score in series.scores)
    if 0 < wrong < len(series.scores):
        return f"no, in {wrong} of {len(series.scores)}"
    return "no" if wrong else "yes"


def _time_text(seconds: float) -> str:
    return f"{seconds:,.1f} s" if seconds >= 1 else f"{math.ceil(1000 * seconds)} ms"


def _seconds(series: Series) -> float:
    return fmean(score.seconds for score in series.scores)
