"""The switch between a file's two views: all its features, or a plane."""

from typing import Any

import streamlit as st

from explorer.scenes.files import Reader
from explorer.scenes.needs import Needs
from explorer.scenes.scene import OpenFile
from explorer.server import uploads
from explorer.views import loading, planes
from explorer.views.text import literal

_ALL_FEATURES = "All features"
_IN_A_PLANE = "In a plane"
# By whether the view is a plane.
MEANINGS = {
    False: "The methods run on all the features. A map only lays the points out.",
    True: "The methods condense a flat picture of the points, in which you can draw.",
}


def control(in_plane: bool, **look: Any) -> bool:
    """The same control in the dialog and on the page. It returns whether the plane is chosen."""
    chosen: str = st.segmented_control(
        "View",
        [_ALL_FEATURES, _IN_A_PLANE],
        default=_IN_A_PLANE if in_plane else _ALL_FEATURES,
        required=True,
        label_visibility="collapsed",
        **look,
    )
    return chosen == _IN_A_PLANE


def offer(file: OpenFile) -> None:
    """Show the switch on the page, if the server holds this file and it has two views."""
    try:
        reader = uploads.reader_of(file)
        if reader is None:
            return
        needs = _needs_of(reader, file)
    except ValueError:  # Columns… says why it can no longer be read.
        return
    if needs.has_two_views(categories=file.categories, fill=file.fill):
        key = loading.key_of("view")
        control(file.in_plane, key=key, on_change=_switch, args=(key, file))


def _needs_of(reader: Reader, file: OpenFile) -> Needs:
    return Needs(reader, reader.table.likely_label() if file.label is None else file.label)


def _switch(key: str, file: OpenFile) -> None:
    if key != loading.key_of("view") or file.in_plane == (st.session_state[key] == _IN_A_PLANE):
        return
    upload = uploads.find(file.token)
    try:
        if upload is None:
            raise ValueError("The server no longer holds this file. Open it again.")
        reader = uploads.read(upload, file.options)
        scene = reader.scene(_in_other_view(reader, file), upload.name)
    except ValueError as error:
        st.session_state.news = literal(error)
        loading.renew_controls()
        return
    # The switch shows this already, and keeps its key and the keyboard's focus.
    st.session_state.file = scene.file
    loading.load(scene, points_only=True)


def _in_other_view(reader: Reader, file: OpenFile) -> OpenFile:
    """The way back leads to the plane that was left. A first plane is one that takes no wait."""
    if file.in_plane:
        st.session_state.plane_left = file
        return _on_all_features(file)
    left: OpenFile | None = st.session_state.get("plane_left")
    if left and _on_all_features(left) == file:
        return planes.learned_or_pca(reader, left)
    needs = _needs_of(reader, file)
    is_projected = needs.projection(categories=file.categories)
    axes = [] if is_projected else needs.columns(categories=file.categories)[:2]
    return file.model_copy(update={"in_plane": True, "axes": axes})


def _on_all_features(file: OpenFile) -> OpenFile:
    return file.model_copy(update={"in_plane": False, "axes": [], "learned": False})
