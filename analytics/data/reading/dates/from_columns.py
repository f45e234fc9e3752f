"""Dates whose days, hours and minutes stand in columns of their own."""

from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats
from analytics.data.reading.dates.stamps import NO_DATE, Dates, build_stamps
from analytics.data.reading.vocabulary import DAY


def are_days(parts: Floats, headed: bool, hourly: bool) -> bool:
    """Whether three columns are a year, a month and a day that move steadily through time.

    A column that is `headed` by another word must reach 30: it could number regions instead.
    """
    parts = parts[(parts == np.rint(parts)).all(axis=1) & (np.abs(parts) < 1e4).all(axis=1)]
    year, month, day = parts.astype(np.int64).T
    if len(day) < 10 or day.max() < (30 if headed else 28):
        return False
    steps = np.diff(build_stamps(year, month, DAY, day)) / np.timedelta64(1, "D")
    if hourly and np.mean((steps == 0) | (steps == 1)) > 0.99:
        return True
    forward, back = np.mean((steps > 0) & (steps < 20)), np.mean((steps < 0) & (steps > -20))
    return bool(max(forward, back) > 0.98)


def add_days_of_year(years: Dates, counts: Floats) -> Dates | None:
    """Add counts from 1 to 366, if they pass any week's number and mostly step by a day."""
    valid = years.dated & (counts == np.rint(counts)) & (counts >= 1) & (counts <= 366)
    if valid.sum() < max(0.9 * years.dated.sum(), 2) or counts[valid].max() <= 53:
        return None
    stamps = years.stamps + np.where(valid, counts - 1, np.nan).astype("timedelta64[D]")
    stamps[stamps.astype("datetime64[Y]") != years.stamps.astype("datetime64[Y]")] = NO_DATE
    steps = np.abs(np.diff(stamps[valid])) / np.timedelta64(1, "D")
    moves = steps[steps != 0]  # Hourly rows repeat their day.
    if len(moves) < 10 or np.mean(moves == 1) < 0.7:
        return None
    return replace(years, stamps=stamps, periods=np.full(len(stamps), DAY))


def add_count(dates: Dates, counts: Floats, unit: str) -> Dates | None:
    """Add days of the month, hours or minutes, if the dates need them to be told apart."""
    low, high = {"D": (1, 31), "h": (0, 24), "m": (0, 59)}[unit]
    valid = dates.dated & (counts == np.rint(counts)) & (counts >= low) & (counts <= high)
    if valid.sum() < 0.9 * dates.dated.sum():
        return None
    if unit != "D" and len(np.unique(dates.stamps[valid])) == valid.sum():
        return None
    stamps = dates.stamps + np.where(valid, counts - low, np.nan).astype(f"timedelta64[{unit}]")
    if unit == "D":
        overflows = stamps.astype("datetime64[M]") != dates.stamps.astype("datetime64[M]")
        stamps[overflows] = np.datetime64("NaT")
    return replace(dates, stamps=stamps, periods=np.full(len(stamps), DAY))
