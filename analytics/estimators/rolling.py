"""Estimates of d in a window that moves through the sample."""

import numpy as np
import pandas as pd

from analytics.core.bandwidth import Bandwidth, largest_bandwidth
from analytics.core.checks import check_count
from analytics.core.errors import InputError
from analytics.core.sample import MIN_OBSERVATIONS, SeriesLike, as_sample
from analytics.core.series_warnings import series_warnings
from analytics.estimators.batch import estimate_rows, method_bandwidth, remove_trend
from analytics.estimators.inputs import check_detrend, checked_residuals


def default_window(n: int) -> int:
    """A quarter of the sample, but 100 observations if that leaves the window room to move."""
    return max(n // 4, min(100, 2 * n // 3), MIN_OBSERVATIONS)


def rolling_d(
    y: SeriesLike,
    method: str = "lw",
    *,
    window: int | None = None,
    n_windows: int = 50,
    bandwidth: Bandwidth = "auto",
    detrend: int = 0,
    ar: int = 1,
    ma: int = 0,
) -> pd.DataFrame:
    """Estimate d in evenly spaced windows, from the first to the last.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    method : str, default "lw"
        Any method of `estimate_d`.
    window : int, optional
        Observations in a window. By default a quarter of the sample, but 100 if there is room.
    n_windows : int, default 50
        The most windows to use.
    bandwidth, detrend, ar, ma
        As in `estimate_d`, within each window.

    Returns
    -------
    DataFrame
        `start`, `d` and `se`, indexed by each window's last date.
        `attrs["warnings"]` names any seasons or outliers that would move the result.

    References
    ----------
    Those of `estimate_d`.

    Examples
    --------
    >>> y = fracbreak.simulate(1000, d=0.3, seed=1)
    >>> fracbreak.rolling_d(y, window=500, n_windows=2)["d"].round(2).to_dict()
    {500: 0.35, 1000: 0.38}
    """
    sample = as_sample(y)
    length = default_window(sample.n) if window is None else window
    length = check_count(length, "window", MIN_OBSERVATIONS, sample.n)
    count = min(check_count(n_windows, "n_windows", 1), sample.n - length + 1)
    m, detrend = method_bandwidth(method, length, bandwidth, ar, ma), check_detrend(detrend)
    starts = np.linspace(sample.n - length, 0, count).round().astype(int)[::-1]
    rows = []
    for start in starts:
        values = sample.values[start : start + length]
        try:
            checked_residuals(values, method, m, detrend)
        except InputError as error:
            raise InputError(
                f"The {length:,} observations up to {sample.date_text(start + length)} have no "
                "random variation to estimate d from. Use a longer window or another date range.",
                "window",
            ) from error
        fit = estimate_rows(values[None], method, m, detrend, ar, ma)
        rows.append({"start": sample.index[start], "d": fit.d.item(), "se": fit.se.item()})
    table = pd.DataFrame(rows, sample.index[starts + length - 1].to_flat_index().rename("end"))
    # Over the whole sample, this many frequencies reach as high as a window's do.
    reach = min(m * sample.n // length, largest_bandwidth(sample.n))
    residuals = remove_trend(sample.values, method, detrend)
    table.attrs["warnings"] = series_warnings(sample, residuals, reach)
    return table
