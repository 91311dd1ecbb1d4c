"""The Open and Columns dialogs: upload or paste, check the reading, and load it."""

from typing import Any

import streamlit as st

import wnn
from explorer.scenes.scene import OpenFile, Scene, is_scene_file
from explorer.server import uploads
from explorer.server.uploads import Upload
from explorer.views import columns, loading, startup
from explorer.views.text import literal

# A scene takes a title of at most this many characters.
_LONGEST_TITLE = 200
_DETECT = "Detect"
_WRITINGS: dict[str, dict[str, str | bool]] = {
    "Delimiter": {name: name for name in ("comma", "semicolon", "tab", "space", "|", ":")},
    "Decimal": {".": ".", ",": ","},
    "Header": {"Yes": True, "No": False},
}


@st.dialog("Open points or a scene", width="large")
def dialog() -> None:
    upload = _ask_for_content()
    if upload:
        _offer(upload, OpenFile(token=""))


@st.dialog("Choose the columns", width="large")
def columns_dialog(file: OpenFile) -> None:
    upload = startup.upload_of(file)
    if upload:
        st.text(upload.name)
        _offer(upload, file)
    else:
        st.info("The server no longer holds this file. Open it again to choose other columns.")


def _offer(upload: Upload, file: OpenFile) -> None:
    is_scene = is_scene_file(upload.content)
    try:
        if is_scene:
            scene = Scene.from_file(upload.content)
            st.text(f"A scene of {len(scene.points.x):,} points.")
        else:
            options = _reading_options(file.options)
            chosen = columns.choose(_table(upload.content, options), file)
            if chosen is None:
                return
            points, choices = chosen
            file = choices.model_copy(update={"options": options})
            scene = Scene.of(points, title=upload.name[:_LONGEST_TITLE])
    except ValueError as error:
        st.error(literal(columns.with_controls(error)))
        return
    if st.button(f"Load {len(scene.points.x):,} points", type="primary"):
        if not is_scene:
            held = file.model_copy(update={"token": file.token or uploads.hold(upload)})
            scene = scene.model_copy(update={"file": held})
        loading.load(scene, points_only=not is_scene)
        st.session_state.pop("table", None)
        st.rerun()


def _ask_for_content() -> Upload | None:
    source = st.segmented_control(
        "Source", ["File", "Paste"], default="File", required=True, label_visibility="collapsed"
    )
    if source == "Paste":
        pasted = st.text_area(
            "Cells from a spreadsheet: a row per point, with its label", height=120
        )
        st.button("Read the cells")  # Leaving the box is what sends it.
        return Upload("Pasted cells", pasted.encode()) if pasted.strip() else None
    upload = st.file_uploader(
        "CSV or other text, JSON, Excel, Parquet, ARFF, LIBSVM, NumPy, MATLAB, or a saved scene"
    )
    return Upload(upload.name, upload.getvalue()) if upload else None


def _reading_options(last: dict[str, Any]) -> dict[str, Any]:
    options: dict[str, Any] = {}
    with st.expander("How the file is written"), st.container(horizontal=True):
        for title, choices in _WRITINGS.items():
            name = title.lower()
            values = [None, *choices.values()]
            index = values.index(last.get(name)) if last.get(name) in values else 0
            options[name] = choices.get(st.selectbox(title, [_DETECT, *choices], index))
        for name in ("encoding", "sheet"):
            options[name] = st.text_input(name.title(), last.get(name, ""), placeholder=_DETECT)
    return {name: value for name, value in options.items() if value not in ("", None)}


def _table(content: bytes, options: dict[str, Any]) -> wnn.Table:
    """Read once per file and options, not at each change of a column."""
    key = (hash(content), options)
    if st.session_state.get("table", (None,))[0] != key:
        st.session_state.table = (key, wnn.read_table(content, **options))
    table: wnn.Table = st.session_state.table[1]
    return table
