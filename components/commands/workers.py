"""Where `fracbreak screen` does its work: on this machine's cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module

from analytics.core.checks import check_count
from analytics.core.errors import InputError

_CONNECT_SECONDS = 10
_MOST_ON_WINDOWS = 61


@contextmanager
def workers(count: int | None, scheduler: str | None, tasks: int) -> Iterator[Executor | None]:
    """None means that this process is enough."""
    if scheduler:
        with _cluster(scheduler) as executor:
            yield executor
        return
    count = min(_cores() if count is None else check_count(count, "workers", 1), tasks)
    if count == 1:
        yield None
        return
    if os.name == "nt":
        count = min(count, _MOST_ON_WINDOWS)
    pool = ProcessPoolExecutor(count, initializer=_follow_the_parent)
    try:
        yield pool
    except BaseException:
        # A long series could hold an interrupted command for minutes.
        for worker in multiprocessing.active_children():
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise InputError(
            'This needs Dask. Install it with: pip install "dask[distributed]"', "scheduler"
        ) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address}. Give an address such as tcp://host:8786.",
            "scheduler",
        ) from error
    with client:
        yield client.get_executor(pure=False)


def _cores() -> int:
    """Those that this process may use, which in a container can be fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _follow_the_parent() -> None:
    """Leave Ctrl-C to the command, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
