"""Qu's (2011) test of true long memory against memory that level shifts or trends imitate."""

from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.bandwidth import Bandwidth, is_automatic, safe_floor
from analytics.core.checks import check_number
from analytics.core.results import HypothesisResult, result
from analytics.core.sample import SeriesLike, as_sample
from analytics.core.series_warnings import series_warnings
from analytics.core.spectrum import centred_log_ranks, periodogram
from analytics.core.studies import Study, Tally
from analytics.core.tails import simulated_pvalue
from analytics.core.words import fixed
from analytics.estimators.estimate import estimate_values

_EXPONENT = 0.7
_LEVELS = (0.10, 0.05, 0.025, 0.01)
_DRAWS = 40_000
_GRID_POINTS = 100
# A Brownian path's maximum exceeds that on a grid by −ζ(½)/√(2π) standard deviations of a step.
_OVERSHOOT = 0.5826


@result
class SpuriousMemoryTest(HypothesisResult):
    """What `spurious_memory_test` found. A small p-value points to shifts or a trend.

    Attributes
    ----------
    d : float
        The local Whittle estimate under the null.
    bandwidth : int
        The number of frequencies used.
    epsilon : float
        The share of them that was left out of the maximum.
    critical_values : dict
        By level.

    Examples
    --------
    >>> y = fracbreak.simulate(1000, d=0.3, seed=1)
    >>> round(fracbreak.spurious_memory_test(y).critical_values[0.05], 2)
    1.27
    """

    title: ClassVar[str] = "Test for spurious long memory"
    d: float
    bandwidth: int
    epsilon: float
    critical_values: dict[float, float]

    def facts(self) -> dict[str, str]:
        return super().facts() | {
            "5% critical value": fixed(self.critical_values[0.05], 3),
            "d under the null": fixed(self.d, 3),
            "Bandwidth": f"{self.bandwidth:,}",
        }


def spurious_memory_test(
    y: SeriesLike,
    *,
    bandwidth: Bandwidth = _EXPONENT,
    epsilon: float | str = "auto",
    detrend: int = 0,
) -> SpuriousMemoryTest:
    """Test whether one d fits all the low frequencies, as it does under true long memory.

    Parameters
    ----------
    y : Series, array or list
        At least 30 finite numbers, in time order.
    bandwidth : int, float or "auto", default 0.7
        A count of frequencies, or an exponent of n below 1.
    epsilon : float or "auto", default "auto"
        The share of the lowest frequencies over which no maximum is taken: by default 0.02, or
        0.05 for 500 observations or fewer.
    detrend : int, default 0
        As in `estimate_d`.

    Returns
    -------
    SpuriousMemoryTest

    References
    ----------
    Qu (2011). The p-value comes from a simulation of its limit.

    Examples
    --------
    >>> y = fracbreak.simulate(2000, 0, fracbreak.Process(random_shifts=10), seed=1)
    >>> fracbreak.spurious_memory_test(y).pvalue < 0.05
    True
    """
    chosen = _EXPONENT if is_automatic(bandwidth) else bandwidth
    sample = as_sample(y)
    estimate = estimate_values(sample.values, "lw", chosen, detrend)
    if is_automatic(epsilon):
        epsilon = 0.02 if estimate.n > 500 else 0.05
    epsilon = check_number(epsilon, "epsilon", 0.001, 0.5)
    power = periodogram(estimate.residuals, estimate.bandwidth)
    statistic = float(spurious_memory_statistic(power, np.asarray(estimate.d), epsilon))
    law, critical = _limit_law(epsilon)
    disturbed = series_warnings(sample, estimate.residuals, estimate.bandwidth)
    outside = (
        f"The estimate d = {fixed(estimate.d)} is outside the stationary range, −0.5 to 0.5, for "
        "which the test was derived. Read its p-value with care."
    )
    return SpuriousMemoryTest(
        statistic=statistic,
        pvalue=float(simulated_pvalue(statistic, law, "greater")),
        null_hypothesis="stationary, with true long memory or none",
        alternative_hypothesis="level shifts or a trend imitate long memory",
        d=estimate.d,
        bandwidth=estimate.bandwidth,
        epsilon=epsilon,
        critical_values=dict(zip(_LEVELS, critical, strict=True)),
        warnings=(*disturbed, outside) if abs(estimate.d) >= 0.5 else disturbed,
    )


def spurious_memory_statistic(power: Floats, d: Floats, epsilon: float) -> Floats:
    """The largest partial sum of the local Whittle score, along the last axis of ordinates."""
    m = power.shape[-1]
    ranks = centred_log_ranks(m)
    flattened = power * np.exp(2 * d[..., None] * ranks)
    sums = np.cumsum(ranks * (flattened / flattened.mean(axis=-1, keepdims=True) - 1), axis=-1)
    first = max(1, safe_floor(epsilon * m))
    largest: Floats = np.abs(sums[..., first - 1 :]).max(axis=-1) / np.linalg.norm(ranks)
    return largest


@dataclass(frozen=True, eq=False, kw_only=True)
class _Limit(Study[Floats]):
    """The supremum over ε ≤ r ≤ 1 of |B(r) − a(r)·W(1) − F(r)·B(1)|.

    B(r) is ∫(1 + log s)dW up to r, F its variance, and a(r) = r·log r its covariance with W(1).
    """

    epsilon: float

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        r = np.geomspace(self.epsilon, 1, _GRID_POINTS)
        variance, covariance = r * (1 + np.log(r) ** 2), r * np.log(r)
        spread = np.sqrt(np.diff(variance, prepend=0))
        loadings = np.diff(covariance, prepend=0) / spread
        shocks, rest = rng.standard_normal((count, len(r))), rng.standard_normal(count)
        total = shocks @ loadings + rest * np.sqrt(1 - loadings @ loadings)
        path = np.cumsum(shocks * spread, axis=-1)
        path -= np.outer(total, covariance) + np.outer(path[:, -1], variance)
        between = _OVERSHOOT * np.append(spread[1], spread[1:])
        return Tally(count, rows={"supremum": (np.abs(path) + between).max(axis=-1)})

    def result(self, tally: Tally) -> Floats:
        return tally.rows["supremum"]


@lru_cache(maxsize=8)
def _limit_law(epsilon: float) -> tuple[Floats, tuple[float, ...]]:
    """Its draws, and its critical values at `_LEVELS`."""
    law = _Limit(draws=_DRAWS, seed=0, block_size=2_000, epsilon=epsilon).run()
    return law, tuple(float(np.quantile(law, 1 - level)) for level in _LEVELS)
