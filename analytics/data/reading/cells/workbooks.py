"""From a workbook to the grids of its sheets."""

import json
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from analytics.core.errors import InputError
from analytics.data.reading import limits
from analytics.data.reading.cells.decoding import tidy
from analytics.data.reading.cells.grid import Grid, build_grid

_SCRIPT = Path(__file__).with_name("workbook_process.py")
_SECONDS = 90
_FILLED_CELL = re.compile(rb"""r=["']([A-Z]{1,6})(\d{1,10})["'][^<>]{0,200}+(?<!/)>""")
_SCAN_BYTES = 2**22


class Workbook:
    def __init__(self, data: bytes, sheets_as_xml: Iterable[bytes] = ()) -> None:
        for xml in sheets_as_xml:
            limits.check_extent(*_extent(xml))
        self._data = data
        self._first = self._unpack(0)
        facts = json.loads(self._first[0])
        self.names: tuple[str, ...] = tuple(facts["names"])
        self.hidden: frozenset[int] = frozenset(facts["hidden"])

    def load(self, position: int) -> Grid:
        facts, body = self._unpack(position) if position else self._first
        rows, columns = json.loads(facts)["shape"]
        limits.check_extent(rows, columns)
        size = rows * columns
        if not size:
            raise InputError("The sheet is empty. Choose a sheet that holds a table.", "data")
        typed = np.frombuffer(body, np.bool_, size).reshape(rows, columns)
        texts = tidy(body[size:].decode()).split("\0")
        cells = np.fromiter(map(str.strip, texts), object, size).reshape(rows, columns)
        return build_grid(cells, typed)

    def _unpack(self, position: int) -> tuple[bytes, bytes]:
        command = [sys.executable, "-P", str(_SCRIPT), str(position), str(limits.MAX_CELLS)]
        try:
            done = subprocess.run(
                command, input=self._data, capture_output=True, timeout=_SECONDS, check=True
            )
        except subprocess.TimeoutExpired as error:
            raise InputError(
                f"The workbook took more than {_SECONDS} seconds to open. Save the sheet as CSV.",
                "data",
            ) from error
        except subprocess.CalledProcessError as error:
            raise InputError(
                "The file cannot be opened as a workbook: it is damaged, locked with a password, "
                "spread over too many cells, or another kind of document. Save the sheet as CSV.",
                "data",
            ) from error
        facts, _, body = done.stdout.partition(b"\n")
        return facts, body


def _extent(xml: bytes) -> tuple[int, int]:
    """The rows and columns up to the last filled cell. The declared range is often far larger."""
    rows = columns = 0
    for start in range(0, len(xml), _SCAN_BYTES):
        if found := _FILLED_CELL.findall(xml, start, start + _SCAN_BYTES + 256):
            rows = max(rows, *(int(number) for number in {row for _, row in found}))
            columns = max(columns, *map(_column_number, {letters for letters, _ in found}))
    return rows, columns


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(reversed(letters)))
