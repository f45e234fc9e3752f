"""The labels that would follow a series' last one."""

import numpy as np
import pandas as pd

from analytics.data.frequency import days_off, find_frequency


def future_index(index: pd.Index, horizon: int) -> pd.Index:
    """The next `horizon` labels. Weekends and nights are skipped if the series skips them.

    Future holidays are not known. Numbers go on by their usual step, and other labels give way to
    observation numbers.
    """
    ahead = np.arange(1, horizon + 1)
    if isinstance(index, pd.PeriodIndex):
        starts = future_index(index.to_timestamp(), horizon)
        return starts.to_period(index.freq)
    if index.inferred_type == "date":
        index = pd.DatetimeIndex(index)
    if isinstance(index, pd.DatetimeIndex):
        return _future_dates(index, horizon).as_unit(index.unit).rename(index.name)
    if pd.api.types.is_numeric_dtype(index) and len(index) > 1:
        step = np.sort(np.diff(index))[(len(index) - 2) // 2]
        if step > 0:
            return pd.Index(index[-1] + step * ahead, name=index.name)
    return pd.RangeIndex(len(index) + 1, len(index) + horizon + 1)


def _future_dates(index: pd.DatetimeIndex, horizon: int) -> pd.DatetimeIndex:
    frequency = find_frequency(index)
    if frequency.tick or frequency.name == "irregular":
        step = pd.Series(index).diff().median() if len(index) > 1 else pd.Timedelta(days=1)
        return pd.date_range(index[-1], periods=horizon + 1, freq=step, unit=index.unit)[1:]
    local = index.tz_localize(None)
    last, ahead = local.to_numpy()[-1], np.arange(1, horizon + 1)
    if frequency.months:
        dates = _by_months(local, ahead * frequency.months)
    elif frequency.days:
        dates = last + ahead * np.timedelta64(frequency.days, "D")
    else:
        dates = _by_open_days(local, horizon, intraday="daily" not in frequency.name)
    return pd.DatetimeIndex(dates).tz_localize(
        index.tz, ambiguous=True, nonexistent="shift_forward"
    )


def _by_months(local: pd.DatetimeIndex, ahead: np.ndarray) -> np.ndarray:
    last = local.to_numpy()[-1]
    months = last.astype("M8[M]") + ahead
    month_ends = (months + 1).astype("M8[D]") - 1
    recent = local[-12:]
    # The last or first trading day of each month stands for the month's end or start.
    if np.median(recent.days_in_month - recent.day) <= 2 and (
        recent.day.nunique() > 1 or recent.is_month_end.all()
    ):
        return np.asarray(month_ends)
    day = int(np.bincount(recent.day).argmax())
    return np.asarray(np.minimum(months.astype("M8[D]") + day - 1, month_ends))


def _by_open_days(local: pd.DatetimeIndex, horizon: int, intraday: bool) -> np.ndarray:
    stamps = local.to_numpy()
    days = stamps.astype("M8[D]")
    times, counts = np.unique(stamps - days, return_counts=True)
    times = times[counts >= counts.max() / 2] if intraday else (stamps - days)[-1:]
    open_days = np.ones(7, dtype=bool)
    if days[-1] - days[0] >= np.timedelta64(7, "D"):
        open_days[days_off(local)] = False
    offsets = np.arange(horizon // len(times) + 3)
    coming = np.busday_offset(days[-1], offsets, roll="forward", weekmask=open_days.tolist())
    dates = (coming[:, None] + times).ravel()
    return np.asarray(dates[dates > stamps[-1]][:horizon])
