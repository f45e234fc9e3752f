"""Reading the largest permitted CSV in several shapes, beside pandas."""

import io
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd

from analytics.data.reading import MAX_FILE_BYTES, read_table
from benchmarks.timing import Row, at_most, side_by_side

_TIMES_PANDAS, _MEGABYTES, _LONGEST_WAIT = 5, 300, 0.25
# The whole process's peak, imports included. Linux would count the parent's in getrusage.
_PEAK = """
import re, resource, sys
from pathlib import Path
from analytics.data.reading import read_table
read_table(sys.stdin.buffer.read()).series
if sys.platform == "linux":
    print(int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) / 2**10)
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20)
"""


def _values(rows: int, names: list[str], digits: int = 3) -> pd.DataFrame:
    steps = np.random.default_rng(0).normal(size=(rows, len(names)))
    return pd.DataFrame((100 + 10 * steps).round(digits), columns=names)


def _dated(rows: int, columns: int, step: str, digits: int = 3) -> pd.DataFrame:
    frame = _values(rows, [f"x{i}" for i in range(columns)], digits)
    frame.insert(0, "date", pd.date_range("1990", periods=rows, freq=step))
    return frame


def _long(series: int, days: int, names: list[str]) -> pd.DataFrame:
    frame = _values(series * days, names, 2)
    frame.insert(0, "ticker", np.repeat([f"T{i}" for i in range(series)], days))
    frame.insert(0, "date", np.tile(pd.date_range("1990", periods=days).strftime("%F"), series))
    return frame


SHAPES: dict[str, Callable[[], pd.DataFrame]] = {
    "one series by the minute": partial(_dated, 940_000, 1, "min"),
    "six columns at full precision": partial(_dated, 196_000, 6, "h", 20),
    "2,000 columns": partial(_dated, 1_740, 2_000, "D"),
    "long, 100 labels by 4 columns": partial(_long, 100, 6_400, ["a", "b", "c", "d"]),
    "long, 5,000 labels": partial(_long, 5_000, 200, ["value"]),
}


def rows() -> Iterator[Row]:
    ours = theirs = 0.0
    for shape, build in SHAPES.items():
        data = build().to_csv(index=False).encode()
        assert 0.85 * MAX_FILE_BYTES < len(data) <= MAX_FILE_BYTES, len(data)
        _check(data)
        seconds = side_by_side(partial(_with_ours, data), partial(_with_pandas, data), rounds=3)
        work = f"Reading a CSV of {len(data) / 2**20:.0f} MB: {shape}"
        memory = (_peak_megabytes(data), _MEGABYTES)
        yield at_most(work, "pandas.read_csv", seconds, _TIMES_PANDAS, memory)
        ours = max(ours, _longest_wait(partial(_with_ours, data)))
        theirs = max(theirs, _longest_wait(partial(_with_pandas, data)))
    work, goal = "Another thread's longest wait during those", f"under {_LONGEST_WAIT} s"
    yield Row(work, "pandas.read_csv", ours, theirs, goal, f"{ours:.2f} s", ours < _LONGEST_WAIT)


def _longest_wait(work: Callable[[], object]) -> float:
    """In this process's own CPU time, so that other load on the machine does not count."""
    with ThreadPoolExecutor(1) as pool:
        ticks, done = [time.process_time()], pool.submit(work)
        while not done.done():
            time.sleep(0.005)
            ticks.append(time.process_time())
        done.result()
    return float(np.diff(ticks).max())


def _with_ours(data: bytes) -> pd.Series:
    return read_table(data).select()


def _with_pandas(data: bytes) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(data))


def _check(data: bytes) -> None:
    ours = np.concatenate(list(read_table(data).series.values()))
    theirs = _with_pandas(data).select_dtypes("number").to_numpy().ravel()
    np.testing.assert_allclose(np.sort(ours), np.sort(theirs), rtol=1e-14)


def _peak_megabytes(data: bytes) -> float:
    done = subprocess.run(
        [sys.executable, "-c", _PEAK], input=data, capture_output=True, check=True
    )
    return float(done.stdout)
