"""LIBSVM and svmlight: a label, then position:value for each feature that is not zero."""

import io
import re
from typing import Any

import numpy as np
import pyarrow as pa

from wnn._files import limits
from wnn._files.raw import Declared, Raw

# Any comments and rows that are only a label, and then a row with a feature.
START = re.compile(
    rb"(?:[ \t\r]*(?:#[^\n]*|[+-]?[\d.]+[ \t\r]*)?\n)*+"
    rb"[ \t]*[^\s:;,]+(?:[ \t]+(?:qid|\d+):[-+.\deE]+)++[ \t\r]*(?:#|\n|$)"
)


def read_libsvm(content: bytes) -> Raw:
    rows = [
        (number, line.partition(b"#")[0].split(None, 1))
        for number, line in enumerate(content.split(b"\n"), 1)
    ]
    rows = [(number, parts) for number, parts in rows if parts]
    for number, parts in rows:
        if b":" in parts[0]:
            raise ValueError(f"This LIBSVM file is damaged: line {number} has no label.")
    try:
        # The labels are taken out first, to keep their spelling and to allow words.
        features = _features([b"".join(parts[1:]) for _, parts in rows])
    except (ValueError, OverflowError) as error:
        raise ValueError(f"This LIBSVM file is damaged: {error}") from None
    limits.check_shape(*features.shape)
    labels = pa.array([parts[0].decode() for _, parts in rows])
    first = 0 if 0 in features.indices else 1
    lines = np.array([number for number, _ in rows])
    columns = [labels, *features.toarray().T[first:]]
    return Raw(columns, lines, declared=Declared(label=0), first_index=first)


def _features(rows: list[bytes]) -> Any:
    try:
        return _parsed(rows)
    except ValueError:  # scikit-learn needs each row's features in order, and sorting is slow.
        return _parsed([b" ".join(sorted(row.split(), key=_position)) for row in rows])


def _parsed(rows: list[bytes]) -> Any:
    from sklearn.datasets import load_svmlight_file

    text = b"\n".join(b"0 " + row for row in rows)
    return load_svmlight_file(io.BytesIO(text), zero_based=True)[0]


def _position(entry: bytes) -> int:
    """A query's id, which has no position, comes first."""
    position = entry.partition(b":")[0]
    return int(position) if position.isdigit() else -1
