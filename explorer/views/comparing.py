"""The Compare dialog: points kept against error on new points, for every method."""

import uuid
from pathlib import Path

import streamlit as st

from explorer.answers import comparison, wide
from explorer.answers.comparison import Comparison, Outcome
from explorer.answers.split import Split
from explorer.charts import comparison_chart
from explorer.scenes.scene import Scene
from explorer.server import uploads
from explorer.views import loading
from explorer.views.text import literal

_FEWEST_POINTS = 10
# The two stand side by side on a laptop, and one under the other where that does not fit.
_CHART_PIXELS = 800
_WORDS_PIXELS = 320
_TAPS = Path(__file__).with_name("chart_taps.js")
_INK = {"light": "#1c2430", "dark": "#e6eaf0"}


def dialog(scene: Scene, *, narrow: bool) -> None:
    # Under a new key, the choice of features is made afresh each time that the dialog opens.
    _dialog(scene, f"features-{uuid.uuid4().hex}", narrow=narrow)


@st.dialog("Does keeping fewer points cost accuracy?", width="large")
def _dialog(scene: Scene, choice_key: str, *, narrow: bool) -> None:
    tested = comparison.with_test_points(scene)
    in_picture = Split.of(tested)
    if len(scene.points.x) < _FEWEST_POINTS or not in_picture.test_points:
        st.info(f"A comparison needs at least {_FEWEST_POINTS} points, with several in one class.")
        return
    if scene.withholds_error:
        st.caption(
            f"This holds out {tested.held_out:.0%} of the points, and not {scene.held_out:.0%}, "
            "because the plane was learned from the rest."
        )
    on_all_features = _on_all_features(tested)
    is_wide = st.session_state.get(choice_key)
    # While methods run, the bar replaces all else. No choice could interrupt them, and the last
    # chart must not stand under a new choice.
    area = st.empty()
    if on_all_features and is_wide is None:
        with area.container():
            st.markdown("The picture shows only part of the data. What should the methods use?")
            _offer_features(scene, choice_key)
        return

    def show(title: str, share: float) -> None:
        area.progress(share, f"Running every method on these points. Now: {literal(title)}")

    split = on_all_features if on_all_features and is_wide else in_picture
    found = comparison.compare(tested, split, show)
    with area.container():
        if on_all_features:
            _offer_features(scene, choice_key)
        _results(found, scene, narrow=narrow, is_wide=bool(is_wide))


def _on_all_features(scene: Scene) -> Split | None:
    """None if the picture shows them all already, or if they cannot be had, which it says."""
    if not scene.features or not wide.hides_features(scene):
        return None
    try:
        return wide.split_of(scene, wide.points_of(scene, uploads.content_of(scene.file)))
    except ValueError as error:
        shown = f"{scene.features.shown} of {scene.features.total:,} features"
        st.caption(f"This uses the picture's {shown}, and cannot use all. {literal(str(error))}")
        return None


def _offer_features(scene: Scene, key: str) -> None:
    assert scene.features is not None
    names = {
        True: f"All {scene.features.total:,} features",
        False: f"The {scene.features.shown} in the picture",
    }
    st.segmented_control(
        "Features",
        list(names),
        format_func=names.__getitem__,
        required=True,
        key=key,
        label_visibility="collapsed",
    )


# A fragment, so that a click runs no method again, not even one that failed.
@st.fragment
def _results(found: Comparison, before: Scene, *, narrow: bool, is_wide: bool) -> None:
    with st.container(horizontal=True, gap="medium"):
        picture, words = st.container(width=_CHART_PIXELS), st.container(width=_WORDS_PIXELS)
    with picture:
        clicked = _chart(found.outcomes, narrow=narrow)
    with words:
        _explain(found)
        chosen = _choice(found.outcomes)
        _name_the_best(found.outcomes)
        _name_the_missing(found)
    outcome = clicked or chosen
    if outcome:
        _open(found.scene, outcome, before, is_wide=is_wide)


def _chart(outcomes: list[Outcome], *, narrow: bool) -> Outcome | None:
    room = comparison_chart.PHONE if narrow else comparison_chart.DESK
    figure = comparison_chart.figure_of(outcomes, room, _INK[st.context.theme.type or "light"])
    event = st.plotly_chart(
        figure,
        key="comparison",
        on_select="rerun",
        selection_mode="points",
        config={"displayModeBar": False},
    )
    st.components.v2.component("wnn_chart_taps", js=_TAPS.read_text("utf-8"))()
    points = event["selection"]["points"]
    return outcomes[int(points[0]["customdata"][0])] if points else None


def _explain(found: Comparison) -> None:
    test = Split.of(found.scene).test_points
    assert test is not None
    st.markdown(
        "Each mark is one result, and **lower left is better**. Each was tested on "
        f"{len(test.y):,} new points, and its error is the share that it got wrong. The dashed "
        "line is the error with all points kept. Bold names are in your panels."
    )


def _choice(outcomes: list[Outcome]) -> Outcome | None:
    """The way to open a result without a mouse."""
    position = st.selectbox(
        "Click a mark to open it in a panel, or choose it here",
        sorted(range(len(outcomes)), key=lambda at: (outcomes[at].title, outcomes[at].kept)),
        index=None,
        format_func=lambda at: outcomes[at].description,
        placeholder="Choose a result",
    )
    return None if position is None else outcomes[position]


def _name_the_best(outcomes: list[Outcome]) -> None:
    best = comparison_chart.best_few(outcomes)
    st.markdown("\n".join(f"- **{what}.** {literal(best[what].description)}." for what in best))


def _name_the_missing(found: Comparison) -> None:
    notes = ["An orange line joins the results of one method at several sizes."]
    highest = comparison_chart.highest_error_shown(found.outcomes)
    if any(outcome.error > highest for outcome in found.outcomes):
        notes.append("Some of these lie above the chart, and are in the list only.")
    stopped = sorted({literal(each.title) for each in found.outcomes if each.cut_short})
    if stopped:
        seconds = comparison.SECONDS_EACH
        notes.append(f"{' and '.join(stopped)} had only {seconds:g} seconds for each result.")
    notes += [
        f"\n\n**Left out: {literal(title)}.** {literal(reason)}"
        for title, reason in found.left_out.items()
    ]
    st.markdown(" ".join(notes))


def _open(tested: Scene, outcome: Outcome, before: Scene, *, is_wide: bool) -> None:
    scene, position = comparison.opened(tested, outcome)
    news = [f"Panel {position + 1} now shows {literal(outcome.title)}."]
    if is_wide:
        news.append("Its result on all the features is in the table.")
    if scene.held_out != before.held_out:
        news.append(f"As in the chart, {scene.held_out:.0%} of the points are held out.")
    if scene.settings.time_limit != before.settings.time_limit:
        news.append(f"As in the chart, the time limit is {scene.settings.time_limit:g} seconds.")
    loading.load(scene, points_only=False)
    st.toast(" ".join([*news, "Undo takes this back."]))
    st.rerun()
