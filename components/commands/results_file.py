"""The CSV file of `fracbreak screen`, which is also its record of what is done.

A row is appended and flushed to the disk as soon as it is known. It is one line, which ends in a
fingerprint of its series and settings, so a line that was cut short is simply not there.
"""

import csv
import os
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from analytics import __version__
from analytics.core.errors import InputError
from analytics.core.words import counted
from analytics.screening.columns import Column
from analytics.screening.rows import FIELDS, Plan, Row
from components.exports.spreadsheets import table_csv
from components.state.calls import digest

_NEWLINE = b"\r\n"
_HEADINGS = ["series", *FIELDS, "file", "fingerprint"]
_HEADER = table_csv(pd.DataFrame(columns=_HEADINGS))


def fingerprint(source: str, column: Column, plan: Plan) -> str:
    """Changes with anything that could change the row. A refusal's words are not part of it."""
    numbers = b""
    if column.series is not None:
        numbers = pd.util.hash_pandas_object(column.series).to_numpy().tobytes()
    # The letter keeps a spreadsheet, or pandas, from reading it as a number.
    return "f" + digest(repr([__version__, Path(source).name, column.name, plan, digest(numbers)]))


class ResultsFile:
    def __init__(self, path: Path, wanted: list[str], overwrite: bool) -> None:
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(
                f"{path} cannot be written. Name a file in a folder that exists.", "output"
            )
        self._path, self._wanted = path, wanted
        self._lines = {} if overwrite or not path.exists() else self._read()

    def __contains__(self, key: str) -> bool:
        return key in self._lines

    def begin(self) -> None:
        """Write the header, and drop what an interruption left of a last line."""
        self.put_in_order()

    def add(self, key: str, source: str, name: Hashable, row: Row) -> None:
        cells = {"series": name, **row.cells, "file": source, "fingerprint": key}
        one_line = {k: " ".join(v.split()) if isinstance(v, str) else v for k, v in cells.items()}
        line = table_csv(pd.DataFrame([one_line], columns=_HEADINGS)).removeprefix(_HEADER)
        self._write(self._path, "ab", line)
        self._lines[key] = line

    def put_in_order(self) -> None:
        """By way of a second file, so that an interruption here loses nothing either."""
        spare = self._path.with_name(f"{self._path.name}.part")
        lines = (self._lines[key] for key in self._wanted if key in self._lines)
        self._write(spare, "wb", _HEADER + b"".join(lines))
        with self._explained("written"):
            spare.replace(self._path)

    def answers(self) -> list[str]:
        records = csv.reader(line.decode(errors="replace") for line in self._lines.values())
        return [record[_HEADINGS.index("answer")] for record in records]

    def _read(self) -> dict[str, bytes]:
        with self._explained("read"):
            content = self._path.read_bytes()
        cure = "Name another file, or add --overwrite to replace it."
        if content and not content.startswith(_HEADER):
            raise InputError(f"{self._path} holds something else. {cure}", "output")
        *whole, _ = content.removeprefix(_HEADER).split(_NEWLINE)
        lines = {
            line.rpartition(b",")[2].decode(errors="replace"): line + _NEWLINE for line in whole
        }
        wanted = set(self._wanted)
        # A pull that failed last time has left a row with no numbers, which nobody will miss.
        foreign = [key for key, line in lines.items() if key not in wanted and _has_answer(line)]
        if foreign:
            raise InputError(
                f"{self._path} holds {counted(len(foreign), 'row')} from other data or settings. "
                f"{cure}",
                "output",
            )
        return {key: line for key, line in lines.items() if key in wanted}

    def _write(self, path: Path, mode: str, content: bytes) -> None:
        with self._explained("written"), path.open(mode) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())

    @contextmanager
    def _explained(self, verb: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"{self._path} cannot be {verb} ({error.strerror}).", "output"
            ) from error


def _has_answer(line: bytes) -> bool:
    record = next(csv.reader([line.decode(errors="replace")]), [])
    return any(record[1:2])
