"""How often a series is observed, and where observations are absent."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats, Integers
from analytics.core.words import counted, date_label, listing

_DAY = 86_400.0
_MONTHLY = {1: "month", 3: "quarter", 6: "half-year", 12: "year"}
_NAMES = {
    "year": "annual",
    "half-year": "half-yearly",
    "quarter": "quarterly",
    "month": "monthly",
    "week": "weekly",
}
# The most days between two observations that a holiday explains. Exchanges close for up to
# eleven days at the Lunar New Year; a series that runs at weekends has only short pauses.
_MARKET_HOLIDAY, _SHORT_HOLIDAY = 12, 4
_HOLES_NAMED = 3
_NEARLY_ALL = 0.9


@dataclass(frozen=True)
class Frequency:
    """`months` or `days` is the step of a series that should have every period; else both are 0.

    `holiday` is the longest pause, in days, that is normal for daily or intraday data.
    `tick` is the step, in days, of intraday data that runs round the clock and so has no pauses.
    """

    name: str
    period: str = "observation"
    months: int = 0
    days: int = 0
    holiday: int = 0
    tick: float = 0.0

    @property
    def complete(self) -> bool:
        """Whether every period should be there, as in monthly data and unlike daily data."""
        return bool(self.months or self.days)


@dataclass(frozen=True, eq=False)
class Holes:
    """Hole i lies just before `index[positions[i]]`, and lacks `missing[i]` periods."""

    positions: Integers
    missing: Integers

    def __len__(self) -> int:
        return len(self.positions)


def find_frequency(index: pd.Index) -> Frequency:
    """The usual step of dates in time order. Some may be absent or repeated."""
    if not isinstance(index, pd.DatetimeIndex):
        return Frequency("undated")
    gaps = _day_gaps(index)
    distinct = gaps > 0
    if not distinct.any():
        return Frequency("irregular")
    gaps = gaps[distinct]
    if np.median(gaps) < 0.75:
        return _intraday(index, gaps)
    whole_days = np.rint(gaps).astype(np.int64)
    days = _usual_step(whole_days)
    if days == 1:
        if len(index) >= 7 and len(days_off(index)):
            return Frequency("business daily", "day", holiday=_MARKET_HOLIDAY)
        return Frequency("daily", "day", holiday=_SHORT_HOLIDAY)
    if days == 7:
        return Frequency("weekly", "week", days=7)
    if 1 < days <= 28 and len(gaps) > 1 and np.mean(whole_days % days == 0) >= _NEARLY_ALL:
        return Frequency(f"every {days} days", "period", days=days)
    months = _usual_step(_month_gaps(index)[distinct]) if np.median(gaps) >= 25 else 0
    if months in _MONTHLY:
        return Frequency(_NAMES[_MONTHLY[months]], _MONTHLY[months], months=months)
    if months:
        step = f"{months} months" if months % 12 else f"{months // 12} years"
        return Frequency(f"every {step}", "period", months=months)
    return Frequency("irregular")


def frequency_name(index: pd.Index) -> str:
    """Such as "monthly", "business daily", "every 5 years", "irregular" or "undated"."""
    return find_frequency(index).name


def find_holes(index: pd.Index, frequency: Frequency | None = None) -> Holes:
    """Absent periods. In daily data only pauses too long for a holiday count, in calendar days."""
    frequency = frequency or find_frequency(index)
    steps = _steps(index, frequency)
    before = np.flatnonzero(steps > 1)
    return Holes(before + 1, steps[before].astype(np.int64) - 1)


def describe_holes(index: pd.Index, frequency: Frequency | None = None) -> str | None:
    """One sentence that names the first few holes, or None when there are none."""
    frequency = frequency or find_frequency(index)
    holes = find_holes(index, frequency)
    if not holes:
        return None
    named = [
        f"{counted(int(missing), frequency.period)} between {date_label(index[at - 1], index)} "
        f"and {date_label(index[at], index)}"
        for at, missing in zip(holes.positions[:_HOLES_NAMED], holes.missing, strict=False)
    ]
    if len(holes) > _HOLES_NAMED:
        named.append(f"{len(holes) - _HOLES_NAMED:,} more")
    return f"The series has {counted(len(holes), 'hole')}: {listing(named)}."


def describe_crowding(index: pd.Index, frequency: Frequency) -> str | None:
    """A sentence on dates that come faster than the frequency, as when a series turns monthly."""
    crowded = np.flatnonzero(_steps(index, frequency) == 0) + 1
    if not len(crowded):
        return None
    first = date_label(index[crowded[0]], index[crowded[0] - 1 :])
    return (
        f"The series is mostly {frequency.name}, but has {counted(len(crowded), 'observation')} "
        f"sooner than that after the one before, the first at {first}."
    )


def days_off(index: pd.DatetimeIndex) -> Integers:
    """The days of the week (Monday is 0) that are nearly unused: weekends differ by country."""
    return np.flatnonzero(np.bincount(index.day_of_week, minlength=7) < 0.05 * len(index))


def absent_dates(index: pd.DatetimeIndex, frequency: Frequency) -> pd.DatetimeIndex:
    """The dates that would close the holes of a series whose frequency is `complete`."""
    holes = find_holes(index, frequency)
    last_seen = index[np.repeat(holes.positions - 1, holes.missing)].tz_localize(None)
    firsts = np.repeat(np.cumsum(holes.missing) - holes.missing, holes.missing)
    ahead = np.arange(1, len(last_seen) + 1) - firsts
    if frequency.days:
        dates = last_seen.to_numpy() + ahead * np.timedelta64(frequency.days, "D")
    else:
        old = last_seen.to_numpy().astype("datetime64[M]")
        new = old + ahead * frequency.months
        month_ends = (new + 1).astype("datetime64[D]") - 1
        same_days = np.minimum(new + (last_seen.to_numpy() - old), month_ends)
        dates = np.where(last_seen.is_month_end, month_ends, same_days)
    absent = pd.DatetimeIndex(dates).as_unit(index.unit)
    return absent.tz_localize(index.tz, ambiguous=True, nonexistent="shift_forward")


def _intraday(index: pd.DatetimeIndex, gaps: Floats) -> Frequency:
    step = float(np.median(gaps))
    name = "hourly" if np.isclose(step, 1 / 24) else "intraday"
    regular = np.isclose(gaps, step, rtol=0.01, atol=0).mean() >= _NEARLY_ALL
    if regular and index.hour.nunique() == 24 and not len(days_off(index)):
        return Frequency(name, tick=step)
    return Frequency(name, "day", holiday=_MARKET_HOLIDAY)


def _steps(index: pd.Index, frequency: Frequency) -> Floats:
    """Whole periods from each date to the next, where a holiday counts as one."""
    if frequency.months:
        return np.rint(_month_gaps(index) / frequency.months)
    if frequency.days or frequency.tick:
        return np.rint(_day_gaps(index) / (frequency.days or frequency.tick))
    if frequency.holiday:
        days = np.rint(_day_gaps(index))
        return np.where(days > frequency.holiday, days, 1.0)
    return np.ones(0)


def _day_gaps(index: pd.DatetimeIndex) -> Floats:
    instants = index.tz_convert(None) if index.tz else index
    gaps: Floats = np.diff(instants.to_numpy()) / np.timedelta64(1, "s") / _DAY
    return gaps


def _month_gaps(index: pd.DatetimeIndex) -> Integers:
    months: Integers = index.tz_localize(None).to_numpy().astype("datetime64[M]").astype(np.int64)
    return np.diff(months)


def _usual_step(steps: Integers) -> int:
    """The step that at least half of the steps take, or 0."""
    values, counts = np.unique(steps, return_counts=True)
    return int(values[counts.argmax()]) if 2 * counts.max() >= len(steps) else 0
