"""The Compare page's results: the chart as the splits arrive, the sentences and the table."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st

import wnn
from explorer.answers import comparison
from explorer.answers.comparison import Plan, State
from explorer.scenes.scene import Panel, Scene
from explorer.views import loading, pages, parts
from explorer.views.text import literal

_TAPS = Path(__file__).with_name("chart_taps.js")


def show(plan: Plan, script: Callable[[Plan], str]) -> None:
    st.components.v2.component("wnn_chart_taps", js=_TAPS.read_text("utf-8"))()
    bar = st.empty()
    warnings = st.empty()
    left, right = st.columns([3, 2], gap="medium")
    chart, words, table = left.empty(), right.empty(), st.empty()
    drawn = last = None
    with closing(comparison.states_of(plan)) as states:
        for turn, state in enumerate(states):
            # A browser that gets a steady stream of updates never finds time for its first chart.
            if state == last:
                st.session_state.get("result")  # Here Streamlit stops a run that is outdated.
                continue
            last = state
            bar.progress(min(1.0, state.share_done), _stage(plan, state))
            if state.comparison is not None and state.comparison is not drawn:
                drawn = state.comparison
                with chart:
                    _chart(drawn, f"comparison-{turn}")
            if state.running:
                continue
            with warnings.container():
                _warn(state)
            if drawn is not None:
                words.markdown("\n\n".join(map(literal, drawn.sentences)))
                table.html(_table(drawn))
    bar.empty()
    if drawn is not None:
        # The script has no workers, so what hung or crashed here would stop it.
        stopped = {name for methods in state.stopped for name in methods}
        plan = replace(plan, methods=[name for name in plan.methods if name not in stopped])
        _explain_table(plan)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _offer_results(plan)
            _offer_files(drawn, partial(script, plan) if plan.methods else None)


def open_what_was_chosen(scene: Scene) -> None:
    """If a result was chosen in the last run, go to Explore and show it in a panel."""
    panel = st.session_state.pop("chosen_result", None)
    if panel is None:
        return
    shown, position = comparison.opened(scene, panel)
    news = [
        f"Panel {position + 1} now shows {literal(parts.title_of(panel.method))}.",
        "It is one run on your points, where the mark was the mean of the splits.",
    ]
    loading.load(shown, points_only=False)
    st.session_state.news = " ".join([*news, "Undo takes this back."])
    st.switch_page(pages.page(pages.EXPLORE))


def named(method: str) -> str:
    """The panels show a method's title, and the library's chart and sentences its name."""
    title = parts.title_of(method)
    return title if title == method else f"{method}: {title}"


def _titles(methods: Sequence[str]) -> str:
    return ", ".join(map(parts.title_of, methods))


def _stage(plan: Plan, state: State) -> str:
    if not state.running:
        return "Comparing"
    return literal(f"{_titles(state.running)}: {state.repeats_done} of {plan.repeats} splits")


def _warn(state: State) -> None:
    for methods, reason in state.stopped.items():
        st.warning(literal(f"{_titles(methods)} did not finish. {reason}"))


def _table(found: wnn.Comparison) -> str:
    """Streamlit's own table cannot be scrolled with the keyboard where it is too wide."""
    cells = found.table.to_html(index=False, border=0, escape=True)
    return f'<div class="figures" role="region" aria-label="Figures" tabindex="0">{cells}</div>'


def _explain_table(plan: Plan) -> None:
    notes = [
        "Brackets hold 95% intervals. The differences from as many random rows and from all the "
        "points are in percentage points, and below zero is better."
    ]
    seconds = plan.arguments().get("time_limit")
    if seconds:
        notes.append(f"A method that searches had up to {seconds:g} seconds for each run.")
    parts.explained(" ".join(notes))


def _chart(found: wnn.Comparison, key: str) -> None:
    st.plotly_chart(
        wnn.plot(found),
        key=key,
        on_select=partial(_choose_mark, key),
        selection_mode="points",
        config={"displayModeBar": False},
    )


def _choose_mark(key: str) -> None:
    for point in st.session_state[key]["selection"]["points"]:
        if point.get("customdata"):
            method, size = point["customdata"][:2]
            st.session_state.chosen_result = Panel.checked({"method": method, "size": size or None})


def _offer_results(plan: Plan) -> None:
    """The way to open a result without a mouse."""
    results = {}
    for name in plan.methods:
        title = named(name)
        if plan.sizes and "size" in comparison.heeded_by([name]):
            for size in sorted(plan.sizes):
                results[f"{title}, {size:,} points"] = Panel(method=name, size=size)
        else:
            results[title] = Panel(method=name)

    def choose() -> None:
        st.session_state.chosen_result = results.get(st.session_state.result)

    st.selectbox(
        "Click a mark to open it in a panel, or choose it here",
        results,
        index=None,
        placeholder="Choose a result",
        key="result",
        on_change=choose,
        width=360,
    )


def _offer_files(found: wnn.Comparison, script: Callable[[], str] | None) -> None:
    offer = partial(st.download_button, on_click="ignore", icon=":material/download:")
    offer("Runs as CSV", found.to_csv, "runs.csv", "text/csv")
    if script:
        offer("Python that repeats them", script, "comparison.py", "text/x-python")
