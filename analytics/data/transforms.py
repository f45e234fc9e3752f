"""From a series as it was read to the series that is analysed."""

import numpy as np
import pandas as pd

from analytics.core.checks import check_choice, check_number
from analytics.core.errors import InputError
from analytics.core.sample import SeriesLike, as_floats
from analytics.core.words import counted, date_label, short
from analytics.data.adjustment import OUTLIERS, adjusted, check_season
from analytics.data.aggregation import AGGREGATES, FREQUENCIES, REALISED, lowered, realised_variance
from analytics.data.missing import MISSING, Remarks, dropped_or_filled, without_missing
from analytics.data.preparation import Preparation
from analytics.data.spans import Bound, cut

TRANSFORMS = {
    "none": "None",
    "log": "Logarithm",
    "diff": "Differences",
    "log_diff": "Log differences (growth, returns)",
    "abs_return": "Absolute returns",
    "log_squared_return": "Log squared returns (volatility)",
    "realised_variance": "Realised variance",
    "log_realised_variance": "Log realised variance (volatility)",
}

_OFFSET_SHARE = 0.1
_NO_VOLATILITY = "The series is constant, so it has no volatility. Choose another column or span."


def prepare(
    series: SeriesLike,
    transform: str = "none",
    *,
    start: Bound = None,
    end: Bound = None,
    missing: str = "drop",
    offset: float | None = None,
    frequency: str | None = None,
    aggregate: str = "mean",
    season: str | int = "keep",
    outliers: str = "keep",
) -> pd.Series:
    """Turn a series as it was read into the series to analyse.

    The steps come in this order: the span, missing values, the frequency, the transform, seasons,
    outliers.

    Parameters
    ----------
    series : Series or array_like
        The values, with or without dates. Missing values are NaN.
    transform : str, default "none"
        With r the log difference: "none", "log", "diff", "log_diff" (r), "abs_return" (the size
        of r), "log_squared_return" (the log of r² + `offset`), "realised_variance" (each period's
        sum of r², without overnight returns) or "log_realised_variance".
    start, end : str, int or date, optional
        Such as "1970", "1970Q1", "1970-01" or "1970-01-31". Both periods are kept whole. For a
        series without dates they are observation numbers.
    missing : {"drop", "interpolate"}, default "drop"
        Whether missing values are removed, or filled by straight lines.
    offset : float, optional
        What "log_squared_return" adds to r². The default is a tenth of the mean of r².
    frequency : {"daily", "weekly", "monthly", "quarterly", "annual"}, optional
        A lower frequency. Each value is dated by its period's first day, and a period at either
        end that the series covers only in part is dropped. For realised variance the default is
        daily for intraday prices and monthly for daily ones.
    aggregate : {"mean", "last", "sum"}, default "mean"
        What stands for a period: "last" suits prices, and "sum" flows such as rainfall.
    season : {"keep", "remove"} or int, default "keep"
        "remove" subtracts the fixed seasonal patterns that the dates show clearly, and keeps the
        mean. A number is the length of a cycle, in observations, that is removed in any case.
    outliers : {"keep", "replace"}, default "keep"
        "replace" draws a straight line through values that are far from the level both before
        and after them. A level break is not an outlier.

    Returns
    -------
    Series
        Its ``attrs["notes"]`` say what was dropped, filled, removed or replaced, and
        ``attrs["warnings"]`` repeat the notes that could affect the results.

    Raises
    ------
    InputError
        For a repeated date, an infinite value, the logarithm of a value that is not positive, or
        a frequency above the series' own.

    Examples
    --------
    >>> monthly = fracbreak.example("us_core_inflation")
    >>> annual = fracbreak.prepare(monthly, frequency="annual", start="1970")
    >>> len(annual)
    48
    >>> annual.attrs["notes"]
    ['Took the mean of each year.', 'Dropped 2018, which the series covers only in part.']
    """
    check_preparing(transform, missing, offset, frequency, aggregate, outliers)
    season = check_season(season)
    remarks = Remarks()
    levels = cut(_in_time_order(_as_series(series), remarks), start, end)
    _require_values(levels)
    if transform in REALISED:
        levels, _ = dropped_or_filled(levels, missing, remarks)
        variances = realised_variance(_logarithm(levels), frequency, remarks)
        values = _realised(variances, transform, missing, remarks)
    else:
        if frequency is not None:
            levels, _ = dropped_or_filled(levels, missing, remarks)
            levels = lowered(levels, frequency, aggregate, remarks)
        levels = without_missing(levels, missing, remarks)
        values = _transformed(levels, transform, offset, remarks)
    values, seasons = adjusted(values, season, outliers, remarks)
    values.attrs = {"notes": remarks.notes, "warnings": remarks.warnings}
    if transform != "none" or seasons:
        values.attrs["preparation"] = Preparation(transform, levels, seasons)
    return values


def check_preparing(
    transform: str,
    missing: str,
    offset: float | None,
    frequency: str | None,
    aggregate: str,
    outliers: str,
) -> None:
    """The arguments that are right or wrong whatever the series is."""
    check_choice(transform, "transform", TRANSFORMS)
    check_choice(missing, "missing", MISSING)
    check_choice(aggregate, "aggregate", AGGREGATES)
    check_choice(outliers, "outliers", OUTLIERS)
    if frequency is not None:
        check_choice(frequency, "frequency", FREQUENCIES)
    if offset is not None:
        check_number(offset, "offset", 0.0)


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


def _realised(variances: pd.Series, transform: str, missing: str, remarks: Remarks) -> pd.Series:
    if transform == "realised_variance":
        return without_missing(variances, missing, remarks)
    still = variances == 0
    if still.all():
        raise InputError(_NO_VOLATILITY, "data")
    if still.any():
        remarks.add(
            f"The price did not move in {counted(int(still.sum()), 'period')}, and zero has no "
            "logarithm, so these count as missing."
        )
    return without_missing(np.log(variances.mask(still)), missing, remarks)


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
            raise InputError(_NO_VOLATILITY, "data")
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
