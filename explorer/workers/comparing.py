"""One call of `wnn.compare`, for a worker."""

import time
from typing import Any

import wnn
from explorer.workers.tasks import Plugin, Report, use

# A report holds every run so far, and the page draws its chart again for each.
_SECONDS_BETWEEN_REPORTS = 0.5


def compare(
    report: Report, plugin: Plugin | None, points: wnn.Points, arguments: dict[str, Any]
) -> wnn.Comparison:
    """It reports the comparison so far, whenever that has more whole repeats."""
    reported_at = -float("inf")
    reported_repeats = 0

    def pass_on(comparison: wnn.Comparison) -> None:
        nonlocal reported_at, reported_repeats
        is_due = time.perf_counter() - reported_at > _SECONDS_BETWEEN_REPORTS
        # A plug-in's next run may never end, so its runs are all passed on.
        if comparison.repeats > reported_repeats and (is_due or plugin):
            report(comparison)
            reported_at = time.perf_counter()
            reported_repeats = comparison.repeats

    use(plugin)
    return wnn.compare(points, progress=pass_on, **arguments)
