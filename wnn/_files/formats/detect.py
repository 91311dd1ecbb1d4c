"""Tell a file's format by its content, and hand it to that format's reader."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from mmap import ACCESS_READ, mmap
from os import PathLike
from pathlib import Path
from typing import Any

from wnn._basics.wording import listed
from wnn._files import limits
from wnn._files.formats import (
    arff,
    arrays,
    columnar,
    idx,
    libsvm,
    members,
    pictures,
    records,
    sheet_size,
    workbook,
)
from wnn._files.formats.delimited import read_delimited
from wnn._files.raw import Options, Raw
from wnn._files.text.encoding import is_plain_ascii, to_utf8
from wnn._preparation.frames import as_frame

_COMPRESSED: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_MARKUP = re.compile(rb"\s*(<!doctype|<html|<\?xml)", re.IGNORECASE)
# The bytes with which each format starts.
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
# Formats that are not read: how each starts, its name, and the command that writes it as CSV.
_FOREIGN = (
    (rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\0", "a Stata", "Stata, with export delimited"),
    (rb"RD[ABX][23]\n[ABX]\n|[BX]\n\0\0\0[\x02\x03]", "an R data", "R, with write.csv"),
    (rb"\$FL[23]@\(#\)", "an SPSS", "SPSS or PSPP, with Save As"),
    (rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB", "a SAS", "SAS, with PROC EXPORT"),
)
# From this size on, mapping a file is quicker than copying it.
_LARGE_BYTES = 8 * 2**20
_UNPACKING_ERRORS = (
    OSError,
    EOFError,
    RuntimeError,
    zlib.error,
    lzma.LZMAError,
    tarfile.TarError,
    zipfile.BadZipFile,
)


def as_content(source: Any) -> Any:
    """A stream's bytes, which can be read more than once. Any other source stays as it is."""
    if not isinstance(source, io.IOBase):
        return source
    stream: Any = source
    content = stream.getvalue() if hasattr(stream, "getvalue") else stream.read(limits.BYTES + 1)
    return content.encode() if isinstance(content, str) else content


def read_source(source: Any, options: Options) -> Raw:
    """`source` is the path of a file or a folder, a file's bytes, a stream, or a DataFrame."""
    source = as_content(source)
    if isinstance(source, bytes):
        return read_raw(source, options)
    if isinstance(source, str | PathLike):
        return read_file(Path(source), options)
    frame = as_frame(source)
    is_table = hasattr(frame, "columns") and hasattr(frame, "shape")
    if not is_table:
        raise TypeError(f"Expected a path, bytes or a DataFrame, not {type(source).__name__}.")
    return columnar.read_frame(frame)


def read_file(path: Path, options: Options) -> Raw:
    """A large file of plain text is mapped, as copying it would take a fifth of the time."""
    try:
        if path.is_dir():
            return _read_folder(path, options)
        size = path.stat().st_size
        limits.check(size, limits.BYTES, "bytes")
        with path.open("rb") as file:
            if size >= _LARGE_BYTES and options.encoding is None:
                with suppress(OSError):  # Not every file system can map.
                    mapped = mmap(file.fileno(), 0, access=ACCESS_READ)
                    if is_plain_ascii(mapped):
                        return _read_utf8(mapped, options)
            content = file.read()
    except OSError as error:
        raise ValueError(f"Cannot read {path}: {error.strerror}.") from None
    return read_raw(content, options)


def _read_folder(folder: Path, options: Options) -> Raw:
    files = members.of_folder(folder)
    if not pictures.are_among(files):
        held = f" Choose one of its files: {listed(sorted(files))}." if files else ""
        raise ValueError(f"Cannot read {folder}: it is no folder of PNG or JPEG pictures.{held}")
    return pictures.read_pictures(files, options.sheet)


def read_raw(content: bytes, options: Options, *, may_unpack: bool = True) -> Raw:
    limits.check(len(content), limits.BYTES, "bytes")
    try:
        for magic, opener in _COMPRESSED.items():
            if content.startswith(magic) and may_unpack:
                inner = opener(io.BytesIO(content)).read(limits.UNPACKED_BYTES + 1)
                limits.check(len(inner), limits.UNPACKED_BYTES, "bytes or more when unpacked")
                return read_raw(inner, options, may_unpack=False)
        if content.startswith(_ZIP):
            return _read_zip(content, options, may_unpack)
        if members.is_tar(content):
            return _read_members(members.of_tar(content), options, may_unpack)
    except _UNPACKING_ERRORS as error:
        raise ValueError(f"This workbook or archive is damaged or cut short: {error}.") from None
    for start, name, way in _FOREIGN:
        if re.match(start, content):
            raise ValueError(f"This is {name} file, which is not read. Save it as CSV in {way}.")
    if content.startswith(_OLD_EXCEL):
        return workbook.read_xls(content, options)
    # A header may start with these letters too, but text has no zero bytes.
    if content.startswith((columnar.PARQUET, columnar.FEATHER)) and b"\0" in content:
        return columnar.read_columnar(content)
    if content.startswith(arrays.NUMPY):
        return arrays.read_npy(content, options)
    if idx.START.match(content):
        return arrays.read_idx(content, options)
    if content.startswith(pictures.STARTS):
        return pictures.read_picture(content)
    if arrays.is_matlab(content):
        return arrays.read_matlab(content, options)
    return _read_text(content, options)


def _read_zip(content: bytes, options: Options, may_unpack: bool) -> Raw:
    archive = zipfile.ZipFile(io.BytesIO(content))
    files = members.of_zip(archive)
    if "[Content_Types].xml" in files or "mimetype" in files:
        sheet_size.check_zipped(archive)
        return workbook.read_workbook(content, options)
    if all(name.endswith(".npy") for name in files):
        return arrays.read_npz(archive, options)
    return _read_members(files, options, may_unpack)


def _read_members(files: members.Members, options: Options, may_unpack: bool) -> Raw:
    if pictures.are_among(files):
        return pictures.read_pictures(files, options.sheet)
    names = list(files)
    if not names:
        raise ValueError("This archive is empty.")
    if len(names) > 1 or not may_unpack:
        raise ValueError(f"This archive holds {listed(names)}. Unpack the one file that you need.")
    return read_raw(files[names[0]](), options, may_unpack=False)


def _read_text(content: bytes, options: Options) -> Raw:
    notes: list[str] = []
    raw = _read_utf8(to_utf8(content, options.encoding, notes), options)
    raw.notes[:0] = notes
    return raw


def _read_utf8(text: bytes | mmap, options: Options) -> Raw:
    if not re.search(rb"\S", text):
        raise ValueError("The file is empty.")
    if _MARKUP.match(text):
        raise ValueError("The file is XML or a web page, not a table. Save the points as CSV.")
    if records.START.match(text):
        return records.read_json(bytes(text))
    if arff.START.match(text):
        return arff.read_arff(bytes(text))
    if libsvm.START.match(text):
        return libsvm.read_libsvm(bytes(text))
    return read_delimited(text, options)
