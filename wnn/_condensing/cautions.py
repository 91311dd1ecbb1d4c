"""Warn of a fit that is poorer than it looks: time ran out, or a class is never predicted."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from wnn._basics.types import Ints
from wnn._basics.wording import listed
from wnn._condensing.options import warn_at_caller
from wnn._fit.parts import part
from wnn._problem.run import Selection
from wnn._problem.sample import Sample

_ROWS_PROBED = 500  # Most fits predict every class within this many rows, which spares the rest.


class FitWarning(UserWarning):
    """A fit's set is valid, but may be poor."""


class CutShortWarning(FitWarning):
    """The time limit made a fit stop or hurry."""


class LostClassWarning(FitWarning):
    """A fit's set never predicts some class."""


_gathered: ContextVar[list[FitWarning] | None] = ContextVar("gathered", default=None)


@contextmanager
def gathering() -> Iterator[list[FitWarning]]:
    """Hold this thread's warnings back in a list, for a caller that makes many fits."""
    gathered: list[FitWarning] = []
    token = _gathered.set(gathered)
    try:
        yield gathered
    finally:
        _gathered.reset(token)


def warn_of_poor_fit(method: str, sample: Sample, selection: Selection) -> None:
    if selection.cut_short:
        _warn(
            CutShortWarning(
                f"{method} was cut short by its time limit. More time may give a better set."
            )
        )
    lost = _lost_classes(sample, selection)
    if len(lost):
        first_rows = np.unique(sample.codes, return_index=True)[1]
        labels = listed([repr(label) for label in sample.labels[first_rows[lost]].tolist()])
        _warn(
            LostClassWarning(
                f"{method} never predicts the label {labels} for a row that it did not keep. "
                'A larger size or the class weight "balanced" may help.'
            )
        )


def _warn(warning: FitWarning) -> None:
    gathered = _gathered.get()
    if gathered is None:
        warn_at_caller(warning)
    else:
        gathered.append(warning)


def _lost_classes(sample: Sample, selection: Selection) -> Ints:
    """Kept rows and their copies do not count, since they win however small their weight is.

    A class that is mostly kept has too few other rows to tell by.
    """
    point_of = sample.repeats.point_of
    others = np.flatnonzero(~np.isin(point_of, point_of[selection.rows]))
    rows_left = np.bincount(sample.codes[others], minlength=sample.class_count)
    lost = np.flatnonzero(2 * rows_left >= np.bincount(sample.codes))
    if len(lost):
        for rows in (others[part(sample.codes[others], _ROWS_PROBED, 0)], others):
            winners = sample.winners(selection.rows, selection.weights, rows)
            lost = np.setdiff1d(lost, sample.codes[winners])
            if not len(lost):
                break
    return lost
