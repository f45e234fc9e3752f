"""A series wrapped over lines: a decade in each row, or a day of the month with its 12 months."""

import re
from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.data.reading import limits
from analytics.data.reading.cells.grid import Grid, group_positions
from analytics.data.reading.cells.shapes import DATE, EMPTY, MISSING, NUMBER
from analytics.data.reading.dates.stamps import LATEST_YEAR, build_stamps
from analytics.data.reading.layouts.matrices import is_padding, month_columns
from analytics.data.reading.layouts.raw_series import Layout, RawSeries, are_alike, join_columns
from analytics.data.reading.vocabulary import DAY, YEAR

_LEADING_COLUMNS = 3
_SAMPLE = 2000
_SHORTEST_ROW, _LONGEST_ROW = 4, 25
# Tree-ring files close each core with one of these, which also tells the unit.
_END_MARKS = (999, -9999)


def add_wrapped(layout: Layout) -> bool:
    """Add the grid's series to the layout, if they are wrapped."""
    if _SHORTEST_ROW < layout.grid.width < 2 * _LONGEST_ROW:
        for column in range(_LEADING_COLUMNS):
            layout.series = _by_decade(layout, column) or _by_day(layout, column)
            if layout.series:
                for series in layout.series:
                    layout.used[series.rows] = True
                return True
    return False


def _counted_rows(grid: Grid, column: int, most: int | None = None) -> Integers:
    """The rows with a whole number in the column, and values to its right."""
    counts, cells = grid.values[:most, column], grid.kinds[:most, column + 1 : column + 13]
    valued = ((cells == NUMBER) | (cells == MISSING)).sum(axis=1) > (cells >= DATE).sum(axis=1)
    return np.flatnonzero((counts == np.rint(counts)) & (np.abs(counts) < 1e6) & valued)


def _by_label(grid: Grid, rows: Integers, columns: int) -> list[tuple[str, Integers]]:
    """The positions in `rows` of each label that the first few columns give."""
    codes = np.zeros(len(rows), np.int64)
    for column in range(columns):
        codes = codes * len(rows) + grid.cells.part((rows, column)).distinct()[0]
    groups = group_positions(codes)
    limits.check_count_of("series", len(groups), limits.MAX_SERIES)
    return [(" ".join(filter(None, grid.cells[rows[at[0]], :columns])), at) for at in groups]


def _by_decade(layout: Layout, column: int) -> list[RawSeries]:
    grid = layout.grid
    step = _row_length(grid, column)
    if not step:
        return []
    rows = _counted_rows(grid, column)
    years = grid.values[rows, column].astype(np.int64)
    places = range(column + 1, column + 1 + step)
    note = f"Each row holds up to {step} years, from the one that it names. The rows were joined."
    joined = join_columns([layout.read_column(rows, place) for place in places], (), note)
    filled = grid.kinds[rows, places.start : places.stop] != EMPTY
    # A first row names its first year, and starts either at the left or under that year's place.
    late = (years - np.bincount(years % step).argmax()) % step
    in_place = ~filled[:, 0] | (step - filled[:, ::-1].argmax(axis=1) + late > step)
    each_year = ((years - late * in_place)[:, None] + np.arange(step)).ravel()
    series = []
    for label, at in _by_label(grid, rows, column):
        cells = (step * at[:, None] + np.arange(step))[filled[at]]
        if label and len(cells) > 1 and joined.values[cells[-1]] in _END_MARKS:
            one = replace(joined.take(cells := cells[:-1]), high_codes=False)
        else:
            one = joined.take(cells)
        series.append(_in_years(replace(one, label=(label or "Annual values",)), each_year[cells]))
    return series


def _row_length(grid: Grid, column: int) -> int:
    """The number of values in a row, if the column's years step by just as many; else 0."""
    rows = _counted_rows(grid, column, _SAMPLE)
    years = grid.values[rows, column]
    steps, counts = np.unique(np.abs(np.diff(years)), return_counts=True)
    step = int(steps[counts == counts.max()][-1]) if len(rows) > 2 else 0
    if not _SHORTEST_ROW <= step <= _LONGEST_ROW or counts.max() < 0.4 * (len(rows) - 1):
        return 0
    end = column + 1 + step
    if end > grid.width or years.max() > LATEST_YEAR or (grid.kinds[rows, end - 1] == EMPTY).all():
        return 0
    headings = grid.cells[rows[0] - 1, column + 1 : end] if rows[0] else []
    numbers = [re.findall(r"\d+", heading) for heading in headings]
    if numbers == [[str(i)] for i in range(step)]:
        return step
    named = sum(map(bool, headings)) == step and numbers != [[str(i + 1)] for i in range(step)]
    if named or 2 * (grid.kinds[rows, end:] == NUMBER).any(axis=1).sum() > len(rows):
        return 0
    return step if are_alike(grid.values[rows, column + 1 : end]) else 0


def _in_years(series: RawSeries, years: Integers) -> RawSeries:
    if years.min() >= 1 and years.max() <= LATEST_YEAR:
        return replace(series, stamps=build_stamps(years, 1, YEAR), period=YEAR)
    note = f"Years before 1 cannot be dates, so the year {years.min()} is observation 1."
    remarks = replace(series.remarks, notes=[*series.remarks.notes, note])
    return replace(series.take(np.argsort(years, kind="stable")), remarks=remarks)


def _by_day(layout: Layout, column: int) -> list[RawSeries]:
    """Rows of days 1 to 31 and columns of months. The year stands to the left, or above."""
    grid = layout.grid
    if grid.width < column + 13 or not _counts_days(grid, column):
        return []
    rows = _counted_rows(grid, column)
    rows = rows[(grid.values[rows, column] >= 1) & (grid.values[rows, column] <= 31)]
    days = grid.values[rows, column].astype(np.int64)
    beside = grid.values[rows, column - 1] if column else np.zeros(1)
    has_years = bool(((beside >= 1000) & (beside <= LATEST_YEAR)).all())
    years = beside if has_years else _years_above(grid, rows, days)
    headings = list(grid.cells[rows[0] - 1, column + 1 :]) if rows[0] else []
    months = month_columns(headings) or {i: i + 1 for i in range(12)}
    columns = [layout.read_column(rows, column + 1 + i) for i in months]
    joined = join_columns(
        columns, (), "The columns are months and the rows their days. They were joined."
    )
    stamps = build_stamps(years.astype(np.int64)[:, None], [*months.values()], DAY, days[:, None])
    stamps = stamps.ravel()
    if not years.all() or not is_padding(joined.values, np.isnat(stamps)):
        return []
    series = []
    for label, at in _by_label(grid, rows, column - has_years):
        cells = (12 * at[:, None] + np.arange(12)).ravel()
        cells = cells[~np.isnat(stamps[cells])]
        cells = cells[np.argsort(stamps[cells], kind="stable")]
        one = replace(joined.take(cells), stamps=stamps[cells], period=DAY)
        series.append(replace(one, label=(label or "Daily values",)))
    return series


def _counts_days(grid: Grid, column: int) -> bool:
    steps = np.diff(grid.values[_counted_rows(grid, column, _SAMPLE), column])
    days = grid.values[:_SAMPLE, column]
    return len(steps) >= 30 and np.mean(steps == 1) > 0.85 and 31 in days and 32 not in days


def _years_above(grid: Grid, rows: Integers, days: Integers) -> Floats:
    """The year in the nearest title above each first day of the month, or 0."""
    years, top = np.zeros(len(rows)), 0
    for at in np.split(np.arange(len(rows)), np.flatnonzero(np.diff(days) < 0) + 1):
        above = range(rows[at[0]] - 1, max(top, rows[at[0]] - 12) - 1, -1)
        titles = (row for row in above if (grid.kinds[row] == NUMBER).sum() < 6)
        found = (
            re.findall(r"(?<![\d.])(?:1[6-9]|20)\d\d(?![\d.])", grid.row_text(r)) for r in titles
        )
        years[at] = next((int(each[0]) for each in found if len(set(each)) == 1), 0)
        top = rows[at[-1]] + 1
    return years
