"""Dropping or filling missing values, and saying so."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from analytics.core.words import counted, date_label
from analytics.data.frequency import (
    Frequency,
    absent_dates,
    days_off,
    describe_crowding,
    describe_holes,
    find_frequency,
)

MISSING = {"drop": "Drop them", "interpolate": "Fill them by interpolation"}

# Markets close on about one weekday in twenty-five; far more blanks than that are not holidays.
_MOST_HOLIDAYS = 0.1
_EVEN = "The methods take observations as evenly spaced."


@dataclass
class Remarks:
    """What was done to a series. `warnings` are those of the `notes` that deserve alarm."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(self, sentence: str, alarming: bool = False) -> None:
        self.notes.append(sentence)
        if alarming:
            self.warnings.append(sentence)


def without_missing(series: pd.Series, missing: str, remarks: Remarks) -> pd.Series:
    """`series` must be in time order, with at least one value."""
    series, frequency = dropped_or_filled(series, missing, remarks)
    _remark_on_spacing(series.index, frequency, remarks)
    return series


def dropped_or_filled(
    series: pd.Series, missing: str, remarks: Remarks
) -> tuple[pd.Series, Frequency]:
    """With no word on holes, which a lower frequency may yet close."""
    series = _trim_ends(series, remarks)
    # A monthly column of a daily table is mostly blank, so the values alone give the frequency.
    frequency = find_frequency(series.dropna().index)
    if frequency.name == "irregular":
        frequency = find_frequency(series.index)
    if frequency.name == "business daily":
        series = _drop_weekends(series, remarks)
    if missing == "interpolate":
        return _interpolate(series, frequency, remarks), frequency
    return _drop(series, frequency, remarks), frequency


def _remark_on_spacing(index: pd.Index, frequency: Frequency, remarks: Remarks) -> None:
    if holes := describe_holes(index, frequency):
        cure = "Interpolate them, or choose" if frequency.complete else "Consider"
        remarks.add(f"{holes} {_EVEN} {cure} a span without holes.", alarming=True)
    if crowding := describe_crowding(index, frequency):
        remarks.add(f"{crowding} {_EVEN} Choose a span with one frequency.", alarming=True)
    if frequency.name == "irregular" and len(index) > 2:
        remarks.add(f"The dates have no regular step. {_EVEN}", alarming=True)


def _drop_weekends(series: pd.Series, remarks: Remarks) -> pd.Series:
    closed = series.isna() & series.index.day_of_week.isin(days_off(series.dropna().index))
    if closed.any():
        remarks.add(f"Dropped {counted(int(closed.sum()), 'empty row')} at weekends.")
    return series[~closed]


def _trim_ends(series: pd.Series, remarks: Remarks) -> pd.Series:
    present = np.flatnonzero(series.notna())
    inner = series.iloc[present[0] : present[-1] + 1]
    if len(inner) < len(series):
        blanks = counted(len(series) - len(inner), "missing value")
        remarks.add(f"Dropped {blanks} before the first observation or after the last.")
    return inner


def _drop(series: pd.Series, frequency: Frequency, remarks: Remarks) -> pd.Series:
    blank = series.isna().to_numpy()
    if blank.any():
        sentence = f"Dropped {_count_and_first(series.index, blank)}."
        holidays = bool(frequency.holiday) and blank.mean() <= _MOST_HOLIDAYS
        if holidays:
            sentence += " That is usual in daily data, which has holidays."
        # Where every period should be there, the holes that this leaves raise the alarm.
        remarks.add(sentence, alarming=not (holidays or frequency.complete or frequency.tick))
    return series[~blank]


def _interpolate(series: pd.Series, frequency: Frequency, remarks: Remarks) -> pd.Series:
    if frequency.complete and find_frequency(series.index) != frequency:
        series = series.dropna()
    if frequency.complete:
        absent = absent_dates(series.index, frequency)
        if len(absent):
            blanks = pd.Series(np.nan, index=absent.rename(series.index.name), name=series.name)
            series = pd.concat([series, blanks]).sort_index(kind="stable")
    blank = series.isna().to_numpy()
    if not blank.any():
        return series
    sentence = f"Filled {_count_and_first(series.index, blank)}, by straight lines."
    many = bool(blank.mean() > _MOST_HOLIDAYS)
    if many:
        sentence += f" That is {blank.mean():.0%} of the series, and makes it look more persistent."
    remarks.add(sentence, alarming=many)
    return series.interpolate()


def _count_and_first(index: pd.Index, blank: np.ndarray) -> str:
    count = int(blank.sum())
    where = "at" if count == 1 else "the first at"
    return f"{counted(count, 'missing value')}, {where} {date_label(index[blank.argmax()], index)}"
