"""Intervals for a trend with one change of slope, under a change in variance.

Hou's (2014) Theorem 4 treats the date as known, and under-covers. Moving the date adds a step to
the trend, so a step among the regressors accounts for having estimated it.
"""

from typing import Any, ClassVar

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from analytics.breaks.fit import BreakFit
from analytics.core.arrays import Floats
from analytics.core.checks import check_level
from analytics.core.results import Result, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.series_warnings import series_warnings
from analytics.core.words import date_label, short
from analytics.inference.changes.slope import fit_kink, persistence_warnings, split_by_variance
from analytics.inference.long_run_variance import andrews_bandwidth, long_run_variance

COEFFICIENTS = {
    "intercept": "Level before the first observation",
    "slope_before": "Slope before the break",
    "slope_change": "Change in slope",
    "slope_after": "Slope after the break",
}
# Each of the above, and then the step, from the coefficients of (1, t, kink, step).
_COMBINATIONS = np.array([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 1, 1, 0], [0, 0, 0, 1.0]])


@result
class TrendIntervals(Result):
    """The outcome of `trend_intervals`.

    Attributes
    ----------
    confidence : float
        The intervals' level.
    table : pandas.DataFrame
        The estimate, se, lower and upper of intercept, slope_before, slope_change, slope_after
        and position.
    position : int
        The number of observations before the kink.
    date : label
        The last of those observations.
    position_interval : tuple of int
        The interval for `position`, rounded outwards.
    date_interval : tuple
        The same as dates.
    variance_position : int
        The number of observations before the change in variance that the intervals allow for.
    variance_date : label
        The last of those observations.
    fit : BreakFit
        The trend.

    Examples
    --------
    >>> y = fracbreak.simulate(100, 0.0, fracbreak.Process(slope_breaks={0.5: 0.5}), seed=0)
    >>> change = fracbreak.trend_intervals(y).table.loc["slope_change"]
    >>> round(float(change["estimate"]), 1)
    0.5
    """

    title: ClassVar[str] = "Intervals for a broken trend"
    confidence: float
    table: pd.DataFrame
    position: int
    date: Any
    position_interval: tuple[int, int]
    date_interval: tuple[Any, Any]
    variance_position: int
    variance_date: Any
    fit: BreakFit

    def facts(self) -> dict[str, str]:
        index = self.fit.fitted.index
        facts = {"Confidence": f"{100 * self.confidence:g}%"}
        for name, label in COEFFICIENTS.items():
            estimate, _, lower, upper = map(short, self.table.loc[name])
            facts[label] = f"{estimate} ({lower} to {upper})"
        date, early, late = (date_label(d, index) for d in (self.date, *self.date_interval))
        return facts | {
            "Date of the break": f"{date} ({early} to {late})",
            "Variance changes": date_label(self.variance_date, index),
        }

    def to_frame(self) -> pd.DataFrame:
        return self.table.copy()


def trend_intervals(
    y: SeriesLike, confidence: float = 0.95, *, trim: float = 0.15
) -> TrendIntervals:
    """Intervals for the coefficients and the date of a continuous trend with one break.

    They take the break as real, and the noise as short memory whose variance may change once.

    Parameters
    ----------
    y : pandas.Series, array or list
        Finite numbers in time order, with at least 10 in the trimmed share at each end.
    confidence : float, default 0.95
        The intervals' level.
    trim : float, default 0.15
        The share of the sample at each end that has no break.

    Returns
    -------
    TrendIntervals
        Intervals for the intercept, both slopes, their difference and the date.

    References
    ----------
    Hou, J. (2014). Robust parameter estimation and pivotal inference under heterogeneous and
    nonstationary processes, Theorem 4. Dissertation, Boston University. These intervals also allow
    for having estimated the date.

    Examples
    --------
    >>> y = fracbreak.simulate(100, 0.0, fracbreak.Process(slope_breaks={0.5: 0.5}), seed=0)
    >>> early, late = fracbreak.trend_intervals(y).position_interval
    >>> early <= 50 <= late
    True
    """
    sample, confidence = as_sample(y), check_level(confidence, "confidence")
    fit = fit_kink(sample, trim)
    split, position = split_by_variance(sample, fit, trim), fit.positions[0]
    before, after = fit.regimes["slope"]
    estimates = np.array([fit.fitted.iloc[0] - before, before, after - before, after, position])
    se, freedom = _standard_errors(fit.residuals.to_numpy(), position, split)
    se[-1] /= max(abs(after - before), 1e-12 * se[-1])
    reach = stdtrit(freedom, (1 + confidence) / 2) * se
    lower, upper = estimates - reach, estimates + reach
    lower[-1], upper[-1] = max(np.floor(lower[-1]), 1), min(np.ceil(upper[-1]), sample.n - 1)
    early, late = int(lower[-1]), int(upper[-1])
    warnings = series_warnings(sample, fit.residuals.to_numpy())
    warnings += persistence_warnings(fit, "these intervals are probably too narrow")
    if lower[2] < 0 < upper[2]:
        warnings += (
            "The interval for the change in slope includes zero. With no break there is no date "
            "to estimate, so the interval for the date means little.",
        )
    return TrendIntervals(
        confidence=confidence,
        table=pd.DataFrame(
            {"estimate": estimates, "se": se, "lower": lower, "upper": upper},
            index=pd.Index([*COEFFICIENTS, "position"], name="parameter"),
        ),
        position=position,
        date=sample.date(position),
        position_interval=(early, late),
        date_interval=(sample.date(early), sample.date(late)),
        variance_position=split,
        variance_date=sample.date(split),
        fit=fit,
        warnings=warnings,
    )


def _standard_errors(u: Floats, position: int, split: int) -> tuple[Floats, Floats]:
    """The sandwich with each regime's long-run variance, and Satterthwaite's degrees of freedom.

    A kernel estimate of bandwidth S rests on about n/S independent values, of which fitting the
    trend has used two in each regime.
    """
    n = len(u)
    t = np.arange(1.0, n + 1)
    design = np.column_stack([np.ones(n), t / n, np.maximum(t - position, 0) / n, t > position])
    weights = _COMBINATIONS / [1, n, n, 1] @ np.linalg.pinv(design)
    variance, uncertainty = np.zeros((2, len(weights)))
    for regime in (slice(split), slice(split, None)):
        values = len(u[regime]) / max(float(andrews_bandwidth(u[regime])), 1.0)
        freedom = max(values - 2, 1.0)
        part = (weights[:, regime] ** 2).sum(axis=1) * long_run_variance(u[regime])
        part *= 1 + 2 / freedom
        variance += part
        uncertainty += part**2 / freedom
    return np.sqrt(variance), variance**2 / uncertainty
