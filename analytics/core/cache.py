"""Caches that are bounded by the bytes they hold, and safe to share between threads."""

import gc
import math
import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable
from functools import partial, wraps
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any, NamedTuple, ParamSpec, TypeVar, cast

import numpy as np
import pandas as pd

P = ParamSpec("P")
T = TypeVar("T")

_ENTRY_BYTES = 300
_PANDAS_BYTES = 1500
_PART_OF_THE_PROGRAM = (type, ModuleType, BuiltinFunctionType, np.dtype)


class _Entry(NamedTuple):
    value: Any
    size: int
    expires: float


class ByteCache:
    """Drops the least recently used entries once they hold more than `megabytes`.

    One entry that is larger than that is kept besides. Its user would otherwise make it again for
    every request, and push out everyone else's each time.
    """

    def __init__(self, megabytes: float, seconds: float = math.inf) -> None:
        self._capacity, self._lifetime = megabytes * 2**20, seconds
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._size = 0
        self._oversized: dict[Hashable, _Entry] = {}
        self._lock = threading.Lock()
        self._making: dict[Hashable, threading.Lock] = {}

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        """A class that opens one link asks for the same key at once, and `make` runs once."""
        if entry := self._fresh(key):
            return cast(T, entry.value)
        with self._lock:
            turn = self._making.setdefault(key, threading.Lock())
        try:
            with turn:
                return cast(T, (self._fresh(key) or self._keep(key, make())).value)
        finally:
            with self._lock:
                self._making.pop(key, None)

    def peek(self, key: Hashable) -> Any:
        """The value if it is held, else None."""
        entry = self._fresh(key)
        return entry.value if entry else None

    def _fresh(self, key: Hashable) -> _Entry | None:
        with self._lock:
            if entry := self._entries.get(key):
                self._entries.move_to_end(key)
            else:
                entry = self._oversized.get(key)
        return entry if entry and entry.expires >= time.monotonic() else None

    def _keep(self, key: Hashable, value: object) -> _Entry:
        now = time.monotonic()
        entry = _Entry(value, _ENTRY_BYTES + bytes_held((key, value)), now + self._lifetime)
        with self._lock:
            if replaced := self._entries.pop(key, None):
                self._size -= replaced.size
            self._oversized = {k: e for k, e in self._oversized.items() if e.expires >= now}
            if entry.size > self._capacity:
                self._oversized = {key: entry}
                return entry
            self._size += entry.size
            while self._entries and (self._size > self._capacity or self._oldest().expires < now):
                self._size -= self._entries.popitem(last=False)[1].size
            self._entries[key] = entry
        return entry

    def _oldest(self) -> _Entry:
        return next(iter(self._entries.values()))


def remembered(megabytes: float) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """In place of `lru_cache`, for a function whose arguments or results can be large."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        cache = ByteCache(megabytes)

        @wraps(function)
        def recall(*args: P.args, **kwargs: P.kwargs) -> T:
            return cache.get((args, tuple(kwargs.items())), partial(function, *args, **kwargs))

        return recall

    return decorate


def bytes_held(value: object) -> int:
    """The memory that `value` keeps alive. A view of an array counts as the whole array."""
    # The parts are kept until the end, since a freed object's id may be given to another.
    seen: dict[int, object] = {}
    waiting, total = [value], 0
    while waiting:
        part = waiting.pop()
        if id(part) not in seen and not isinstance(part, _PART_OF_THE_PROGRAM):
            seen[id(part)] = part
            size, inner = _own_size_and_parts(part)
            total += size
            waiting.extend(inner)
    return total


def _own_size_and_parts(value: Any) -> tuple[int, Iterable[object]]:
    if isinstance(value, np.ndarray):
        return sys.getsizeof(value), [value.base, *(value.flat if value.dtype == object else ())]
    if isinstance(value, pd.Series):
        return _PANDAS_BYTES, (value.values, value.index, value.name, value.attrs)
    if isinstance(value, pd.DataFrame):
        cells = int(value.memory_usage(index=False, deep=True).sum())
        return _PANDAS_BYTES + cells, (value.index, value.columns, value.attrs)
    if isinstance(value, pd.DatetimeIndex | pd.PeriodIndex):
        return _PANDAS_BYTES, (value.asi8,)
    if isinstance(value, FunctionType):  # Its globals belong to its module.
        return 0, value.__closure__ or ()
    if isinstance(value, pd.Index):
        return _PANDAS_BYTES + sys.getsizeof(value), ()
    return sys.getsizeof(value), gc.get_referents(value)
