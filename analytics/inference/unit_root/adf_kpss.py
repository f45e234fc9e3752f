"""The classical tests between d = 0 and d = 1: Dickey and Fuller's, and KPSS."""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import ClassVar, Literal, TypeVar

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from analytics.breaks.batch import residuals_at
from analytics.breaks.fit import BreakFit, fit_sample
from analytics.core.arrays import Floats
from analytics.core.errors import InputError
from analytics.core.results import HypothesisResult, result
from analytics.core.sample import Sample, SeriesLike
from analytics.core.series_warnings import series_warnings
from analytics.core.spectrum import autocorrelations
from analytics.inference.changes.null_laws import NullLaw, simulated_law
from analytics.inference.noisy_sample import noisy_sample
from analytics.inference.unit_root.statistic import plan_one_break

_Trend = Literal["c", "ct"]
_Test = TypeVar("_Test", bound="ClassicalTest")

# Schwert's rule at n = 100,000. The search takes time in the square of this.
_MOST_LAGS = 68
_LONG_SERIES = 10_000
_CLEARLY_NEGATIVE = -0.25
_EXACT_FIT = 1e-20
_LAW_POINTS = 500
_LAW_SCALE = 100  # simulated laws resolve nothing below 0.01, where KPSS statistics can lie
_RUNAWAY = (
    "The series undoes its own moves, as one that was differenced once too often does. The "
    "automatic choice of lags fails then, so KPSS uses {lags}. It cannot detect d below 0."
)


@result
class ClassicalTest(HypothesisResult):
    lags: int
    fit: BreakFit

    def facts(self) -> dict[str, str]:
        return super().facts() | {"Lags": str(self.lags)}

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().assign(lags=self.lags)


@result
class AdfTest(ClassicalTest):
    """What `adf_test` found. A small statistic rejects a unit root.

    Attributes
    ----------
    lags : int
        The number of lags used.
    fit : BreakFit
        The trend that was removed.

    Examples
    --------
    >>> fracbreak.adf_test(fracbreak.example("nile_flow")).lags
    0
    """

    title: ClassVar[str] = "Augmented Dickey-Fuller test"


@result
class KpssTest(ClassicalTest):
    """What `kpss_test` found. A large statistic rejects short memory.

    Attributes
    ----------
    lags : int
        The number of lags used.
    fit : BreakFit
        The trend that was removed.

    Examples
    --------
    >>> fracbreak.kpss_test(fracbreak.example("nile_flow")).lags
    4
    """

    title: ClassVar[str] = "KPSS test"


def adf_test(y: SeriesLike, *, model: str = "slope") -> AdfTest:
    """Test a unit root against a stationary autoregression, with lags by BIC and no break.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    model : {"slope", "level", "shift", "both"}
        The regression has a constant for "level", and a trend as well for the other three.

    Returns
    -------
    AdfTest

    References
    ----------
    The augmented Dickey-Fuller test, with MacKinnon's p-values, as the arch package computes it.

    Examples
    --------
    >>> y = fracbreak.simulate(300, d=1, seed=1)
    >>> round(fracbreak.adf_test(y).pvalue, 2)
    0.56
    """
    sample = noisy_sample(y)
    return _with_series_warnings(adf_of_sample(sample, model), sample)


def adf_of_sample(sample: Sample, model: str) -> AdfTest:
    from arch.unitroot.unitroot import mackinnonp
    from arch.utility.exceptions import InfeasibleTestException

    fit = fit_sample(sample, plan_one_break(sample.n, model, 0, max_breaks=0))
    trend: _Trend = "c" if model == "level" else "ct"
    regress = _long_adf if sample.n > _LONG_SERIES else _arch_adf
    refusal = InputError(
        "The series follows its own past exactly, or barely moves, so the Dickey-Fuller regression "
        "cannot be estimated. Use a series with random variation.",
        "data",
    )
    try:
        with np.errstate(all="ignore"):
            statistic, variance, lags = regress(_standardised(fit), trend)
    except (InfeasibleTestException, np.linalg.LinAlgError) as error:
        raise refusal from error
    if not (math.isfinite(statistic) and variance > _EXACT_FIT):
        raise refusal
    return AdfTest(
        statistic=statistic,
        pvalue=float(mackinnonp(statistic, regression=trend)),
        null_hypothesis="a unit root (d = 1), with no break",
        alternative_hypothesis=stationarity_words(fit),
        lags=lags,
        fit=fit,
    )


def _arch_adf(x: Floats, trend: _Trend) -> tuple[float, float, int]:
    """The statistic, the regression's error variance, and the number of lags."""
    from arch.unitroot import ADF

    test = ADF(x, trend=trend, method="bic")
    return float(test.stat), float(test.regression.scale), int(test.lags)


def _long_adf(x: Floats, trend: _Trend) -> tuple[float, float, int]:
    """The same from two Cholesky factors, since arch takes ten seconds on a long series."""
    most, terms = min(_schwert_lags(len(x)), _MOST_LAGS), len(trend)
    n = len(x) - 1 - most
    # The last row splits the changes' sum of squares among the regressors, in their order.
    shares = np.linalg.cholesky(_adf_products(x, terms, most))[-1, terms + 1 :] ** 2
    rss = np.cumsum(shares[::-1])[::-1]
    lags = int(np.argmin(n * np.log(rss) + np.log(n) * np.arange(most + 1)))
    level_last = np.r_[:terms, terms + 1 : terms + 1 + lags, terms, -1]
    products = _adf_products(x, terms, lags)[np.ix_(level_last, level_last)]
    explained, left = np.linalg.cholesky(products)[-1, -2:]
    variance = left**2 / (len(x) - 2 - 2 * lags - terms)
    return float(explained / np.sqrt(variance)), float(variance), lags


def _adf_products(x: Floats, terms: int, lags: int) -> Floats:
    """Cross-products of the trend's terms, the last level, the lagged changes and the change."""
    changes = sliding_window_view(np.diff(x), lags + 1)[:, ::-1]
    always = np.column_stack([np.vander(np.linspace(-1, 1, len(changes)), terms), x[lags:-1]])
    products = np.zeros((terms + lags + 2,) * 2)
    for start in range(0, len(changes), _LONG_SERIES):
        rows = slice(start, start + _LONG_SERIES)
        columns = np.hstack([always[rows], changes[rows, 1:], changes[rows, :1]])
        products += columns.T @ columns
    return products


def kpss_test(
    y: SeriesLike,
    *,
    model: str = "slope",
    n_breaks: int = 0,
    trim: float = 0.15,
    break_positions: Collection[int] | None = None,
) -> KpssTest:
    """Test short memory around a trend with no break or one, against more persistence.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    model : {"slope", "level", "shift", "both"}
        The trend, as in `fit_breaks`.
    n_breaks : {0, 1}
        Whether to fit a break. With one, the null law is simulated at its date.
    trim, break_positions
        As in `fit_breaks`.

    Returns
    -------
    KpssTest

    References
    ----------
    The KPSS test as the arch package computes it; with a break, Busetti and Harvey's form.

    Examples
    --------
    >>> nile = fracbreak.example("nile_flow")
    >>> [fracbreak.kpss_test(nile, model="level", n_breaks=k).pvalue < 0.05 for k in (0, 1)]
    [True, False]
    """
    sample = noisy_sample(y)
    plan = plan_one_break(sample.n, model, n_breaks, trim=trim, break_positions=break_positions)
    return _with_series_warnings(kpss_of_fit(sample, fit_sample(sample, plan)), sample)


def kpss_of_fit(sample: Sample, fit: BreakFit) -> KpssTest:
    from arch.unitroot import KPSS

    residuals, sound = _standardised(fit), _lag_rule(sample.n, _pilot_lags(sample.n))
    lags = _automatic_lags(residuals)
    # The statistic tends to lags/2n as the lags grow, and then rejects whatever the data.
    reverses = autocorrelations(residuals, 1)[0] < _CLEARLY_NEGATIVE
    runaway = lags > max(sound + 1, sample.n / (10 if reverses else 3))
    trend: _Trend = "c" if fit.model == "level" else "ct"
    test = KPSS(residuals, lags=math.ceil(sound) if runaway else int(lags), trend=trend)
    statistic, pvalue = float(test.stat), float(test.pvalue)
    if fit.n_breaks:
        pvalue = broken_kpss_pvalue(statistic, fit.model, fit.positions[0] / sample.n)
    return KpssTest(
        statistic=statistic,
        pvalue=pvalue,
        null_hypothesis=stationarity_words(fit),
        alternative_hypothesis="a unit root or long memory (d > 0)",
        lags=int(test.lags),
        fit=fit,
        warnings=(_RUNAWAY.format(lags=test.lags),) if runaway else (),
    )


def _automatic_lags(u: Floats) -> float:
    """Hobijn, Franses and Ooms' rule. It runs away where the autocovariances cancel."""
    lags = np.arange(1, _pilot_lags(len(u)) + 1)
    products = 2 * np.array([u[lag:] @ u[:-lag] for lag in lags])
    total = max(float(u @ u + products.sum()), 1e-12)
    return _lag_rule(len(u), abs(float(lags @ products)) / total)


def _lag_rule(n: int, mean_lag: float) -> float:
    """`mean_lag` is weighted by autocovariances: at most `_pilot_lags` if none is negative."""
    return 1.1447 * math.pow(mean_lag**2 * n, 1 / 3)


def _pilot_lags(n: int) -> int:
    return int(math.pow(n, 2 / 9))


def _with_series_warnings(test: _Test, sample: Sample) -> _Test:
    notes = series_warnings(sample, test.fit.residuals.to_numpy())
    return replace(test, warnings=notes + test.warnings)


def stationarity_words(fit: BreakFit) -> str:
    if fit.n_breaks:
        around = f"a {'mean' if fit.model == 'level' else 'trend'} that breaks"
        return f"short memory (d = 0) around {around} after {fit.date_texts[0]}"
    return f"short memory (d = 0) around a {'fixed mean' if fit.model == 'level' else 'line'}"


def broken_kpss_pvalue(statistic: float, model: str, fraction: float) -> float:
    """From the limiting law for a break at this fraction of the sample."""
    position = min(max(round(_LAW_POINTS * fraction), 2), _LAW_POINTS - 2)
    law = simulated_law(NullLaw(_white_noise_kpss, _LAW_POINTS, (model, position)))
    return float(law.pvalue(_LAW_SCALE * statistic))


def _white_noise_kpss(x: Floats, model: str, position: int) -> Floats:
    u = residuals_at(x, model, [position])
    sums = np.cumsum(u, axis=-1)
    return np.asarray(_LAW_SCALE * np.vecdot(sums, sums) / np.vecdot(u, u) / x.shape[-1])


def _standardised(fit: BreakFit) -> Floats:
    """Neither test depends on the trend or the scale, but arch's rank checks do."""
    residuals: Floats = fit.residuals.to_numpy()
    return residuals / float(residuals.std())


def _schwert_lags(n: int) -> int:
    return math.ceil(12 * math.pow(n / 100, 0.25))
