"""NumPy, IDX and MATLAB files. Nothing in them is unpickled."""

import io
import math
import struct
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from wnn._basics.cells import decoded
from wnn._files import limits
from wnn._files.formats import idx
from wnn._files.formats.pairing import companions, names_labels, points_array
from wnn._files.raw import Options, Raw

NUMPY = b"\x93NUMPY"
# A MATLAB file starts with a header, whose last two bytes give the byte order.
_MATLAB_HEADER_BYTES = 128
_MATLAB_BYTE_ORDERS = {b"IM": "<", b"MI": ">"}
# Each element then starts with a tag, which holds its type and its size.
_MATLAB_TAG_BYTES = 8
_MATLAB_COMPRESSED_TYPE = 15
# This much of a compressed element is enough to unpack the tag inside it.
_MATLAB_PEEK_BYTES = 4096


def is_matlab(content: bytes) -> bool:
    return content.startswith(b"MATLAB") and _byte_order_mark(content) in _MATLAB_BYTE_ORDERS


def _byte_order_mark(content: bytes) -> bytes:
    return content[_MATLAB_HEADER_BYTES - 2 : _MATLAB_HEADER_BYTES]


@contextmanager
def damage_reported(kind: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # These parsers have no common error type.
        raise ValueError(f"This {kind} file cannot be read: {error}") from None


def _load_npy(content: bytes) -> Any:
    stream = io.BytesIO(content)
    npy = np.lib.format
    with damage_reported("NumPy"):
        is_first_version = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = read_header(stream)
        if dtype.hasobject:
            raise ValueError(
                "it holds pickled objects, which are never opened. Save labels as str."
            )
        if math.prod(shape) * dtype.itemsize > len(content):
            raise ValueError("it is cut short.")
        return np.load(io.BytesIO(content), allow_pickle=False)


def read_npy(content: bytes, options: Options) -> Raw:
    return _from_arrays({"array": _load_npy(content)}, replace(options, sheet=None))


def read_idx(content: bytes, options: Options) -> Raw:
    array = idx.load(content)
    if array.ndim == 1 and not options.are_labels:
        raise ValueError("This IDX file holds only labels. Open the file of pictures with it.")
    return _from_arrays({"array": array}, replace(options, sheet=None))


def read_npz(archive: zipfile.ZipFile, options: Options) -> Raw:
    arrays = {
        name.removesuffix(".npy"): _load_npy(archive.read(name)) for name in archive.namelist()
    }
    return _from_arrays(arrays, options)


def read_matlab(content: bytes, options: Options) -> Raw:
    from scipy.io import loadmat
    from scipy.io.matlab import MatlabOpaque

    if content.startswith(b"MATLAB 7.3"):
        raise ValueError("MATLAB 7.3 files are not read. Save it again with save(..., '-v7').")
    with damage_reported("MATLAB"):
        _check_unpacked_size(content)
        variables = loadmat(io.BytesIO(content), simplify_cells=True)
    fields = [
        (name, part, array)
        for name, value in variables.items()
        if not name.startswith("__")
        for part, array in (value if isinstance(value, dict) else {name: value}).items()
    ]
    uses = Counter(part for _, part, _ in fields)
    arrays = {}
    for name, part, array in fields:
        # Structures such as train and test may each have an X.
        key = f"{name}.{part}" if uses[part] > 1 and name != part else part
        if hasattr(array, "toarray"):
            limits.check_shape(*array.shape)
            arrays[key] = array.toarray()
        elif isinstance(array, np.ndarray) and not isinstance(array, MatlabOpaque):
            arrays[key] = array
    has_objects = any(isinstance(array, MatlabOpaque) for _, _, array in fields)
    if has_objects and not any(map(names_labels, arrays)):
        raise ValueError(
            "This MATLAB file holds a table, string or categorical array, which cannot be read. "
            "Save it as numbers, or with cellstr."
        )
    return _from_arrays(arrays, options)


def _check_unpacked_size(content: bytes) -> None:
    tag = struct.Struct(f"{_MATLAB_BYTE_ORDERS[_byte_order_mark(content)]}II")
    offset = _MATLAB_HEADER_BYTES
    total = 0
    while offset + _MATLAB_TAG_BYTES <= len(content):
        kind, size = tag.unpack_from(content, offset)
        offset += _MATLAB_TAG_BYTES
        if kind == _MATLAB_COMPRESSED_TYPE:
            packed = content[offset : offset + _MATLAB_PEEK_BYTES]
            _, unpacked_size = tag.unpack(
                zlib.decompressobj().decompress(packed, _MATLAB_TAG_BYTES)
            )
            total += unpacked_size
        offset += size
    limits.check(total, limits.UNPACKED_BYTES, "bytes when unpacked")


def _from_arrays(arrays: dict[str, Any], options: Options) -> Raw:
    if options.are_labels and len(arrays) == 1:
        only = np.atleast_1d(next(iter(arrays.values())).squeeze())
        if only.ndim == 1 and len(only) and not only.dtype.names:
            limits.check_shape(len(only), 1)
            return _raw([only], [""], [])
    name = points_array(arrays, options.sheet)
    table = arrays[name]
    others = companions(arrays, name)
    if table.dtype.names:
        return _raw([table[field] for field in table.dtype.names], list(table.dtype.names), [])
    # The points may stand in columns, as the length of the labels then shows.
    lengths = {len(array) for array in others.values() if array.ndim}
    wide = table.ndim == 2 and table.shape[1] > len(table)
    if wide and len(table) not in lengths and table.shape[1] in lengths:
        table = table.T
    # MATLAB users count their pictures along the last axis.
    if table.ndim > 2 and len(table) not in lengths and table.shape[-1] in lengths:
        table = np.moveaxis(table, -1, 0)
    image_shape = _image_shape(table)
    table = table.reshape(len(table), -1)
    limits.check_shape(*table.shape)
    labels = {key: array for key, array in others.items() if array.shape == (len(table),)}
    for key, array in others.items():
        # One-hot labels have a column for each class.
        per_class = array.ndim == 2 and len(array) == len(table) and names_labels(key)
        if per_class and (np.count_nonzero(array, axis=1) == 1).all():
            labels[key] = (array != 0).argmax(axis=1)
    if not labels and any(map(names_labels, others)):
        raise ValueError(
            f"No array of labels has one entry for each of {name}'s {len(table)} rows."
        )
    notes = [f"Took the points from the array {name!r}."] if len(arrays) > 1 else []
    columns = np.ascontiguousarray(table.T)
    raw = _raw([*columns, *labels.values()], [""] * table.shape[1] + list(labels), notes)
    raw.declared.others = dict.fromkeys(range(table.shape[1], len(raw.columns)), "another array")
    named = [at for at, key in enumerate(labels) if names_labels(key) or len(labels) == 1]
    raw.declared.label = table.shape[1] + named[0] if len(named) == 1 else None
    raw.declared.label_is_apart = True
    if image_shape:
        raw.declared.set_pictures(image_shape)
    return raw


def _image_shape(table: Any) -> tuple[int, ...] | None:
    """A single channel may have an axis of its own, before or after the others."""
    shape = tuple(length for length in table.shape[1:] if length > 1)
    is_picture = len(shape) == 2 or shape[2:] == (3,)
    return shape if is_picture and table.dtype.kind in "biuf" else None


def _raw(columns: list[Any], names: list[str], notes: list[str]) -> Raw:
    lines = np.arange(1, len(columns[0]) + 1)
    return Raw(list(map(_column, columns)), lines, names if any(names) else None, notes, unit="row")


def _column(values: Any) -> Any:
    if values.ndim != 1 or values.dtype.kind not in "biufSUO":
        raise ValueError(f"The file holds {values.dtype} values, not real numbers or text.")
    if values.dtype.kind in "biuf":
        return values
    with damage_reported("array"):
        column = pa.array(map(_text, values.tolist()), pa.string())
        column.validate(full=True)
    return column


def _text(cell: Any) -> str:
    if isinstance(cell, bytes):
        return decoded(cell)
    is_empty = isinstance(cell, np.ndarray) and not cell.size  # MATLAB's [] and ''
    return "" if is_empty else str(cell)
