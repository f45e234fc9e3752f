"""Fractional differences of a user's series, and the smallest that leaves it stationary."""

import math
from bisect import bisect_left
from typing import ClassVar

import numpy as np
import pandas as pd
from scipy import special

from analytics.core import fractional
from analytics.core.checks import check_choice, check_number
from analytics.core.errors import InputError
from analytics.core.results import Result, result
from analytics.core.sample import Sample, SeriesLike, as_floats, as_sample
from analytics.core.words import counted, date_label, fixed
from analytics.estimators.estimate import estimate_d
from analytics.inference.long_run_variance import long_run_variance
from analytics.inference.unit_root.adf_kpss import adf_test

_LARGEST_ORDER = 3.0
_GRID = np.arange(201) / 100
_CLEAR_DRIFT = 2.58


def fractional_difference(y: SeriesLike, d: float, *, level: float = 0.0) -> pd.Series:
    """Apply (1 − L)^d. Each value uses the whole past and nothing later, and none is lost.

    Parameters
    ----------
    y : pandas.Series, array or list
        Finite numbers.
    d : float
        From −3 to 3.
    level : float
        What the series is taken to be before it starts, which is subtracted first. For prices,
        pass the first one: otherwise the jump from zero fades only slowly.

    Returns
    -------
    pandas.Series
        With the index and name of `y`.

    References
    ----------
    The manual's page "ARFIMA and fractional differences".

    Examples
    --------
    >>> fracbreak.fractional_difference([8, 8, 8, 8], 0.5).round(6).tolist()
    [8.0, 4.0, 3.0, 2.5]
    """
    return _filtered(y, _check_order(d), check_number(level, "level"))


def fractional_integrate(y: SeriesLike, d: float, *, level: float = 0.0) -> pd.Series:
    """Undo `fractional_difference`, exactly but for rounding.

    Parameters
    ----------
    y : pandas.Series, array or list
        The differences, from the first.
    d, level : float
        As they were given to `fractional_difference`.

    Returns
    -------
    pandas.Series
        With the index and name of `y`.

    References
    ----------
    The manual's page "ARFIMA and fractional differences".

    Examples
    --------
    >>> fracbreak.fractional_integrate([8, 4, 3, 2.5], 0.5).round(6).tolist()
    [8.0, 8.0, 8.0, 8.0]
    """
    return _filtered(y, -_check_order(d), 0.0) + check_number(level, "level")


@result
class StationaryDifference(Result):
    """The least differencing that leaves a series stationary.

    Attributes
    ----------
    d : float
        The order, to two decimals.
    series : pandas.Series
        The difference of that order, about the first value.
    memory, se : float
        The original's d by two-step exact local Whittle, and its standard error.
    correlation : float
        Of `series` with the original: how much of the level it keeps.

    Examples
    --------
    >>> fracbreak.stationary_difference(fracbreak.simulate(500, 0.0, seed=0)).d
    0.0
    """

    title: ClassVar[str] = "Smallest difference that leaves the series stationary"
    d: float
    series: pd.Series
    memory: float
    se: float
    correlation: float

    def facts(self) -> dict[str, str]:
        return {
            "Order of the difference": fixed(self.d),
            "Memory before": f"{fixed(self.memory)} (se {fixed(self.se)})",
            "Memory after": fixed(self.memory - self.d),
            "Correlation with the original": fixed(self.correlation),
        }

    def to_frame(self) -> pd.DataFrame:
        return self.series.to_frame()


def stationary_difference(
    y: SeriesLike, *, rule: str = "memory", confidence: float = 0.95
) -> StationaryDifference:
    """Find the smallest d whose fractional difference is stationary, and so keeps most memory.

    d is chosen from the whole series. For features, choose it on the training data alone.

    Parameters
    ----------
    y : pandas.Series, array or list
        At least 30 finite numbers, such as log prices.
    rule : {"memory", "adf"}
        "memory" takes the least d that leaves a memory below ½, the limit of stationarity. "adf"
        takes the least at which the Dickey-Fuller test rejects a unit root. That is the popular
        rule, but it stops too soon: the test also rejects for memory between ½ and 1.
    confidence : float
        How sure to be, above 0.5: either rule is a one-sided test at 1 − `confidence`.

    Returns
    -------
    StationaryDifference

    References
    ----------
    Shimotsu (2010) for the estimate of memory; Dickey and Fuller (1979) for the test.

    Examples
    --------
    >>> walk = fracbreak.simulate(2000, 1.0, seed=0)
    >>> 0.5 < fracbreak.stationary_difference(walk).d < 0.7
    True
    """
    check_choice(rule, "rule", ["memory", "adf"])
    confidence = check_number(confidence, "confidence", 0.5, 1, strict=True)
    sample = as_sample(y)
    series = sample.series(sample.values, sample.name)
    estimate = estimate_d(series, "two_step_elw")
    needed = estimate.d + special.ndtri(confidence) * estimate.se - 0.5

    def differenced(d: float) -> pd.Series:
        return _filtered(series, d, sample.values[0])

    def rejects_unit_root(d: float) -> bool:
        return adf_test(differenced(d), model="level").pvalue <= 1 - confidence

    if rule == "memory":
        d = max(math.ceil(100 * needed), 0) / 100
    else:
        d = float(_GRID[bisect_left(_GRID, True, hi=len(_GRID) - 1, key=rejects_unit_root)])
    warnings = []
    if estimate.d - d >= 0.5:
        warnings.append(
            f"The difference still has a memory of about {fixed(estimate.d - d)}, and from 0.5 a "
            "series is not stationary. Use rule='memory'."
        )
    if d < 1 and _drifts(sample, estimate.d):
        warnings.append(
            "The series drifts, and a difference of order below 1 only bends the drift into a "
            "curve. Subtract the trend first."
        )
    return StationaryDifference(
        d=d,
        series=differenced(d),
        memory=estimate.d,
        se=estimate.se,
        correlation=float(np.corrcoef(differenced(d), sample.values)[0, 1]),
        warnings=tuple(warnings),
    )


def _check_order(d: object) -> float:
    return check_number(d, "d", -_LARGEST_ORDER, _LARGEST_ORDER)


def _filtered(y: SeriesLike, d: float, level: float) -> pd.Series:
    if isinstance(y, pd.DataFrame) and y.shape[1] == 1:
        y = y.iloc[:, 0]
    values = as_floats(y)
    labelled = y if isinstance(y, pd.Series) else pd.Series(values, range(1, len(values) + 1))
    index = labelled.index
    if not len(values):
        raise InputError("The series is empty. Pass at least one number.", "data")
    if len(bad := np.flatnonzero(~np.isfinite(values))):
        raise InputError(
            f"The series has {counted(len(bad), 'missing (NaN) or infinite value')}, the first at "
            f"{date_label(index[bad[0]], index)}, and every later difference would need it. Drop "
            "or fill them.",
            "data",
        )
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex) and not index.is_monotonic_increasing:
        raise InputError("The dates are not in time order. Sort them with sort_index().", "data")
    # Whole orders are taken by subtraction or summation, which lose no digits as an FFT would.
    whole, values = round(d), values - level
    for _ in range(whole):
        values = fractional.fractional_difference(values, 1)
    values = fractional.fractional_difference(values, d - whole)
    for _ in range(-whole):
        values = fractional.fractional_difference(values, -1)
    return pd.Series(values, index, name=labelled.name)


def _drifts(sample: Sample, d: float) -> bool:
    """Whether a line's slope is clear, once the memory is filtered out of it and the series."""
    rows = np.vstack([np.ones(sample.n), np.linspace(0, 1, sample.n), sample.values])
    basis, factor = np.linalg.qr(fractional.fractional_difference(rows, max(d, 0.0)).T)
    return bool(factor[1, 2] ** 2 > _CLEAR_DRIFT**2 * long_run_variance(basis[:, 2] * factor[2, 2]))
