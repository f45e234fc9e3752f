"""From a grid to its series, however they are laid out: down, across, long, or as a matrix."""

from dataclasses import dataclass, field, replace

import numpy as np

from analytics.core.errors import InputError
from analytics.core.words import counted
from analytics.data.reading import limits
from analytics.data.reading.cells.grid import DATE, NUMBER, Grid, group_positions
from analytics.data.reading.dates.timeline import Timeline, TimelineFinder
from analytics.data.reading.layouts.counters_and_totals import (
    varying,
    without_counters,
    without_total,
)
from analytics.data.reading.layouts.data_rows import (
    Block,
    dated_blocks,
    describe_skipped,
    undated_block,
)
from analytics.data.reading.layouts.headers import Header, check_widths, find_header
from analytics.data.reading.layouts.long_tables import Groups, find_groups, unexplained_keys
from analytics.data.reading.layouts.raw_series import RawSeries, calendar_columns, stack_calendar
from analytics.data.reading.remarks import NAMED, Remarks, capital, quoted, some
from analytics.data.reading.values.numbers import NumberReader
from analytics.data.reading.vocabulary import (
    MONTH,
    YEAR,
    preference,
    time_role,
)

# Dates that run across the page stand in one of the first rows.
_TOP_ROWS = 60


@dataclass
class Layout:
    """`grid` is the one that the tracks' rows and columns refer to, perhaps transposed."""

    grid: Grid
    numbers: NumberReader
    tracks: list[RawSeries] = field(default_factory=list)
    remarks: Remarks = field(default_factory=Remarks)
    header_row: int = 0
    dayfirst: bool | None = None


def find_layout(
    grid: Grid, header_row: int | None, dayfirst: bool | None, decimal: str | None
) -> Layout:
    if header_row:
        if header_row >= grid.height:
            raise InputError(
                f"The header cannot be row {header_row:,}: the table ends at row {grid.height:,}. "
                "Rows count from 1.",
                "header_row",
            )
        grid = grid.from_row(header_row - 1)
    chosen = None if header_row is None else min(header_row, 1)
    numbers = NumberReader(grid, decimal)
    lines = TimelineFinder(grid, numbers, dayfirst, chosen).find()
    if chosen != 0 and not _runs_down(grid, lines) and _may_run_across(grid):
        turned = grid.transpose()
        across = TimelineFinder(turned, numbers.over(turned), dayfirst, None).find()
        if _span(across) >= max(3, _span(lines) + 1) and across[0].columns[0] < _TOP_ROWS:
            grid, lines, chosen = turned, across, None
    if not lines and grid.width >= 30 and (grid.kinds == NUMBER).any(axis=1).sum() < 10:
        grid, chosen = grid.transpose(), None
    layout = Layout(grid, numbers.over(grid))
    for line in lines:
        _add_tables(layout, dated_blocks(grid, line, chosen or 0), line, chosen)
    if not lines and (block := undated_block(grid, chosen or 0, chosen != 0)) and block.numeric:
        _add_tables(layout, [block], None, chosen)
    return layout


def _span(lines: list[Timeline]) -> int:
    return max((len(np.unique(line.dates.stamps[line.dates.dated])) for line in lines), default=0)


def _runs_down(grid: Grid, lines: list[Timeline]) -> bool:
    if not lines or grid.width < 4:
        return bool(lines)
    return _span(lines) >= min(0.5 * (grid.kinds == NUMBER).any(axis=1).sum(), grid.width)


def _may_run_across(grid: Grid) -> bool:
    top = grid.kinds[:_TOP_ROWS]
    filled = ((top == DATE) | (top == NUMBER)).sum(axis=1).max()
    return bool(filled >= 3 and grid.height <= 10 * limits.MAX_SERIES)


def _add_tables(
    layout: Layout, blocks: list[Block], line: Timeline | None, chosen: int | None
) -> None:
    if not blocks:
        return
    grid = layout.grid
    limits.check_rows(sum(len(block.rows) for block in blocks), spare=0)
    dates = line.columns if line else ()
    header = Header({})
    header_rows: list[int] = []
    for block in blocks:
        own = find_header(grid, block, dates, chosen)
        header_rows += own.rows
        header = own if own.rows else replace(header, title=own.title, rows=())
        layout.remarks.add(warnings=check_widths(grid, block, header))
        _add_block(layout, block, header, line)
    if line:
        layout.remarks.add(line.dates.remarks.notes, line.dates.remarks.warnings)
        layout.dayfirst = line.dates.dayfirst if layout.dayfirst is None else layout.dayfirst
    if line and grid.transposed:
        layout.header_row = grid.rows_above + dates[0] + 1
        layout.remarks.notes.append(f"The dates run across {grid.column_name(dates[0])}.")
    elif header_rows and not layout.header_row and not grid.transposed:
        layout.header_row = grid.row_number(header_rows[0])
    skipped = describe_skipped(grid, blocks, header_rows, line)
    layout.remarks.add(skipped.notes, skipped.warnings)


def _add_block(layout: Layout, block: Block, header: Header, line: Timeline | None) -> None:
    grid, size = layout.grid, len(block.rows)
    groups = Groups(np.zeros(size, np.int64), [()])
    stamps, periods = None, np.zeros(size, np.int64)
    if line:
        stamps, periods = line.dates.stamps[block.rows], line.dates.periods[block.rows]
        groups = find_groups(grid, block, stamps.astype(np.int64) + periods)
    layout.remarks.add(warnings=unexplained_keys(grid, block, header, groups))
    columns = [column for column in block.numeric if column not in groups.columns]
    pieces = group_positions(groups.codes * 8 + periods)
    limits.check_count_of(
        "series", len(layout.tracks) + len(columns) * len(pieces), limits.MAX_SERIES
    )
    tracks = [_read_column(layout, block, header, column) for column in columns]
    tracks = without_counters(tracks, grid, header, stamps, layout.remarks)
    if line is None:
        tracks = without_total(tracks, grid, layout.remarks)
    if groups.columns:
        tracks = varying(tracks, pieces)
        named = some(
            [quoted(header.label(c) or grid.column_name(c)) for c in groups.columns],
            len(groups.columns),
        )
        layout.remarks.notes.append(f"The rows were split into series by {named}.")
    _describe_text_columns(layout, block, header, groups, dated=line is not None)
    calendar = _calendar(layout, tracks, header) if (periods == YEAR).all() else None
    for at in pieces:
        key = groups.labels[groups.codes[at[0]]]
        own = [replace(track, stamps=stamps, period=int(periods[at[0]])) for track in tracks]
        own = own if len(pieces) == 1 else [track.take(at) for track in own]
        if calendar:
            name = "Monthly values" if calendar[0] == MONTH else "Quarterly values"
            rest = [
                track for i, track in enumerate(own) if i not in calendar[1] or not header.parts
            ]
            own = [stack_calendar(own, *calendar, name), *rest]
        if key:
            own = [replace(t, label=key if len(own) == 1 else (*key, *t.label)) for t in own]
        layout.tracks += own


def _read_column(layout: Layout, block: Block, header: Header, column: int) -> RawSeries:
    grid = layout.grid
    numbers = layout.numbers.read(grid.column(column, block.rows), block.rows, column)
    parts = header.parts.get(column, ())
    return RawSeries(
        label=parts or (capital(grid.column_name(column)),),
        values=numbers.values,
        stray=numbers.stray,
        rows=block.rows,
        columns=np.broadcast_to(np.int64(column), len(block.rows)),
        rank=min(
            map(preference, parts), key=lambda rank: (rank == 3, rank), default=preference("")
        ),
        title=header.title,
        remarks=Remarks(list(numbers.notes), list(numbers.warnings)),
    )


def _calendar(
    layout: Layout, tracks: list[RawSeries], header: Header
) -> tuple[int, dict[int, int]] | None:
    if header.parts or len(tracks) not in (12, 13):
        return calendar_columns([track.label[0] for track in tracks])
    layout.remarks.warnings.append(
        "The twelve columns after the year have no headings, and were taken to be its months."
    )
    return MONTH, {i: i + 1 for i in range(12)}


def _describe_text_columns(
    layout: Layout, block: Block, header: Header, groups: Groups, dated: bool
) -> None:
    grid = layout.grid
    columns = [column for column in block.textual if column not in groups.columns]
    if columns:
        named = [
            quoted(header.label(c)) if header.label(c) else grid.column_name(c)
            for c in columns[:NAMED]
        ]
        count = counted(len(columns), "row" if grid.transposed else "column")
        layout.remarks.notes.append(
            f"Not used, being mostly text ({count}): {some(named, len(columns))}."
        )
    if dated:
        return
    layout.remarks.notes.append("No dates were found, so the observations are numbered from 1.")
    row = block.rows[0]
    for column in sorted(columns + block.numeric)[:50]:
        label, cell = header.label(column), grid.cells[row, column]
        textual = column in columns
        if (time_role(label) in ("date", "year") and textual) or (
            textual and column == 0 and sum(map(str.isdigit, cell)) >= 4
        ):
            layout.remarks.warnings.append(
                f"{quoted(cell)} in {grid.row_name(row)} was not understood as a date, so the "
                "file's order was kept. Check that the oldest row comes first, or write the "
                "dates as 2024-01-31."
            )
            return
