"""The paper's two experiments."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import wnn
from explorer import board
from explorer.board import Caption
from explorer.charts import lesson_charts
from explorer.scenes.scene import Scene, panels
from explorer.views import pages, parts, trials
from explorer.views.text import literal

_SET_SIZES = {"circle": 200, "banana": 200, "iris": 100}
_PAPER_METHODS = ("1nn", "mss", "rss", "wnn-greedy")
_DIGITS = (
    "1,797 handwritten digits. Each is a picture of 8 × 8 pixels, and so a point with 64 "
    "coordinates."
)
_UPLOADED = "the pictures in your file. Each is a point with a coordinate for every pixel."


def show() -> None:
    words, picture = parts.lesson("Experiments: does it work?")
    experiments = {"Small sets": _small_sets, "Digits": _digits}
    with words:
        chosen = parts.choice("Experiment", experiments, label_visibility="collapsed")
    experiments[chosen](words, picture)
    with words:
        st.page_link(
            pages.page(pages.COMPARE),
            label="Compare methods on your own points",
            icon=":material/arrow_forward:",
        )


def _small_sets(words: DeltaGenerator, picture: DeltaGenerator) -> None:
    with words:
        parts.prose(
            "Both pictures show the same [[sample]], and in both the large, [[kept]] points "
            "classify all of it correctly. The first uses no [[weights|weight]], and the second is "
            "the [[greedy]], which does. The table counts the points that these and other methods "
            "keep, as the paper's first experiment did. Fewer is better.\n\n"
            "[[NN]] is the nearest neighbor rule, and [[WNN]] is the same rule with weights. An "
            "[[exact]] method proves that no smaller set will do **under its own conditions**. "
            "With [[ball weights]], each weight is fixed at the distance to the [[nearest enemy]]. "
            "**WNN search** may choose any weights, so it can keep fewer points than that minimum."
        )
        name = parts.choice("Set in the pictures", _SET_SIZES, format_func=str.capitalize)
        parts.to_try(
            "Choose **Banana**, where the classes mix. Do weights still help as much? "
            "Then choose **Digits**, to see what keeping few points costs."
        )
    with picture:
        _two_methods(name)
        plugins = trials.working_plugins()
    with words, st.expander("More samples, and their spread"):
        samples = st.slider("Samples of each set", 2, 20, 3)
        seconds = trials.time_allowed(plugins)
        spread = st.empty()
    with words, parts.folded("Why do the paper's numbers differ?"):
        parts.prose(
            "The paper did not publish its samples, so we draw our own. Iris is a fixed set of "
            "flowers, and has only one sample. On it, the two quick methods without weights keep "
            "slightly fewer points than the paper prints. Rows without a number from the paper go "
            "beyond its Table 1."
        )

    def draw(results: list[Any]) -> None:
        sets = {name: _methods_of([table[name] for table in results]) for name in _SET_SIZES}
        _sizes_table(sets, samples)
        with spread.container():
            for name, methods in sets.items():
                sizes = {parts.title_of(method): methods[method]["values"] for method in methods}
                figure = lesson_charts.boxes(sizes, f"Points kept of {name}", "d")
                parts.chart(figure, f"{name}-{len(results)}")

    with picture:
        trials.run(
            "table1",
            {"samples": samples},
            argument="more_methods",
            # The paper's own methods are always run, and are quicker, so they show first.
            built_in=[(), ("wnn-ip", "wnn-search")],
            plugins=plugins,
            seconds=seconds,
            draw=draw,
        )


def _two_methods(name: str) -> None:
    scene = Scene.of(wnn.datasets.load(name, _SET_SIZES[name]), panels=panels("rss", "wnn-greedy"))
    captions = [
        Caption("No weights", f"In the table: {parts.title_of('rss')}"),
        Caption("Weights", f"In the table: {parts.title_of('wnn-greedy')}"),
    ]
    board.exhibit("set", scene, captions, height=230)


def _methods_of(results: Sequence[dict[str, Any]]) -> dict[str, Any]:
    return {name: found for result in results for name, found in result["methods"].items()}


def _sizes_table(sets: dict[str, dict[str, Any]], samples: int) -> None:
    st.table(
        [
            {"Method": _method_cell(method)}
            | {
                f"{name.capitalize()}, of {_SET_SIZES[name]}": _size_cell(method, found[method])
                for name, found in sets.items()
            }
            for method in sets["circle"]
        ],
        border="horizontal",
    )
    parts.explained(f"Points kept, as the mean of {samples} samples ± their standard deviation.")


def _method_cell(method: str) -> str:
    title = literal(parts.title_of(method))
    if method == "wnn-search":
        return f"{title}: *any weights, no proof*"
    if method in wnn.METHODS and wnn.METHODS[method].exact:
        return f"{title}: *the minimum {wnn.METHODS[method].proof_of}*"
    return title


def _size_cell(method: str, sizes: dict[str, Any]) -> str:
    count = len(sizes["values"])
    text = (
        f"**{sizes['mean']:.1f}** ± {sizes['sd']:.1f}" if count > 1 else f"**{sizes['mean']:.0f}**"
    )
    if sizes["printed"]:
        text += f" (paper: {sizes['printed']})"
    if method in wnn.METHODS and wnn.METHODS[method].exact and sizes["proven"] < count:
        text += ", not proven in time"
    return _noting_wrong_points(text, sizes)


def _noting_wrong_points(cell: str, found: dict[str, Any]) -> str:
    return cell if found["consistent"] else f"{cell}, with wrong points"


def _digits(words: DeltaGenerator, picture: DeltaGenerator) -> None:
    with words:
        opening = st.container()
        parts.prose(
            "We [[condense]] 70% of the points, and test the [[kept]] ones on the other 30%. The "
            "share of wrong answers there is the [[held-out error]]. Each such **split** is "
            "random, so we make ten. In the charts each dot is one split, and a box holds the "
            "middle half of them."
        )
        button = st.container()
        parts.to_try(
            f"Press **Run ten splits**. Compare **{parts.title_of('wnn-greedy')}** with "
            f"**{parts.title_of('1nn')}**: how much error does it add, and how much does it keep?"
        )
        with st.expander("Use the paper's letters"):
            parts.explained(
                "The paper used **notMNIST**, a set of small pictures of the letters A to J, which "
                "does not come with the app. It first boiled each picture down to three numbers. "
                "Here all the pixels count, so the figures differ from the paper's, and the splits "
                "take much longer than on the digits."
            )
            upload = st.file_uploader("notMNIST's archive, or an npz file of X and y")
    file = upload.getvalue() if upload else None
    data = upload.file_id if upload else "digits"
    with opening:
        parts.prose(
            "Does keeping few points cost accuracy? We ask this of "
            f"{_UPLOADED if upload else _DIGITS} The methods measure distances on all of them. "
            "The sheet shows the pictures that the [[greedy]] keeps."
        )
    with picture:
        splits = st.container()
        _kept_pictures(data, file)
        plugins = trials.working_plugins()
    with words:
        seconds = trials.time_allowed(plugins)
    if button.button("Run ten splits", type="primary"):
        st.session_state.trial_data = data
    if st.session_state.get("trial_data") == data:
        with splits:
            trials.run(
                "picture_splits",
                {"file": file},
                argument="methods",
                built_in=[_PAPER_METHODS],
                plugins=plugins,
                seconds=seconds,
                draw=_draw_splits,
            )


def _kept_pictures(data: str, file: bytes | None) -> None:
    # A sheet of thousands is too large for the studies' cache, and slow to make again.
    if st.session_state.get("kept_sheet_data") != data:
        st.session_state.kept_sheet = parts.study("kept_pictures", file=file)
        st.session_state.kept_sheet_data = data
    if st.session_state.kept_sheet is None:
        st.info("This file holds no pictures to show, but you can run the splits on it.")
    else:
        figure = go.Figure(st.session_state.kept_sheet)
        st.plotly_chart(figure, key="kept-pictures", theme=None, config={"displayModeBar": False})


def _draw_splits(results: list[Any]) -> None:
    methods, trial = _methods_of(results), results[0]
    measures = {"error": "Held-out error", "share_kept": "Share kept"}
    for column, (key, title) in zip(st.columns(2), measures.items(), strict=True):
        values = {parts.title_of(name): found[key]["values"] for name, found in methods.items()}
        with column:
            parts.chart(lesson_charts.boxes(values, title, ".1~%"), f"{key}-{len(results)}")
    st.table(
        [
            {"Method": _noting_wrong_points(_method_cell(name), found)}
            | {
                title: f"{found[key]['mean']:.1%} ± {found[key]['sd']:.1%}"
                for key, title in measures.items()
            }
            for name, found in methods.items()
        ],
        border="horizontal",
    )
    counts = (
        f"{trial['n']:,} points on all {trial['features']:,} features, {trial['splits']} splits: "
        "the mean ± the standard deviation."
    )
    st.markdown(literal(" ".join([counts, *trial["notes"]])))
