"""From a table's rows of data to its series, one for each column of numbers and each label."""

from dataclasses import replace

import numpy as np

from analytics.core.arrays import Integers
from analytics.core.words import counted
from analytics.data.reading import limits
from analytics.data.reading.cells.grid import as_slice, group_positions
from analytics.data.reading.dates.stamps import Stamps, build_stamps, years_of
from analytics.data.reading.dates.timeline import Timeline
from analytics.data.reading.layouts.counters_and_totals import (
    varying,
    without_counters,
    without_total,
)
from analytics.data.reading.layouts.data_rows import Block, describe_skipped
from analytics.data.reading.layouts.extra_rows import split_companions, with_companions
from analytics.data.reading.layouts.headers import Header, check_widths, find_header
from analytics.data.reading.layouts.long_tables import Groups, find_groups, unexplained_keys
from analytics.data.reading.layouts.matrices import join_matrix
from analytics.data.reading.layouts.price_bars import with_price_bars
from analytics.data.reading.layouts.raw_series import JOINED, Former, Layout, RawSeries
from analytics.data.reading.remarks import NAMED, capital, quoted, some
from analytics.data.reading.values.missing_codes import find_codes
from analytics.data.reading.vocabulary import DAY, SEASONS, YEAR, rank_of, time_role

_MOST_BY_SEASON = 100


def add_tables(
    layout: Layout, blocks: list[Block], line: Timeline | None, chosen: int | None
) -> None:
    """`chosen` is 1 if the grid's first row is the header, and 0 if there is none."""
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
        header = own if own.former else replace(header, title=own.title, rows=())
        layout.used[block.rows] = True
        layout.series += _table_series(layout, block, header, line)
    if line:
        layout.redated |= line.unnamed_days
        layout.remarks.add(line.dates.remarks.notes, line.dates.remarks.warnings)
        layout.dayfirst = line.dates.dayfirst if layout.dayfirst is None else layout.dayfirst
    if line and grid.transposed:
        layout.header_row = grid.rows_above + dates[0] + 1
        layout.remarks.notes.append(f"The dates run across {grid.column_name(dates[0])}.")
    elif header_rows and not layout.header_row and not grid.transposed:
        layout.header_row = grid.row_number(header_rows[0])
    skipped = describe_skipped(grid, blocks, header_rows, line)
    layout.remarks.add(skipped.notes, skipped.warnings)


def _table_series(
    layout: Layout, block: Block, header: Header, line: Timeline | None
) -> list[RawSeries]:
    grid = layout.grid
    annual = line is not None and line.dates.periods[block.rows[0]] == YEAR
    if line and annual and (halves := split_companions(grid, block, line.dates.stamps)):
        first, second = (_block_series(layout, half, header, line) for half in halves)
        if first and second and first[0].rank == JOINED:
            layout.remarks.warnings += check_widths(grid, halves[0], header)
            return with_companions(first, second)
    ragged = check_widths(grid, block, header)
    series = _block_series(layout, block, header, line)
    months_of_days = series and series[0].rank == JOINED and series[0].period == DAY
    layout.remarks.warnings[:0] = [] if months_of_days else ragged
    return series


def _block_series(
    layout: Layout, block: Block, header: Header, line: Timeline | None
) -> list[RawSeries]:
    grid, size, rows = layout.grid, len(block.rows), as_slice(block.rows)
    groups = Groups(np.zeros(size, np.int64), [()])
    stamps, periods = None, np.zeros(size, np.int64)
    if line:
        stamps, periods = line.dates.stamps[rows], line.dates.periods[rows]
        groups = find_groups(grid, block, stamps.view(np.int64) + periods)
    layout.remarks.add(warnings=unexplained_keys(grid, block, header, groups))
    places = [place for place in block.numeric if place not in groups.columns]
    mixed = periods.min() < periods.max()
    pieces = group_positions(groups.codes * 8 + periods if mixed else groups.codes)
    limits.check_count_of(
        "series", len(layout.series) + len(places) * len(pieces), limits.MAX_SERIES
    )
    columns = [_read_column(layout, block, header, place, stamps, periods[0]) for place in places]
    columns = without_counters(columns, grid, header, stamps, layout.remarks)
    if stamps is None:
        columns = without_total(columns, grid, layout.remarks)
    else:
        columns = with_price_bars(columns, bool(header.parts), bool(stamps[0] > stamps[-1]))
    if groups.columns:
        columns = varying(columns, pieces)
        # A label's own values may be too few to show a code that the whole column shows.
        layout.pooled_codes.update(*(find_codes(column.values) for column in columns))
        named = [quoted(header.label(c) or grid.column_name(c)) for c in groups.columns]
        layout.remarks.notes.append(
            f"The rows were split into series by {some(named, len(named))}."
        )
    _describe_text_columns(layout, block, header, groups, dated=line is not None)
    series = []
    for at in pieces:
        own = columns if len(pieces) == 1 else _piece(columns, at, int(periods[at[0]]))
        own = join_matrix(own, header, grid.recut)
        key, alone = groups.labels[groups.codes[at[0]]], sum(one.offered for one in own) == 1
        series += [one.under(key, alone and one.offered) for one in own] if key else own
    if line and line.seasons and not groups.columns:
        series = _with_single_seasons(series)
    return series


def _piece(columns: list[RawSeries], at: Integers, period: int) -> list[RawSeries]:
    """Some rows of each column. They share their rows and dates, which saves memory."""
    pieces = [column.take(as_slice(at)) for column in columns]
    for piece in pieces:
        piece.rows, piece.stamps, piece.period = pieces[0].rows, pieces[0].stamps, period
    return pieces


def _read_column(
    layout: Layout, block: Block, header: Header, place: int, stamps: Stamps | None, period: int
) -> RawSeries:
    unnamed = (capital(layout.grid.column_name(place)),)
    parts, former = header.parts.get(place, ()), header.former.get(place, ())
    former_rank = rank = rank_of(former)
    if parts != former and not (former and set(parts[0].split() if parts else ()) > {former[0]}):
        rank = rank_of(parts)
    return replace(
        layout.read_column(block.rows, place),
        label=parts or unnamed,
        stamps=stamps,
        period=int(period),
        rank=rank,
        title=header.title,
        former=Former(former or unnamed, former_rank),
    )


def _with_single_seasons(series: list[RawSeries]) -> list[RawSeries]:
    """The first release made a yearly series of each season."""
    yearly = []
    for one in series[:_MOST_BY_SEASON]:
        stamps = np.asarray(one.stamps)
        months = stamps.astype("datetime64[M]").astype(np.int64) % 12
        years = replace(one, stamps=build_stamps(years_of(stamps), 1, YEAR), period=YEAR)
        for at in group_positions(months):
            name = list(SEASONS)[months[at[0]]].upper()
            yearly.append(replace(years.take(at).under((name,), len(series) == 1), offered=False))
    return [*(replace(one, former=None) for one in series), *yearly]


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
