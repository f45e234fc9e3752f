"""Which rows of a grid are data, and where one table ends and the next begins."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.words import counted
from analytics.data.reading import limits
from analytics.data.reading.cells.grid import Flags, Grid, as_slice
from analytics.data.reading.cells.shapes import DATE, EMPTY, MISSING, NUMBER, TEXT, cell_kind
from analytics.data.reading.dates.stamps import disorder
from analytics.data.reading.dates.timeline import Timeline
from analytics.data.reading.remarks import NAMED, Remarks, capital, quoted, some
from analytics.data.reading.vocabulary import time_role

_MOST_SUMMARIES = 10
_SUMMARY = re.compile(
    r"(grand )?(totale?|sum|summe|gesamt|insgesamt|average|mean)\b", re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class Block:
    """One table: its rows of data, the rows above that may head it, and its columns by kind."""

    rows: Integers
    above: range
    numeric: list[int]
    textual: list[int]


def dated_blocks(grid: Grid, line: Timeline, first_row: int) -> list[Block]:
    columns = [column for column in line.serves if column not in line.columns]
    kinds = grid.kinds[:, columns]
    dated = line.dates.dated
    dated[:first_row] = False
    # A date alone among titles or footnotes is the day of the export.
    alone = ~np.append(dated[1:], False) & ~np.append(False, dated[:-1])
    dated &= ~(alone & ~((kinds == NUMBER) | (kinds == MISSING)).any(axis=1))
    rows = np.flatnonzero(dated)
    if not len(rows):
        return []
    starts = _table_starts(grid, line, rows, kinds)
    limits.check_count_of("tables", len(starts), limits.MAX_TABLES)
    blocks, top = [], 0
    for part in np.split(rows, starts):
        block = _block(grid, part, range(top, part[0]), columns)
        if block.numeric:
            blocks.append(block)
            top = part[-1] + 1
    return blocks


def undated_block(grid: Grid, first_row: int, has_header: bool) -> Block | None:
    everything = np.arange(first_row, grid.height)
    numeric = _block(grid, everything, range(0), list(range(grid.width))).numeric
    counts = (grid.kinds[first_row:] == NUMBER).sum(axis=0)
    numeric = [column for column in numeric if 10 * counts[column] >= counts.max()]
    if not numeric:
        return None
    kinds = grid.kinds[:, numeric]
    valued = ((kinds == NUMBER) | (kinds == MISSING)).any(axis=1)
    valued[:first_row] = False
    wordy = (kinds >= DATE).any(axis=1)
    clean = valued & ~wordy & (kinds == NUMBER).any(axis=1)
    start = int(clean.argmax() if clean.any() else valued.argmax())
    while start > first_row and _is_data(grid, start - 1, numeric):
        start -= 1
    if has_header and not first_row and _numbers_its_columns(grid, start, numeric):
        start += 1
    end = grid.height - int(valued[::-1].argmax())
    for _ in range(_MOST_SUMMARIES):
        if end <= start + 1 or not _is_summary(grid, end - 1, start, numeric):
            break
        end -= 1 + int(valued[: end - 1][::-1].argmax())
    rows = start + np.flatnonzero((grid.kinds[start:end] != EMPTY).any(axis=1))
    return _block(grid, rows, range(start), list(range(grid.width))) if len(rows) else None


def describe_skipped(
    grid: Grid, blocks: list[Block], headers: list[int], line: Timeline | None
) -> Remarks:
    """Name the rows that were not used; those with numbers among the data are a warning."""
    columns = line.serves if line else range(grid.width)
    kinds = grid.kinds[:, columns.start : columns.stop]
    unused = (kinds != EMPTY).any(axis=1)
    blank, inside = ~unused, np.zeros(grid.height, bool)
    unused[headers] = False
    for block in blocks:
        unused[block.rows] = False
        inside[block.rows[0] : block.rows[-1] + 1] = True
    remarks = Remarks()
    if line:
        numbers = (grid.kinds[:, blocks[0].numeric] == NUMBER).any(axis=1)
        dateless = np.flatnonzero(unused & numbers & (inside | _almost_dated(grid, line)))
        unused[dateless] = False
        if len(dateless):
            named = [_with_text(grid, row, line.columns) for row in dateless[:NAMED]]
            remarks.warnings.append(
                f"Left out for want of a valid date: {some(named, len(dateless))}."
            )
    if unused.any():
        runs = _runs(unused)
        named = [_run_text(grid, first, last, columns) for first, last in runs[:NAMED]]
        remarks.notes.append(f"Skipped as titles, notes or totals: {some(named, len(runs))}.")
    if len(empty := np.flatnonzero(blank & inside)):
        named = [grid.row_name(row) for row in empty[:NAMED]]
        count = counted(len(empty), f"empty {grid.row_word}")
        remarks.notes.append(f"{capital(count)} skipped: {some(named, len(empty))}.")
    return remarks


def _block(grid: Grid, rows: Integers, above: range, columns: list[int]) -> Block:
    kinds = grid.kinds[as_slice(rows)][:, columns]
    numbers, words = (kinds == NUMBER).sum(axis=0), (kinds >= DATE).sum(axis=0)
    is_numeric = (numbers > 0) & (numbers >= words)
    numeric = [column for column, flag in zip(columns, is_numeric, strict=True) if flag]
    textual = [c for c, flag in zip(columns, ~is_numeric & (words > 0), strict=True) if flag]
    return Block(rows, above, numeric, textual)


def _table_starts(grid: Grid, line: Timeline, rows: Integers, kinds: np.ndarray) -> Integers:
    """A table starts after words where time starts again, or after a header that is new."""
    labels = grid.kinds[:, line.columns[0]]
    words = (kinds == TEXT).any(axis=1) | (labels == TEXT)
    words &= ~(kinds == NUMBER).any(axis=1) | (labels == TEXT)
    words[rows] = False
    interrupted = np.diff(np.cumsum(words)[rows]) > 0
    if not interrupted.any():
        return np.zeros(0, np.int64)
    stamps, periods = line.dates.stamps[rows], line.dates.periods[rows]
    steps = np.sign(np.diff(stamps.astype(np.int64)))
    restarts = np.diff(periods) != 0
    if disorder(stamps) < 0.2:
        restarts |= steps == -np.sign(steps.sum())
    headers = [
        row
        for row in np.flatnonzero(words & (labels == TEXT))[: 20 * limits.MAX_TABLES]
        if time_role(grid.cells[row, line.columns[0]]) and (kinds[row] == TEXT).any()
    ]
    for previous, row in pairwise(headers):
        if rows[0] < row < rows[-1] and (grid.cells[row] != grid.cells[previous]).any():
            restarts[np.searchsorted(rows, row) - 1] = True
    return np.flatnonzero(interrupted & restarts) + 1


def _is_data(grid: Grid, row: int, numeric: list[int]) -> bool:
    """Whether a row at the top is data with a flaw, and not a title or a row of units."""
    kinds = grid.kinds[row, numeric]
    if (kinds == MISSING).all():
        return any(character.isalpha() for character in grid.cells[row, numeric[0]][1:])
    headed = row > 0 and all(any(map(str.isalpha, cell)) for cell in grid.cells[row - 1, numeric])
    words = grid.cells[row, numeric[0]].split()
    qualified = len(numeric) == 1 and len(words) == 2 and NUMBER in map(cell_kind, words)
    return bool(headed and ((kinds == NUMBER).any() or qualified))


def _numbers_its_columns(grid: Grid, row: int, numeric: list[int]) -> bool:
    """pandas heads unnamed columns 0, 1, 2."""
    if row or grid.height < 3:
        return False
    cells = [cell for cell in grid.cells[0] if cell]
    whole_below = all(cell.isdigit() for cell in grid.cells[1:20, numeric[-1]])
    counts = cells == [str(i) for i in range(len(cells))]
    return counts and (grid.cells[0, 0] == "" or not whole_below)


def _is_summary(grid: Grid, row: int, start: int, numeric: list[int]) -> bool:
    if any(_SUMMARY.match(cell) for cell in grid.cells[row]):
        # In a column of labels, "Total" at the end is a summary only if it is the only one.
        return not any(_SUMMARY.match(cell) for cell in grid.cells[start])
    above = grid.kinds[max(start, row - 20) : row, numeric]
    return bool(((grid.kinds[row, numeric] == TEXT) & (above == NUMBER).all(axis=0))[0])


def _almost_dated(grid: Grid, line: Timeline) -> Flags:
    """Rows next to the data whose date cell has digits, such as 2020-02-30."""
    dated, column = line.dates.dated, line.columns[0]
    beside = np.flatnonzero((np.append(dated[1:], False) | np.append(False, dated[:-1])) & ~dated)
    almost = np.zeros(grid.height, bool)
    almost[beside] = ["9" in grid.shapes[code] for code in grid.codes[beside, column]]
    return almost


def _with_text(grid: Grid, row: int, columns: tuple[int, ...]) -> str:
    text = " ".join(grid.cells[row, sorted(columns)]).strip()
    return f"{grid.row_name(row)} ({quoted(text) if text else 'no date'})"


def _runs(flags: Flags) -> Integers:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return np.column_stack([edges[::2], edges[1::2] - 1])


def _run_text(grid: Grid, first: int, last: int, columns: range) -> str:
    text = quoted(next(filter(None, (grid.cells[first, column] for column in columns))), 30)
    if first == last:
        return f"{grid.row_name(first)} ({text})"
    return f"{grid.row_word}s {grid.row_number(first)} to {grid.row_number(last)} (from {text})"
