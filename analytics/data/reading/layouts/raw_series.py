"""A series as it lies in the file, before it is put in time order and named."""

from dataclasses import dataclass, field

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.data.reading.cells.grid import Flags, Grid
from analytics.data.reading.dates.stamps import Stamps
from analytics.data.reading.remarks import Remarks
from analytics.data.reading.values.numbers import NumberReader

Label = tuple[str, ...]

# The rank of a series that was joined from a matrix, which comes before any single column.
JOINED = -1


@dataclass(frozen=True)
class Former:
    """The label and rank that the first release gave a series. Links made with it rely on them."""

    label: Label
    rank: int


@dataclass(eq=False)
class RawSeries:
    """Each value with its date and its cell. Undated values have no `stamps` and `period` 0.

    The lowest `rank` makes the default. A series that is not `offered` only serves older links.
    `high_codes` is whether a value such as 999 may stand for a missing one.
    """

    label: Label
    values: Floats
    stray: Flags
    rows: Integers
    columns: Integers
    stamps: Stamps | None = None
    period: int = 0
    rank: int = 0
    title: str = ""
    remarks: Remarks = field(default_factory=Remarks)
    former: Former | None = None
    offered: bool = True
    high_codes: bool = True

    def take(self, at: Integers | Flags | slice) -> "RawSeries":
        part = self._copy()
        part.values, part.stray, part.rows = self.values[at], self.stray[at], self.rows[at]
        part.stamps = None if self.stamps is None else self.stamps[at]
        # A single column's position is held once, and not for each value.
        part.columns = self.columns[at if self.columns.strides[0] else slice(len(part.rows))]
        return part

    def under(self, key: Label, alone: bool) -> "RawSeries":
        """As one series of a long table. A table's only column of numbers adds no name."""
        named = self._copy()
        named.label = key if alone else key + self.label
        if self.former:
            named.former = Former(key if alone else key + self.former.label, self.former.rank)
        return named

    def _copy(self) -> "RawSeries":
        """Several times quicker than `replace`, for tables of thousands of series."""
        copy = object.__new__(RawSeries)
        copy.__dict__.update(self.__dict__)
        return copy


@dataclass
class Layout:
    """`grid` is the one that the series' rows and columns refer to, perhaps transposed.

    `used` marks its rows of data, and `codes` are those that the file declares to mean missing.
    `pooled_codes` were found in a long table's columns, taken whole. `redated` says that the
    first release found other dates, and so other series.
    """

    grid: Grid
    numbers: NumberReader
    series: list[RawSeries] = field(default_factory=list)
    remarks: Remarks = field(default_factory=Remarks)
    header_row: int = 0
    dayfirst: bool | None = None
    codes: set[float] = field(default_factory=set)
    pooled_codes: set[float] = field(default_factory=set)
    redated: bool = False
    used: Flags = field(init=False)

    def __post_init__(self) -> None:
        self.used = np.zeros(self.grid.height, bool)

    def read_column(self, rows: Integers, column: int) -> RawSeries:
        """Without a label or dates."""
        numbers = self.numbers.read(self.grid.column(column, rows), rows, column)
        columns = np.ndarray(len(rows), np.int64, np.int64(column).tobytes(), strides=(0,))
        return RawSeries((), numbers.values, numbers.stray, rows, columns, remarks=numbers.remarks)


def join_columns(columns: list[RawSeries], label: Label, note: str) -> RawSeries:
    """Row by row, without dates."""
    remarks = Remarks([note])
    for column in columns:
        remarks.add(column.remarks.notes, column.remarks.warnings)

    def joined(name: str) -> np.ndarray:
        return np.column_stack([getattr(column, name) for column in columns]).ravel()

    values, stray, rows, places = map(joined, ("values", "stray", "rows", "columns"))
    title = columns[0].title
    return RawSeries(label, values, stray, rows, places, rank=JOINED, title=title, remarks=remarks)


def are_alike(matrix: Floats) -> bool:
    """Whether neighbouring columns differ no more than neighbouring rows, as in one series."""
    sample = np.clip(matrix[:500], -1e150, 1e150)
    across, down = (np.abs(np.diff(sample, axis=axis)) for axis in (1, 0))
    if np.isnan(across).all() or np.isnan(down).all():
        return False
    return bool(np.nanmedian(across) <= 2.5 * np.nanmedian(down))
