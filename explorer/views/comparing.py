"""The Compare dialog: points kept against held-out error, for every method."""

import streamlit as st

import wnn
from explorer import charts, examples
from explorer.scene import Scene
from explorer.server import catalogue
from explorer.views import parts


@st.dialog("When does smaller stop being better?", width="large")
def dialog(scene: Scene, *, narrow: bool) -> None:
    test, settings = examples.held_out(scene), scene.settings
    if len(scene.points.x) < 10:
        st.info("A comparison needs at least 10 points.")
        return
    points = wnn.Points(scene.sample[0], scene.named_labels[scene.sample_rows])
    rows = parts.study(
        "size_against_error", points=points, test=test, metric=settings.metric, seed=settings.seed
    )
    methods = catalogue.current().methods
    described = [
        row | {key: methods[row["method"]][key] for key in ("title", "rule")} for row in rows
    ]
    parts.chart(charts.size_against_error(described, narrow=narrow), "comparison")
    tested = f"{len(test.y):,} held-out points" if test else "30% of the points, held out"
    st.caption(
        f"Error is measured on {tested}. Lower left is better; orange methods use weights. "
        "Exact methods get 3 s each."
    )
