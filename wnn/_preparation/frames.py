"""Tables whose columns have names: pandas, Polars, Arrow, NumPy's records and dictionaries."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from wnn._basics.checks import is_sparse


def is_pandas(frame: Any) -> bool:
    return hasattr(frame, "iloc")


def is_arrow(frame: Any) -> bool:
    # The class is asked, because pandas offers each column as an attribute of the frame.
    return hasattr(type(frame), "column_names")


def _is_records(frame: Any) -> bool:
    return isinstance(frame, np.ndarray) and frame.dtype.names is not None and frame.ndim == 1


def _is_dictionary(frame: Any) -> bool:
    return isinstance(frame, Mapping) and not is_sparse(frame)  # SciPy's DOK format is both.


def _is_polars(frame: Any) -> bool:
    return hasattr(type(frame), "get_column")


def as_frame(rows: Any) -> Any:
    """Another library's table as an Arrow table, if it offers one. Anything else stays as it is."""
    is_known = is_pandas(rows) or _is_polars(rows) or is_arrow(rows)
    is_column = len(getattr(rows, "shape", ())) == 1
    if is_known or is_column or not hasattr(rows, "__arrow_c_stream__"):
        return rows
    import pyarrow as pa

    return pa.table(rows)


def column_names(frame: Any) -> list[Any]:
    """The names as the frame has them, or an empty list for rows that are no frame."""
    if _is_dictionary(frame):
        return list(frame)
    if _is_records(frame):
        return list(frame.dtype.names)
    return list(frame.column_names if is_arrow(frame) else getattr(frame, "columns", ()))


def frame_columns(frame: Any, positions: Sequence[int]) -> Any:
    """A frame of the same kind, with these columns alone."""
    if is_pandas(frame):
        return frame.iloc[:, list(positions)]
    names = column_names(frame)
    chosen = [names[at] for at in positions]
    if is_arrow(frame):
        return frame.select(list(positions))
    return {name: frame[name] for name in chosen} if _is_dictionary(frame) else frame[chosen]


def column_cells(frame: Any, positions: Sequence[int]) -> list[Any]:
    """An array for each of these columns, so that a column of words slows no other."""
    if is_pandas(frame):
        columns = [frame.iloc[:, at] for at in positions]
    elif is_arrow(frame):
        columns = [_decoded(frame.column(at)) for at in positions]
    else:
        names = column_names(frame)
        columns = [frame[names[at]] for at in positions]
    cells = [_as_array(column) for column in columns]
    if any(each.ndim != 1 or len(each) != len(cells[0]) for each in cells):
        raise ValueError("Each column of Q must hold one value for each row.")
    return cells


def _as_array(column: Any) -> Any:
    if hasattr(type(column), "has_nulls") and column.null_count() == len(column):
        return np.full(len(column), None)  # Polars would give NaN, which may stand for a word.
    return np.asarray(column, None if hasattr(column, "__array__") else object)


def _decoded(column: Any) -> Any:
    """NumPy can lose the gaps of an Arrow column that is stored as codes."""
    is_coded = hasattr(column.type, "index_type")
    return column.cast(column.type.value_type) if is_coded else column


def as_table(rows: Any) -> Any:
    """The rows in a form that NumPy takes for a table, which records and dictionaries are not."""
    if not _is_dictionary(rows) and not _is_records(rows):
        return rows
    return np.transpose(column_cells(rows, range(len(column_names(rows)))))
