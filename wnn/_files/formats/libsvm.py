"""LIBSVM and svmlight: a label, then position:value for each feature that is not zero."""

import io
import re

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
    from sklearn.datasets import load_svmlight_file

    rows = [
        (number, line.partition(b"#")[0].split(None, 1))
        for number, line in enumerate(content.split(b"\n"), 1)
    ]
    rows = [(number, parts) for number, parts in rows if parts]
    # The labels are taken out first, to keep their spelling and to allow words.
    unlabelled = b"\n".join(b" ".join([b"0", *parts[1:]]) for _, parts in rows)
    try:
        features = load_svmlight_file(io.BytesIO(unlabelled), zero_based=True)[0]
    except (ValueError, OverflowError) as error:
        raise ValueError(f"This LIBSVM file is damaged: {error}") from None
    limits.check_shape(*features.shape)
    labels = pa.array([parts[0].decode() for _, parts in rows])
    first = 0 if 0 in features.indices else 1
    lines = np.array([number for number, _ in rows])
    columns = [labels, *features.toarray().T[first:]]
    return Raw(columns, lines, declared=Declared(label=0), first_index=first)
