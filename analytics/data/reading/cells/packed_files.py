"""From a workbook or a data file to the grids of its sheets, through the unpacking process."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from analytics.core.errors import InputError
from analytics.data.reading import limits
from analytics.data.reading.cells.batches import BATCH_SIZE, Batch, from_terminated
from analytics.data.reading.cells.decoding import tidy
from analytics.data.reading.cells.grid import Grid, build_grid

# Each module of `unpacking`, and what it reads.
FORMATS = {
    "workbook": "a workbook",
    "stata": "a Stata data file",
    "parquet": "a Parquet file",
    "r_data": "an R data file",
    "json_tables": "JSON",
}
_START = "import sys; sys.path.append(sys.argv.pop()); import unpacking.process as p; p.main()"


class PackedFile:
    def __init__(self, data: bytes, form: str) -> None:
        self._data, self._form = data, form
        self._deadline = time.monotonic() + limits.MAX_UNPACKING_SECONDS
        self._first: tuple[dict[str, Any], bytes] | None = self._unpack(0)
        self.names: tuple[str, ...] = tuple(self._first[0]["names"])
        self.hidden: frozenset[int] = frozenset(self._first[0]["hidden"])

    def load(self, position: int) -> Grid:
        first, self._first = self._first, None
        facts, body = first if first and not position else self._unpack(position)
        if facts["empty"] and self.names:
            raise InputError("The sheet is empty. Choose a sheet that holds a table.", "data")
        if facts["empty"]:
            raise InputError(
                f"The file is {FORMATS[self._form]}, but holds no table. Save one with a row for "
                "each observation.",
                "data",
            )
        (rows, columns), size = facts["shape"], facts["size"]
        limits.check_extent(rows, columns)
        limits.check_unpacked_size(size)
        typed = np.frombuffer(body, np.bool_, rows * columns, size).reshape(rows, columns)
        grid = build_grid(_batches(body, size, columns))
        return replace(grid, typed=typed.copy("F"), widths=None, headed=facts["headed"])

    def _unpack(self, position: int) -> tuple[dict[str, Any], bytes]:
        most = (limits.MAX_ROWS + limits.SPARE_ROWS, limits.MAX_CELLS, limits.MAX_UNPACKED_BYTES)
        arguments = map(str, (self._form, position, *most, Path(__file__).parent))
        try:
            done = subprocess.run(
                [sys.executable, "-P", "-c", _START, *arguments],
                input=self._data,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                timeout=max(self._deadline - time.monotonic(), 0),
                check=True,
                # Each thread of numpy's would reserve memory against the process's allowance.
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            )
        except subprocess.TimeoutExpired as error:
            raise InputError(
                f"The file took more than {limits.MAX_UNPACKING_SECONDS} seconds to open. Save the "
                "table that you need as CSV.",
                "data",
            ) from error
        except subprocess.CalledProcessError as error:
            locked = " locked with a password," if self._form == "workbook" else ""
            raise InputError(
                f"The file cannot be opened as {FORMATS[self._form]}: it is damaged,{locked} "
                "spread over too many cells, or another kind of document. Save the table as CSV.",
                "data",
            ) from error
        return json.loads(done.stdout[done.stdout.rindex(b"\n") :]), done.stdout


def _batches(body: bytes, size: int, width: int) -> Iterator[Batch]:
    start = 0
    while start < size:
        end = body.index(0, min(start + BATCH_SIZE, size - 1)) + 1
        cells = body.count(0, start, end)
        for _ in range(-cells % width):
            end = body.index(0, end) + 1
        data = tidy(body[start:end].decode()).encode()
        yield from_terminated(data, np.full(-(-cells // width), width))
        start = end
