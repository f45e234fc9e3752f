"""Did the variance about the trend change? (Hou 2014, chapter 3.)"""

from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from analytics.breaks.batch import remove_breaks
from analytics.breaks.fit import fit_sample, regime_table
from analytics.breaks.plan import MAX_BREAKS, BreakPlan, plan_breaks
from analytics.breaks.regression import regress
from analytics.core.arma_fit import check_orders, fit_arma
from analytics.core.arrays import Floats, Integers
from analytics.core.checks import check_count
from analytics.core.errors import InputError
from analytics.core.outliers import (
    find_outliers,
    outlier_dates,
    replace_outliers,
)
from analytics.core.results import result
from analytics.core.sample import Sample, SeriesLike, as_sample, require_noise
from analytics.core.series_warnings import series_warnings
from analytics.core.studies import Study, runs_study
from analytics.core.words import date_label, fixed, listing, p_equals, short
from analytics.inference.changes.null_laws import (
    LONGEST_SIMULATION,
    NullLaw,
    SimulatedLaw,
    law_study,
)
from analytics.inference.changes.result import BreakTest
from analytics.inference.long_run_variance import (
    andrews_bandwidth,
    lag_one_correlation,
    long_run_variance,
)

_PERSISTENT = 0.7


@result
class VarianceChange(BreakTest):
    """The outcome of `variance_change_test`.

    With one break `statistic` is signed, and positive when the variance falls.

    Attributes
    ----------
    positions : tuple of int
        The number of observations before each change.
    dates : tuple
        The last observation before each change.
    regimes : pandas.DataFrame
        Each regime's start, end and observations; the variance and sd of `residuals` in it; and
        sd_about_trend, which is that of the unfiltered noise.
    residuals : pandas.Series
        What was tested: the series less its trend, and AR-filtered if asked.
    ar : int
        The order of that filter.

    Examples
    --------
    >>> test = fracbreak.variance_change_test(fracbreak.example("us_gdp"), ar="bic")
    >>> round(test.variances[0] / test.variances[1])
    3
    """

    title: ClassVar[str] = "Test for a change in variance"
    positions: tuple[int, ...]
    dates: tuple[Any, ...]
    regimes: pd.DataFrame
    residuals: pd.Series
    ar: int

    @property
    def variances(self) -> tuple[float, ...]:
        return tuple(self.regimes["variance"])

    @property
    def date_texts(self) -> tuple[str, ...]:
        return tuple(date_label(date, self.fit.fitted.index) for date in self.dates)

    def facts(self) -> dict[str, str]:
        return super().facts() | {
            "Likeliest dates": listing(self.date_texts),
            "Standard deviations": listing([short(sd) for sd in self.regimes["sd"]]),
            "AR order": str(self.ar),
        }


@runs_study
def variance_change_test(
    y: SeriesLike,
    *,
    n_variance_breaks: int = 1,
    model: str = "slope",
    n_breaks: int | str = 1,
    ar: int | str = 0,
    trim: float = 0.15,
    spacing: float = 0.10,
    max_breaks: int = 5,
) -> Study[VarianceChange]:
    """Test a constant variance against `n_variance_breaks` changes at unknown dates.

    The p-value is simulated, and `variance_change_test.study(...)` plans those draws.

    Parameters
    ----------
    y : pandas.Series, array or list
        At least 30 finite numbers, in time order.
    n_variance_breaks : int, default 1
        The changes to look for, from 1 to 10. Asking for more than there are costs much power.
    model : {"level", "slope", "shift", "both"}, default "slope"
        The trend that is removed first, as in `fit_breaks`.
    n_breaks : int, "bic" or "hqic", default 1
        The breaks in that trend.
    ar : int or "bic", default 0
        The order of an AR filter for the residuals. With one, the test is about the variance of
        the shocks. Use one on a persistent series, or a long swing can pass for a change.
    trim : float, default 0.15
        The share of the sample at each end that has no break.
    spacing : float, default 0.10
        The least share of the sample between two breaks.
    max_breaks : int, default 5
        The most breaks in the trend that a criterion may choose.

    Returns
    -------
    VarianceChange
        The p-value, the dates, and the variance in each regime.

    References
    ----------
    Hou, J. (2014). Robust parameter estimation and pivotal inference under heterogeneous and
    nonstationary processes, chapter 3. Dissertation, Boston University.

    Examples
    --------
    >>> test = fracbreak.variance_change_test(fracbreak.example("us_gdp"), ar="bic")
    >>> test.date_texts, round(test.pvalue, 2)
    (('1982 Q3',), 0.06)
    """
    sample = as_sample(y)
    count = check_count(n_variance_breaks, "n_variance_breaks", 1, MAX_BREAKS)
    trend = plan_breaks(
        sample.n, model, n_breaks, max_breaks=max_breaks, trim=trim, spacing=spacing
    )
    fit = fit_sample(sample, trend)
    u = fit.residuals.to_numpy()
    order = int(fit_arma(u, check_orders(ar, 0, sample.n)[0]).order)
    shocks = _filtered(u, order)
    _require_varying_size(shocks, sample)
    plan = _with_count(plan_breaks(len(shocks), "level", 1, trim=trim, spacing=spacing), count)
    changes = _find_changes(shocks[None], plan)
    positions = changes.positions[0] + order
    variances = changes.variances[0]
    about_trend = np.sqrt([np.mean(regime**2) for regime in np.split(u, positions)])
    disturbances = series_warnings(sample, u)
    details = {
        "null_hypothesis": f"the variance of the {'shocks' if order else 'noise'} is constant",
        "alternative_hypothesis": f"it changes {'once' if count == 1 else f'{count} times'}",
        "fit": fit,
        "positions": tuple(positions.tolist()),
        "dates": tuple(sample.index[positions - 1]),
        "regimes": regime_table(
            sample, positions, variance=variances, sd=np.sqrt(variances), sd_about_trend=about_trend
        ),
        "residuals": sample.series(shocks, "residuals"),
        "ar": order,
        "path": _path(shocks, changes, plan, sample.index[order:]),
        "warnings": fit.warnings
        + disturbances
        + _persistence_warnings(shocks, order)
        + _edge_warnings(changes, plan),
    }
    statistic = float(changes.statistics(changes.variances)[0])
    law = _null_law(model, fit.n_breaks, order, plan, trim)
    outliers = find_outliers(sample.values)
    if len(outliers) and not any("outlier" in text for text in disturbances):
        clean = replace_outliers(sample.values, outliers)
        dates = outlier_dates(sample.values, sample.index, outliers)
        cleaned = dates, float(variance_statistics(clean[None], trend, order, plan)[0])
    else:
        cleaned = "", statistic
    return law_study([(1.0, law)], partial(_conclude, statistic, details, *cleaned))


def variance_statistics(x: Floats, trend: BreakPlan, order: int, plan: BreakPlan) -> Floats:
    changes = _find_changes(_filtered(remove_breaks(x, trend).residuals, order), plan)
    return changes.statistics(changes.variances)


@dataclass(frozen=True, eq=False)
class _Changes:
    positions: Integers
    variances: Floats
    scale: Floats  # σ²·√(ψ/n)

    def statistics(self, variances: Floats) -> Floats:
        falls: Floats = -np.diff(variances, axis=-1) / self.scale[:, None]
        return falls[:, 0] if falls.shape[-1] == 1 else (falls**2).sum(axis=-1)


def _find_changes(shocks: Floats, plan: BreakPlan) -> _Changes:
    variance = (shocks**2).mean(axis=-1)
    squares = shocks**2 / variance[:, None]
    positions = remove_breaks(squares, plan).positions
    deviations, lines = regress(squares, "level", positions)
    # Chosen under the null, the bandwidth would read a break as persistence and lose the power.
    bandwidth = andrews_bandwidth(deviations / np.maximum(squares - deviations, 1e-30))
    psi = long_run_variance(squares - 1, bandwidth=bandwidth)
    variances = np.maximum(lines[..., 0], 0.0) * variance[:, None]
    return _Changes(positions, variances, variance * np.sqrt(psi / plan.n))


def _filtered(u: Floats, order: int) -> Floats:
    """The first values have no lags to be filtered by, and would pass for large shocks."""
    return fit_arma(u, order).residuals[..., order:] if order else u


def _with_count(plan: BreakPlan, count: int) -> BreakPlan:
    try:
        return plan.with_count(count)
    except InputError as error:
        raise InputError(str(error), "n_variance_breaks") from error


def _null_law(model: str, n_breaks: int, order: int, plan: BreakPlan, trim: float) -> NullLaw:
    """The trend's breaks barely touch the law, so one stands for any number: it is far cheaper."""
    n = min(plan.n + order, LONGEST_SIMULATION)
    if n < plan.n + order:
        shorter = plan_breaks(n - order, "level", 1, trim=trim)
        # Rounding must not squeeze out a break that fits in the full sample.
        widest = (shorter.last - shorter.first) // max(plan.most - 1, 1)
        gap = max(min(round(plan.gap * shorter.n / plan.n), widest), 1)
        plan = _with_count(replace(shorter, gap=gap, max_breaks=0), plan.most)
    trend = plan_breaks(n, model, min(n_breaks, 1), trim=trim)
    return NullLaw(variance_statistics, n, (trend, order, plan))


def _path(shocks: Floats, changes: _Changes, plan: BreakPlan, index: pd.Index) -> pd.Series:
    """The statistic when the nearest break moves to each date, and the others stay."""
    found = changes.positions[0]
    dates = np.arange(plan.first, plan.last + 1)
    nearest = np.searchsorted([(a + b) / 2 for a, b in pairwise(found)], dates)
    moved = np.where(np.arange(len(found)) == nearest[:, None], dates[:, None], found)
    allowed = (np.diff(moved) >= plan.gap).all(axis=-1)
    edges = np.pad(moved[allowed], ((0, 0), (1, 1)), constant_values=(0, plan.n))
    sums = np.append(0.0, np.cumsum(shocks**2))
    sizes = np.abs(changes.statistics(np.diff(sums[edges]) / np.diff(edges)))
    return pd.Series(sizes, index=index[dates[allowed] - 1], name="statistic")


def _conclude(
    statistic: float, details: dict[str, Any], outliers: str, without: float, law: SimulatedLaw
) -> VarianceChange:
    """Outliers that leave d alone may still decide this test, which is about large values."""
    pvalue, cleaned = float(law.pvalue(statistic)), float(law.pvalue(without))
    if (pvalue <= 0.05) != (cleaned <= 0.05):
        warning = (
            f"The test of the variance turns on outliers ({outliers}): without them, "
            f"{p_equals(cleaned)}. Check the data, or replace them when you prepare the series."
        )
        details = details | {"warnings": (*details["warnings"], warning)}
    return VarianceChange(statistic=statistic, pvalue=pvalue, law=law, **details)


def _require_varying_size(shocks: Floats, sample: Sample) -> None:
    require_noise(shocks, sample.values, "The trend with its AR filter")
    if np.ptp(np.abs(shocks)) <= 1e-12 * np.abs(sample.values).max():
        raise InputError(
            f"Every residual has the same size, {short(abs(shocks[0]))}, so there is no change in "
            "variance to test. Use a series with random variation.",
            "data",
        )


def _edge_warnings(changes: _Changes, plan: BreakPlan) -> tuple[str, ...]:
    if not np.isin(changes.positions, (plan.first, plan.last)).any():
        return ()
    return (
        "A change in variance is dated at the edge of what the trimming allows, so any true change "
        "is probably nearer the end of the sample, or is a few outliers. Lower the trimming.",
    )


def _persistence_warnings(shocks: Floats, order: int) -> tuple[str, ...]:
    rho = float(lag_one_correlation(shocks))
    if rho < _PERSISTENT:
        return ()
    return (
        f"The tested residuals are strongly autocorrelated ({fixed(rho)} from one period to the "
        "next), so a long swing can pass for a change in variance. Raise the AR order to "
        f"{order + 1} or more to test the shocks instead.",
    )
