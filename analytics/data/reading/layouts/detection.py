"""From a grid to its series, however they are laid out: down, across, long, or wrapped."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.core.errors import InputError
from analytics.data.reading import limits
from analytics.data.reading.cells.grid import Grid
from analytics.data.reading.cells.shapes import DATE, NUMBER
from analytics.data.reading.dates.timeline import Timeline, TimelineFinder
from analytics.data.reading.layouts.columns import add_tables
from analytics.data.reading.layouts.data_rows import dated_blocks, undated_block
from analytics.data.reading.layouts.extra_rows import declared_codes, erase_frame
from analytics.data.reading.layouts.raw_series import Layout
from analytics.data.reading.layouts.wrapped import add_wrapped
from analytics.data.reading.values.numbers import NumberReader

# Dates that run across the page stand in one of the first rows.
_TOP_ROWS = 60
_MOST_CELLS_READ_TWICE = 100_000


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
    chosen = min(header_row, 1) if header_row is not None else 1 if grid.headed else None
    notes, codes = erase_frame(grid) if not chosen else ([], set())
    grid = replace(grid, recut=grid.recut or bool(notes))
    layout = Layout(grid, NumberReader(grid, decimal), header_row=header_row or 0)
    if not add_wrapped(layout):
        layout = _plain_layout(grid, layout.numbers, chosen, dayfirst)
    elif grid.kinds.size <= _MOST_CELLS_READ_TWICE:
        with suppress(InputError):
            plain = _plain_layout(grid, layout.numbers, chosen, dayfirst)
            same_cells = plain.series if plain.grid is grid else []
            layout.series += [replace(series, offered=False) for series in same_cells]
    layout.remarks.notes += notes
    layout.codes = codes | (set() if layout.grid.transposed else declared_codes(grid, layout.used))
    return layout


def _plain_layout(
    grid: Grid, numbers: NumberReader, chosen: int | None, dayfirst: bool | None
) -> Layout:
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
        add_tables(layout, dated_blocks(grid, line, chosen or 0), line, chosen)
    if not lines and (block := undated_block(grid, chosen or 0, chosen != 0)) and block.numeric:
        add_tables(layout, [block], None, chosen)
    return layout


def _span(lines: list[Timeline]) -> int:
    """The most distinct dates in any of them."""
    dated = (line.dates.stamps[line.dates.dated].view(np.int64) for line in lines)
    return max((len(pd.factorize(times, size_hint=256)[1]) for times in dated), default=0)


def _runs_down(grid: Grid, lines: list[Timeline]) -> bool:
    if not lines or grid.width < 4:
        return bool(lines)
    return _span(lines) >= min(0.5 * (grid.kinds == NUMBER).any(axis=1).sum(), grid.width)


def _may_run_across(grid: Grid) -> bool:
    top = grid.kinds[:_TOP_ROWS]
    filled = ((top == DATE) | (top == NUMBER)).sum(axis=1).max()
    return bool(filled >= 3 and grid.height <= 10 * limits.MAX_SERIES)
