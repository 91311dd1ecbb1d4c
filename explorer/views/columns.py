"""Choose a table's label, and the two coordinates that the board shows of it."""

from typing import Any

import streamlit as st

import wnn
from explorer.scenes.scene import OpenFile
from explorer.views.text import literal

Key = str | int

_PREVIEW_COLUMNS = 30
_MANY_FEATURES = 10
_FEW_VALUES = 10
_UNLIKE_SPREADS = 10


def _title(key: Key) -> str:
    return key if isinstance(key, str) else f"column {key}"


def choose(table: wnn.Table, last: OpenFile) -> tuple[wnn.Points, OpenFile] | None:
    """The points and the choices that gave them. The controls start from the `last` choices."""
    head = list(table.head(4).items())[:_PREVIEW_COLUMNS]
    st.dataframe({_title(key): cells for key, cells in head}, hide_index=True)
    row = st.container(horizontal=True, vertical_alignment="bottom")
    label = _label(row, table, last.label)
    if label is None:
        return None
    # Without a feature, reading the points says why.
    usual = table.features(label) or table.points(label).feature_names or []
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
    st.caption(literal(" ".join(note for note in points.notes if "set standardise" not in note)))
    if projected:
        points = table.points(label, features, standardise=standardise, components=2)
    choices = {"label": label, "axes": axes, "standardise": standardise}
    return points, last.model_copy(update=choices)


def _label(row: Any, table: wnn.Table, last: Key | None) -> Key | None:
    likely, question = last, "Which column is the label?"
    if likely not in table.columns:
        try:
            likely = table.likely_label()
        except ValueError as error:
            likely, question = None, str(error).partition(" Set label to its")[0]
    index = None if likely is None else table.columns.index(likely)
    label: Key | None = row.selectbox("Label", table.columns, index, format_func=_title)
    if label is None:
        st.info(literal(question))
    return label


def _axes(row: Any, table: wnn.Table, label: Key, varying: list[Key], last: list[Key]) -> list[Key]:
    # A column of few values would pile the points up.
    best = sorted(varying, key=lambda key: table.count_values(key) <= _FEW_VALUES)
    offered = list(dict.fromkeys([*varying, *(key for key in table.columns if key != label)]))
    starts = last if last and set(last) <= set(offered) else best[:2]
    across = row.selectbox("Across", offered, offered.index(starts[0]), format_func=_title)
    up = row.selectbox("Up", offered, offered.index(starts[-1]), format_func=_title)
    return list(dict.fromkeys([across, up]))


def _spreads_differ(points: wnn.Points) -> bool:
    """The widest against a middling one: among many features, some always barely vary."""
    spreads = sorted(points.X.std(axis=0))
    return bool(spreads[-1] > _UNLIKE_SPREADS * spreads[(len(spreads) - 1) // 2] > 0)
