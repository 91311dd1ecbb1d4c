"""Run an experiment so that a faulty plug-in costs only its own row."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import streamlit as st

from explorer.views import parts
from explorer.views.text import literal
from explorer.workers import catalogue
from explorer.workers.limits import LIMITS

_USUAL_SECONDS = 60


def working_plugins() -> list[str]:
    """The plug-in's methods. If its file did not load there are none, and the page says why."""
    known = catalogue.refresh()
    if known.error:
        name = known.plugin.path if known.plugin else ""
        st.warning(literal(f"The plug-in {Path(name).name} is left out. {known.error}"))
        return []
    return [name for name, method in known.methods.items() if method["plugin"]]


def time_allowed(plugins: Sequence[str]) -> int:
    if not plugins:
        return _USUAL_SECONDS
    return st.number_input(
        "Seconds allowed for each plug-in",
        1,
        LIMITS.study_seconds,
        _USUAL_SECONDS,
        key="plugin-seconds",
        persist_state="session",  # The number outlasts a run that ends before it gets here.
    )


def run(
    study: str,
    options: dict[str, Any],
    *,
    argument: str,
    built_in: Sequence[Sequence[str]],
    plugins: Sequence[str],
    seconds: int,
    draw: Callable[[list[Any]], None],
) -> None:
    """Run each group of built-in methods, and then each plug-in, as a study of its own.

    The study takes its methods as `argument`. After each success, `draw` gets all results so far.
    """
    place = st.empty()
    results: list[Any] = []

    def options_for(methods: Sequence[str]) -> dict[str, Any]:
        return options | {argument: tuple(methods)}

    def add(result: Any) -> None:
        results.append(result)
        with place.container():
            draw(results)

    for group in built_in:
        add(parts.study(study, **options_for(group)))
    for name in plugins:
        try:
            result = parts.attempt(study, seconds, **options_for([name]))
        except ValueError as error:
            st.warning(literal(f"The plug-in {name} is left out. {error}"))
        else:
            add(result)
