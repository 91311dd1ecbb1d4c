"""Files that stay open, so that their columns can be chosen again. Only a token finds one."""

import hashlib
import os
import secrets
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from explorer.scenes.scene import OpenFile
from explorer.workers.cache import Cache
from explorer.workers.limits import MEGABYTE

FILE_VARIABLE = "WNN_EXPLORER_FILE"


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes


# Even an empty file takes some memory, so that no number of them can fill it.
_BYTES_PER_ENTRY = 4096

_held: Cache[Upload] = Cache(400 * MEGABYTE)


def hold(upload: Upload) -> str:
    token = secrets.token_hex(16)
    _held.put(token, upload, _BYTES_PER_ENTRY + len(upload.content))
    return token


@cache
def given() -> dict[str, Upload]:
    """The file named on the command line, if there is one, by its token."""
    if not os.environ.get(FILE_VARIABLE):
        return {}
    path = Path(os.environ[FILE_VARIABLE])
    upload = Upload(path.name, path.read_bytes())
    # Every visitor may see this file, so its token needs no secrecy, and outlives a restart.
    return {hashlib.sha256(upload.content).hexdigest()[:16]: upload}


def find(token: str) -> Upload | None:
    return _held.get(token) or given().get(token)


def content_of(file: OpenFile | None) -> bytes | None:
    upload = find(file.token) if file else None
    return upload.content if upload else None
