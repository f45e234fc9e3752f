"""Caches that are bounded by the bytes they hold, and safe to share between threads."""

import gc
import math
import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache, partial, wraps
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any, NamedTuple, ParamSpec, TypeVar, cast

import numpy as np
import pandas as pd

P = ParamSpec("P")
T = TypeVar("T")
_Weighed = tuple[int, Iterable[object]]

_ENTRY_BYTES = 300
_PANDAS_BYTES = 1500


class _Entry(NamedTuple):
    value: Any
    size: int
    expires: float


class _Shelf:
    """Drops the least recently used entries beyond its capacity, but never the newest."""

    def __init__(self, megabytes: float) -> None:
        self.capacity = megabytes * 2**20
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._size = 0

    def use(self, key: Hashable) -> _Entry | None:
        if entry := self._entries.get(key):
            self._entries.move_to_end(key)
        return entry

    def add(self, key: Hashable, entry: _Entry) -> None:
        self._size += entry.size
        while self._entries and self._size > self.capacity:
            self.drop(next(iter(self._entries)))
        self._entries[key] = entry

    def drop(self, key: Hashable) -> None:
        if entry := self._entries.pop(key, None):
            self._size -= entry.size

    def drop_expired(self, now: float) -> None:
        while self._entries and self._entries[oldest := next(iter(self._entries))].expires < now:
            self.drop(oldest)


class ByteCache:
    """Holds entries of up to `megabytes` in all, each for `seconds`.

    Large entries are kept apart, or their user would push out everyone else's at every request.
    Those of over a megabyte share `large_megabytes`. Without that, one entry is kept that is
    larger than the whole cache.
    """

    def __init__(
        self, megabytes: float, seconds: float = math.inf, large_megabytes: float = 0
    ) -> None:
        self._shelves = small, _ = _Shelf(megabytes), _Shelf(large_megabytes)
        self._largest_small = 2**20 if large_megabytes else small.capacity
        self._lifetime = seconds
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
        small, large = self._shelves
        with self._lock:
            entry = small.use(key) or large.use(key)
        return entry if entry and entry.expires >= time.monotonic() else None

    def _keep(self, key: Hashable, value: object) -> _Entry:
        now = time.monotonic()
        entry = _Entry(value, _ENTRY_BYTES + bytes_held((key, value)), now + self._lifetime)
        with self._lock:
            for shelf in self._shelves:
                shelf.drop(key)
                shelf.drop_expired(now)
            self._shelves[entry.size > self._largest_small].add(key, entry)
        return entry


def remembered(megabytes: float) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """In place of `lru_cache`, for a function whose arguments or results can be large."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        kept = ByteCache(megabytes)

        @wraps(function)
        def recall(*args: P.args, **kwargs: P.kwargs) -> T:
            return kept.get((args, tuple(kwargs.items())), partial(function, *args, **kwargs))

        return recall

    return decorate


def bytes_held(value: object) -> int:
    """The memory that `value` keeps alive. A view of an array counts as the whole array."""
    seen: set[int] = set()
    # This keeps every part alive until the end, so that no id is given to another.
    waiting, total = [value], 0
    for part in waiting:
        if id(part) not in seen:
            seen.add(id(part))
            kind: type = type(part)
            size, inner = _scale_for(kind)(part)
            total += size
            waiting.extend(inner)
    return total


@lru_cache(maxsize=1024)
def _scale_for(kind: type) -> Callable[[Any], _Weighed]:
    return next(scale for kinds, scale in _SCALES if issubclass(kind, kinds))


def _array(array: Any) -> _Weighed:
    return sys.getsizeof(array), [array.base, *(array.flat if array.dtype == object else ())]


def _frame(frame: pd.DataFrame) -> _Weighed:
    """pandas' own count takes a millisecond, and only columns of text need it."""
    has_text = any(dtype.kind == "O" for dtype in frame.dtypes.array)
    cells = int(frame.memory_usage(index=False, deep=True).sum()) if has_text else 8 * frame.size
    return _PANDAS_BYTES + cells, (frame.index, frame.columns, frame.attrs)


# How to find a value's own bytes, and the other values that it holds. The first match counts.
_SCALES: tuple[tuple[Any, Callable[[Any], _Weighed]], ...] = (
    ((type, ModuleType, BuiltinFunctionType, np.dtype), lambda _: (0, ())),
    (FunctionType, lambda function: (0, function.__closure__ or ())),
    (np.ndarray, _array),
    (pd.DataFrame, _frame),
    (pd.Series, lambda y: (_PANDAS_BYTES, (y.values, y.index, y.name, y.attrs))),
    ((pd.DatetimeIndex, pd.PeriodIndex), lambda dates: (_PANDAS_BYTES, (dates.asi8,))),
    (pd.Index, lambda index: (_PANDAS_BYTES + sys.getsizeof(index), ())),
    (object, lambda other: (sys.getsizeof(other), gc.get_referents(other))),
)
