"""Files that stay open, so that their columns can be chosen again. Only a token finds one."""

import secrets
from dataclasses import dataclass

from explorer.workers.cache import Cache


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes


_held: Cache[Upload] = Cache(400 << 20)


def hold(upload: Upload) -> str:
    token = secrets.token_hex(16)
    _held.put(token, upload, 4096 + len(upload.content))
    return token


def find(token: str) -> Upload | None:
    return _held.get(token)
