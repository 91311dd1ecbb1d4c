"""MNIST's IDX files: a short header, and then one array. The labels are in a file of their own."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

# Two zero bytes, the type of the values, and the number of dimensions.
START = re.compile(rb"\0\0[\x08\x09\x0b-\x0e][\x01-\x04]")
_TYPES = {0x08: "u1", 0x09: "i1", 0x0B: ">i2", 0x0C: ">i4", 0x0D: ">f4", 0x0E: ">f8"}
# The start takes this many bytes, and so does the length of each dimension after it.
_FIELD_BYTES = 4
_PICTURES_NAME = re.compile(r"(.*)images(.*idx)\d(.*?)(\.gz|\.bz2|\.xz|\.zip|)")
_PACKED_SUFFIXES = ("", ".gz", ".bz2", ".xz", ".zip")


def load(content: bytes) -> Any:
    kind = np.dtype(_TYPES[content[2]])
    header_bytes = _FIELD_BYTES * (1 + content[3])
    if len(content) < header_bytes:
        raise ValueError("This IDX file is cut short.")
    shape = np.frombuffer(content[_FIELD_BYTES:header_bytes], ">u4").tolist()
    promised = header_bytes + math.prod(shape) * kind.itemsize
    if len(content) != promised:
        raise ValueError(
            f"This IDX file is damaged or cut short: it has {len(content):,} bytes, "
            f"and its header promises {promised:,}."
        )
    if not math.prod(shape):
        raise ValueError("This IDX file is empty.")
    values = np.frombuffer(content, kind, offset=header_bytes)
    return values.astype(kind.newbyteorder("="), copy=False).reshape(shape)


def labels_beside(pictures: Path) -> Path | None:
    """Such as train-labels-idx1-ubyte for train-images-idx3-ubyte, packed in any way."""
    parts = _PICTURES_NAME.fullmatch(pictures.name)
    if parts is None:
        return None
    before, between, after, own_suffix = parts.groups()
    name = f"{before}labels{between}1{after}"
    paths = (pictures.with_name(name + suffix) for suffix in (own_suffix, *_PACKED_SUFFIXES))
    return next((path for path in paths if path.is_file()), None)
