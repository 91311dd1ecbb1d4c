"""Theorems 4 and 5 and Corollary 6: bounds beside measured error."""

import math
from typing import Any

import streamlit as st

import wnn
from explorer import charts
from explorer.views import parts

_SIZES = (100, 300, 1000, 3000, 10_000, 30_000, 100_000)
_NOISY_SIZES = _SIZES[:5]
_DATA = {"Bounded": "circle", "Gaussian": "gaussian"}
_BOUNDS = {
    "Order-free, as proved": {"order_free": True},
    "Order-free, as printed": {"order_free": True, "as_printed": True},
    "Ordered, as proved": {},
    "Ordered, as printed": {"as_printed": True},
}


def show() -> None:
    words, picture = parts.beside()
    with words:
        parts.lesson(
            "Generalisation: few points kept, little error",
            "A consistent classifier that keeps $m$ of $n$ points has a small error, with "
            r"probability $1-\delta$, when $m$ is small. So if the share kept falls to zero, the "
            "error does too: the greedy is Bayes consistent on these clean labels. The paper "
            r"prints $\log 2n$ and $n/\delta$ where its proof supports the terms below.",
            r"\mathrm{err} \le \frac{2}{n-m}\Big(m\log 2n^2 + \log\frac{2n}{\delta}\Big)",
            "Flip 10% of the labels. The greedy's share kept stops falling, and so do the bounds; "
            "methods that give up on noise still approach the least possible error.",
        )
        data = st.segmented_control(
            "Points, labelled by a disc", list(_DATA), default="Bounded", required=True
        )
        noise = st.slider("Labels flipped", 0, 20, 0, format="%d%%") / 100
        delta = st.select_slider(
            "δ: the chance that a bound fails", [0.001, 0.01, 0.05, 0.1, 0.5], 0.05
        )
    with picture:
        setting: dict[str, Any] = {"dataset": _DATA[data or "Bounded"], "label_noise": noise}
        curve = parts.study("learning_curve", sizes=_SIZES, **setting)
        bounds = {
            name: [wnn.theory.error_bound(row["n"], row["size"], delta, **form) for row in curve]
            for name, form in _BOUNDS.items()
        }
        measured = {
            "Measured error": [row["error"] for row in curve],
            "Share kept": [row["size"] / row["n"] for row in curve],
        }
        figure = charts.lines(
            _SIZES, measured | bounds, "Sample size n", "Error, or share", 300 if noise else 520
        )
        figure.update_xaxes(type="log", tickvals=_SIZES).update_yaxes(type="log", dtick=1)
        figure.add_hline(1, line_color="gray", line_width=1)
        figure.add_annotation(
            x=math.log10(_SIZES[-1]),
            y=0,
            text="above 1, a bound says nothing",
            showarrow=False,
            xanchor="right",
            yanchor="top" if noise else "bottom",  # With noise, the bounds lie just above 1.
        )
        parts.chart(figure, "bounds")
        _verdict(curve[-1], bounds["Order-free, as proved"], noise)
        if noise:
            _towards_bayes(setting, curve)


def _towards_bayes(setting: dict[str, Any], greedy: list[dict[str, float]]) -> None:
    curves = {"wnn-greedy": greedy[: len(_NOISY_SIZES)]}
    for method in ("optinet", "wnn-fit"):
        curves[method] = parts.study(
            "learning_curve", sizes=_NOISY_SIZES, method=method, effort=0.15, **setting
        )
    errors = {parts.title_of(name): [row["error"] for row in curves[name]] for name in curves}
    figure = charts.lines(_NOISY_SIZES, errors, "Sample size n", "Error", 290)
    figure.update_xaxes(type="log", tickvals=_NOISY_SIZES).update_yaxes(tickformat=".0%")
    figure.add_hline(
        setting["label_noise"],
        line={"color": "gray", "dash": "dot"},
        annotation={"text": "Bayes error: no classifier does better"},
        annotation_position="bottom left",
    )
    parts.chart(figure, "bayes")


def _verdict(last: dict[str, float], tightest: list[float], noise: float) -> None:
    useful = [n for n, bound in zip(_SIZES, tightest, strict=True) if bound < 1]
    reach = (
        f"is below 1 from n = {useful[0]:,}"
        if useful
        else "is above 1 at every size here, so it says nothing"
    )
    caveat = (
        " The theorems assume that labels are a function of the point; flipped ones are not."
        * (noise > 0)
    )
    st.markdown(
        f"At n = {last['n']:,} the greedy keeps {last['size']:,} points and errs on "
        f"**{last['error']:.2%}** of fresh ones. The tightest proved bound {reach}.{caveat}"
    )
