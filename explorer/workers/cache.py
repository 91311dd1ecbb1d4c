"""Finished work, shared between visitors by the content of the question."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import Generic, TypeVar

from explorer.workers.limits import LIMITS

T = TypeVar("T")


class Cache(Generic[T]):
    """Forgets what was least recently used once it holds more than `capacity` bytes.

    On a public host it gets only a share of that.
    """

    def __init__(self, capacity: int) -> None:
        self._room = self.capacity = int(capacity * LIMITS.cache_share)
        self._entries: OrderedDict[Hashable, tuple[T, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> T | None:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: T, size: int) -> None:
        with self._lock:
            if key in self._entries or size > self.capacity:
                return
            self._entries[key] = (value, size)
            self._room -= size
            while self._room < 0:
                _, (_, freed) = self._entries.popitem(last=False)
                self._room += freed
