"""Telling series from the other numbers in a table: row numbers, constants and totals."""

from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.data.reading.cells.grid import Grid
from analytics.data.reading.dates.stamps import Stamps, years_of
from analytics.data.reading.layouts.headers import Header
from analytics.data.reading.layouts.raw_series import RawSeries
from analytics.data.reading.remarks import Remarks, capital, quoted
from analytics.data.reading.vocabulary import UNWANTED, names_counter, time_role

# Row numbers and dates stand near the left edge.
_COLUMNS_EXAMINED = 100
_SAMPLE = 300


def without_counters(
    columns: list[RawSeries], grid: Grid, header: Header, stamps: Stamps | None, remarks: Remarks
) -> list[RawSeries]:
    """Row numbers are not a series. Without dates, they still tell which end comes first."""
    kept: list[RawSeries] = []
    undated, backwards = stamps is None, False
    for i, column in enumerate(columns):
        place = int(column.columns[0])
        label = header.label(place)
        if i >= _COLUMNS_EXAMINED:
            kept.append(column)
            continue
        known = np.flatnonzero(~np.isnan(column.values))
        steps = np.diff(column.values[known])
        one_way = len(steps) > 1 and bool((steps > 0).all() or (steps < 0).all())
        by_one = len(steps) > 1 and max(np.mean(steps == 1), np.mean(steps == -1)) >= 0.8
        named = names_counter(label) and (bool(label) or (i == 0 and bool(header.parts)))
        counts = one_way and ((by_one and (named or not label)) or (named and undated))
        if counts and (kept or i + 1 < len(columns)):
            remarks.notes.append(
                f"{capital(grid.column_name(place))} only numbers the observations, and is not "
                "offered as a series."
            )
            backwards |= undated and steps[0] < 0 and bool(time_role(label) or label == "t")
            continue
        if undated and by_one and named and not one_way and np.median(steps) > 0:
            row = column.rows[known[np.argmax(steps <= 0) + 1]]
            remarks.warnings.append(
                f"The count in {quoted(label) if label else grid.column_name(place)} starts again "
                f"in {grid.row_name(row)}, but with no dates all rows were read as one series."
            )
        if by_one or (named and not label) or _within_its_year(column.values, stamps):
            former = column.former and replace(column.former, rank=UNWANTED)
            column = replace(column, rank=UNWANTED, former=former)
        elif restates_dates(column.values, stamps) or (one_way and np.ptp(steps) == 0):
            column = replace(column, rank=UNWANTED)
        kept.append(column)
    if backwards:
        remarks.notes.append("The newest row comes first; the order was reversed.")
        return [column.take(slice(None, None, -1)) for column in kept]
    return kept


def restates_dates(values: Floats, stamps: Stamps | None) -> bool:
    """Whether the numbers are the dates again: serials, Unix time, 202401, days of the year."""
    if stamps is None:
        return False
    values, stamps = _sample(values, stamps)
    values, stamps = values[np.abs(values) < 1e19], stamps[np.abs(values) < 1e19]
    days = (stamps - np.datetime64(0, "D")) / np.timedelta64(1, "D")
    if len(np.unique(days)) < 5:
        return False
    # A month's serial may be that of its middle, whereas its stamp is that of its start.
    slack = 0.15 * np.median(np.diff(np.unique(days)))
    if any(np.ptp(values / unit - days) <= min(slack, 20) for unit in (1, 86_400, 86_400_000)):
        return True
    day_of_year = (stamps - stamps.astype("datetime64[Y]")) / np.timedelta64(1, "D") + 1
    month = stamps.astype("datetime64[M]").astype(np.int64) % 12 + 1
    year = years_of(stamps)
    day = (stamps - stamps.astype("datetime64[M]")) // np.timedelta64(1, "D") + 1
    spellings = (
        np.floor(day_of_year),
        month,
        100 * year + month,
        10_000 * year + 100 * month + day,
    )
    return bool(np.ptp(values)) and any((values == spelling).all() for spelling in spellings)


def _within_its_year(values: Floats, stamps: Stamps | None) -> bool:
    if stamps is None:
        return False
    values, stamps = _sample(values, stamps)
    return bool((np.abs(values - years_of(stamps) - 0.5) <= 0.5).all())


def _sample(values: Floats, stamps: Stamps) -> tuple[Floats, Stamps]:
    step = len(values) // _SAMPLE + 1
    return values[::step], stamps[::step]


def without_total(columns: list[RawSeries], grid: Grid, remarks: Remarks) -> list[RawSeries]:
    """With no dates and no label, only its size gives away a last row of sums."""
    if not columns or not all(_ends_in_its_sum(column.values) for column in columns):
        return columns
    row = capital(grid.row_name(columns[0].rows[-1]))
    remarks.warnings.append(f"{row} is the sum of those before it, and was skipped as a total.")
    return [column.take(slice(-1)) for column in columns]


def varying(columns: list[RawSeries], pieces: list[Integers]) -> list[RawSeries]:
    """In a long table, a number that never changes within a series only describes it."""
    changing = [
        column
        for column in columns
        if any(len(np.unique(column.values[at], equal_nan=True)) > 1 for at in pieces)
    ]
    return changing or columns


def _ends_in_its_sum(values: Floats) -> bool:
    rest, last = np.nan_to_num(values[:-1]), values[-1]
    if len(rest) < 10 or not last or np.abs(rest).max() > 1e100:
        return False
    # Small whole numbers can add up to the last one by chance.
    telling = last != np.rint(last) or abs(last) > 3 * np.abs(rest).max()
    return bool(telling and abs(rest.sum() - last) <= 1e-9 * abs(last))
