"""Dates as arrays: building them from their fields, and measuring how regular they are."""

from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analytics.core.arrays import Integers
from analytics.data.reading.remarks import Remarks
from analytics.data.reading.vocabulary import DAY, HALF, MONTH, QUARTER, WEEK

Stamps: TypeAlias = NDArray[np.datetime64]

NO_DATE = np.datetime64("NaT", "us")
LATEST_YEAR = 2500
# Two-digit years up to this one are 20xx. It is fixed, so that a file always reads the same.
_PIVOT = 40
# By period. Looking up each month's first day is far quicker than numpy's calendar.
_MONTHS_APART = np.array([1, 0, 6, 3, 1, 1, 1], np.int8)
_FIRST_DAYS = (
    np.arange("0001-01", f"{LATEST_YEAR + 1}-02", dtype="datetime64[M]")
    .astype("datetime64[D]")
    .astype(np.int64)
)
_MICROSECONDS_A_DAY = 86_400_000_000


@dataclass(frozen=True, eq=False)
class Dates:
    """One stamp a row, NaT where the row has no date, and the period that each stands for."""

    stamps: Stamps
    periods: Integers
    remarks: Remarks = field(default_factory=Remarks)
    dayfirst: bool | None = None

    @property
    def dated(self) -> NDArray[np.bool_]:
        return ~np.isnat(self.stamps)

    @property
    def usual_period(self) -> int:
        return int(np.bincount(self.periods[self.dated], minlength=1).argmax())


def build_stamps(year: Integers, part: ArrayLike, period: ArrayLike, day: ArrayLike = 1) -> Stamps:
    """The start of each period, or NaT where there is no such date. Weeks are ISO weeks."""
    part, period, day = np.asarray(part), np.asarray(period), np.asarray(day)
    valid = (year >= 1) & (year <= LATEST_YEAR) & (period > 0)
    month = (part - 1) * _MONTHS_APART[period]
    months = np.where(valid, (year - 1) * 12 + np.clip(month, 0, 11), 0)
    days = _FIRST_DAYS[months] + (day - 1)
    real = (month >= 0) & (month < 12) & (day >= 1) & (days < _FIRST_DAYS[1:][months])
    if (weekly := period == WEEK).any():
        fourth = _FIRST_DAYS[months - months % 12] + 3
        days = np.where(weekly, fourth - (fourth + 3) % 7 + 7 * (part - 1), days)
        real = np.where(weekly, (part >= 1) & (part <= 53), real)
    days *= _MICROSECONDS_A_DAY
    return np.where(valid & real, days.view("datetime64[us]"), NO_DATE)


def years_of(stamps: Stamps) -> Integers:
    return stamps.astype("datetime64[Y]").astype(np.int64) + 1970


def with_century(short: Integers) -> Integers:
    """1941 to 2040, unless the years run steadily across more than that."""
    years = short + np.where(short <= _PIVOT, 2000, 1900)
    steps = (np.diff(short) + 50) % 100 - 50
    if len(steps) and np.abs(steps).max() <= 10 and ((steps >= 0).all() or (steps <= 0).all()):
        run = np.concatenate([[0], np.cumsum(steps)])
        return np.asarray(run - run.max() + years[run.argmax()])
    return years


def century_note(years: Integers) -> str:
    ends = dict.fromkeys([str(years.min()), str(years.max())])
    return f"Two-digit years were read as {' to '.join(ends)}."


def period_of_parts(parts: Integers, years: Integers) -> int:
    """Whether numbers beside a year count months, quarters or halves."""
    highest = np.quantile(parts, 0.98, method="lower") if len(parts) else 0
    if np.ptp(years if len(years) else 0) >= 2 and (parts == 2).any() and highest in (2, 4):
        return HALF if highest == 2 else QUARTER
    return MONTH


def disorder(stamps: Stamps) -> float:
    """The share of steps that run against the usual direction."""
    steps = np.diff(stamps[~np.isnat(stamps)].astype(np.int64))
    forward, back = int((steps > 0).sum()), int((steps < 0).sum())
    return min(forward, back) / max(forward + back, 1)


def coverage(stamps: Stamps) -> float:
    """The share of the span that the usual step would fill: near 1 for evenly spaced dates."""
    steps = np.diff(np.sort(stamps[~np.isnat(stamps)].astype(np.int64)))
    steps = steps[steps > 0]
    return float(min(np.median(steps) / steps.mean(), 1)) if len(steps) else 0.0


def daily(stamps: Stamps, note: str) -> Dates:
    return Dates(stamps, np.full(len(stamps), DAY), Remarks([note]))
