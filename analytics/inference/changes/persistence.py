"""Did the persistence change?"""

from collections.abc import Mapping
from concurrent.futures import Executor
from typing import ClassVar

import numpy as np
import pandas as pd

from analytics.breaks.plan import plan_breaks
from analytics.core.arrays import Floats
from analytics.core.bandwidth import power_bandwidth
from analytics.core.checks import check_choice, check_count, check_number
from analytics.core.errors import InputError
from analytics.core.results import result
from analytics.core.sample import Sample, SeriesLike, require_noise
from analytics.core.series_warnings import series_warnings
from analytics.core.spectrum import periodogram
from analytics.core.studies import Study, block_size_for, check_seed, runs_study
from analytics.core.words import fixed, listing
from analytics.inference.bootstrap import check_draws
from analytics.inference.changes import persistence_methods as methods
from analytics.inference.changes.calibration import ChangeBootstrap, wild_processes
from analytics.inference.changes.persistence_regression import (
    RegressionTest,
    default_lags,
    plan_steps,
)
from analytics.inference.changes.result import DatedChange
from analytics.inference.changes.side_memory import memory_on_each_side
from analytics.inference.changes.steps import PASSES_PER_STEP, check_trend, fit_at, trend_flags
from analytics.inference.noisy_sample import noisy_sample

METHODS = {
    "regression": "Regression, after Hassler and Meller",
    "martins_rodrigues": "Martins and Rodrigues",
    "cusum_squares": "CUSUM of squares (Sibbertsen and Kruse)",
}
CAVEAT = "The test cannot tell a change in d from a change in the short-run (AR) terms."

_SHORTEST_SIDE = 10
_ROUGH_SIDE = 50
_MOST_LAGS = 50
_EMPTY = 1e-24  # the share of the power that rounding alone leaves at a frequency


@result
class PersistenceChange(DatedChange):
    """The outcome of `persistence_change_test`.

    `statistic` is the largest White statistic W for "regression", the largest squared t-ratio S for
    "martins_rodrigues", and the ratio R for "cusum_squares", whose `path` peaks at |log R|. Go by
    `bootstrap_pvalue`: `pvalue` is the limit's, or for the last two that of plain fractional noise.

    Attributes
    ----------
    method : str
        The test that was run. Only "regression" gives an interval for the date.
    direction : str
        "rose" or "fell".
    d_before : float
        Whittle's estimate of d up to the change, about the fitted mean.
    d_after : float
        The same after it. The date was chosen to set the two apart, so the gap is overstated.
    d0 : float
        The method's own estimate of d on the whole sample, or the one given.
    details : mapping
        The method's other published quantities, such as "sup_F", "min_t_forward" or
        "min_K_reverse".

    Examples
    --------
    >>> y = np.append(fracbreak.simulate(300, 0.0, seed=5), fracbreak.simulate(300, 0.6, seed=6))
    >>> test = fracbreak.persistence_change_test(y, bootstrap=0)
    >>> test.direction, round(test.d_before, 1), round(test.d_after, 1)
    ('rose', 0.0, 0.6)
    """

    title: ClassVar[str] = "Test for a change in persistence"
    method: str
    direction: str
    d_before: float
    d_after: float
    d0: float
    details: Mapping[str, float]

    def facts(self) -> dict[str, str]:
        return super().facts() | {
            "Estimated d": f"{fixed(self.d_before)} before, {fixed(self.d_after)} after",
            "Method": METHODS[self.method],
            "Steps in the mean": listing(self.step_texts) or "none",
            "Caveat": CAVEAT,
        }

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().assign(d_before=self.d_before, d_after=self.d_after, d0=self.d0)


@runs_study
def persistence_change_test(
    y: SeriesLike,
    *,
    method: str = "regression",
    n_breaks: int | str = "bic",
    trend: bool | str = "auto",
    trim: float | None = None,
    spacing: float = 0.10,
    max_breaks: int = 5,
    lags: int | None = None,
    d0: float | None = None,
    bootstrap: int = 499,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
) -> Study[PersistenceChange]:
    """Test a constant memory d against one change in it, at an unknown date.

    No method can tell a change in d from a change in the short-run (AR) terms, so read a rejection
    as a change in persistence of either kind.

    Parameters
    ----------
    y : pandas.Series, array or list
        Finite numbers in time order, with at least 10 in the trimmed share at each end.
    method : {"regression", "martins_rodrigues", "cusum_squares"}, default "regression"
        "regression" allows for short-run terms, steps in the mean and a changing variance. The
        other two are for matching published work. They fit a constant mean, and so do not use
        `n_breaks`, `trend`, `spacing`, `max_breaks` or `lags`.
    n_breaks : int or "bic", default "bic"
        The steps in the mean to allow for. They are dated together with the memory, and may lie
        nearer the ends than `trim`.
    trend : bool or "auto", default "auto"
        Whether the mean also has a straight trend. "auto" allows one if a line fits the series
        better than three flat levels do.
    trim : float, optional
        The share of the sample at each end with no change in d. By default 0.15 for
        "regression", and the papers' 0.2 for the others.
    spacing : float, default 0.10
        The least share of the sample between two steps in the mean.
    max_breaks : int, default 5
        The most steps that "bic" may choose.
    lags : int, optional
        Lags in the regression. By default 4·(n/100)^¼, rounded down.
    d0 : float, optional
        The d of the whole series, in place of its estimate. "cusum_squares" does not use it.
    bootstrap : int, default 499
        Draws for `bootstrap_pvalue`. Each repeats every choice, d0 and the steps among them.
    seed : int, default 0
        Fixes the draws.
    executor : concurrent.futures.Executor, optional
        Spreads the draws over its workers, with the same result.
    progress : bool, default False
        Show a progress bar.

    Returns
    -------
    PersistenceChange
        The p-values, the date with its interval, and d on each side.

    References
    ----------
    "regression" is in the manner of Hassler and Meller (2014), and has not been checked against
    their paper. The others are those of Martins and Rodrigues (2014) and of Sibbertsen and Kruse
    (2009), and reproduce R's memochange 1.1.2.

    Examples
    --------
    >>> y = np.append(fracbreak.simulate(300, 0.0, seed=5), fracbreak.simulate(300, 0.6, seed=6))
    >>> test = fracbreak.persistence_change_test(y, bootstrap=39)
    >>> test.direction, test.bootstrap_pvalue
    ('rose', 0.025)
    """
    draws, seed, sample = check_draws(bootstrap), check_seed(seed), noisy_sample(y)
    regression = check_choice(method, "method", METHODS) == "regression"
    trim = (0.15 if regression else 0.2) if trim is None else trim
    first = _first_position(sample.n, trim)
    trend = check_trend(trend) if regression else False
    _require_slow_variation(sample.values)
    d0 = None if d0 is None else check_number(d0, "d0", -1.0, 2.5)
    if regression:
        steps = plan_steps(sample.n, _check_steps(n_breaks), max_breaks, spacing)
        test = RegressionTest(first, steps, trend, _check_lags(lags, sample.n, first), d0)
        found = methods.by_regression(sample.values, test)
    elif method == "martins_rodrigues":
        found = methods.by_t_ratios(sample.values, float(trim), d0)
    else:
        found = methods.by_square_sums(sample.values, float(trim))
    x = sample.values[None]
    fit = fit_at(x, np.array([found.steps], dtype=np.int64), trend_flags(x, trend))
    require_noise(fit.shocks, sample.values, "A mean with steps")
    return ChangeBootstrap(
        draws=draws,
        seed=seed,
        block_size=block_size_for(sample.n * PASSES_PER_STEP * (2 if regression else 0.25)),
        observed=_describe(sample, method, found, fit.mean[0], bool(fit.trending[0])),
        size=found.size,
        series=wild_processes(fit)[0],
        statistics=found.sizes,
    )


def _require_slow_variation(values: Floats) -> None:
    low = periodogram(values, power_bandwidth(len(values), 0.65))
    if low.max() <= _EMPTY * values.var():
        raise InputError(
            "The series repeats one short pattern exactly, so it has no persistence to measure. "
            "Use a series with random variation.",
            "data",
        )


def _first_position(n: int, trim: float) -> int:
    first = plan_breaks(n, "level", 0, trim=trim).first
    if first < _SHORTEST_SIDE:
        needed = np.ceil(100 * _SHORTEST_SIDE / n) / 100
        raise InputError(
            f"A trim of {trim:g} on {n:,} observations leaves only {first} on one side of a "
            f"change in persistence, and at least {_SHORTEST_SIDE} are needed. Raise trim to "
            f"{needed:g}, or use a longer series.",
            "trim",
        )
    return first


def _check_steps(n_breaks: int | str) -> int | str:
    if isinstance(n_breaks, str) and n_breaks != "bic":
        raise InputError(f"n_breaks is {n_breaks!r}; use 'bic' or a whole number.", "n_breaks")
    return n_breaks


def _check_lags(lags: int | None, n: int, first: int) -> int:
    """The lags use up the first observations, and must leave some before the earliest date."""
    most = min(first - _SHORTEST_SIDE // 2, _MOST_LAGS)
    return min(default_lags(n), most) if lags is None else check_count(lags, "lags", 0, most)


def _describe(
    sample: Sample, method: str, found: methods.Finding, mean: Floats, trend: bool
) -> PersistenceChange:
    d_before, d_after = memory_on_each_side(sample.values - mean, found.position)
    return PersistenceChange(
        statistic=found.statistic,
        pvalue=found.pvalue,
        null_hypothesis="the persistence is constant",
        alternative_hypothesis="it changes once",
        method=method,
        position=found.position,
        date=sample.date(found.position),
        position_interval=found.interval,
        direction="rose" if found.rose else "fell",
        d_before=d_before,
        d_after=d_after,
        d0=found.d0,
        details=found.details,
        observed=sample.series(sample.values, sample.name),
        fitted=sample.series(mean, "fitted"),
        step_positions=found.steps,
        trend=trend,
        path=pd.Series(found.path, index=sample.index[found.dates - 1], name="statistic"),
        warnings=series_warnings(sample, sample.values - mean)
        + _side_warnings(sample.n, found.position),
    )


def _side_warnings(n: int, position: int) -> tuple[str, ...]:
    shorter = min(position, n - position)
    if shorter >= _ROUGH_SIDE:
        return ()
    return (
        f"One side of the likeliest change in persistence has only {shorter} observations, so its "
        "d is a rough guess.",
    )
