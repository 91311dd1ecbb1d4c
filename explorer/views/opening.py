"""The Open dialog: upload or paste, check the reading, and load it."""

from typing import Any

import numpy as np
import streamlit as st

import wnn
from explorer.scene import Scene, is_scene_file
from explorer.views import loading
from explorer.views.text import literal

_PREVIEW_COLUMNS = 30
_DETECT = "Detect"


def _column_title(key: str | int) -> str:
    return key if isinstance(key, str) else f"column {key}"


@st.dialog("Open points or a scene", width="large")
def dialog(given: tuple[str, bytes] | None = None) -> None:
    name, content = given or _ask_for_content()
    if content is None:
        return
    try:
        if is_scene_file(content):
            scene = Scene.from_file(content)
            st.text(f"A scene of {len(scene.points.x):,} points.")
        else:
            chosen = _choose_points(name, _table(content, _reading_options()))
            if chosen is None:
                return
            scene = chosen
    except ValueError as error:
        st.error(literal(error))
        return
    if st.button(f"Load {len(scene.points.x):,} points", type="primary"):
        loading.load(scene, points_only=not is_scene_file(content))
        st.session_state.pop("table", None)
        st.rerun()


def _ask_for_content() -> tuple[str, bytes | None]:
    if (
        st.segmented_control(
            "Source", ["File", "Paste"], default="File", required=True, label_visibility="collapsed"
        )
        == "Paste"
    ):
        pasted = st.text_area(
            "Cells from a spreadsheet: a row per point, with its label", height=120
        )
        st.button("Read the cells")  # Leaving the box is what sends it.
        return "Pasted cells", pasted.encode() if pasted.strip() else None
    upload = st.file_uploader(
        "CSV or other text, Excel, ARFF, KEEL, LIBSVM, NumPy, MATLAB, or a saved scene"
    )
    return (upload.name, upload.getvalue()) if upload else ("", None)


def _reading_options() -> dict[str, Any]:
    with st.expander("How the file is written"), st.container(horizontal=True):
        options = {
            "delimiter": st.selectbox(
                "Delimiter", [_DETECT, "comma", "semicolon", "tab", "space", "|", ":"]
            ),
            "decimal": st.selectbox("Decimal", [_DETECT, ".", ","]),
            "header": {"Yes": True, "No": False}.get(
                st.selectbox("Header", [_DETECT, "Yes", "No"])
            ),
            "encoding": st.text_input("Encoding", placeholder=_DETECT),
            "sheet": st.text_input("Sheet", placeholder=_DETECT),
        }
    return {name: value for name, value in options.items() if value not in (_DETECT, "", None)}


def _table(content: bytes, options: dict[str, Any]) -> wnn.Table:
    """Read once per file and options, not at each change of a column."""
    key = (hash(content), options)
    if st.session_state.get("table", (None,))[0] != key:
        st.session_state.table = (key, wnn.read_table(content, **options))
    table: wnn.Table = st.session_state.table[1]
    return table


def _choose_points(name: str, table: wnn.Table) -> Scene | None:
    head = list(table.head(4).items())[:_PREVIEW_COLUMNS]
    st.dataframe({_column_title(key): cells for key, cells in head}, hide_index=True)
    try:
        likely, question = table.columns.index(table.likely_label()), None
    except ValueError as error:
        likely, question = None, str(error).partition(" Set label")[0]
    row = st.container(horizontal=True, vertical_alignment="bottom")
    label = row.selectbox("Label", table.columns, likely, format_func=_column_title)
    if label is None:
        st.info(literal(question or "Which column is the label?"))
        return None
    features = [key for key in table.numeric if key != label]
    if not features:
        raise ValueError("There is no column of numbers besides the label.")
    projected = len(features) > 2 and st.toggle(f"Project all {len(features)} features with PCA")
    if not projected:
        across = row.selectbox("Across", features, 0, format_func=_column_title)
        up = row.selectbox("Up", features, min(1, len(features) - 1), format_func=_column_title)
        features = list(dict.fromkeys([across, up]))
    points = table.points(label, features)
    spreads = points.X.std(axis=0)
    standardise = st.toggle("Standardise", help="Give every feature mean 0 and deviation 1.")
    if not standardise and spreads.max() > 20 * spreads.min() > 0:
        st.info("These features have very different spreads. If their units differ, standardise.")
    st.caption(literal(" ".join(points.notes)))
    names = [_column_title(key) for key in features]
    return _flat_scene(name, points, names, standardise=standardise)


def _flat_scene(
    name: str, points: wnn.Points, names: list[str], *, standardise: bool = False
) -> Scene:
    X = points.X
    if standardise:
        X = (X - X.mean(axis=0)) / np.where(X.std(axis=0) > 0, X.std(axis=0), 1)
        names = [f"{feature} (standardised)" for feature in names]
    if X.shape[1] > 2:
        from sklearn.decomposition import PCA

        X, names = PCA(2, random_state=0).fit_transform(X), ["component 1", "component 2"]
    elif X.shape[1] == 1:
        X, names = np.column_stack([X, np.zeros(len(X))]), [names[0], "0"]
    return Scene.of(wnn.Points(X, points.y, names), title=name[:200])
