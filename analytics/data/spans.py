"""Cutting a series to the span from `start` to `end`."""

import datetime
import re
from typing import TypeAlias

import numpy as np
import pandas as pd

from analytics.core.errors import InputError
from analytics.core.words import date_label

Bound: TypeAlias = str | int | datetime.date | np.datetime64 | pd.Period | None

_QUARTER = re.compile(r"(\d{1,4})[- ]?Q([1-4])", re.IGNORECASE | re.ASCII)
_CALENDAR = re.compile(r"(\d{1,4})(?:[-/](\d{1,2})(?:[-/](\d{1,2}))?)?", re.ASCII)
_INSTANT = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d{1,6})?)?", re.ASCII)


def cut(series: pd.Series, start: Bound = None, end: Bound = None) -> pd.Series:
    """Keep both ends, and the whole of the period that `end` names."""
    if _blank(start) and _blank(end):
        return series
    index = series.index
    dated = isinstance(index, pd.DatetimeIndex)
    labels = index.tz_localize(None) if dated else index
    late_enough = early_enough = np.ones(len(index), dtype=bool)
    if not _blank(start):
        first = period_of(start, "start")[0] if dated else _number(start, "start", index)
        late_enough = labels >= first
    if not _blank(end):
        last = period_of(end, "end")[1] if dated else _number(end, "end", index)
        early_enough = labels <= last
    if not _blank(start) and not _blank(end) and first > last:
        raise InputError(f"The start, {start}, is after the end, {end}. Swap them.", "start")
    kept = series[late_enough & early_enough]
    if kept.empty and not series.empty:
        span = "" if _blank(start) else f" from {start}"
        span += "" if _blank(end) else f" up to {end}"
        raise InputError(
            f"There are no observations{span}: the series runs from "
            f"{date_label(index[0], index)} to {date_label(index[-1], index)}. Choose dates "
            "within that span.",
            "end" if late_enough.any() else "start",
        )
    return kept


def period_of(bound: Bound, field: str) -> tuple[pd.Timestamp, pd.Timestamp]:
    """The first and last instant of a year, quarter, month or day."""
    if isinstance(bound, pd.Period):
        return bound.start_time, bound.end_time
    if isinstance(bound, datetime.datetime | np.datetime64) and not pd.isna(bound):
        naive = pd.Timestamp(bound).tz_localize(None)
        if naive != naive.normalize():
            return naive, naive
        bound = naive.date()
    try:
        first, length = _parse(str(bound).strip())
    except ValueError:
        raise InputError(
            f"The {field} {str(bound)[:40]!r} is not a date. Write it like 1970, 1970Q1, 1970-01 "
            "or 1970-01-31.",
            field,
        ) from None
    following = (first + length).astype("datetime64[us]")
    return pd.Timestamp(first.astype("datetime64[us]")), pd.Timestamp(following - 1)


def _parse(text: str) -> tuple[np.datetime64, int]:
    """A period as its start, and its length in the start's own unit."""
    if quarter := _QUARTER.fullmatch(text):
        return np.datetime64(f"{int(quarter[1]):04d}-{3 * int(quarter[2]) - 2:02d}"), 3
    if date := _CALENDAR.fullmatch(text):
        parts = [part.zfill(2) for part in date.groups()[1:] if part]
        return np.datetime64("-".join([date[1].zfill(4), *parts])), 1
    if _INSTANT.fullmatch(text):
        return np.datetime64(text), 1
    # As the pages write dates: "3 Jan 2000" and "Aug 1977".
    spelling, unit = ("%d %b %Y", "D") if text[:1].isdigit() else ("%b %Y", "M")
    return np.datetime64(datetime.datetime.strptime(text, spelling)).astype(f"M8[{unit}]"), 1


def _number(bound: Bound, field: str, index: pd.Index) -> float:
    if not pd.api.types.is_numeric_dtype(index):
        raise InputError(
            f"The series is labelled with text, so {field} cannot cut it. Give it dates first, "
            "with pandas.to_datetime.",
            field,
        )
    try:
        number = float(str(bound).replace(",", ""))
    except ValueError:
        number = np.nan
    if not np.isfinite(number):
        raise InputError(
            f"The series has no dates, so the {field} must be an observation number from "
            f"{index.min()} to {index.max()}, not {str(bound)[:40]!r}.",
            field,
        )
    return number


def _blank(bound: Bound) -> bool:
    return bound is None or (isinstance(bound, str) and not bound.strip())
