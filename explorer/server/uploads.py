"""Files that stay open, so that their columns can be chosen again. Only a token finds one."""

import secrets
from dataclasses import dataclass

from explorer.workers.cache import MEGABYTE, Cache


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


def find(token: str) -> Upload | None:
    return _held.get(token)
