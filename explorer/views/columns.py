"""Choose a table's label, how its features are prepared, and the view that the board shows."""

from typing import Any

import streamlit as st

import wnn
from explorer.scenes.files import Reader
from explorer.scenes.needs import MANY_COLUMNS, Needs
from explorer.scenes.outline import Key, title_of
from explorer.scenes.scene import RESERVED_SHARE, OpenFile
from explorer.views import switching
from explorer.views.text import literal
from wnn.formats import Advice

# The control that sets each of the reader's options.
_CONTROLS = {
    "label": "Label",
    "features": "Across and Up",
    "standardise": "Standardise",
    "categories": "Use categories",
    "fill": "Fill gaps",
    "components": "PCA",
    "delimiter": "Delimiter",
    "decimal": "Decimal",
    "encoding": "Encoding",
    "sheet": "Sheet",
    "label_file": "Labels",
}
# The ways to make a plane of the features.
_TWO_COLUMNS = "Two columns"
_PCA = "PCA"
_LEARNED = "Learned plane"


def with_controls(message: str | ValueError) -> str:
    """A note or an error from the reader, naming the dialog's controls in place of options."""
    advice = Advice.of(message)
    return advice.naming(_CONTROLS) if advice else str(message)


def _finding(error: ValueError) -> str:
    advice = Advice.of(error)
    return advice.finding if advice else str(error)


def notes_on(reader: Reader, file: OpenFile) -> str:
    """The reader's notes, but for its advice on scales, which the switch gives in its own words."""
    notes = [*reader.doubts_on(file), *reader.shown(file).notes]
    advice = {note: Advice.of(note) for note in notes}
    return " ".join(
        with_controls(note)
        for note, about in advice.items()
        if about is None or "standardise" not in about.options
    )


def choose(reader: Reader, last: OpenFile) -> OpenFile | None:
    """The controls start from the `last` choices, or under a new label from the file's needs."""
    # The view comes first and the plane beside its axes, but both depend on the switches below.
    above = st.container()
    row = st.container(horizontal=True, vertical_alignment="bottom")
    is_table = reader.table.image_shape is None
    label = _label(row, reader.table, last.label) if is_table else reader.table.likely_label()
    if label is None:
        return None
    earlier = last if label == last.label else None
    needs = Needs(reader, label)
    under_axes = st.container()
    has_pictures = not is_table or _pictures(needs, earlier)
    categories = not has_pictures and _categories(needs, earlier)
    if not has_pictures and not needs.columns(categories=categories):
        raise ValueError(_why_no_features(reader.table, label))
    fill = _fill(needs, earlier, categories=categories)
    with above:
        in_plane = _in_plane(needs, earlier, has_pictures, categories=categories, fill=fill)
    plane = None
    if in_plane:
        with under_axes:
            plane = _plane(needs, earlier, categories=categories, fill=fill)
    axes = []
    if plane == _TWO_COLUMNS:
        axes = _axes(row, reader.table, label, needs.columns(categories=categories), last.axes)
    is_learned = plane == _LEARNED
    choices = {
        "label": label,
        "in_plane": in_plane,
        "axes": axes,
        "learned": is_learned,
        "pictures": has_pictures or needs.image_shape is None,
        "categories": categories,
        "fill": fill,
        "standardise": not has_pictures
        and _standardise(needs, earlier, axes, is_learned=is_learned),
    }
    return last.model_copy(update=choices)


def _why_no_features(table: wnn.Table, label: Key) -> str:
    try:
        table.points(label)
    except ValueError as error:  # It says why, but no control for its cure is on show.
        return _finding(error)
    return "No column can be a feature."


def _switch(option: str, is_on: bool, reason: str | None, title: str = "", **look: Any) -> bool:
    """A toggle, over the sentence that says why this file calls for it."""
    with st.container(key=f"switch-{option}"):
        # With this key a choice outlasts a change of title, but yields to a new proposal.
        chosen = st.toggle(title or _CONTROLS[option], is_on, f"{option}-{is_on}", **look)
        if reason:
            st.caption(literal(reason))
    return chosen


def _pictures(needs: Needs, earlier: OpenFile | None) -> bool:
    if needs.image_shape is None:
        return False
    height, width = needs.image_shape[:2]
    reason = f"The columns look like the pixels of a picture, {height} × {width}."
    return _switch("pictures", earlier.pictures if earlier else True, reason, "Show as pictures")


def _categories(needs: Needs, earlier: OpenFile | None) -> bool:
    if not needs.categories:
        return False
    if needs.has_only_categories:
        reason = "Every column holds categories, so each value becomes a feature that is 0 or 1."
        return _switch("categories", True, reason, disabled=True)
    reason = "Some columns hold categories, and each value can become a feature that is 0 or 1."
    return _switch("categories", earlier.categories if earlier else True, reason)


def _fill(needs: Needs, earlier: OpenFile | None, *, categories: bool) -> bool:
    count = needs.rows_with_gaps(categories=categories)
    if not count:
        return False
    rows = "One row has" if count == 1 else f"{count:,} rows have"
    filling = "the column’s median" + (", or a category of its own" if categories else "")
    return _switch(
        "fill", earlier.fill if earlier else True, f"{rows} a gap, which can take {filling}."
    )


def _standardise(
    needs: Needs, earlier: OpenFile | None, axes: list[Key], *, is_learned: bool
) -> bool:
    widest = needs.overwhelming(axes)
    reason = (
        widest and f"The features have very different spreads, so “{widest}” would drown the rest."
    )
    if is_learned:
        reason = "This is for the view of all features. The plane finds its own scales."
    return _switch(
        "standardise",
        earlier.standardise if earlier else widest is not None,
        reason,
        help="Give every measurement mean 0 and deviation 1, so that its unit does not matter.",
    )


def _in_plane(
    needs: Needs, earlier: OpenFile | None, has_pictures: bool, *, categories: bool, fill: bool
) -> bool:
    if not needs.has_two_views(categories=categories, fill=fill):
        return True
    if earlier:
        proposed = earlier.in_plane
    else:
        proposed = not (has_pictures or needs.projection(categories=categories))
    in_plane = switching.control(proposed, key=f"in-plane-{proposed}")
    st.caption(switching.MEANINGS[in_plane])
    return in_plane


def _plane(needs: Needs, earlier: OpenFile | None, *, categories: bool, fill: bool) -> str:
    column_count = len(needs.columns(categories=categories))
    outline = needs.outline(categories=categories, fill=fill)
    count = outline.feature_count if outline else column_count
    if column_count <= 2 and not categories:
        return _TWO_COLUMNS
    if earlier is None or not earlier.in_plane:
        proposed = _PCA if needs.projection(categories=categories) else _TWO_COLUMNS
    elif earlier.axes:
        proposed = _TWO_COLUMNS
    else:
        proposed = _LEARNED if earlier.learned else _PCA
    chosen: str = st.segmented_control(
        "Plane",
        [_TWO_COLUMNS, _PCA, _LEARNED],
        default=proposed,
        required=True,
        key=f"plane-{proposed}",
        label_visibility="collapsed",
    )
    if chosen == _LEARNED:
        st.caption(
            f"A flat view of all {count:,} features that keeps the classes apart. It is learned "
            f"without {RESERVED_SHARE:.0%} of the rows, so that those can test it."
        )
    elif chosen == _PCA:
        st.caption(f"The flat view of all {count:,} features in which the points spread most.")
    elif column_count > MANY_COLUMNS:
        st.caption(f"Two of {count:,} features show little of them. The other planes use them all.")
    return chosen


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
    label: Key | None = row.selectbox("Label", offered, index, format_func=title_of)
    if label is None:
        st.info(literal(f"{question} Choose it under Label."))
    return label


def _axes(row: Any, table: wnn.Table, label: Key, best: list[Key], last: list[Key]) -> list[Key]:
    offered = list(dict.fromkeys([*best, *(key for key in table.columns if key != label)]))
    starts = last if last and set(last) <= set(offered) else best[:2]
    across = row.selectbox("Across", offered, offered.index(starts[0]), format_func=title_of)
    up = row.selectbox("Up", offered, offered.index(starts[-1]), format_func=title_of)
    return list(dict.fromkeys([across, up]))
