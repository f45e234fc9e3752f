"""The numbers behind the figures that explain a test of d."""

import numpy as np
import pandas as pd

from analytics.breaks.batch import remove_breaks, residuals_at
from analytics.breaks.fit import BreakFit
from analytics.breaks.plan import plan_breaks
from analytics.core.arrays import Floats
from analytics.core.bandwidth import MIN_BANDWIDTH, Bandwidth, largest_bandwidth, resolve_bandwidth
from analytics.core.checks import check_count
from analytics.core.errors import InputError
from analytics.core.results import Result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.spectrum import autocorrelations, frequencies, periodogram
from analytics.inference.memory.null_fit import NullFit
from analytics.inference.memory.semiparametric import semiparametric_test
from analytics.inference.memory.semiparametric_statistic import band_statistics

_TREND_SHARE = 0.6


def statistic_path(fit: "Result | SeriesLike") -> pd.DataFrame:
    """The semiparametric statistic at every bandwidth, with the breaks and without.

    Parameters
    ----------
    fit : result or series
        A test of d, a `Diagnosis` or its `fit`. A `BreakFit` stands for a test of d = 0 with its
        breaks, and a series for `semiparametric_test(series)`.

    Returns
    -------
    DataFrame
        `statistic` and `statistic_without_breaks`, indexed by bandwidth.

    References
    ----------
    Iacone, Nielsen and Taylor (2021). Semiparametric tests for the order of integration in the
    possible presence of level breaks.

    Examples
    --------
    >>> test = fracbreak.semiparametric_test(fracbreak.example("nile_flow"))
    >>> fracbreak.statistic_path(test).loc[20].round(1).tolist()
    [-0.5, 3.8]
    """
    found = _as_null_fit(fit)
    bandwidths = np.arange(MIN_BANDWIDTH, largest_bandwidth(len(found.u)) + 1)
    power = periodogram(_before_after(found))
    without, with_breaks = band_statistics(power, found.delta0, bandwidths)
    columns = {"statistic": with_breaks, "statistic_without_breaks": without}
    return pd.DataFrame(columns, index=pd.Index(bandwidths, name="bandwidth"))


def periodogram_frame(fit: NullFit, bandwidth: Bandwidth) -> pd.DataFrame:
    """Periodograms before and after removing breaks, and the null's line across the band.

    The line is the spectrum G·λ^(−2δ0) that the null implies, with G fitted to the band.
    """
    n = len(fit.u)
    m = resolve_bandwidth(bandwidth, n)
    without, with_breaks = periodogram(_before_after(fit))
    shape = frequencies(n, m) ** (-2 * fit.delta0)
    line = np.full(len(without), np.nan)
    line[:m] = np.mean(with_breaks[:m] / shape) * shape
    columns = {"without_breaks": without, "with_breaks": with_breaks, "null_line": line}
    return pd.DataFrame({"frequency": frequencies(n)} | columns)


def residual_autocorrelations(fit: NullFit, lags: int | None = None) -> pd.DataFrame:
    n = len(fit.u)
    lags = min(n // 4, 100) if lags is None else check_count(lags, "lags", 1, n - 1)
    without, with_breaks = autocorrelations(_before_after(fit), lags)
    columns = {"without_breaks": without, "with_breaks": with_breaks}
    return pd.DataFrame(columns, index=pd.RangeIndex(1, lags + 1, name="lag"))


def plainly_trends(y: SeriesLike) -> bool:
    """Whether a straight line explains most of the variance, and more than one step does."""
    values = as_sample(y).values
    about_line = residuals_at(values, "slope").var()
    about_step = remove_breaks(values, plan_breaks(len(values), "level", 1)).residuals.var()
    # A step is given a handicap, because it also fits a curved trend quite well.
    return bool(about_line < min((1 - _TREND_SHARE) * values.var(), 1.25 * about_step))


def _as_null_fit(given: "Result | SeriesLike") -> NullFit:
    if isinstance(held := getattr(given, "fit", given), NullFit):
        return held
    if isinstance(given, BreakFit):
        return semiparametric_test(
            given.observed, model=given.model, break_positions=given.positions
        ).fit
    if isinstance(given, Result):
        raise InputError(
            f"fit is of type {type(given).__name__}; pass a series, or what semiparametric_test, "
            "parametric_test, diagnose or fit_breaks gave.",
            "fit",
        )
    return semiparametric_test(given).fit


def _before_after(fit: NullFit) -> Floats:
    return np.stack([fit.without_breaks().u, fit.u])
