"""An open file's points: those that the picture shows, and the same rows on all their features."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import wnn
from explorer.scenes.scene import OpenFile


def read_table(content: bytes, file: OpenFile) -> wnn.Table:
    options: dict[str, Any] = file.options
    return wnn.read_table(content, **options)


def all_features(content: bytes, file: OpenFile, rows: Sequence[int | None]) -> wnn.Points:
    """The points on all the file's features, row for row with a scene's `points.rows`.

    A shown point may have a gap in a column that is not shown. Then gaps are filled, whatever was
    chosen, since its row could not be classified otherwise.
    """
    if not rows or None in rows:
        raise ValueError("Some of these points are not rows of the file.")
    table = read_table(content, file)
    wanted = np.array(rows)
    points = _on_all_features(table, file, fill=file.fill or bool(file.axes))
    if not file.fill and file.axes:
        unfilled = _complete_rows(table, file)
        if unfilled and np.isin(wanted, _rows_of(unfilled)).all():
            points = unfilled
    known = _rows_of(points)
    if not np.isin(wanted, known).all():
        raise ValueError("Some of these points are not rows of the file.")
    places = np.searchsorted(known, wanted)
    return replace(points, X=points.X[places], y=points.y[places], rows=wanted)


def _rows_of(points: wnn.Points) -> Any:
    return points.rows


def _complete_rows(table: wnn.Table, file: OpenFile) -> wnn.Points | None:
    try:
        return _on_all_features(table, file, fill=False)
    except ValueError:  # Every row has a gap.
        return None


def _on_all_features(table: wnn.Table, file: OpenFile, *, fill: bool) -> wnn.Points:
    return table.points(
        file.label, standardise=file.standardise, categories=file.categories, fill=fill
    )
