"""Did the trend's slope change? (Hou 2014, chapter 3, and a sup-Wald test for fractional noise.)"""

from functools import partial
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from analytics.breaks.batch import remove_breaks
from analytics.breaks.fit import BreakFit, fit_sample
from analytics.breaks.plan import plan_breaks
from analytics.breaks.regression import detrend
from analytics.core.arrays import Floats
from analytics.core.checks import check_choice
from analytics.core.errors import InputError
from analytics.core.fractional import fractional_difference
from analytics.core.results import result
from analytics.core.sample import Sample, SeriesLike, as_sample, require_noise
from analytics.core.series_warnings import series_warnings
from analytics.core.studies import Study, block_size_for, check_seed, runs_study
from analytics.core.words import date_label, fixed, short
from analytics.inference.bootstrap import Resampler, check_draws, fit_resampler
from analytics.inference.changes import slope_statistics as statistics
from analytics.inference.changes.calibration import ChangeBootstrap
from analytics.inference.changes.null_laws import (
    LAW_DRAWS,
    LONGEST_SIMULATION,
    LawStudy,
    NullLaw,
    SimulatedLaw,
    law_study,
)
from analytics.inference.changes.result import BreakTest
from analytics.inference.long_run_variance import lag_one_correlation

ERRORS = {
    "short": "short memory",
    "variance_break": "short memory and one change in variance",
    "fractional": "memory of any order d from −0.5 to 1.5",
}

_SHORTEST_REGIME = 10
_PERSISTENT = 0.7
_NEAR_UNIT_ROOT = 0.9


@result
class SlopeChange(BreakTest):
    """The outcome of `slope_change_test`.

    `statistic` is a signed t-ratio for short-memory noise, and a Wald statistic otherwise.

    Attributes
    ----------
    errors : str
        What the noise was allowed to be.
    position : int
        The number of observations before the peak of `path`. `fit` has the least-squares date.
    date : label
        The last of those observations.
    d : float or None
        The estimated memory of the noise, with "fractional".
    variance_position : int or None
        The number of observations before the change in variance, with "variance_break".
    variance_date : label or None
        The last of those observations.
    bootstrap_law : SimulatedLaw or None
        The law, in the bootstrap's draws, of the t-ratio's size or the fractional Wald statistic.

    Examples
    --------
    >>> y = fracbreak.simulate(100, 0.0, fracbreak.Process(slope_breaks={0.5: 0.5}), seed=0)
    >>> test = fracbreak.slope_change_test(y)
    >>> test.fit.regimes["slope"].round(1).abs().tolist(), test.pvalue_is_bound
    ([0.0, 0.5], True)
    """

    title: ClassVar[str] = "Test for a change in slope"
    errors: str
    position: int
    date: Any
    d: float | None = None
    variance_position: int | None = None
    variance_date: Any = None
    bootstrap_law: SimulatedLaw | None = None

    def facts(self) -> dict[str, str]:
        index = self.fit.fitted.index
        before, after = self.fit.regimes["slope"]
        facts = super().facts() | {
            "Noise": ERRORS[self.errors],
            "Likeliest date": date_label(self.date, index),
            "Slope per period": f"{short(before)} before {self.fit.date_texts[0]}, "
            f"{short(after)} after",
        }
        if self.d is not None:
            facts["Estimated d"] = fixed(self.d)
        if self.variance_position is not None:
            facts["Variance changes"] = date_label(self.variance_date, index)
        return facts


@runs_study
def slope_change_test(
    y: SeriesLike, *, errors: str = "short", trim: float = 0.15, bootstrap: int = 0, seed: int = 0
) -> Study[SlopeChange]:
    """Test a straight trend against one whose slope changes once, at an unknown date.

    The p-value is simulated, so the first call for a length and `trim` takes a second or a few.
    `slope_change_test.study(...)` plans those draws, or with `bootstrap` makes them and plans the
    bootstrap's.

    Parameters
    ----------
    y : pandas.Series, array or list
        At least 30 finite numbers, in time order.
    errors : {"short", "variance_break", "fractional"}, default "short"
        What the noise may be: short memory; that, with one change in variance; or of any d from
        −0.5 to 1.5. If the series wanders or may have long memory, only the last holds its size.
    trim : float, default 0.15
        The share of the sample at each end that has no kink.
    bootstrap : int, default 0
        Draws for `bootstrap_pvalue`, which also holds under strong autocorrelation and a changing
        variance.
    seed : int, default 0
        Fixes the draws.

    Returns
    -------
    SlopeChange
        The p-values, the likeliest date, and the fitted trend.

    References
    ----------
    Hou, J. (2014). Robust parameter estimation and pivotal inference under heterogeneous and
    nonstationary processes, chapter 3. Dissertation, Boston University.

    "fractional" is in the manner of Iacone, Leybourne and Taylor (2013), and has not been checked
    against their paper.

    Examples
    --------
    >>> y = fracbreak.simulate(100, 0.0, fracbreak.Process(slope_breaks={0.5: 0.5}), seed=0)
    >>> fracbreak.slope_change_test(y, bootstrap=99).bootstrap_pvalue
    0.01
    """
    draws, seed, sample = check_draws(bootstrap), check_seed(seed), as_sample(y)
    study = _law_study(sample, check_choice(errors, "errors", ERRORS), trim)
    if not draws:
        return study
    observed = study.run()
    u, zero = observed.fit.residuals.to_numpy(), np.zeros(sample.n)
    if observed.d is None:
        statistic = partial(statistics.short_statistics, trim=trim)
        rho = _unbiased_correlation(u)
        resampler = Resampler(u[1:] - rho * u[:-1], np.array([rho]), 0.0, zero)
    else:
        statistic = partial(statistics.wald_statistics, trim=trim)
        # The filter never forgets an error in the starting level of a series that wanders.
        start = u[0] if observed.d > 0.5 else 0.0
        shocks = fractional_difference(u - start, observed.d)[1:]
        resampler = fit_resampler(shocks, observed.d, zero)
    # Under a variance break the draws repeat the plain t-ratio, not the reported statistic.
    return ChangeBootstrap(
        draws=draws,
        seed=seed,
        block_size=block_size_for(sample.n * (1 if observed.d is None else 3)),
        observed=observed,
        series=resampler.draw,
        statistics=statistic,
        size=float(statistic(sample.values[None])[0]),
    )


def suits_a_trend(y: SeriesLike) -> bool:
    """Whether a trend with one kink fits the series better than three flat levels do."""
    x = as_sample(y).values
    kink, levels = (
        remove_breaks(x, plan_breaks(len(x), model, count)).residuals
        for model, count in (("slope", 1), ("level", 2))
    )
    return bool(kink @ kink < levels @ levels)


def fit_kink(sample: Sample, trim: float) -> BreakFit:
    return fit_sample(sample, plan_breaks(sample.n, "slope", 1, max_breaks=1, trim=trim))


def split_by_variance(sample: Sample, fit: BreakFit, trim: float) -> int:
    """The position of the variance break, once each regime is sure to be long enough to use."""
    shortest = min(fit.plan.first, sample.n - fit.plan.last)
    if shortest < _SHORTEST_REGIME:
        needed = np.ceil(100 * _SHORTEST_REGIME / sample.n) / 100
        raise InputError(
            f"A trim of {trim:g} on {sample.n:,} observations allows a variance regime of only "
            f"{shortest}, and at least {_SHORTEST_REGIME} are needed. Raise trim to {needed:g}, "
            "or use a longer series.",
            "trim",
        )
    return int(statistics.variance_positions(sample.values[None], trim)[0])


def persistence_warnings(fit: BreakFit, consequence: str) -> tuple[str, ...]:
    rho = float(lag_one_correlation(fit.residuals.to_numpy()))
    if rho < _PERSISTENT:
        return ()
    kind = "close to a unit root" if rho > _NEAR_UNIT_ROOT else "strongly autocorrelated"
    return (
        f"The noise about the trend is {kind} (its correlation from one period to the next is "
        f"{fixed(rho)}), so {consequence}.",
    )


def _unbiased_correlation(u: Floats) -> float:
    """Fitting k smooth regressors biases an AR(1) coefficient ρ by −(k + (k + 2)ρ)/n.

    The date counts as a fourth regressor.
    """
    rho = float(u[1:] @ u[:-1] / (u[:-1] @ u[:-1]))
    return float(np.clip(rho + (4 + 6 * rho) / len(u), -1.0, 1.0))


def _law_study(sample: Sample, errors: str, trim: float) -> LawStudy[SlopeChange]:
    fit, x = fit_kink(sample, trim), sample.values[None]
    n, trim = min(sample.n, LONGEST_SIMULATION), float(trim)
    details: dict[str, Any] = {}
    warnings = persistence_warnings(
        fit,
        "a test for short-memory noise finds changes of slope too often unless it is "
        "bootstrapped. The test for noise with any memory is safer still",
    )
    if errors == "short":
        path = statistics.t_paths(x, trim)
        laws = [(1.0, NullLaw(statistics.short_statistics, n, (trim,)))]
    elif errors == "variance_break":
        split = split_by_variance(sample, fit, trim)
        _require_noise_in_each_regime(sample, split, trim)
        path = statistics.split_paths(x, trim, np.array([split]))
        # The simulated series may be shorter than the sample, and need the same room.
        laws = [(1.0, NullLaw(statistics.split_statistics, n, (max(trim, _SHORTEST_REGIME / n),)))]
        details = {"variance_position": split, "variance_date": sample.date(split)}
        warnings += _closeness_warnings(sample, fit, split, trim)
    else:
        d = statistics.memory_estimates(x, trim)
        path, laws = statistics.wald_paths(x, trim, d), statistics.wald_laws(sample.n, trim, d[0])
        details, warnings = {"d": float(d[0])}, _bound_warnings(float(d[0]))
    warnings = series_warnings(sample, fit.residuals.to_numpy()) + warnings
    sizes = np.abs(path[0])
    position, dates = int(sizes.argmax()), np.flatnonzero(sizes)
    details |= {
        "null_hypothesis": "the trend is one straight line",
        "alternative_hypothesis": "its slope changes once",
        "errors": errors,
        "fit": fit,
        "position": position,
        "date": sample.date(position),
        "path": pd.Series(sizes[dates], index=sample.index[dates - 1], name="statistic"),
        "warnings": warnings,
    }
    draws = statistics.wald_draws(sample.n) if errors == "fractional" else LAW_DRAWS
    return law_study(laws, partial(_conclude, float(path[0, position]), details), draws)


def _conclude(statistic: float, details: dict[str, Any], law: SimulatedLaw) -> SlopeChange:
    return SlopeChange(statistic=statistic, pvalue=float(law.pvalue(statistic)), law=law, **details)


def _require_noise_in_each_regime(sample: Sample, split: int, trim: float) -> None:
    for side, values in (("Up to", sample.values[:split]), ("After", sample.values[split:])):
        residuals = detrend(statistics.kink_residuals(values, trim))
        require_noise(residuals, values, f"{side} {sample.date_text(split)}, the fitted trend")


def _closeness_warnings(sample: Sample, fit: BreakFit, split: int, trim: float) -> tuple[str, ...]:
    if abs(split - fit.positions[0]) > trim * sample.n:
        return ()
    return (
        f"The test that allows a variance break splits the sample at {sample.date_text(split)}, "
        "where the size of the unfiltered noise changes most. That is close to the kink "
        f"({fit.date_texts[0]}), so it is nearly blind. Rely on the calibrated (bootstrap) test.",
    )


def _bound_warnings(d: float) -> tuple[str, ...]:
    if -0.499 < d < 1.499:
        return ()
    cure = "Test the differences instead." if d > 0 else "The series may be over-differenced."
    return (
        f"The estimate of d is {fixed(d, 1)}, the end of the range that this test covers, so its "
        f"p-value may mislead. {cure}",
    )
