"""The pages' slow tasks, for workers. Each reports (stage, fraction)."""

from typing import Any

import wnn
from explorer.server.tasks import Plugin, Report, use


def study(report: Report, plugin: Plugin | None, name: str, options: dict[str, Any]) -> Any:
    """Run `wnn.challenge`, or a function of `wnn.experiments`."""
    use(plugin)
    function = wnn.challenge if name == "challenge" else getattr(wnn.experiments, name)
    return function(**options, progress=lambda stage, fraction: report((stage, fraction)))
