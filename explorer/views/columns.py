"""Choose a table's label, and the two coordinates that the board shows of it."""

from typing import Any

import streamlit as st

import wnn
from explorer.scenes.scene import OpenFile
from explorer.views.text import literal
from wnn.formats import Advice

Key = str | int

# The preview has to fit the dialog.
_PREVIEW_ROWS = 4
_PREVIEW_COLUMNS = 30
# With more features than this, a projection is proposed.
_MANY_FEATURES = 10
# An axis with no more values than this would pile the points up.
_FEW_VALUES = 10
# A feature with this many times the spread of a middling one probably has another unit.
_UNLIKE_SPREAD_RATIO = 10
# The control that sets each of the reader's options.
_CONTROLS = {
    "label": "Label",
    "features": "Across and Up",
    "standardise": "Standardise",
    "delimiter": "Delimiter",
    "decimal": "Decimal",
    "encoding": "Encoding",
    "sheet": "Sheet",
}


def with_controls(message: str | ValueError) -> str:
    """A note or an error from the reader, naming the dialog's controls in place of options."""
    advice = Advice.of(message)
    return advice.naming(_CONTROLS) if advice else str(message)


def _finding(error: ValueError) -> str:
    advice = Advice.of(error)
    return advice.finding if advice else str(error)


def _is_about_scales(note: str) -> bool:
    advice = Advice.of(note)
    return advice is not None and "standardise" in advice.options


def _title(key: Key) -> str:
    return key if isinstance(key, str) else f"column {key}"


def choose(table: wnn.Table, last: OpenFile) -> tuple[wnn.Points, OpenFile] | None:
    """The points and the choices that gave them. The controls start from the `last` choices."""
    head = list(table.head(_PREVIEW_ROWS).items())[:_PREVIEW_COLUMNS]
    st.dataframe({_title(key): cells for key, cells in head}, hide_index=True)
    row = st.container(horizontal=True, vertical_alignment="bottom")
    label = _label(row, table, last.label)
    if label is None:
        return None
    usual = _usual_features(table, label)
    varying = [key for key in usual if table.count_values(key) > 1] or list(usual)
    is_new = last.label is None
    many = len(varying) > _MANY_FEATURES
    projected = len(varying) > 2 and st.toggle(
        f"Project all {len(varying)} features with PCA",
        many if is_new else not last.axes,
        help="Show the two directions in which the points spread most.",
    )
    if many and not projected:
        st.info(f"Two of {len(varying)} features show little of them. PCA draws on them all.")
    axes = [] if projected else _axes(row, table, label, varying, last.axes)
    standardise = st.toggle(
        "Standardise", last.standardise, help="Give every feature mean 0 and deviation 1."
    )
    features = axes or (None if varying == usual else varying)
    points = table.points(label, features, standardise=standardise)
    if not standardise and _spreads_differ(points):
        st.info("These features have very different spreads. If their units differ, standardise.")
    # The advice on scales is given above, in this dialog's words.
    notes = [with_controls(note) for note in points.notes if not _is_about_scales(note)]
    st.caption(literal(" ".join(notes)))
    if projected:
        points = table.points(label, features, standardise=standardise, components=2)
    choices = {"label": label, "axes": axes, "standardise": standardise}
    return points, last.model_copy(update=choices)


def _usual_features(table: wnn.Table, label: Key) -> list[Key]:
    features = table.features(label)
    if not features:
        try:
            table.points(label)
        except ValueError as error:  # It says why, but no control for its cure is on show.
            raise ValueError(_finding(error)) from None
    return features


def _label(row: Any, table: wnn.Table, last: Key | None) -> Key | None:
    likely = last
    question = "Which column is the label?"
    offered = table.columns
    if likely not in table.columns:
        try:
            likely = table.likely_label()
        except ValueError as error:
            likely = None
            question = _finding(error)
            advice = Advice.of(error)
            if advice:  # The likely columns come first.
                offered = list(dict.fromkeys([*advice.candidates, *table.columns]))
    index = None if likely is None else offered.index(likely)
    label: Key | None = row.selectbox("Label", offered, index, format_func=_title)
    if label is None:
        st.info(literal(f"{question} Choose it under Label."))
    return label


def _axes(row: Any, table: wnn.Table, label: Key, varying: list[Key], last: list[Key]) -> list[Key]:
    best = sorted(varying, key=lambda key: table.count_values(key) <= _FEW_VALUES)
    offered = list(dict.fromkeys([*varying, *(key for key in table.columns if key != label)]))
    starts = last if last and set(last) <= set(offered) else best[:2]
    across = row.selectbox("Across", offered, offered.index(starts[0]), format_func=_title)
    up = row.selectbox("Up", offered, offered.index(starts[-1]), format_func=_title)
    return list(dict.fromkeys([across, up]))


def _spreads_differ(points: wnn.Points) -> bool:
    """Compare the widest with a middling one, since among many features some barely vary."""
    spreads = sorted(points.X.std(axis=0))
    middling = spreads[(len(spreads) - 1) // 2]
    return bool(middling > 0 and spreads[-1] > _UNLIKE_SPREAD_RATIO * middling)
