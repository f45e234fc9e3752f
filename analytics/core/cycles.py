"""The cycles of the calendar that a series' dates could show, such as the month of the year."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from analytics.core.arrays import Floats

_YEAR = 365.25
_LEAST_TURNS = 2
_MOST_HARMONICS = 26
_MOST_YEARLY_HARMONICS_IN_DAYS = 12
# A cycle of up to this many steps gets a mean for each. A longer one gets a smooth curve.
_MOST_MEANS = 24
# A weekday or time with less than this share of the commonest one's dates is a stray.
_STRAY = 0.2

Clock = Literal["month", "year", "weekday", "time", "position"]


@dataclass(frozen=True, eq=False)
class Cycle:
    """`slots` are the readings of `clock` in one turn; None means that it runs continuously."""

    name: str
    clock: Clock
    length: float
    slots: Floats | None = None

    @property
    def smooth(self) -> bool:
        return self.slots is None or len(self.slots) > _MOST_MEANS

    @property
    def harmonics(self) -> int:
        if self.slots is not None:
            return min(len(self.slots) // 2, _MOST_HARMONICS)
        most = _MOST_HARMONICS if self.length < 100 else _MOST_YEARLY_HARMONICS_IN_DAYS
        return min(int(self.length - 1) // 2, most)

    def phase(self, index: pd.Index, first_position: int = 0) -> Floats:
        """How far through its turn the cycle is at each label, from 0 to 1."""
        if self.clock == "position":
            return (first_position + np.arange(len(index), dtype=float)) % self.length / self.length
        readings = _read(self.clock, as_dates(index))
        if self.slots is None:
            return readings
        slot = np.searchsorted((self.slots[1:] + self.slots[:-1]) / 2, readings)
        return slot / len(self.slots)

    def waves(self, phase: Floats, harmonic: int) -> Floats:
        """A cosine and a sine, as rows. The fastest wave over an even count has no sine."""
        angle = 2 * np.pi * harmonic * phase
        if self.slots is not None and 2 * harmonic == len(self.slots):
            return np.cos(angle)[None]
        return np.stack([np.cos(angle), np.sin(angle)])


def fixed_cycle(period: int) -> Cycle:
    return Cycle(f"cycle of {period:,} observations", "position", period, np.arange(float(period)))


def calendar_cycles(index: pd.Index) -> list[Cycle]:
    """The cycles that these dates go through at least twice."""
    dates = as_dates(index)
    if len(dates) < 2 or dates.hasnans:
        return []
    days = (dates.to_numpy() - dates.to_numpy()[0]) / np.timedelta64(1, "s") / 86_400
    step = float(np.median(np.diff(days)))
    if step <= 0:
        return []
    span = days[-1] + step
    cycles = []
    if step < 0.75:
        cycles.append(_slotted("time of day", "time", dates))
    if step < 4 and span >= 28:
        cycles.append(_slotted("day of the week", "weekday", dates))
    if span >= _LEAST_TURNS * _YEAR - 5:
        cycles.append(_yearly(dates, step, len(dates) * _YEAR / span))
    return [
        cycle
        for cycle in cycles
        if cycle.harmonics and len(dates) >= _LEAST_TURNS * cycle.length - 1
    ]


def as_dates(index: pd.Index) -> pd.DatetimeIndex:
    """The dates on the local clock, or none if the labels are not dates."""
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        return index.tz_localize(None)
    return pd.DatetimeIndex(index if index.inferred_type == "date" else [])


def _yearly(dates: pd.DatetimeIndex, step: float, per_year: float) -> Cycle:
    if step < 27:
        name = "day of the year" if step < 4 else "week of the year"
        return Cycle(name, "year", min(per_year, _YEAR / step))
    return _slotted(
        "quarter of the year" if 80 < step < 100 else "month of the year", "month", dates
    )


def _slotted(name: str, clock: Clock, dates: pd.DatetimeIndex) -> Cycle:
    readings, counts = np.unique(_read(clock, dates), return_counts=True)
    slots = readings[counts >= _STRAY * counts.max()]
    if clock == "time" and np.median(counts) < _LEAST_TURNS:
        # Stamps that never repeat, as of trades, are gathered into half hours.
        slots = (np.unique(readings // 1800) + 0.5) * 1800
    return Cycle(name, clock, len(slots), slots)


def _read(clock: Clock, dates: pd.DatetimeIndex) -> Floats:
    if clock == "year":
        readings = (dates.day_of_year - 1 + dates.hour / 24) / (365 + dates.is_leap_year)
    elif clock == "time":
        readings = 3600 * dates.hour + 60 * dates.minute + dates.second
    else:
        readings = dates.month if clock == "month" else dates.day_of_week
    return np.asarray(readings, dtype=float)
