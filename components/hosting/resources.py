"""Fitting a server to the memory, cores and open files that it is allowed."""

import ctypes
import math
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from analytics.data.environment import number_setting

SMALL_PLAN_MB = 512

# Under `make bench-class`, with full caches and room to read an ordinary upload.
_SHARED_MB, _WORKER_MB = 240, 220
_MOST_WORKERS = 8
_CONTROL_GROUP = Path("/sys/fs/cgroup")
_NO_LIMIT_MB = 2**30

_FILES_WANTED, _FILES_RESERVED = 4096, 64
_M_ARENA_MAX = -8
_LARGE_FILE_BYTES = 2**20

_reading = threading.Lock()


def worker_count(group: Path = _CONTROL_GROUP) -> int:
    """One worker a core, as far as the memory goes."""
    chosen = int(number_setting("WEB_CONCURRENCY", 0))
    # Heroku's buildpack guesses a number for a lighter app, and says that it was the one to set it.
    if chosen and "WEB_CONCURRENCY_SET_BY" not in os.environ:
        return chosen
    fitting = int((_memory_mb(group) - _SHARED_MB) // _WORKER_MB)
    return max(1, min(fitting, _cores(group), _MOST_WORKERS))


def connection_limit(wanted: int) -> int:
    """As many of `wanted` as the limit on open files allows, once that has been raised."""
    if sys.platform == "win32":
        return wanted
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < _FILES_WANTED:
        raised = min(hard, _FILES_WANTED) if hard >= 0 else _FILES_WANTED
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (raised, hard))
            soft = raised
        # A connection may hold a second file, in which a large request or reply waits.
        return max(10, min(wanted, (soft - _FILES_RESERVED) // 2))
    return wanted


def share_one_heap() -> None:
    """glibc gives each thread a heap of its own, and each stays as large as it has ever been."""
    if "MALLOC_ARENA_MAX" not in os.environ:
        _ask_glibc("mallopt", _M_ARENA_MAX, 1)


@contextmanager
def room_to_read(size: int) -> Iterator[None]:
    """Large files are read one at a time, since each can take ten times its size in memory."""
    if size < _LARGE_FILE_BYTES:
        yield
        return
    with _reading:
        try:
            yield
        finally:
            _ask_glibc("malloc_trim", 0)


def _ask_glibc(function: str, *arguments: int) -> None:
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):  # another C library
            getattr(ctypes.CDLL(None), function)(*arguments)


def _memory_mb(group: Path) -> float:
    """A machine's own memory is no guide: on a platform it is shared with other customers."""
    limit = _numbers(group / "memory.max") or _numbers(group / "memory" / "memory.limit_in_bytes")
    known = limit and limit[0] / 2**20 < _NO_LIMIT_MB
    return number_setting("FRACBREAK_MEMORY_MB", limit[0] / 2**20 if known else SMALL_PLAN_MB)


def _cores(group: Path) -> int:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    quota = _numbers(group / "cpu.max") or [
        *_numbers(group / "cpu" / "cpu.cfs_quota_us"),
        *_numbers(group / "cpu" / "cpu.cfs_period_us"),
    ]
    return min(cores, math.ceil(quota[0] / quota[1])) if len(quota) == 2 and quota[0] > 0 else cores


def _numbers(path: Path) -> list[int]:
    try:
        return [int(word) for word in path.read_text().split()]
    except (OSError, ValueError):  # no such file, or "max"
        return []
