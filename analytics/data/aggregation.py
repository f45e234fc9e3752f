"""Lowering a series' frequency, and realised variance, which does so to squared returns."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.core.errors import InputError
from analytics.core.words import counted, date_label, listing
from analytics.data.frequency import Frequency, days_off, find_frequency
from analytics.data.missing import Remarks

AGGREGATES = {"mean": "Mean", "last": "Last value", "sum": "Sum"}
REALISED = ("realised_variance", "log_realised_variance")


@dataclass(frozen=True)
class _Period:
    noun: str
    code: str
    days: float


_PERIODS = {
    "daily": _Period("day", "D", 1.0),
    "weekly": _Period("week", "W", 7.0),
    "monthly": _Period("month", "M", 30.44),
    "quarterly": _Period("quarter", "Q", 91.31),
    "annual": _Period("year", "Y", 365.25),
}
FREQUENCIES = {name: name.capitalize() for name in _PERIODS}

# Steps within this ratio of a period's length are that period: months are of unequal lengths.
_SAME_STEP = 1.2
# Holidays may take this share of a period from an end of the series, and leave the period whole.
_HOLIDAY_SHARE = 0.07


def lowered(series: pd.Series, frequency: str, aggregate: str, remarks: Remarks) -> pd.Series:
    """One value a period, dated by the period's first day. `series` has no missing values."""
    period = _PERIODS[frequency]
    if _steps_in(period, series.index, frequency) < _SAME_STEP:
        return series
    remarks.add(f"Took the {AGGREGATES[aggregate].lower()} of each {period.noun}.")
    return _gathered(series, series.index, period, aggregate, remarks)


def realised_variance(logs: pd.Series, frequency: str | None, remarks: Remarks) -> pd.Series:
    """Each period's sum of squared returns: by default a day's for intraday prices, and so on."""
    index = logs.index
    _require_dates(index, "transform")
    fitting = [name for name, period in _PERIODS.items() if period.days > 10 * _step(index)]
    if frequency is None:
        frequency = "daily" if _step(index) < 0.75 else next(iter(fitting), "annual")
    period = _PERIODS[frequency]
    if _steps_in(period, index, frequency) < 2:
        raise InputError(
            f"Realised variance adds up several squared returns in each {period.noun}, and this "
            f"series is {find_frequency(index).name}. Choose a lower frequency, or use log "
            "squared returns.",
            "frequency" if fitting else "transform",
        )
    squares = logs.diff() ** 2
    sentence = f"Added up the squared returns of each {period.noun}"
    if _step(index) < 0.75 and index.hour.nunique() < 24:
        squares = squares[index.tz_localize(None).normalize().duplicated()]
        sentence += ", leaving out those from one day's close to the next day's opening"
    remarks.add(f"{sentence}.")
    return _gathered(squares.dropna(), index, period, "sum", remarks)


def _require_dates(index: pd.Index, field: str) -> None:
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 2:
        what = "A lower frequency" if field == "frequency" else "Realised variance"
        raise InputError(
            f"{what} needs a series with two dates or more. Give the series dates, or choose "
            f"another {field}.",
            field,
        )


def _step(index: pd.DatetimeIndex) -> float:
    """The usual step, in days."""
    gaps = np.diff(index.tz_localize(None).to_numpy()) / np.timedelta64(1, "s")
    return float(np.median(gaps)) / 86_400 if len(gaps) else 1.0


def _steps_in(period: _Period, index: pd.Index, frequency: str) -> float:
    _require_dates(index, "frequency")
    steps = period.days / _step(index)
    if steps < 1 / _SAME_STEP:
        raise InputError(
            f"The series is {find_frequency(index).name}, so it cannot be made {frequency}. "
            "Choose a lower frequency, or leave it as it is.",
            "frequency",
        )
    return steps


def _gathered(
    series: pd.Series, observed: pd.DatetimeIndex, period: _Period, aggregate: str, remarks: Remarks
) -> pd.Series:
    """`observed` are the dates that decide whether the first and last periods are whole."""
    groups = series.groupby(series.index.tz_localize(None).to_period(period.code))
    values, counts = groups.agg(aggregate), groups.size().to_numpy()
    source, local = find_frequency(observed), observed.tz_localize(None)
    ends = local[[0, -1]].to_period(period.code)
    # A period that began before the series still has its true last value.
    partial = [
        aggregate != "last" and _falls_short(local, ends[0], source, period, at_start=True),
        _falls_short(local, ends[1], source, period, at_start=False),
    ]
    dropped = values.index.isin(ends[partial])
    starts = values.index.to_timestamp().as_unit(observed.unit).rename(observed.name)
    if dropped.all():
        raise InputError(
            f"The series does not cover one whole {period.noun}. Choose a higher frequency or a "
            "wider date range.",
            "frequency",
        )
    if dropped.any():
        named = listing([_named(start, period, starts) for start in starts[dropped]])
        remarks.add(f"Dropped {named}, which the series covers only in part.")
    if aggregate != "last":
        kept = ~dropped
        _remark_on_thin(counts[kept], starts[kept], source, period, aggregate, remarks)
    return values.set_axis(starts)[~dropped]


def _falls_short(
    local: pd.DatetimeIndex, end: pd.Period, source: Frequency, period: _Period, at_start: bool
) -> bool:
    """Whether the series would have had more observations in this period, had it gone on."""
    seen = local[0] if at_start else local[-1]
    edge = end.start_time if at_start else end.end_time
    if source.months:
        return bool(abs(edge.month - seen.month) >= source.months)
    days = abs((edge.normalize() - seen.normalize()).days)
    if source.days or source.name == "irregular":
        return bool(days >= (source.days or max(2 * _step(local), 1)))
    if _step(local) < 0.75:
        by_day = pd.Series(local - local.normalize()).groupby(local.normalize())
        usual = (by_day.min() if at_start else by_day.max()).median()
        late = (seen - seen.normalize() - usual) / pd.Timedelta(days=1) * (1 if at_start else -1)
        if late > max(_step(local) / 2, 0 if source.tick else 0.01):
            return True
    closed = days_off(local)
    if not len(closed):
        return bool(days)
    between = (seen.day_of_week + np.arange(1, days + 1) * (-1 if at_start else 1)) % 7
    holidays = min(int(_HOLIDAY_SHARE * period.days), 3)
    return bool((~np.isin(between, closed)).sum() > holidays)


def _remark_on_thin(
    counts: np.ndarray,
    starts: pd.DatetimeIndex,
    source: Frequency,
    period: _Period,
    aggregate: str,
    remarks: Remarks,
) -> None:
    usual = np.median(counts)
    # Every quarter has three months, so a sum of two is plainly wrong. Days and weeks vary.
    thin = counts < (usual if source.months and aggregate == "sum" else usual / 2)
    if thin.any():
        harm = "sums are too small" if aggregate == "sum" else "means are less precise"
        remarks.add(
            f"The series has {counted(int(thin.sum()), period.noun)} with too few observations, "
            f"the first being {_named(starts[thin.argmax()], period, starts)}. Such {harm}.",
            alarming=aggregate == "sum",
        )


def _named(start: pd.Timestamp, period: _Period, starts: pd.DatetimeIndex) -> str:
    return f"{'the week of ' if period.noun == 'week' else ''}{date_label(start, starts)}"
