"""From a series as it was read to the series that is analysed."""

import numpy as np
import pandas as pd

from analytics.core.checks import check_choice, check_number
from analytics.core.errors import InputError
from analytics.core.sample import SeriesLike, as_floats
from analytics.core.words import counted, date_label, short
from analytics.data.missing import MISSING, Remarks, without_missing
from analytics.data.preparation import Preparation
from analytics.data.spans import Bound, cut

TRANSFORMS = {
    "none": "None",
    "log": "Logarithm",
    "diff": "Differences",
    "log_diff": "Log differences (growth, returns)",
    "abs_return": "Absolute returns",
    "log_squared_return": "Log squared returns (volatility)",
}

_OFFSET_SHARE = 0.1


def prepare(
    series: SeriesLike,
    transform: str = "none",
    *,
    start: Bound = None,
    end: Bound = None,
    missing: str = "drop",
    offset: float | None = None,
) -> pd.Series:
    """Cut a series to a span, drop or fill its missing values, then transform it.

    `start` and `end` are like "1970", "1970Q1", "1970-01" or "1970-01-31", and both periods are
    kept whole; for a series without dates they are observation numbers. Returns are log
    differences r, and "log_squared_return" is log(r² + `offset`), by default with a tenth of the
    mean of r². The result's `attrs["notes"]` says what was dropped or filled, and
    `attrs["warnings"]` repeats those notes that could affect the results.
    """
    check_choice(transform, "transform", TRANSFORMS)
    check_choice(missing, "missing", MISSING)
    if offset is not None:
        offset = check_number(offset, "offset", 0.0)
    remarks = Remarks()
    values = cut(_in_time_order(_as_series(series), remarks), start, end)
    _require_values(values)
    levels = without_missing(values, missing, remarks)
    values = _transformed(levels, transform, offset, remarks).copy()
    record = Preparation(transform, levels, None)
    values.attrs = {"notes": remarks.notes, "warnings": remarks.warnings, "preparation": record}
    return values


def _as_series(series: SeriesLike) -> pd.Series:
    if isinstance(series, pd.DataFrame) and series.shape[1] == 1:
        series = series.iloc[:, 0]
    values = as_floats(series)
    if not isinstance(series, pd.Series):
        return pd.Series(values, index=pd.RangeIndex(1, len(values) + 1))
    index = series.index
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    elif index.inferred_type == "date":
        index = pd.DatetimeIndex(index)
    return pd.Series(values, index=index, name=series.name)


def _in_time_order(series: pd.Series, remarks: Remarks) -> pd.Series:
    if not isinstance(series.index, pd.DatetimeIndex):
        return series
    if series.index.hasnans:
        undated = counted(int(series.index.isna().sum()), "row")
        remarks.add(f"Dropped {undated} without a date.", alarming=True)
        series = series[series.index.notna()]
    if not series.index.is_monotonic_increasing:
        remarks.add("Sorted the observations into time order.")
        series = series.sort_index(kind="stable")
    return series


def _require_values(series: pd.Series) -> None:
    if series.isna().all():
        raise InputError(
            f"The series has {counted(len(series), 'row')} here, and no value. Choose another "
            "column or a wider date range.",
            "data",
        )
    index = series.index
    infinite = np.flatnonzero(np.isinf(series.to_numpy()))
    if len(infinite):
        raise InputError(
            f"The series has {counted(len(infinite), 'infinite value')}, the first at "
            f"{date_label(index[infinite[0]], index)}. Correct them, or mark them as missing.",
            "data",
        )
    if isinstance(index, pd.DatetimeIndex) and index.has_duplicates:
        repeated = index[index.duplicated()]
        raise InputError(
            f"The series has {counted(len(repeated), 'repeated date')}, the first being "
            f"{date_label(repeated[0], index.unique())}. Keep one value for each date.",
            "data",
        )


def _transformed(
    series: pd.Series, transform: str, offset: float | None, remarks: Remarks
) -> pd.Series:
    if transform == "none":
        return series
    if transform == "diff":
        return series.diff().iloc[1:]
    logs = _logarithm(series)
    if transform == "log":
        return logs
    returns = logs.diff().iloc[1:]
    if transform == "log_diff":
        return returns
    if transform == "abs_return":
        return returns.abs()
    return _log_squares(returns, offset, remarks)


def _logarithm(series: pd.Series) -> pd.Series:
    bad = np.flatnonzero(series.to_numpy() <= 0)
    if len(bad):
        raise InputError(
            f"A logarithm needs positive values, but the series has "
            f"{counted(len(bad), 'value')} of zero or less, the first at "
            f"{date_label(series.index[bad[0]], series.index)} ({short(series.iloc[bad[0]])}). "
            "Use no transform or plain differences, or a span without such values.",
            "transform",
        )
    return np.log(series)


def _log_squares(returns: pd.Series, offset: float | None, remarks: Remarks) -> pd.Series:
    squares = returns**2
    if squares.empty:
        return squares
    if offset is None:
        if not squares.any():
            raise InputError(
                "The series is constant, so it has no volatility. Choose another column or span.",
                "data",
            )
        offset = _OFFSET_SHARE * float(squares.mean())
        remarks.add(
            f"Added {short(offset, 3)}, a tenth of their mean, to the squared returns, so that "
            "a return of zero has a logarithm."
        )
    zeros = np.flatnonzero(squares.to_numpy() + offset == 0)
    if len(zeros):
        raise InputError(
            f"The series has {counted(len(zeros), 'return')} of zero, the first at "
            f"{date_label(returns.index[zeros[0]], returns.index)}, and zero has no logarithm. "
            "Use an offset above 0.",
            "offset",
        )
    return np.log(squares + offset)
