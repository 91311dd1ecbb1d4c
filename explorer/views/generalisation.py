"""Theorems 4 and 5 and Corollary 6: the error on new points, its bound, and what noise does."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import wnn
from explorer import board
from explorer.board import Caption, Mark
from explorer.charts import lesson_charts
from explorer.scenes.scene import Scene
from explorer.views import drawing, parts

_DRAWN_SIZES = (30, 100, 300, 1000, 3000)
_SIZES = (100, 300, 1000, 3000, 10_000, 30_000, 100_000)
_NOISY_SIZES = _SIZES[:5]
_NEW_POINTS = 1000
_RISKS = (0.001, 0.01, 0.05, 0.1, 0.5)
_USUAL_RISK = 0.05
# A share of the methods' usual effort, so that a curve takes seconds.
_EFFORT = 0.15
_DATA = {"In a square": "circle", "In a cloud (Gaussian)": "gaussian"}
# Both data sets give one class to the points within this distance of the origin.
_DISC_RADIUS = 0.65
_FORMS = {
    "Any weights, as proved": {},
    "Any weights, as printed": {"as_printed": True},
    "Ball weights, as proved": {"order_free": True},
    "Ball weights, as printed": {"order_free": True, "as_printed": True},
}

Curve = list[dict[str, Any]]


def show() -> None:
    words, picture = parts.lesson("Generalisation: right on new points?")
    steps = {"1. New points": _new_points, "2. A guarantee": _guarantee, "3. Noise": _noise}
    with words:
        step = parts.choice("Step", steps, label_visibility="collapsed")
        text = st.container()
        with st.expander("Another kind of sample"):
            spread = parts.choice("How the points are spread", _DATA)
    steps[step](text, picture, _DATA[spread])


def _new_points(words: DeltaGenerator, picture: DeltaGenerator, dataset: str) -> None:
    with words:
        parts.prose(
            "The points inside the dashed circle have one [[class]], and those outside have the "
            "other. The [[greedy]] does not know the circle. It sees only a [[sample]], and "
            "[[keeps|keep]] the large points, with the [[weights|weight]] written above them. "
            "They classify the whole sample correctly, but their [[boundary]] is not quite the "
            "circle.\n\n"
            f"So we test them on {_NEW_POINTS:,} **new points**. Red rings mark those that get "
            "the wrong class, and their share is the [[error]]. To have a small error on new "
            "points is to [[generalise]]."
        )
        size = st.select_slider("Points in the sample", _DRAWN_SIZES, format_func="{:,}".format)
        drawn = wnn.datasets.load(dataset, _NEW_POINTS + size)
        sample = wnn.Points(drawn.X[_NEW_POINTS:], drawn.y[_NEW_POINTS:])
        result = wnn.condense(sample.X, sample.y)
        new = drawn.X[:_NEW_POINTS]
        wrong = new[result.predict(new) != drawn.y[:_NEW_POINTS]]
        parts.explained(
            f"The greedy keeps {len(result.indices)} of {size:,} points. It gets {len(wrong)} of "
            f"the new points wrong, so its error is **{len(wrong) / _NEW_POINTS:.1%}**."
        )
        parts.to_try(
            "Make the sample larger, and watch the red rings. Then choose **2. A guarantee**."
        )
    caption = Caption(
        f"{len(wrong)} of {_NEW_POINTS:,} new points are wrong",
        "Large points are kept. Of the new points, only the wrong ones are drawn.",
        _circle_and_mistakes(wrong),
        result=False,
    )
    panel = parts.hand_panel(result.indices, result.weights)
    scene = Scene.of(sample, panels=[panel], view=(-1.1, 1.1, -1.1, 1.1))
    with picture:
        board.exhibit("disc", scene, [caption], height=440)


def _circle_and_mistakes(wrong: np.ndarray) -> list[Mark]:
    marks = [
        drawing.ball([0, 0], _DISC_RADIUS, "ink", dashed=True),
        drawing.rings(wrong, "alarm", pixels=4),
        drawing.label([0, _DISC_RADIUS], "the true circle", side="above"),
    ]
    in_view = wrong[np.abs(wrong).max(axis=1) < 1]
    if len(in_view):
        lowest = in_view[in_view[:, 1].argmin()]
        marks.append(drawing.label(lowest, "a wrong new point", "alarm"))
    return marks


def _guarantee(words: DeltaGenerator, picture: DeltaGenerator, dataset: str) -> None:
    with words:
        parts.prose(
            "The lower line is the greedy's [[error]] on new points, for ever larger samples. "
            "The upper line needs no new points at all. It is an [[error bound]]: a number that "
            "the error is proven to stay below, unless the sample was very unlucky.\n\n"
            "A few points can hardly classify a large sample correctly by luck. Say that $m$ kept "
            r"points are right about all $n$ points of the sample, and that we accept a chance "
            r"$\delta$ of an unlucky sample. Then"
        )
        st.latex(r"\text{error} \le \frac{2}{n-m}\Big(m\ln(2n^2) + \ln\frac{2n}{\delta}\Big).")
        risk = st.select_slider(
            "Chance δ of an unlucky sample",
            _RISKS,
            _USUAL_RISK,
            format_func=lambda p: f"{100 * p:g}%",
        )
        verdict = st.container()
        parts.to_try("Lower the chance to 0.1%, and see how little the bound rises.")
    with picture:
        curve = parts.study("learning_curve", sizes=_SIZES, dataset=dataset, label_noise=0.0)
        lines = {"Measured error": _errors(curve), "Error bound": _bounds(curve, risk)}
        parts.chart(lesson_charts.labelled(_against_sample_size(lines, 440)), "bound")
    with verdict:
        parts.explained(_verdict(curve, risk))
    with words:
        with parts.folded("Does the error fall to zero?"):
            parts.prose(
                "Yes, if the [[share kept]], $m / n$, falls to zero. The paper proves that it does "
                "for the greedy, under mild conditions on the data. A method whose error "
                "approaches the lowest possible one is called Bayes consistent."
            )
        with parts.folded("Erratum, and a tighter bound"):
            _all_forms(curve, risk)


def _noise(words: DeltaGenerator, picture: DeltaGenerator, dataset: str) -> None:
    with words:
        parts.prose(
            "Real data has mistakes. Here some points, in the sample and among the new points, are "
            "**flipped** to the other class at random. Nobody can foresee a flip, so no rule can "
            "get below the dotted line, which is called the [[Bayes error]].\n\n"
            "The [[greedy]] must get the whole sample right, so it learns the flips too. Two other "
            "methods let some points be wrong. **OptiNet** keeps evenly spaced points, and "
            "**WNN fit** chooses a few points and [[weights|weight]] for a low error."
        )
        noise = st.slider("Labels flipped", 0, 20, 10, format="%d%%") / 100
        verdict = st.container()
        parts.to_try("Flip 20% of the labels. Which methods still come near the dotted line?")
    setting: dict[str, Any] = {"dataset": dataset, "label_noise": noise}
    with picture:
        chart = st.empty()
        greedy = parts.study("learning_curve", sizes=_SIZES, **setting)
        errors = {parts.title_of("wnn-greedy"): _errors(greedy[: len(_NOISY_SIZES)])}
        with chart:
            _towards_bayes(errors, noise)
        with verdict:
            parts.explained(_verdict(greedy, _USUAL_RISK))
        for method in ("optinet", "wnn-fit"):
            curve = parts.study(
                "learning_curve", sizes=_NOISY_SIZES, method=method, effort=_EFFORT, **setting
            )
            errors[parts.title_of(method)] = _errors(curve)
            with chart:
                _towards_bayes(errors, noise)
    with words, parts.folded("What noise does to the bounds"):
        parts.prose(
            "The greedy's [[share kept]] stops falling, and so do the bounds. Strictly, they no "
            "longer apply: their proof assumes that a point's place decides its class."
        )
        _all_forms(greedy, _USUAL_RISK)


def _towards_bayes(errors: Mapping[str, Sequence[float]], noise: float) -> None:
    figure = lesson_charts.lines(
        _NOISY_SIZES, errors, "Points in the sample", "Error on new points", 440
    )
    figure.update_xaxes(type="log", dtick=1, tickformat=",")
    figure.update_yaxes(tickformat=".0%", rangemode="tozero")
    figure.add_hline(
        noise,
        line={"color": "gray", "dash": "dot"},
        annotation={"text": "Bayes error: no rule does better"},
        annotation_position="bottom left" if noise else "top left",
    )
    parts.chart(figure, f"bayes-{len(errors)}")


def _all_forms(curve: Curve, risk: float) -> None:
    parts.prose(
        r"The paper prints $\ln 2n$ and $n / \delta$ where its proof supports only $\ln(2n^2)$ and "
        r"$2n / \delta$. It also has a tighter bound for [[ball weights]], such as the greedy's, "
        r"with the same slip. As proved, that one has $en/m$ in place of the $n$ in $\ln(2n^2)$."
    )
    lines = {
        "Measured error": _errors(curve),
        "Share kept": [row["size"] / row["n"] for row in curve],
        **{name: _bounds(curve, risk, **form) for name, form in _FORMS.items()},
    }
    parts.chart(_against_sample_size(lines, 480).update_yaxes(title_text=""), "forms")


def _errors(curve: Curve) -> list[float]:
    return [row["error"] for row in curve]


def _bounds(curve: Curve, risk: float, **form: bool) -> list[float]:
    return [wnn.theory.error_bound(row["n"], row["size"], risk, **form) for row in curve]


def _against_sample_size(lines: Mapping[str, Sequence[float]], height: int) -> go.Figure:
    figure = lesson_charts.lines(
        _SIZES, lines, "Points in the sample, n", "Error on new points", height
    )
    figure.update_xaxes(type="log", dtick=1, tickformat=",")
    figure.update_yaxes(type="log", dtick=1, tickformat=".2~%")
    figure.add_hline(1, line_color="gray", line_width=1)
    ends_above_one = max(values[-1] for values in lines.values()) > 1
    return figure.add_annotation(
        x=math.log10(_SIZES[-1]),
        y=0,
        text="above 100%, a bound<br>says nothing",
        align="right",
        showarrow=False,
        xanchor="right",
        yanchor="top" if ends_above_one else "bottom",
    )


def _verdict(curve: Curve, risk: float) -> str:
    last, bound = curve[-1], _bounds(curve, risk)[-1]
    promise = (
        f"The bound promises at most **{bound:.1%}**."
        if bound < 1
        else "With so many kept, the bound is above 100% and says nothing."
    )
    return (
        f"Of {last['n']:,} points the greedy keeps {last['size']:,}, and its error is "
        f"**{last['error']:.2%}**. {promise}"
    )
