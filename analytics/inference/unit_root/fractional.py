"""The fractional unit root test under a trend break (Chang and Perron 2017)."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import ClassVar, Unpack

import numpy as np
import pandas as pd

from analytics.breaks.fit import MODEL_WORDS, BreakFit, fit_sample
from analytics.core.arma_fit import SIEVE_ORDER, ArOrder
from analytics.core.arrays import demean
from analytics.core.results import HypothesisResult, result
from analytics.core.sample import Sample, SeriesLike, require_noise
from analytics.core.series_warnings import series_warnings
from analytics.core.spectrum import autocorrelations
from analytics.core.studies import block_size_for, check_seed, runs_study
from analytics.core.tails import check_alternative, normal_pvalue, relation
from analytics.core.words import date_label, fixed, pvalue_text
from analytics.inference.bootstrap import BootstrapStudy, check_draws, fit_resampler
from analytics.inference.memory.null_model import BreakOptions
from analytics.inference.memory.parametric_statistic import checked_score
from analytics.inference.noisy_sample import noisy_sample
from analytics.inference.unit_root.cautions import unit_root_warnings
from analytics.inference.unit_root.dating import window_edges
from analytics.inference.unit_root.statistic import (
    UnitRootProcedure,
    null_differences,
    unit_root_procedure,
)

_MOST_LAGS = 36


@result
class UnitRootTest(HypothesisResult):
    """What `unit_root_test` found. A small statistic points to d below 1.

    Attributes
    ----------
    alternative, dating : str
        The settings of the test.
    fit : BreakFit
        The whole series in levels, at the chosen date.
    differences : Series
        What the statistic was computed on.
    dropped : Index
        The labels that trimmed dating cut out.
    pretest_pvalue : float or None
        That of the test for a change of slope, if it was run.
    ar, ma : int
        The orders of the short-run model.
    ar_coefficients, ma_coefficients : tuple of float
        Its fitted coefficients.
    corrected_statistic, corrected_ar : float and int
        The statistic behind the calibrated p-value, and its AR order: as many terms as were asked
        for, or more if BIC finds them.

    Examples
    --------
    >>> y = fracbreak.simulate(200, 1, fracbreak.Process(slope_breaks={0.5: 2}), seed=1)
    >>> fracbreak.unit_root_test(y).dropped.tolist()
    [98, 99, 100, 101, 102, 103]
    """

    title: ClassVar[str] = "Fractional unit root test"
    d0: ClassVar[float] = 1.0
    alternative: str
    fit: BreakFit
    dating: str
    differences: pd.Series
    dropped: pd.Index
    pretest_pvalue: float | None
    ar: int
    ma: int
    ar_coefficients: tuple[float, ...]
    ma_coefficients: tuple[float, ...]
    corrected_statistic: float
    corrected_ar: int

    def autocorrelations(self) -> pd.Series:
        """Those of `differences`, by lag: near zero under a unit root with no ARMA terms."""
        lags = min(_MOST_LAGS, len(self.differences) // 4)
        values = autocorrelations(self.differences.to_numpy(), lags)
        return pd.Series(values, pd.RangeIndex(1, lags + 1, name="lag"), name="autocorrelation")

    def facts(self) -> dict[str, str]:
        facts = super().facts()
        if self.bootstrap and self.corrected_ar != self.ar:
            corrected = fixed(self.corrected_statistic, 3)
            facts["Calibrated on"] = f"{corrected}, the statistic with AR({self.corrected_ar})"
        facts["Break"] = "none"
        if self.fit.n_breaks:
            how = "given" if self.fit.plan.known else f"{self.dating} dating"
            facts["Break"] = f"{self.fit.date_texts[0]} ({how})"
            facts["Model"] = MODEL_WORDS[self.fit.model]
        if len(self.dropped):
            ends = (date_label(self.dropped[i], self.fit.fitted.index) for i in (0, -1))
            facts["Left out"] = " to ".join(ends)
        if self.pretest_pvalue is not None:
            facts["Pre-test p-value"] = pvalue_text(self.pretest_pvalue)
        return facts | {"Short-run model": f"ARMA({self.ar}, {self.ma})"}

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().assign(n_breaks=self.fit.n_breaks, ar=self.ar, ma=self.ma)


@runs_study
def unit_root_test(
    y: SeriesLike,
    *,
    model: str = "slope",
    n_breaks: int = 1,
    dating: str = "trimmed",
    ar: ArOrder = 0,
    ma: int = 0,
    window: int = 6,
    pretest: bool = False,
    alternative: str = "two-sided",
    bootstrap: int = 0,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
    **break_options: Unpack[BreakOptions],
) -> BootstrapStudy[UnitRootTest]:
    """Test for a unit root (d = 1) against fractional orders, allowing no break or one.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    model : {"slope", "level", "shift", "both"}
        What breaks, as in `fit_breaks`.
    n_breaks : {1, 0}
        Whether to fit a break.
    dating : {"trimmed", "static", "dynamic"}
        Static dating is least squares, and dynamic adds the lagged series. Trimmed is static, with
        `window` observations around the date then cut out.
    ar, ma : int, default 0
        The orders of a short-run model. `ar="bic"` chooses one.
    window : int, default 6
        The observations that trimmed dating cuts out.
    pretest : bool, default False
        Keep the break only if the fractional slope test rejects at 5%.
    alternative : {"two-sided", "less", "greater"}
        Where d lies if it is not 1.
    bootstrap, seed : int, default 0
        Draws for a calibrated p-value, which allows for up to four AR terms whatever `ar` is; and
        what fixes them.
    executor, progress : Executor and bool, optional
        Spread the draws over a pool, with the same result; show a bar.
    **break_options
        `trim`, as in `fit_breaks`; or `break_positions=[b]` in place of the estimated date. With
        one break at most, `max_breaks` and `spacing` do not move the date.

    Returns
    -------
    UnitRootTest

    References
    ----------
    Chang and Perron (2017).

    Examples
    --------
    >>> y = fracbreak.simulate(300, d=0.7, seed=1)
    >>> fracbreak.unit_root_test(y, alternative="less").pvalue < 0.01
    True
    """
    sample = noisy_sample(y)
    procedure = unit_root_procedure(
        sample.n,
        model=model,
        n_breaks=n_breaks,
        dating=dating,
        ar=ar,
        ma=ma,
        window=window,
        pretest=pretest,
        **break_options,
    )
    draws, seed = check_draws(bootstrap), check_seed(seed)
    alternative = check_alternative(alternative)
    fit = _fit_trend(sample, procedure)
    position = fit.positions[0] if fit.n_breaks else sample.n
    eta = null_differences(sample.values, model, position)
    require_noise(demean(eta), sample.values)
    observed = _observe(sample, procedure, fit, position, alternative)
    # The trend comes from the differences too: fitted in levels, a step soaks up the random walk.
    trend = np.cumsum(np.append(0.0, np.diff(sample.values) - eta))
    notes = series_warnings(sample, sample.values - trend) + unit_root_warnings(procedure, fit, eta)
    return BootstrapStudy(
        draws=draws,
        seed=seed,
        block_size=block_size_for(procedure.effort + SIEVE_ORDER * sample.n),
        observed=replace(observed, warnings=notes),
        resampler=fit_resampler(eta, 1.0, trend),
        statistics=procedure.corrected_statistics,
        statistic=observed.corrected_statistic,
        alternative=alternative,
    )


def _fit_trend(sample: Sample, procedure: UnitRootProcedure) -> BreakFit:
    plan = procedure.plan
    position = int(procedure.positions(sample.values[None])[0])
    known = (position,) if position < sample.n else ()
    return replace(fit_sample(sample, replace(plan, most=len(known), known=known)), plan=plan)


def _observe(
    sample: Sample, procedure: UnitRootProcedure, fit: BreakFit, position: int, alternative: str
) -> UnitRootTest:
    rows, positions = sample.values[None], np.array([position])
    _, (differences,) = next(procedure.differences(rows, positions))
    require_noise(demean(differences), sample.values)
    statistic, arma = checked_score(differences, procedure.score.ar, procedure.score.ma)
    corrected, corrected_ar = procedure.corrected(differences[None])
    start = int(window_edges(positions, procedure.window, sample.n)[0][0])
    cut = slice(start, start + sample.n - 1 - len(differences))
    return UnitRootTest(
        statistic=statistic,
        pvalue=float(normal_pvalue(statistic, alternative)),
        null_hypothesis="a unit root (d = 1)",
        alternative_hypothesis=f"d {relation(alternative)} 1",
        alternative=alternative,
        fit=fit,
        dating=procedure.dating,
        differences=pd.Series(differences, sample.index.delete(cut)[1:], name="differences"),
        dropped=sample.index[cut],
        pretest_pvalue=procedure.pretest_pvalues(rows).item() if procedure.pretest else None,
        ar=len(arma.ar),
        ma=len(arma.ma),
        ar_coefficients=tuple(arma.ar.tolist()),
        ma_coefficients=tuple(arma.ma.tolist()),
        corrected_statistic=corrected.item(),
        corrected_ar=corrected_ar.item(),
    )
