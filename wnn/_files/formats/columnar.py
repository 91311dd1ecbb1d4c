"""Parquet, Feather and DataFrames, whose columns carry their types."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wnn._basics.cells import MISSING, decoded
from wnn._files import limits
from wnn._files.formats.arrays import damage_reported
from wnn._files.raw import Declared, Raw
from wnn._files.text.names import SURE_LABEL
from wnn._preparation.frames import is_pandas

# The bytes with which each format starts.
PARQUET = b"PAR1"
FEATHER = b"ARROW1"
# The unpacked size is checked after each batch of about this many cells.
_BATCH_CELLS = 2**20
# A cell may be a long list, so even a narrow table has at most this many rows in a batch.
_BATCH_ROWS = 2**16
# Gaps in one row out of this many are frequent enough to be a value.
_ROWS_PER_LOST_WORD = 20


def read_columnar(content: bytes) -> Raw:
    with damage_reported("Parquet" if content.startswith(PARQUET) else "Feather"):
        table = _table(content)
        described = json.loads((table.schema.metadata or {}).get(b"pandas", "{}"))
        return _from_table(table, described.get("index_columns", []))


def read_frame(frame: Any) -> Raw:
    """A pandas DataFrame less its index, or any table that Arrow can take, such as Polars'."""
    if is_pandas(frame):
        # Columns that are merely numbered go by position, as they do when a model is given them.
        names = [name.strip() if isinstance(name, str) else "" for name in frame.columns]
        table = pa.table([_from_pandas(cells) for _, cells in frame.items()], names=names)
    else:
        table = pa.table(frame)
    if not table.num_rows:
        raise ValueError("The table has no rows.")
    raw = _from_table(table, [])
    if is_pandas(frame):
        parts = enumerate(_flat_columns(table))
        raw.declared.lost_words = {at for at, (_, cells) in parts if _may_have_lost_word(cells)}
    return raw


def _from_pandas(series: Any) -> Any:
    try:
        cells = pa.array(
            np.asarray(series) if hasattr(series, "sparse") else series, from_pandas=True
        )
    except (pa.ArrowException, OverflowError):  # The cells are of several types.
        cells = pa.array(list(map(str, series)), mask=series.isna().to_numpy())
    if pa.types.is_binary(cells.type):
        # SciPy gives the nominal values of an ARFF file as bytes, and a gap among them as "?".
        values = [None if cell in (None, b"?") else decoded(cell) for cell in cells.to_pylist()]
        return pa.array(values, pa.string()).dictionary_encode()
    return cells


def _may_have_lost_word(cells: Any) -> bool:
    """Whether words have so many gaps among them that those may have been a value."""
    kind = cells.type.value_type if pa.types.is_dictionary(cells.type) else cells.type
    is_text = pa.types.is_string(kind) or pa.types.is_large_string(kind)
    return bool(is_text and _ROWS_PER_LOST_WORD * cells.null_count >= len(cells))


def _flat_columns(table: Any) -> list[tuple[str, Any]]:
    named = zip(table.column_names, table.columns, strict=True)
    return [part for name, cells in named for part in _flat(name, cells.combine_chunks())]


def _from_table(table: Any, index: list[Any]) -> Raw:
    parts = _flat_columns(table)
    limits.check_shape(table.num_rows, len(parts))
    columns = [_column(cells) for _, cells in parts]
    names = [name for name, _ in parts]
    notes = []
    for at, (name, cells) in enumerate(parts):
        if columns[at] is None:
            reason = f"its cells, of type {cells.type!s:.60}, cannot be read as numbers or text"
            if SURE_LABEL.fullmatch(name.lower()):
                raise ValueError(f"The column {name!r} seems to be the label, but {reason}.")
            notes.append(f"Left out {name!r}: {reason}.")
            columns[at] = pa.repeat("", table.num_rows)
    declared = _declared([cells.type for _, cells in parts])
    for at, name in enumerate(names):
        if name in index:
            declared.others[at] = "the index"
            declared.nominal.discard(at)
    lines = np.arange(1, table.num_rows + 1)
    return Raw(columns, lines, names if any(names) else None, notes, declared, unit="row")


def _declared(kinds: list[Any]) -> Declared:
    nominal = {at for at, kind in enumerate(kinds) if pa.types.is_dictionary(kind)}
    # Where everything is text, the types say nothing.
    if not any(map(_is_number, kinds)):
        return Declared(nominal=nominal)
    text = [at for at, kind in enumerate(kinds) if not (_is_number(kind) or kind == pa.bool_())]
    return Declared(others=dict.fromkeys(text, "text"), nominal=nominal)


def _is_number(kind: Any) -> bool:
    return bool(
        pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)
    )


def _table(content: bytes) -> Any:
    """Read it batch by batch, so that a small file cannot unpack without limit."""
    from pyarrow import parquet

    if content.startswith(PARQUET):
        file = parquet.ParquetFile(pa.py_buffer(content))
        schema = file.schema_arrow
        limits.check_shape(file.metadata.num_rows, len(schema))
        rows = min(_BATCH_ROWS, _BATCH_CELLS // max(1, len(schema)))
        batches = file.iter_batches(max(1, rows))
    else:
        reader = pa.ipc.open_file(pa.py_buffer(content))
        schema = reader.schema
        batches = map(reader.get_batch, range(reader.num_record_batches))
    kept = []
    size = 0
    for batch in batches:
        size += batch.nbytes
        limits.check(size, limits.UNPACKED_BYTES, "bytes or more when unpacked")
        batch.validate(full=True)
        kept.append(batch)
    return pa.Table.from_batches(kept, schema)


def _flat(name: str, cells: Any) -> Iterator[tuple[str, Any]]:
    """Fields of a record, and entries of lists of one length, become columns."""
    kind = cells.type
    if pa.types.is_struct(kind):
        for field, inner in zip(kind, cells.flatten(), strict=True):
            yield from _flat(f"{name}.{field.name}", inner)
    elif isinstance(kind, pa.ListType | pa.LargeListType | pa.FixedSizeListType):
        lengths = pc.unique(pc.list_value_length(cells)).drop_null().to_pylist()
        if len(lengths) != 1:
            yield name, cells
            return
        limits.check_shape(len(cells), lengths[0])
        for at in range(lengths[0]):
            yield from _flat(f"{name}.{at}", pc.list_element(cells, at))
    else:
        yield name, cells


def _column(cells: Any) -> Any:
    """Numbers or text, or None if the cells are neither."""
    kind = cells.type
    if _is_number(kind):
        numbers = cells.cast(pa.float64()) if pa.types.is_decimal(kind) else cells
        return numbers.to_numpy(zero_copy_only=False)
    if pa.types.is_boolean(kind):
        return pc.if_else(cells, "True", "False").fill_null("")
    try:
        if pa.types.is_dictionary(kind):
            # Arrow cannot decode a dictionary of string views, which Polars writes, in one step.
            text = cells.dictionary.cast(pa.string()).take(cells.indices)
        else:
            text = cells.cast(pa.string())
    except pa.ArrowException:
        return None
    # Gaps are nulls here, so text such as NA is a value, and is guarded as one.
    like_a_gap = pc.is_in(pc.utf8_lower(text), pa.array(sorted(MISSING - {""})))
    return pc.if_else(like_a_gap, pc.binary_join_element_wise("'", text, ""), text).fill_null("")
