"""Tell a file's format by its content, and hand it to that format's reader."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable
from typing import Any

from wnn._files import arff, arrays, libsvm, limits, workbook
from wnn._files.cells import listed
from wnn._files.delimited import read_delimited
from wnn._files.encoding import to_utf8
from wnn._files.raw import Options, Raw

_COMPRESSED: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_UNPACKING_ERRORS = (
    OSError,
    EOFError,
    RuntimeError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
)


def read_raw(content: bytes, options: Options, *, may_unpack: bool = True) -> Raw:
    limits.check(len(content), limits.BYTES, "bytes")
    try:
        for magic, opener in _COMPRESSED.items():
            if content.startswith(magic) and may_unpack:
                inner = opener(io.BytesIO(content)).read(limits.UNPACKED_BYTES + 1)
                limits.check(len(inner), limits.UNPACKED_BYTES, "bytes or more when unpacked")
                return read_raw(inner, options, may_unpack=False)
        if content.startswith(b"PK\x03\x04"):
            return _read_zip(content, options, may_unpack)
    except _UNPACKING_ERRORS as error:
        raise ValueError(f"This workbook or archive is damaged or cut short: {error}.") from None
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return workbook.read_workbook(content, options)
    if content.startswith(b"\x93NUMPY"):
        return arrays.read_npy(content)
    if content.startswith(b"MATLAB") and content[126:128] in (b"IM", b"MI"):
        return arrays.read_matlab(content, options.sheet)
    return _read_text(content, options)


def _read_zip(content: bytes, options: Options, may_unpack: bool) -> Raw:
    archive = zipfile.ZipFile(io.BytesIO(content))
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check(unpacked, limits.UNPACKED_BYTES, "bytes when unpacked")
    names = [
        name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name
    ]
    if "[Content_Types].xml" in names or "mimetype" in names:
        workbook.check_extent(archive)
        return workbook.read_workbook(content, options)
    if all(name.endswith(".npy") for name in names):
        return arrays.read_npz(archive, options.sheet)
    if len(names) > 1 or not may_unpack:
        raise ValueError(f"This archive holds {listed(names)}. Unpack the one file that you need.")
    return read_raw(archive.read(names[0]), options, may_unpack=False)


def _read_text(content: bytes, options: Options) -> Raw:
    notes: list[str] = []
    text = to_utf8(content, options.encoding, notes)
    if not text or text.isspace():
        raise ValueError("The file is empty.")
    if (
        text[:200]
        .lstrip()
        .lower()
        .startswith((b"{", b"[{", b"[[", b"<!doctype", b"<html", b"<?xml"))
    ):
        raise ValueError(
            "The file is JSON, XML or a web page, not a table. Save the points as CSV."
        )
    if arff.is_arff(text):
        raw = arff.read_arff(text)
    elif libsvm.is_libsvm(text):
        raw = libsvm.read_libsvm(text)
    else:
        raw = read_delimited(text, options)
    raw.notes[:0] = notes
    return raw
