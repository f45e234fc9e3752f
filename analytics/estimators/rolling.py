"""Estimates of d in a window that moves through the sample."""

import numpy as np
import pandas as pd

from analytics.core.bandwidth import Bandwidth
from analytics.core.checks import check_count
from analytics.core.errors import InputError
from analytics.core.sample import MIN_OBSERVATIONS, SeriesLike, as_sample
from analytics.estimators.batch import estimate_rows, method_bandwidth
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
    """`estimate_d` in up to `n_windows` evenly spaced windows, from the first to the last.

    Indexed by each window's last date, with columns start, d and se. The bandwidth and the
    detrending apply within a window.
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
    return pd.DataFrame(rows, index=sample.index[starts + length - 1].to_flat_index().rename("end"))
