"""A rectangle of cells, each with its text, its kind and its number."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from analytics.core.arrays import Floats, Integers
from analytics.data.reading import limits
from analytics.data.reading.cells.batches import Batch
from analytics.data.reading.cells.shapes import EMPTY, NUMBER, Shapes
from analytics.data.reading.cells.texts import PADDING, Codes, Texts, byte_rows
from analytics.data.reading.values.conversion import convert
from analytics.data.reading.values.spellings import number_form

Flags: TypeAlias = NDArray[np.bool_]
Span: TypeAlias = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Cells:
    """`values` take a point for the decimal mark wherever they can, and are otherwise NaN for
    all but numbers. `typed` marks the cells that the file itself stores as numbers."""

    cells: Texts
    kinds: NDArray[np.uint8]
    values: Floats
    typed: Flags
    shapes: Sequence[str]

    @property
    def codes(self) -> Codes:
        """Each cell's position in `shapes`."""
        return self.cells.codes

    def _part(self, at: Any) -> tuple[Texts, NDArray[np.uint8], Floats, Flags]:
        return self.cells.part(at), self.kinds[at], self.values[at], self.typed[at]


@dataclass(frozen=True, eq=False)
class Column(Cells):
    def __len__(self) -> int:
        return len(self.kinds)

    def by_shape(self, where: Flags) -> Iterator[tuple[str, Integers]]:
        """Each shape among the chosen cells, with the positions that have it."""
        positions = np.flatnonzero(where)
        for group in group_positions(self.codes[positions]):
            yield self.shapes[self.codes[positions[group[0]]]], positions[group]


@dataclass(frozen=True)
class Printout:
    """Of a table laid out with spaces: its first lines, and where its columns stand in them."""

    lines: Sequence[str] = ()
    columns: Sequence[Span] = ()


@dataclass(frozen=True, eq=False)
class Grid(Cells):
    """`widths` are the rows' lengths before padding; a workbook has none, and no `separator`.

    `headed` says that the format itself makes the first row the header. `recut` and `code_pages`
    (today's, then the former) record where the first release read the text otherwise.
    """

    widths: Integers | None = None
    separator: str | None = None
    notes: tuple[str, ...] = ()
    printout: Printout = field(default_factory=Printout)
    headed: bool = False
    recut: bool = False
    code_pages: tuple[str, str] | None = None
    rows_above: int = 0
    transposed: bool = False

    @property
    def height(self) -> int:
        return int(self.kinds.shape[0])

    @property
    def width(self) -> int:
        return int(self.kinds.shape[1])

    def column(self, column: int, rows: Integers | slice = slice(None)) -> Column:
        return Column(*self._part((as_slice(rows), column)), self.shapes)

    def transpose(self) -> "Grid":
        return replace(
            self,
            cells=self.cells.transpose(),
            kinds=self.kinds.T,
            values=self.values.T,
            typed=self.typed.T,
            widths=None,
            printout=Printout(),
            transposed=not self.transposed,
        )

    def from_row(self, row: int) -> "Grid":
        cells, kinds, values, typed = self._part(slice(row, None))
        return replace(
            self,
            cells=cells,
            kinds=kinds,
            values=values,
            typed=typed,
            widths=None if self.widths is None else self.widths[row:],
            printout=replace(self.printout, lines=self.printout.lines[row:]),
            rows_above=row,
        )

    def erase(self, rows: Integers) -> None:
        self.codes[rows], self.kinds[rows], self.values[rows] = 0, EMPTY, np.nan

    def row_text(self, row: int) -> str:
        return " ".join(self.cells[row, np.flatnonzero(self.kinds[row])[:100]])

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


def build_grid(batches: Iterable[Batch]) -> Grid:
    """Short rows are padded with empty cells."""
    data, shapes, parts, count = bytearray(), Shapes(), [], 0
    for batch in batches:
        count += len(batch.starts)
        limits.check_count_of("cells", count, limits.MAX_CELLS)
        starts = (batch.starts + len(data)).astype(np.uint32)
        parts.append((starts, shapes.codes(batch), batch.widths))
        data += batch.data
    data += PADDING
    widths = np.concatenate([part[2] for part in parts])
    size = (len(widths), max(int(widths.max()), 1))
    limits.check_extent(*size)
    # Column by column in memory, so that a series is a view and not a copy.
    texts = Texts(
        data,
        np.zeros(size, np.uint32, "F"),
        np.zeros(size, np.uint16, "F"),
        np.array(shapes.lengths),
    )
    kinds, values = np.zeros(size, np.uint8, "F"), np.empty(size, order="F")
    kind_of, end = np.array(shapes.kinds, np.uint8), size[0]
    while parts:
        starts, codes, own = parts.pop()
        rows = slice(end - len(own), end)
        end = rows.start
        texts.starts[rows] = _padded(starts, own, size[1], 0)
        texts.codes[rows] = _padded(codes, own, size[1], 0)
        kinds[rows] = _padded(kind_of.take(codes), own, size[1], EMPTY)
        values[rows] = _padded(_numbers(data, starts, codes, shapes), own, size[1], np.nan)
    return Grid(texts, kinds, values, np.broadcast_to(False, size), shapes.texts, widths)


def _padded(flat: np.ndarray, widths: Integers, width: int, filler: float) -> np.ndarray:
    if len(flat) == len(widths) * width:
        return flat.reshape(len(widths), width)
    padded = np.full((len(widths), width), filler, flat.dtype)
    padded[np.arange(width) < widths[:, None]] = flat
    return padded


def _numbers(data: bytearray, starts: NDArray[np.uint32], codes: Codes, shapes: Shapes) -> Floats:
    values = np.full(len(codes), np.nan)
    for at in group_positions(codes):
        code = codes[at[0]]
        if shapes.kinds[code] == NUMBER and (form := number_form(shapes.texts[code])):
            cells = byte_rows(data, starts.take(at), shapes.lengths[code])
            values[at] = convert(cells, shapes.texts[code], form.marks[0])
    return values


def as_slice(rows: Integers | slice) -> Integers | slice:
    """Rising positions with none left out are a slice, which indexes without copying."""
    if not isinstance(rows, slice) and len(rows) and rows[-1] - rows[0] == len(rows) - 1:
        return slice(rows[0], rows[-1] + 1)
    return rows


def group_positions(codes: NDArray[np.integer]) -> list[Integers]:
    """The positions of each distinct code, in rising order of code and of position."""
    if not len(codes):
        return []
    order, ranked = np.arange(len(codes)), codes
    if (codes[1:] < codes[:-1]).any():
        small = codes.astype(np.uint16) if codes.min() >= 0 and codes.max() < 2**16 else codes
        order = np.argsort(small, kind="stable")  # a radix sort, for two bytes
        ranked = small.take(order)
    bounds = [0, *(np.flatnonzero(ranked[1:] != ranked[:-1]) + 1).tolist(), len(order)]
    return [order[bounds[i] : bounds[i + 1]] for i in range(len(bounds) - 1)]


def last_marked(marked: Flags) -> Integers:
    """For each position, the nearest marked one at or before it, or −1."""
    nearest: Integers = np.maximum.accumulate(np.where(marked, np.arange(len(marked)), -1))
    return nearest
