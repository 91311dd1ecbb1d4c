"""The Open and Columns dialogs: upload or paste, check the reading, and load it."""

from pathlib import Path
from typing import Any

import streamlit as st

import wnn
from explorer.charts import preview_chart
from explorer.scenes.outline import title_of
from explorer.scenes.scene import OpenFile, Scene, is_scene_file
from explorer.server import uploads
from explorer.server.uploads import Upload
from explorer.views import columns, loading, planes
from explorer.views.text import literal

_STYLE = Path(__file__).with_suffix(".css")
# The file's first cells have to fit the dialog.
_SHOWN_ROWS = 4
_SHOWN_COLUMNS = 30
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
    upload = uploads.find(file.token)
    if upload:
        st.text(upload.name)
        _offer(upload, file)
    else:
        st.info("The server no longer holds this file. Open it again to choose other columns.")


def _offer(upload: Upload, last: OpenFile) -> None:
    st.html(_STYLE)
    is_scene = is_scene_file(upload.content)
    with st.container(key="opening"):
        scene = _saved_scene(upload) if is_scene else _chosen_scene(upload, last)
        if scene is None:
            return
        with st.container(key="load", horizontal_alignment="right"):
            pressed = st.button(f"Load {len(scene.points.x):,} points", type="primary")
    if pressed:
        if scene.file and not is_scene:
            held = scene.file.model_copy(update={"token": last.token or uploads.hold(upload)})
            scene = scene.model_copy(update={"file": held})
        loading.load(scene, points_only=not is_scene)
        st.rerun()


def _explain(error: ValueError) -> None:
    st.error(literal(columns.with_controls(error)))


def _saved_scene(upload: Upload) -> Scene | None:
    try:
        scene = Scene.from_file(upload.content)
    except ValueError as error:
        _explain(error)
        return None
    st.text(f"A scene of {len(scene.points.x):,} points.")
    return scene


def _chosen_scene(upload: Upload, last: OpenFile) -> Scene | None:
    choices, notes = st.container(key="choices"), st.container()
    details = st.expander("The first rows, and how the file is written")
    first_rows = details.container()
    with details:
        options = _reading_options(last.options)
    try:
        with notes, st.spinner("Reading the file…"):
            reader = uploads.read(upload, options)
    except ValueError as error:
        with notes:
            _explain(error)
        return None
    with first_rows:
        _show_first_rows(reader.table)
    controls, picture = choices.columns(2, gap="medium")
    news = picture.container()
    try:
        with controls:
            file = columns.choose(reader, last.model_copy(update={"options": options}))
        if file is None:
            with picture:  # The rows help to tell which column is the label.
                _show_first_rows(reader.table)
            return None
        with notes, st.spinner("Placing the points…"):
            with news:
                file = planes.learned_or_pca(reader, file)
            scene = reader.scene(file, upload.name)
    except ValueError as error:
        with picture:
            _explain(error)
        return None
    if file.in_plane:
        preview = preview_chart.figure(scene)
    elif scene.image_shape:
        preview = preview_chart.pictures(scene, reader.shown(file).X)
    else:
        preview = preview_chart.class_sizes(scene)
    picture.plotly_chart(preview, key="preview", config={"staticPlot": True})
    notes.caption(literal(columns.notes_on(reader, file)))
    return scene


def _show_first_rows(table: wnn.Table) -> None:
    head = list(table.head(_SHOWN_ROWS).items())[:_SHOWN_COLUMNS]
    st.dataframe({title_of(key): cells for key, cells in head}, hide_index=True)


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
    row = st.container(horizontal=True, vertical_alignment="bottom", key="uploads")
    upload = row.file_uploader(
        "A table, pictures, or a saved scene",
        help="CSV or other text, JSON, Excel, Parquet, ARFF, LIBSVM, NumPy or MATLAB; MNIST's IDX "
        "files; or a zip or tar archive of PNG or JPEG files with a folder for each class",
    )
    if upload is None:
        return None
    # With this key, the labels of one file are not applied to the next.
    second = row.file_uploader("Labels, if they are in a second file", key=upload.file_id)
    labels = Upload(second.name, second.getvalue()) if second else None
    return Upload(upload.name, upload.getvalue(), labels)


def _reading_options(last: dict[str, Any]) -> dict[str, Any]:
    options: dict[str, Any] = {}
    with st.container(horizontal=True):
        for title, choices in _WRITINGS.items():
            name = title.lower()
            values = [None, *choices.values()]
            index = values.index(last.get(name)) if last.get(name) in values else 0
            options[name] = choices.get(st.selectbox(title, [_DETECT, *choices], index))
        for name in ("encoding", "sheet"):
            options[name] = st.text_input(name.title(), last.get(name, ""), placeholder=_DETECT)
    return {name: value for name, value in options.items() if value not in ("", None)}
