"""Parquet and Feather, whose columns carry their types."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wnn._basics.cells import MISSING
from wnn._files import limits
from wnn._files.formats.arrays import damage_reported
from wnn._files.raw import Declared, Raw

# The bytes with which each format starts.
PARQUET = b"PAR1"
FEATHER = b"ARROW1"
# The unpacked size is checked after each batch of about this many cells.
_BATCH_CELLS = 2**20
# A cell may be a long list, so even a narrow table has at most this many rows in a batch.
_BATCH_ROWS = 2**16


def read_columnar(content: bytes) -> Raw:
    with damage_reported("Parquet" if content.startswith(PARQUET) else "Feather"):
        table = _table(content)
        described = json.loads((table.schema.metadata or {}).get(b"pandas", "{}"))
        index = described.get("index_columns", [])
        named = zip(table.column_names, table.columns, strict=True)
        parts = [part for name, cells in named for part in _flat(name, cells.combine_chunks())]
        limits.check_shape(table.num_rows, len(parts))
        columns = [_column(cells) for _, cells in parts]
    # Where everything is text, the types say nothing.
    typed = any(isinstance(column, np.ndarray) for column in columns)
    others = {at: "text" for at, c in enumerate(columns) if typed and not isinstance(c, np.ndarray)}
    others |= {at: "the index" for at, (name, _) in enumerate(parts) if name in index}
    lines = np.arange(1, table.num_rows + 1)
    names = [name for name, _ in parts]
    return Raw(columns, lines, names, declared=Declared(others=others), unit="row")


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
            yield name, pa.repeat("a list", len(cells))
            return
        limits.check_shape(len(cells), lengths[0])
        for at in range(lengths[0]):
            yield from _flat(f"{name}.{at}", pc.list_element(cells, at))
    else:
        yield name, cells


def _column(cells: Any) -> Any:
    kind = cells.type
    if pa.types.is_integer(kind) or pa.types.is_floating(kind):
        return cells.to_numpy(zero_copy_only=False)
    if pa.types.is_decimal(kind):
        return cells.cast(pa.float64()).to_numpy(zero_copy_only=False)
    if pa.types.is_boolean(kind):
        return pc.if_else(cells, "True", "False").fill_null("")
    try:
        if pa.types.is_dictionary(kind):
            # Arrow cannot decode a dictionary of string views, which Polars writes, in one step.
            text = cells.dictionary.cast(pa.string()).take(cells.indices)
        else:
            text = cells.cast(pa.string())
    except pa.ArrowException:
        return pa.repeat(str(kind), len(cells))
    # Gaps are nulls here, so text such as NA is a value, and is guarded as one.
    like_a_gap = pc.is_in(pc.utf8_lower(text), pa.array(sorted(MISSING - {""})))
    return pc.if_else(like_a_gap, pc.binary_join_element_wise("'", text, ""), text).fill_null("")
