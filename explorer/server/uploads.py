"""Files that stay open, so that methods can run on all their features. Only a token finds one."""

import hashlib
import io
import os
import secrets
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from explorer.answers.wide import Opened
from explorer.scenes import examples
from explorer.scenes.files import Reader
from explorer.scenes.scene import OpenFile
from explorer.workers.cache import Cache
from explorer.workers.limits import MEGABYTE

FILE_VARIABLE = "WNN_EXPLORER_FILE"
LABEL_FILE_VARIABLE = "WNN_EXPLORER_LABEL_FILE"

# Even an empty file takes some memory, so that no number of them can fill it.
_BYTES_PER_ENTRY = 4096
# A reader holds each cell as a number, and a few readings of it.
_BYTES_PER_CELL = 32


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes
    labels: "Upload | None" = None  # a second file

    @property
    def size(self) -> int:
        return _BYTES_PER_ENTRY + len(self.content) + (self.labels.size if self.labels else 0)


_held: Cache[Upload] = Cache(400 * MEGABYTE)
_readers: Cache[Reader] = Cache(1000 * MEGABYTE)


def hold(upload: Upload) -> str:
    token = secrets.token_hex(16)
    _held.put(token, upload, upload.size)
    return token


@cache
def given() -> dict[str, Upload]:
    """The file or folder named on the command line, if there is one, by its token."""
    if not os.environ.get(FILE_VARIABLE):
        return {}
    path = Path(os.environ[FILE_VARIABLE])
    content = _as_archive(path) if path.is_dir() else path.read_bytes()
    digest = hashlib.sha256(content)
    labels = None
    if os.environ.get(LABEL_FILE_VARIABLE):
        label_path = Path(os.environ[LABEL_FILE_VARIABLE])
        labels = Upload(label_path.name, label_path.read_bytes())
        digest.update(labels.content)
    # Every visitor may see this file, so its token needs no secrecy, and outlives a restart.
    return {digest.hexdigest()[:16]: Upload(path.name or path.resolve().name, content, labels)}


def _as_archive(folder: Path) -> bytes:
    """The same bytes for the same files, whenever they were written."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for file in sorted(_files_in(folder, frozenset())):
            member = zipfile.ZipInfo(file.relative_to(folder).as_posix())
            archive.writestr(member, file.read_bytes())
    return packed.getvalue()


def _files_in(folder: Path, above: frozenset[Path]) -> Iterator[Path]:
    """As in the library's reader, links to folders are followed, and hidden folders are not."""
    if folder.resolve() in above:
        return
    for path in folder.iterdir():
        if path.is_file():
            yield path
        elif path.is_dir() and not path.name.startswith("."):
            yield from _files_in(path, above | {folder.resolve()})


def find(token: str) -> Upload | None:
    if token == examples.DIGITS.token:
        return Upload(examples.DIGITS_TITLE, examples.digits_file())
    return _held.get(token) or given().get(token)


def read(upload: Upload, options: dict[str, Any]) -> Reader:
    """A file is parsed once under each set of options, for the dialog and the routes alike."""
    key = (upload, *sorted(options.items()))
    reader = _readers.get(key)
    if reader is None:
        reader = Reader(upload.content, options, upload.labels.content if upload.labels else None)
        cell_count = len(reader.table) * len(reader.table.columns)
        # A file that is larger than the whole cache is the one that most needs to stay read.
        size = min(upload.size + _BYTES_PER_CELL * cell_count, _readers.capacity)
        _readers.put(key, reader, size)
    return reader


def opened(file: OpenFile | None) -> Opened | None:
    """None if the server no longer holds the file."""
    upload = find(file.token) if file else None
    if file is None or upload is None:
        return None
    label_name = upload.labels.name if upload.labels else None
    return Opened(read(upload, file.options), upload.name, label_name)


def reader_of(file: OpenFile | None) -> Reader | None:
    found = opened(file)
    return found.reader if found else None
