"""`wnn.explore`: the app, on points in memory."""

import atexit
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self

import numpy as np

from wnn._basics.checks import as_labels, as_points, class_codes
from wnn._pictures import app_process
from wnn._preparation.frames import as_frame, as_table, column_names, frame_columns
from wnn.formats import to_csv

_HOST = "127.0.0.1"
_IF_REMOTE = (
    "Only a browser on the computer that runs Python can reach it. In a remote notebook, such as "
    "Colab or JupyterHub, use wnn.plot, or the web page that the app exports."
)


class RunningApp:
    """The app at `url`. It ends with `stop()`, with a `with` block, or with this process."""

    def __init__(self, table: str, headless: bool) -> None:
        self._folder = TemporaryDirectory()
        port = app_process.free_port(_HOST, None)
        file = Path(self._folder.name) / "Your points"
        file.write_text(table, encoding="utf-8")
        self.url = f"http://{_HOST}:{port}"
        self._process = subprocess.Popen(
            app_process.server_command(_HOST, port, headless=headless),
            env=app_process.environment(file) | {"WNN_EXPLORER_ENDS_WITH_INPUT": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            start_new_session=True,  # Interrupting a notebook's cell must not stop it.
        )
        atexit.register(self.stop)

    def stop(self) -> None:
        atexit.unregister(self.stop)
        with self._process:
            self._process.terminate()
        self._folder.cleanup()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def __repr__(self) -> str:
        if self._process.poll() is not None:
            return "<The app, stopped>"
        return f"<The app, at {self.url}. {_IF_REMOTE}>"


def explore(X: Any, y: Any, *, headless: bool = False) -> RunningApp:
    """Open the app on these points, and return at once. It takes a few seconds to answer.

    Only a browser on the computer that runs Python can reach the app. In a remote notebook, such
    as Colab or JupyterHub, use `wnn.plot`. Or run the app on your own computer, and export its web
    page, which opens anywhere.

    Parameters
    ----------
    X : an array of shape (n, features), or a pandas or Polars DataFrame. Of many features, the
        app offers two.
    y : n labels, or the name of a column of `X`.
    headless : open no browser.

    Returns
    -------
    A handle with the app's `url`, and `stop()`.
    """
    from wnn._files.table.table import read_points

    X = as_frame(X)
    names = column_names(X)
    label_name = y if isinstance(y, str) else str(getattr(y, "name", None) or "label")
    if isinstance(y, str):
        if y not in names:
            raise ValueError(f"y names the column {y!r}, which X does not have.")
        X, y = frame_columns(X, [at for at, name in enumerate(names) if name != y]), X[y]
        names = column_names(X)
    cells = np.asarray(as_table(X)) if names else as_points(X)
    labels = as_labels(y, len(cells))
    class_codes(labels)
    names = names or [f"x{at}" for at in range(cells.shape[1])]
    while label_name in names:
        label_name += " (class)"
    # Orange's prefixes declare the roles, so that no label is guessed.
    header = [*(f"C#{name}" for name in names), f"cD#{label_name}"]
    table = to_csv(header, [*cells.T.tolist(), labels.tolist()])
    read_points(table.encode())  # What is wrong is said here, and not in a browser.
    return RunningApp(table, headless)
