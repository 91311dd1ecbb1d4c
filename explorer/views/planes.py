"""Scenes in a learned plane. A worker learns it, while the page shows how far it has come."""

import numpy as np
import streamlit as st
from numpy.typing import NDArray

from explorer.scenes.files import Reader
from explorer.scenes.scene import OpenFile
from explorer.server import uploads
from explorer.teaching import gallery
from explorer.views import loading, parts
from explorer.views.text import literal

# Learning takes a few seconds. After this many, PCA stands in.
_LONGEST_WAIT_SECONDS = 120


def learn(X: NDArray[np.float64], y: NDArray[np.int64]) -> NDArray[np.float64]:
    axes: NDArray[np.float64] = parts.attempt("plane", _LONGEST_WAIT_SECONDS, X=X, y=y)
    return axes


@st.dialog(gallery.LEARNED_PLANE)
def gallery_dialog() -> None:
    token = uploads.hold(uploads.Upload(gallery.DIGITS_TITLE, gallery.digits_file()))
    try:
        loading.load(gallery.digits_in_a_learned_plane(token, learn), points_only=False)
    except ValueError as error:
        st.error(literal(error))
    else:
        st.rerun()


def learned_or_pca(reader: Reader, file: OpenFile) -> OpenFile:
    """Learn the plane if `file` asks for one. If that fails, say why, and ask for PCA."""
    failure = reader.learn_plane(file, learn) if file.learned else None
    if failure is None:
        return file
    st.warning(literal(f"No plane could be learned, so PCA stands in. {failure}"))
    return file.model_copy(update={"learned": False})
