"""Dates whose days, hours and minutes stand in columns of their own."""

from dataclasses import replace

import numpy as np

from analytics.core.arrays import Floats
from analytics.data.reading.dates.stamps import Dates, build_stamps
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
