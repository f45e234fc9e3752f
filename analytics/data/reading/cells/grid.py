"""A rectangle of text cells, each sorted into a kind.

A cell's *shape* is its text with every digit turned into 9. A million cells have a few dozen
shapes, so each shape is parsed once and its cells are then converted together.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.core.arrays import Integers
from analytics.data.reading.dates.spellings import date_form
from analytics.data.reading.values.spellings import is_missing_mark, number_form

Flags: TypeAlias = NDArray[np.bool_]
Texts: TypeAlias = NDArray[np.object_]

EMPTY, MISSING, NUMBER, DATE, TEXT = range(5)

_NINES = bytes.maketrans(b"012345678", b"9" * 9)
_CHUNK = 200_000
_LONGEST_VALUE = 80
# Only free text has more shapes than this, and parsing all of it would take minutes.
_SHAPES_PARSED = 30_000


@dataclass(frozen=True, eq=False)
class Column:
    """`codes` index `shapes`. `typed` marks the cells that a workbook stores as numbers."""

    cells: Texts
    codes: NDArray[np.int32]
    kinds: NDArray[np.uint8]
    typed: Flags
    shapes: Sequence[str]

    def __len__(self) -> int:
        return len(self.cells)

    def by_shape(self, where: Flags) -> Iterator[tuple[str, Integers]]:
        """Each shape among the chosen cells, with the positions that have it."""
        positions = np.flatnonzero(where)
        for group in group_positions(self.codes[positions]):
            yield self.shapes[self.codes[positions[group[0]]]], positions[group]


@dataclass(frozen=True, eq=False)
class Grid:
    """`widths` are the rows' lengths before padding; a workbook has none, and no `separator`."""

    cells: Texts
    codes: NDArray[np.int32]
    kinds: NDArray[np.uint8]
    typed: Flags
    shapes: Sequence[str]
    widths: Integers | None = None
    separator: str | None = None
    notes: tuple[str, ...] = ()
    rows_above: int = 0
    transposed: bool = False

    @property
    def height(self) -> int:
        return int(self.cells.shape[0])

    @property
    def width(self) -> int:
        return int(self.cells.shape[1])

    def column(self, column: int, rows: Integers | slice = slice(None)) -> Column:
        at = (rows, column)
        return Column(self.cells[at], self.codes[at], self.kinds[at], self.typed[at], self.shapes)

    def transpose(self) -> "Grid":
        return replace(
            self,
            cells=self.cells.T,
            codes=self.codes.T,
            kinds=self.kinds.T,
            typed=self.typed.T,
            widths=None,
            transposed=not self.transposed,
        )

    def from_row(self, row: int) -> "Grid":
        return replace(
            self,
            cells=self.cells[row:],
            codes=self.codes[row:],
            kinds=self.kinds[row:],
            typed=self.typed[row:],
            widths=None if self.widths is None else self.widths[row:],
            rows_above=row,
        )

    @property
    def row_word(self) -> str:
        """What this grid's rows are in the user's file."""
        return "column" if self.transposed else "row"

    def row_number(self, row: int) -> int:
        return int(row) + 1 + (0 if self.transposed else self.rows_above)

    def row_name(self, row: int) -> str:
        return f"{self.row_word} {self.row_number(row)}"

    def column_name(self, column: int) -> str:
        return f"row {column + 1 + self.rows_above}" if self.transposed else f"column {column + 1}"

    def place(self, row: int, column: int) -> str:
        """Where a value stands in the user's file."""
        if self.transposed:
            return f"{self.column_name(column)}, {self.row_name(row)}"
        return self.row_name(row)


def build_grid(cells: Texts, typed: Flags | None = None) -> Grid:
    """`cells` are stripped already, and hold no NUL."""
    flat = cells.ravel()
    codes = np.empty(len(flat), np.int32)
    known: dict[bytes, int] = {}
    for start in range(0, len(flat), _CHUNK):
        joined = "\0".join(flat[start : start + _CHUNK].tolist()).encode(errors="replace")
        local, found = pd.factorize(np.array(joined.translate(_NINES).split(b"\0"), object))
        shared = np.array([known.setdefault(shape, len(known)) for shape in found], np.int32)
        codes[start : start + _CHUNK] = shared[local]
    shapes = [shape.decode() for shape in known]
    kinds = np.full(len(shapes), TEXT, np.uint8)
    commonest = np.argsort(-np.bincount(codes), kind="stable")[:_SHAPES_PARSED]
    kinds[commonest] = [shape_kind(shapes[code]) for code in commonest]
    if typed is None:
        typed = np.broadcast_to(False, cells.shape)
    return Grid(cells, codes.reshape(cells.shape), kinds[codes].reshape(cells.shape), typed, shapes)


def cell_kind(cell: str) -> int:
    return shape_kind(cell.strip().encode(errors="replace").translate(_NINES).decode())


def shape_kind(shape: str) -> int:
    return TEXT if len(shape) > _LONGEST_VALUE else _short_shape_kind(shape)


@lru_cache(maxsize=4096)
def _short_shape_kind(shape: str) -> int:
    if not shape:
        return EMPTY
    if "9" not in shape:
        return MISSING if is_missing_mark(shape) else TEXT
    if number_form(shape):
        return NUMBER
    return DATE if date_form(shape) else TEXT


def group_positions(codes: NDArray[np.integer]) -> list[Integers]:
    """The positions of each distinct code, in rising order of code and of position."""
    if not len(codes):
        return []
    order = np.argsort(codes, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)


def last_marked(marked: Flags) -> Integers:
    """For each position, the nearest marked one at or before it, or −1."""
    nearest: Integers = np.maximum.accumulate(np.where(marked, np.arange(len(marked)), -1))
    return nearest
