"""Dates from a column of text."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.core.arrays import Integers
from analytics.data.reading.cells.grid import Column, Flags, as_slice, last_marked
from analytics.data.reading.cells.shapes import DATE, NUMBER, TEXT
from analytics.data.reading.dates.day_first import ORDER_NAMES, choose_order, short_months
from analytics.data.reading.dates.east_asian import ERAS
from analytics.data.reading.dates.spellings import DateForm, clock_form, date_form, part_of_year
from analytics.data.reading.dates.stamps import (
    NO_DATE,
    Dates,
    Stamps,
    build_stamps,
    century_note,
    coverage,
    disorder,
    period_of_parts,
    with_century,
    years_of,
)
from analytics.data.reading.remarks import Remarks
from analytics.data.reading.vocabulary import (
    DAY,
    MONTH,
    QUARTER,
    WEEK,
    YEAR,
)

Fields = defaultdict[str, NDArray[Any]]

_SECOND = 1_000_000
_HALF_DAY = np.timedelta64(12, "h")
_LAST_MINGUO_YEAR = 150


def text_dates(column: Column, dayfirst: bool | None, place: Callable[[int], str]) -> Dates:
    candidates = (column.kinds == DATE) | (column.kinds == NUMBER)
    fields = _extract(column, candidates, _form_in_date_column)
    remarks = Remarks()
    period = fields["period"]
    _settle_parts(fields, remarks)
    _settle_minguo_years(fields, remarks)
    if (short := (fields["short"] == 1) & (period > 0)).any():
        _settle_short_years(fields, short)
    day = np.where(period == DAY, fields["day"], 1)
    stamps = build_stamps(fields["year"], fields["part"], period, day)
    order = None
    unordered = fields["unordered"] == 1
    if len(at := np.flatnonzero(unordered & (period == DAY))):
        order, stamps[at] = choose_order(
            (fields["first"][at], fields["middle"][at], fields["last"][at]),
            dayfirst,
            lambda i: (column.cells[at[i]], place(at[i])),
        )
        short[at] = fields["last"][at] < 100
        if order:
            remarks.notes.append(f"Dates were read {ORDER_NAMES[order]}.")
        _undo_swaps(stamps, ~unordered & (period == DAY), fields, remarks)
    if len(at := np.flatnonzero(unordered & (period == MONTH))) > 2:
        stamps[at] = short_months(fields["first"][at], fields["last"][at])
        short[at] = True
    if len(years := years_of(stamps[short & ~np.isnat(stamps)])):
        remarks.notes.append(century_note(years))
    _carry_years(column, stamps, period)
    if "hour" in fields:
        stamps = _add_clock(stamps, fields, remarks)
    return Dates(stamps, period, remarks, None if order is None else order == "dmy")


def with_clock_column(dates: Dates, column: Column) -> Dates | None:
    """The dates with the times of day in another column, if that is what it holds."""
    if not any(map(clock_form, (column.shapes[code] for code in pd.unique(column.codes)))):
        return None
    fields = _extract(column, dates.dated & (column.kinds >= DATE), clock_form)
    if fields["period"].astype(bool).sum() < 0.9 * dates.dated.sum():
        return None
    stamps = _add_clock(dates.stamps, fields, dates.remarks)
    return Dates(stamps, dates.periods, dates.remarks, dates.dayfirst)


def _form_in_date_column(shape: str) -> DateForm | None:
    """Of the shapes that are also numbers, only a year or a compact date can be meant here."""
    if shape.strip("9.,") == "" and shape not in ("9999", "99999999") and shape.count(".") < 2:
        return None
    return date_form(shape)


def _extract(column: Column, where: Flags, form_of: Callable[[str], DateForm | None]) -> Fields:
    fields: Fields = defaultdict(lambda: np.zeros(len(column), np.int32))
    for shape, positions in column.by_shape(where):
        if (form := form_of(shape)) is None:
            continue
        digits, at = column.cells.as_bytes(positions), as_slice(positions)
        for name, (start, end) in (form.fields | form.clock).items():
            number, first = np.zeros(len(digits), np.int32), len(shape[:start].encode())
            for position in range(first, first + end - start):
                number = 10 * number + (digits[:, position] - ord("0"))
            fields[name][at] = number * 10 ** (6 - end + start) if name == "fraction" else number
        start, end = form.fields.get("year", (0, 4))
        facts = {
            "period": form.period or -1,
            "part": form.part,
            "short": end - start <= 2 and not form.era,
            "three_digits": end - start == 3 and not form.era and form.period != YEAR,
            "unordered": "first" in form.fields,
            "zone_sign": form.zone_sign,
        }
        for name, value in facts.items():
            if value:
                fields[name][at] = value
        if form.era:
            fields["year"][at] = form.era + np.maximum(fields["year"][at], 1)
        if form.noon:
            fields["hour"][at] = fields["hour"][at] % 12 + 12 * (form.noon == "p")
    return fields


def _settle_parts(fields: Fields, remarks: Remarks) -> None:
    """2019-04 is a month, a quarter, or with 2019-20 beside it a year that spans two."""
    period, year, part = fields["period"], fields["year"], fields["part"]
    spanning = False
    if (at := period == -1).any():
        spanning = at.sum() > 1 and bool(np.mean(part[at] == (year[at] + 1) % 100) > 0.9)
        period[at] = YEAR if spanning else period_of_parts(part[at], year[at])
        period[at & (part == 0)] = YEAR
    # KW is a week in German, and a quarter in Dutch.
    if (at := period == WEEK).any() and period_of_parts(part[at], year[at]) == QUARTER:
        period[at] = QUARTER
    if "next" in fields:
        period[(fields["next"] > 0) & (fields["next"] != year + 1)] = 0
        spanning |= bool((fields["next"] == year + 1).any())
    if spanning:
        remarks.notes.append("A year that spans two calendar years is dated by the first.")
    if (period == WEEK).any():
        remarks.notes.append("Numbered weeks are dated by their Monday, as in ISO 8601.")


def _settle_minguo_years(fields: Fields, remarks: Remarks) -> None:
    """Taiwan's tables seldom name their era: 104年1月 is January 2015."""
    if "three_digits" in fields and fields["year"].max() < _LAST_MINGUO_YEAR:
        fields["year"] += ERAS["民國"]
        fields["short"][:] = 0
        remarks.notes.append("Years were read in Taiwan's calendar, in which 100 is 2011.")


def _settle_short_years(fields: Fields, short: Flags) -> None:
    year, part, day, period = (fields[name][short] for name in ("year", "part", "day", "period"))
    stamps = build_stamps(with_century(year), part, period, np.maximum(day, 1))
    if (period == DAY).all():  # 20-Jan-02 may have its year first
        swapped = build_stamps(with_century(day), part, period, year)
        better = np.isnat(stamps).mean() > 0.2 or coverage(swapped) > max(3 * coverage(stamps), 0.5)
        if better and not np.isnat(swapped).any():
            year, fields["day"][short] = day, year
    elif (period == MONTH).all() and year.max() <= 31 and len(set(part)) > 1:
        same_month = np.diff(part) == 0
        if same_month.mean() > 0.6 and np.diff(year)[same_month].all():  # 03-Jan, 04-Jan: no year
            fields["period"][short] = 0
    fields["year"][short] = with_century(year)


def _undo_swaps(stamps: Stamps, converted: Flags, fields: Fields, remarks: Remarks) -> None:
    """A spreadsheet set to the other order converts the days up to 12, wrongly, and no others."""
    if not converted.any() or fields["day"][converted].max() > 12 or not disorder(stamps):
        return
    mended = stamps.copy()
    mended[converted] = build_stamps(fields["year"], fields["day"], DAY, fields["part"])[converted]
    if not disorder(mended):
        stamps[:] = mended
        remarks.warnings.append(
            f"A spreadsheet seems to have swapped day and month in {converted.sum():,} dates. "
            "They were swapped back, which puts every row in order."
        )


def _carry_years(column: Column, stamps: Stamps, period: Integers) -> None:
    """In "2020 Jan", "Feb", "Mar" the year is written only where it changes."""
    if np.count_nonzero(column.kinds == TEXT) < 3:
        return
    above = last_marked(~np.isnat(stamps))
    filled, periods = stamps.copy(), period.copy()
    at = np.flatnonzero((column.kinds == TEXT) & (above >= 0))
    found = [(i, part) for i in at if (part := part_of_year(column.cells[i]))]
    if len(found) < 3:
        return
    at = np.array([i for i, _ in found])
    periods[at], parts = np.array([part for _, part in found]).T
    filled[at] = build_stamps(years_of(stamps[above[at]]), parts, periods[at])
    if disorder(filled[periods == periods[at[0]]]) < 0.02:
        stamps[:], period[:] = filled, periods


def _add_clock(days: Stamps, fields: Fields, remarks: Remarks) -> Stamps:
    hour, minute, second = fields["hour"], fields["minute"], fields["second"]
    elapsed = (3600 * hour + 60 * minute + second).astype(np.int64) * _SECOND + fields["fraction"]
    valid = (hour <= 24) & (minute < 60) & (second <= 60)
    stamps: Stamps = np.where(valid, days + elapsed.astype("timedelta64[us]"), NO_DATE)
    dated = ~np.isnat(stamps)
    if not fields["zone_sign"][dated].any():
        return stamps
    local = np.sort(stamps[dated])
    if not ((np.diff(local) > np.timedelta64(0)) & (np.diff(local) <= _HALF_DAY)).any():
        remarks.notes.append("Dates are local dates; times and time zones were dropped.")
        return np.where(dated, days, NO_DATE)
    minutes = fields["zone_sign"] * (60 * fields["zone_hour"] + fields["zone_minute"])
    universal: Stamps = stamps - minutes.astype("timedelta64[m]")
    changes = np.diff(minutes[dated]) != 0
    if (np.abs(np.diff(universal[dated]))[changes] < _HALF_DAY).any():
        remarks.notes.append("Times were converted to UTC, because the clock changes among them.")
        return universal
    remarks.notes.append("Times are local times; their time zone was dropped.")
    return stamps
