"""The joint test of memory and trend (Abadir, Distaso and Giraitis 2022)."""

import math
from concurrent.futures import Executor
from dataclasses import replace
from typing import ClassVar

import numpy as np
import pandas as pd

from analytics.breaks.batch import residuals_at
from analytics.breaks.fit import BreakFit, fit_sample
from analytics.breaks.plan import plan_breaks
from analytics.core.arrays import Floats
from analytics.core.bandwidth import Bandwidth
from analytics.core.checks import check_level
from analytics.core.errors import InputError
from analytics.core.fractional import fractional_difference
from analytics.core.results import HypothesisResult, result
from analytics.core.sample import Sample, SeriesLike, require_noise
from analytics.core.series_warnings import series_warnings
from analytics.core.spectrum import periodogram
from analytics.core.studies import block_size_for, check_seed, runs_study
from analytics.core.tails import normal_interval, relation
from analytics.core.words import fixed, short
from analytics.inference.bootstrap import BootstrapStudy, Resampler, check_draws, fit_resampler
from analytics.inference.joint.limit_law import joint_critical_value
from analytics.inference.joint.statistic import (
    D_RANGE,
    DEFAULT_EXPONENT,
    SLOPE_VARIANCE_RANGE,
    JointProcedure,
    joint_procedure,
    linear_trend,
)
from analytics.inference.noisy_sample import noisy_sample

# Per value of the series, in the units of `block_size_for`.
EFFORT = 2
_NEAR_HALF = 0.05 + 1e-9
_ARC_POINTS = 61


@result
class JointTest(HypothesisResult):
    """What `joint_test` found. The statistic is a quadratic form, so only large values reject.

    Attributes
    ----------
    d0, slope0, alternative
        The settings of the test.
    bandwidth : int
        The number of frequencies used.
    d, d_se : float
        The bias-corrected estimate of d and its standard error. `d_interval` is for 95%.
    slope, slope_se : float
        The same for the slope per observation, with `slope_interval`.
    fit : BreakFit
        The straight line.

    Examples
    --------
    >>> y = fracbreak.simulate(300, d=1, seed=1)
    >>> fracbreak.joint_test(y).conf_int().round(2).loc["d"].tolist()
    [0.77, 1.13]
    """

    title: ClassVar[str] = "Joint test of memory and trend"
    d0: float
    slope0: float
    alternative: str
    bandwidth: int
    d: float
    d_se: float
    slope: float
    slope_se: float
    fit: BreakFit

    @property
    def d_interval(self) -> tuple[float, float]:
        return normal_interval(self.d, self.d_se, 0.95)

    @property
    def slope_interval(self) -> tuple[float, float]:
        return normal_interval(self.slope, self.slope_se, 0.95)

    def conf_int(self, confidence: float = 0.95) -> pd.DataFrame:
        """Separate two-sided intervals for d and the slope.

        Parameters
        ----------
        confidence : float, default 0.95
            The coverage of each interval: 0.95, not 0.05.

        Returns
        -------
        DataFrame
            `lower` and `upper`, in the rows "d" and "slope".
        """
        estimates = ((self.d, self.d_se), (self.slope, self.slope_se))
        rows = [normal_interval(*estimate, confidence) for estimate in estimates]
        return pd.DataFrame(rows, index=["d", "slope"], columns=["lower", "upper"])

    def region(self, confidence: float = 0.95) -> pd.DataFrame:
        """The closed outline of the pairs (d, slope) that the asymptotic test does not reject.

        It is an ellipse. A one-sided test cannot reject a null on the other side of the estimate
        for its d, so there the region runs on as a band, to the end of the range of d.

        Parameters
        ----------
        confidence : float, default 0.95
            One less the level of the test.

        Returns
        -------
        DataFrame
            `d` and `slope` along the outline.
        """
        alpha = 1 - check_level(confidence, "confidence")
        radius = math.sqrt(joint_critical_value(alpha, self.alternative))
        angles = np.linspace(-np.pi / 2, np.pi / 2, _ARC_POINTS)
        width, height = radius * self.d_se * np.cos(angles), radius * self.slope_se * np.sin(angles)
        right = self.d + np.where(self.alternative == "greater", np.inf, width)
        left = self.d - np.where(self.alternative == "less", np.inf, width)
        d = np.clip(np.concatenate([right, left[::-1], right[:1]]), *D_RANGE)
        slope = self.slope + np.concatenate([height, height[::-1], height[:1]])
        return pd.DataFrame({"d": d, "slope": slope})

    def facts(self) -> dict[str, str]:
        d_span = " to ".join(fixed(end, 3) for end in self.d_interval)
        slope_span = " to ".join(short(end) for end in self.slope_interval)
        return super().facts() | {
            "d": f"{fixed(self.d, 3)} (95%: {d_span})",
            "Slope": f"{short(self.slope)} (95%: {slope_span})",
            "Bandwidth": f"{self.bandwidth:,}",
        }

    def to_frame(self) -> pd.DataFrame:
        frame = super().to_frame().assign(bandwidth=self.bandwidth)
        for name, (low, high) in (("d", self.d_interval), ("slope", self.slope_interval)):
            frame[name], frame[f"{name}_se"] = getattr(self, name), getattr(self, f"{name}_se")
            frame[f"{name}_lower"], frame[f"{name}_upper"] = low, high
        return frame


@runs_study
def joint_test(
    y: SeriesLike,
    d0: float = 1.0,
    slope0: float = 0.0,
    *,
    bandwidth: Bandwidth = DEFAULT_EXPONENT,
    alternative: str = "two-sided",
    bootstrap: int = 0,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
) -> BootstrapStudy[JointTest]:
    """Test at once that the memory is d0 and that a straight trend has slope `slope0`.

    The default null is a unit root without drift. No break is allowed for.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    d0 : float, default 1
        The memory under the null, between −0.5 and 1.5.
    slope0 : float, default 0
        The slope per observation under the null.
    bandwidth : int, float or "auto"
        A count of frequencies, or an exponent of n − 1.
    alternative : {"two-sided", "less", "greater"}
        The side for d. The slope is always two-sided.
    bootstrap, seed : int, default 0
        Draws for a calibrated p-value (499 is usual), and what fixes them.
    executor, progress : Executor and bool, optional
        Spread the draws over a pool, with the same result; show a bar.

    Returns
    -------
    JointTest

    References
    ----------
    Abadir, Distaso and Giraitis (2022). Partially one-sided semiparametric inference for trending
    persistent and antipersistent processes.

    Examples
    --------
    >>> y = fracbreak.simulate(300, 1, fracbreak.Process(slope=0.5), seed=2)
    >>> [fracbreak.joint_test(y, slope0=slope).pvalue < 0.01 for slope in (0, 0.5)]
    [True, False]
    """
    sample = noisy_sample(y)
    procedure = joint_procedure(sample.n, d0, slope0, bandwidth=bandwidth, alternative=alternative)
    observed = observe(sample, fit_line(sample), procedure)
    notes = series_warnings(sample, observed.fit.residuals.to_numpy(), procedure.bandwidth)
    return BootstrapStudy(
        draws=check_draws(bootstrap),
        seed=check_seed(seed),
        block_size=block_size_for(EFFORT * sample.n),
        observed=replace(observed, warnings=notes + observed.warnings),
        resampler=null_resampler(sample.values, procedure.d0),
        statistics=about_null(procedure).statistics,
        alternative="greater",
    )


def fit_line(sample: Sample) -> BreakFit:
    """The paper's line, which is fitted to every observation but the first."""
    fit = fit_sample(sample, plan_breaks(sample.n, "slope", 0, max_breaks=0))
    slope, residuals = linear_trend(sample.values)
    require_noise(residuals_at(residuals[1:], "slope"), sample.values)
    fitted = sample.values - residuals
    return replace(
        fit,
        fitted=sample.series(fitted, "fitted"),
        residuals=sample.series(residuals, "residuals"),
        rss=float(residuals @ residuals),
        regimes=fit.regimes.assign(level=fitted[0], slope=float(slope)),
    )


def observe(sample: Sample, fit: BreakFit, procedure: JointProcedure) -> JointTest:
    """The asymptotic test."""
    changes = np.diff(fit.residuals.to_numpy())
    if periodogram(changes, procedure.bandwidth).max() <= 1e-24 * changes.var():
        raise InputError(
            f"Apart from its trend the series repeats exactly, with no variation at the lowest "
            f"{procedure.bandwidth:,} frequencies. Use a series with random variation.",
            "data",
        )
    estimates = procedure.estimates(sample.values)
    statistic = float(procedure.statistic_of(estimates))
    d0, slope0 = short(procedure.d0), short(procedure.slope0)
    return JointTest(
        statistic=statistic,
        pvalue=float(procedure.pvalues(statistic)),
        null_hypothesis=f"d = {d0} and slope = {slope0}",
        alternative_hypothesis=f"d {relation(procedure.alternative)} {d0}, or slope ≠ {slope0}",
        d0=procedure.d0,
        slope0=procedure.slope0,
        alternative=procedure.alternative,
        bandwidth=procedure.bandwidth,
        d=float(estimates.d),
        d_se=procedure.d_se,
        slope=float(estimates.slope),
        slope_se=float(estimates.slope_se),
        fit=fit,
        warnings=_warnings(float(estimates.d), procedure.d0),
    )


def null_resampler(y: Floats, d0: float) -> Resampler:
    """Draws the noise alone. Test it with `about_null`, which takes the null's trend as removed.

    The line is removed after filtering as well as before. Otherwise the first residual, which is
    as large as the series itself, would pass through the truncated filter as a run of huge shocks.
    """
    line = np.vander(np.arange(float(len(y))), 2).T
    basis, _ = np.linalg.qr(fractional_difference(line, d0).T)
    eta = fractional_difference(linear_trend(y)[1], d0)
    return fit_resampler(eta - basis @ (eta @ basis), d0, np.zeros(len(y)))


def about_null(procedure: JointProcedure) -> JointProcedure:
    """Adding the null's trend to a draw would change no statistic, and could round it away."""
    return replace(procedure, slope0=0.0)


def _warnings(d: float, d0: float) -> tuple[str, ...]:
    notes = []
    lowest, highest = SLOPE_VARIANCE_RANGE
    if not lowest <= d <= highest:
        cure = "Difference the series; a break in its trend also has this effect."
        notes.append(
            f"The estimate of d ({fixed(d)}) is at the end of the test's range, −0.5 to 1.5, and "
            "the true value may lie beyond it. The slope's standard error is infinite there, so "
            f"its interval is only indicative. {cure if d > 0 else 'Undo one differencing.'}"
        )
    if min(abs(d0 - edge) for edge in (*D_RANGE, 0.5)) <= _NEAR_HALF:
        notes.append(
            f"d0 = {short(d0)} is within 0.05 of −0.5, 0.5 or 1.5, where the estimate of d is not "
            "normally distributed. Rely on the calibrated p-value."
        )
    return tuple(notes)
