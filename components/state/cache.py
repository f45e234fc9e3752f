"""What a worker remembers between requests, and how many megabytes each kind may take."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar, cast

from analytics.core.cache import ByteCache

T = TypeVar("T")

# Short, so that a file deleted from the store soon stops being served.
_LIFETIME_SECONDS = 300.0

FILES = ByteCache(24, _LIFETIME_SECONDS)
SERIES = ByteCache(8, _LIFETIME_SECONDS)
RESULTS = ByteCache(48, _LIFETIME_SECONDS)
BLOCKS = ByteCache(8, _LIFETIME_SECONDS)


class _Entry(NamedTuple):
    value: Any
    weight: int
    expires: float


class BoundedCache:
    """Drops the least recently used entries once their weights pass `capacity`."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._weight = 0
        self._lock = threading.Lock()
        self._making: dict[Hashable, threading.Lock] = {}

    def get(self, key: Hashable, make: Callable[[], T], weigh: Callable[[T], int]) -> T:
        """A class that opens one link asks for the same key at once, and `make` runs once."""
        with self._lock:
            turn = self._making.setdefault(key, threading.Lock())
        try:
            with turn:
                entry = self._fresh(key)
                if entry is None:
                    value = make()
                    entry = _Entry(value, weigh(value), time.monotonic() + _LIFETIME_SECONDS)
                    self._keep(key, entry)
                return cast(T, entry.value)
        finally:
            with self._lock:
                self._making.pop(key, None)

    def _fresh(self, key: Hashable) -> _Entry | None:
        with self._lock:
            entry = self._entries.get(key)
            if entry is None or entry.expires < time.monotonic():
                return None
            self._entries.move_to_end(key)
            return entry

    def _keep(self, key: Hashable, entry: _Entry) -> None:
        with self._lock:
            if replaced := self._entries.pop(key, None):
                self._weight -= replaced.weight
            self._entries[key] = entry
            self._weight += entry.weight
            while self._weight > self._capacity and len(self._entries) > 1:
                self._weight -= self._entries.popitem(last=False)[1].weight
