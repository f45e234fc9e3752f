"""Dates from a column of numbers: years, 202401, decimal years, spreadsheet serials, Unix time.

Any column of numbers could be read as one of these, so each reading must also step like a
calendar. A heading that names a date lowers that bar.
"""

from collections.abc import Callable

import numpy as np

from analytics.core.arrays import Floats, Integers
from analytics.data.reading.dates.stamps import (
    LATEST_YEAR,
    NO_DATE,
    Dates,
    Stamps,
    build_stamps,
    century_note,
    coverage,
    daily,
    disorder,
    period_of_parts,
    with_century,
)
from analytics.data.reading.remarks import Remarks
from analytics.data.reading.vocabulary import DAY, HALF, MONTH, QUARTER, YEAR

_SERIAL_ZERO = np.datetime64("1899-12-30", "us")
_CALENDAR_STEPS = ((1, 4), (7, 7), (28, 33), (89, 94), (181, 184), (365, 366))


def numeric_dates(values: Floats, role: str | None) -> Dates | None:
    """`role` is what the column's heading announces, if anything."""
    values = np.where(np.abs(values) < 2e18, values, np.nan)
    if np.count_nonzero(~np.isnan(values)) < 2:
        return None
    readers: tuple[Callable[[Floats, str | None], Dates | None], ...] = (
        _whole_dates,
        _dotted_periods,
        _decimal_years,
        _serials,
        _unix_times,
    )
    return next(filter(None, (reader(values, role) for reader in readers)), None)


def could_be_dates(values: Floats) -> bool:
    """A quick test of size alone: at least a year, or month and year as in 01.1990."""
    sized = (np.abs(values) >= 1000) | ((values > 1.1) & (values < 12.3))
    return bool(sized.mean() > 0.7 and not (values[:2] == 1).any())


def _whole(values: Floats) -> Integers:
    """The whole numbers, with 0 for everything else."""
    return np.where(values == np.rint(values), values, 0).astype(np.int64)


def _nearly_all(chosen: np.ndarray, values: Floats) -> bool:
    count = int(chosen.sum())
    return count >= max(2, 0.95 * int(np.count_nonzero(~np.isnan(values))) - 1)


def _steps_evenly(stamps: Stamps) -> bool:
    """Whether the rows mostly go one way, by one usual step. Prices and counts do not."""
    months = stamps[~np.isnat(stamps)].astype("datetime64[M]").astype(np.int64)
    steps = np.diff(months)
    steps = steps[steps != 0]
    if len(steps) < 2:
        return False
    usual = np.median(steps)
    return bool(np.mean(steps == usual) >= 0.8 and np.mean(steps == -usual) < 0.02)


def _whole_dates(values: Floats, role: str | None) -> Dates | None:
    number = _whole(values)
    if role == "year" and (short := _short_years(values)):
        return short
    size = np.searchsorted([10**4, 10**5, 10**6, 10**7, 10**8], number, side="right")
    period = np.array([YEAR, QUARTER, MONTH, 0, DAY, 0])[size]
    year = number // np.array([1, 10, 100, 1, 10**4, 1])[size]
    part = np.select([size == 1, size == 2], [number % 10, number % 100], number // 100 % 100)
    if (months := period == MONTH).any():
        period[months] = period_of_parts(part[months], year[months])
    # Row numbers start at 0 or 1, and only a heading can tell early years from them.
    early = role == "year" or (role == "date" and np.nanmin(values) > 100)
    period[(year < np.where(period == YEAR, 1 if early else 1000, 1500)) | (year > 2200)] = 0
    stamps = build_stamps(year, part, period, np.where(period == DAY, number % 100, 1))
    dated = ~np.isnat(stamps)
    if not _nearly_all(dated, values) or (np.nanmin(values) <= 1 and number.max() < 1500):
        return None
    main = np.bincount(period[dated]).argmax()
    if main == QUARTER and np.count_nonzero(dated) < 5:
        return None
    in_order = main == DAY and disorder(stamps) < 0.1
    years = np.sort(year[dated])
    shuffled = main == YEAR and len(years) >= 10 and (np.diff(years) == 1).all()
    if in_order or shuffled or (role and main != QUARTER) or _steps_evenly(stamps[period == main]):
        unnamed_years = main == YEAR and not role
        if not unnamed_years or (np.nanmin(values) > 1 and coverage(stamps) > 0.7):
            return Dates(stamps, period)
    return None


def _short_years(values: Floats) -> Dates | None:
    """95, 96, 97 under "Year"; but 1, 2, 3 only counts them."""
    known = (values == np.rint(values)) & (values >= 0) & (values < 100)
    if not _nearly_all(known, values):
        return None
    if values[known].min() <= 1 and np.abs(np.diff(values[known])).max() < 90:
        return None
    years = np.zeros(len(values), np.int64)
    years[known] = with_century(values[known].astype(np.int64))
    note = century_note(years[known])
    return Dates(build_stamps(years, 1, YEAR), np.full(len(values), YEAR), Remarks([note]))


def _dotted_periods(values: Floats, role: str | None) -> Dates | None:
    """1871.01 to 1871.12, where 1871.1 is October; 1990.1 to 1990.4; and 01.1990."""
    safe = np.nan_to_num(values)
    whole = np.floor(safe).astype(np.int64)
    for scale, period in ((10, QUARTER), (100, MONTH), (10_000, MONTH)):
        scaled = (safe - whole) * scale
        fraction = np.rint(scaled).astype(np.int64)
        year, part = (fraction, whole) if scale == 10_000 else (whole, fraction)
        fits = (np.abs(scaled - fraction) < 1e-4) & (year >= 1000)
        if _nearly_all(fits, values):
            stamps = build_stamps(year, part, np.where(fits, period, 0))
            if _nearly_all(~np.isnat(stamps), values) and _steps_evenly(stamps):
                return Dates(stamps, np.full(len(values), period))
    return None


def _decimal_years(values: Floats, role: str | None) -> Dates | None:
    inside = (values >= (100 if role else 1500)) & (values < LATEST_YEAR)
    steps = np.diff(values[inside])
    steps = np.abs(steps[steps != 0])
    if not _nearly_all(inside, values) or len(steps) < 2 or _whole(values[inside]).all():
        return None
    step, safe = float(np.median(steps)), np.where(inside, values, 0)
    note = "Decimal years were read as dates."
    for period, count in ((YEAR, 1), (HALF, 2), (QUARTER, 4), (MONTH, 12)):
        if abs(step * count - 1) < 0.1:
            # The margin forgives rounding, and suits both the start and the middle of a period.
            serial = np.floor(safe * count + 0.15).astype(np.int64)
            stamps = build_stamps(serial // count, serial % count + 1, period)
            if _steps_evenly(stamps):
                return Dates(stamps, np.full(len(values), period), Remarks([note]))
    if role is None or step < 1 / 400:
        return None
    year = np.floor(safe).astype(np.int64)
    start, end = build_stamps(year, 1, YEAR), build_stamps(year + 1, 1, YEAR)
    length = np.nan_to_num((end - start) / np.timedelta64(1, "D"))
    stamps = start + np.floor((safe - year) * length + 0.2).astype("timedelta64[D]")
    return daily(stamps, note) if disorder(stamps) < 0.05 else None


def _steps_like_dates(days: Floats, role: str | None) -> bool:
    steps = np.diff(days)
    steps = steps[steps != 0]
    if len(steps) < 2:
        return False
    forward = steps * np.sign(np.median(steps))
    if role:
        return bool(np.mean(forward > 0) >= 0.9)
    shares = [np.mean((forward >= low) & (forward <= high)) for low, high in _CALENDAR_STEPS]
    even = np.mean(np.abs(forward / max(np.median(forward), 1e-9) - 1) < 0.12)
    return bool(even >= 0.7 and max(shares) >= 0.9 and (days == np.rint(days)).all())


def _serials(values: Floats, role: str | None) -> Dates | None:
    inside = (values >= 1) & (values < 80_000)
    days = values[inside]
    if not _nearly_all(inside, values) or days.max() < (10_000 if role else 20_000):
        return None
    counts_rows = (
        days.min() < 10_000
        and np.median(np.abs(np.diff(days))) <= 1
        and (np.abs(np.diff(days)).max() <= 1)
    )
    if counts_rows or role == "year" or not _steps_like_dates(days, role):
        return None
    # Spreadsheets count a 29 February 1900 that never was.
    seconds = np.rint(np.where(inside, values + (values < 60), 0) * 86_400).astype("timedelta64[s]")
    note = "Dates were read from spreadsheet serial numbers, which count days from 1900."
    return daily(np.where(inside, _SERIAL_ZERO + seconds, NO_DATE), note)


def _unix_times(values: Floats, role: str | None) -> Dates | None:
    for per_second in (1, 10**3, 10**6, 10**9):
        seconds = values / per_second
        inside = (seconds > -2.2e9) & (seconds < 4.2e9)
        if _nearly_all(inside, values) and seconds[inside].max() > 3e8:
            steps = np.diff(seconds[inside])
            on_the_minute = (seconds[inside] % 60 == 0).all() and np.mean(steps == np.median(steps))
            if _steps_like_dates(seconds[inside], "date") and (role or on_the_minute > 0.7):
                micros = np.rint(np.where(inside, seconds, 0) * 1e6).astype(np.int64)
                stamps = np.where(inside, micros.astype("datetime64[us]"), NO_DATE)
                return daily(stamps, "Dates were read from Unix time, and are in UTC.")
    return None
