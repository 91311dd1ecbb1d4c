"""The paper's two experiments, and the second one's protocol on the user's points."""

from typing import Any

import streamlit as st

from explorer import charts
from explorer.server import catalogue
from explorer.views import parts
from explorer.views.text import literal

_TABLE, _GLYPHS, _OWN = "Table 1", "notMNIST", "My points from Explore"
_PAPER_METHODS = ["1nn", "mss", "rss", "wnn-greedy"]
_MOST_OWN_POINTS = 200_000


def show() -> None:
    st.header("Experiments: run the paper's trials again", anchor=False)
    st.container(key="prose").markdown(
        "Table 1 counts the points that each method keeps on three small sets. The large trial "
        "condenses 70% of a set and tests on the rest, so it also measures the price: "
        r"$\text{error} = \text{wrong} / \text{held out}$, against $\text{share kept} = m / n$. "
        "**Try this:** run the large trial, and compare the greedy's error with that of all points."
    )
    chosen = st.segmented_control(
        "Experiment",
        [_TABLE, _GLYPHS, _OWN],
        default=_TABLE,
        required=True,
        label_visibility="collapsed",
    )
    plugins = [name for name, method in catalogue.current().methods.items() if method["plugin"]]
    if chosen == _TABLE:
        _table1(plugins)
    elif chosen == _GLYPHS:
        _glyphs(plugins)
    else:
        _own(plugins)


def _table1(plugins: list[str]) -> None:
    samples = st.slider("Samples of each set", 2, 20, 3, width=400)
    table = parts.study("table1", samples=samples, more_methods=("wnn-ip", "wnn-search", *plugins))

    def cell(sizes: dict[str, Any]) -> str:
        several = len(sizes["values"]) > 1
        text = (
            f"**{sizes['mean']:.1f}** ± {sizes['sd']:.1f}"
            if several
            else f"**{sizes['mean']:.0f}**"
        )
        text += f" :gray[(paper: {sizes['printed']})]" if sizes["printed"] else ""
        return text + " :red[inconsistent]" * (not sizes["consistent"])

    st.table(
        [
            {"Set": f"{name}, {row['n']} points"}
            | {
                literal(parts.title_of(method)): cell(sizes)
                for method, sizes in row["methods"].items()
            }
            for name, row in table.items()
        ],
        border="horizontal",
    )
    st.caption(
        "Points kept: the mean and standard deviation over fresh samples, since the paper's were "
        "not published. Iris has one sample. Columns without a printed value go beyond the paper."
    )
    for column, (name, row) in zip(st.columns(3), table.items(), strict=True):
        with column:
            sizes = {
                parts.title_of(method): found["values"] for method, found in row["methods"].items()
            }
            parts.chart(
                charts.boxes(sizes, f"Points kept of {name}").update_yaxes(
                    tickformat="d", rangemode="tozero"
                ),
                name,
            )


def _glyphs(plugins: list[str]) -> None:
    upload = st.file_uploader(
        "notMNIST's archive, or an npz of X and y. Without one, scikit-learn's digits stand in."
    )
    if _run_pressed(upload.file_id if upload else "digits"):
        _show_trial(
            parts.study(
                "notmnist", data=upload and upload.getvalue(), methods=(*_PAPER_METHODS, *plugins)
            )
        )


def _own(plugins: list[str]) -> None:
    points = parts.own_points(_MOST_OWN_POINTS)
    offered = [
        name
        for name, method in catalogue.current().methods.items()
        if len(points.y) <= method["size_limit"]
    ]
    methods = st.multiselect(
        "Methods", offered, [*_PAPER_METHODS, *plugins], format_func=parts.title_of
    )
    if methods:
        _show_trial(
            parts.study(
                "split_trial",
                X=points.X,
                y=points.y,
                methods=tuple(methods),
                time_limit=3,
                effort=0.5,
            )
        )


def _run_pressed(data: str) -> bool:
    if st.button("Run ten splits", type="primary"):
        st.session_state.trial_data = data
    return bool(st.session_state.get("trial_data") == data)


def _show_trial(trial: dict[str, Any]) -> None:
    results = {
        parts.title_of(name) + " (inconsistent)" * (not found["consistent"]): found
        for name, found in trial["methods"].items()
    }
    measures = {"error": "Test error", "share_kept": "Share kept"}
    st.caption(
        literal(
            " ".join([f"{trial['n']:,} points, {trial['splits']} splits.", *trial.get("notes", [])])
        )
    )
    st.table(
        [
            {"Method": literal(name)}
            | {
                title: f"{found[key]['mean']:.1%} ± {found[key]['sd']:.1%}"
                for key, title in measures.items()
            }
            for name, found in results.items()
        ],
        border="horizontal",
    )
    for column, (key, title) in zip(st.columns(2), measures.items(), strict=True):
        with column:
            parts.chart(
                charts.boxes(
                    {name: found[key]["values"] for name, found in results.items()}, title
                ),
                key,
            )
