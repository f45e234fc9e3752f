"""The joint statistic for memory and trend of Abadir, Distaso and Giraitis (2022).

They number the data 0..n, so n here is one less than the length of the series.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gamma

from analytics.core.arrays import Floats
from analytics.core.bandwidth import Bandwidth, is_automatic, resolve_bandwidth
from analytics.core.checks import check_count, check_number
from analytics.core.sample import MIN_OBSERVATIONS
from analytics.core.tails import check_alternative
from analytics.estimators.local_whittle import fully_extended, whittle_se
from analytics.inference.joint.limit_law import (
    JointLimit,
    joint_critical_value,
    joint_pvalue,
    quadratic_form,
)

DEFAULT_EXPONENT = 0.65
D_RANGE = (-0.5, 1.5)
# The slope's variance is infinite at both ends of D_RANGE.
SLOPE_VARIANCE_RANGE = (-0.49, 1.49)
# No series that passes the checks has such a slope, and its square would overflow.
_LARGEST_SLOPE = 1e60


@dataclass(frozen=True, eq=False)
class JointEstimates:
    d: Floats
    slope: Floats
    slope_se: Floats


@dataclass(frozen=True)
class JointProcedure:
    length: int
    d0: float
    slope0: float
    bandwidth: int
    alternative: str

    @property
    def d_se(self) -> float:
        return float(whittle_se(self.bandwidth))

    def estimates(self, y: Floats) -> JointEstimates:
        slope, residuals = linear_trend(y)
        whittle = fully_extended(residuals, self.bandwidth)
        top_frequency = 2 * np.pi * self.bandwidth / (self.length - 1)
        d = whittle.d + (whittle.d > 0.5) * top_frequency**2 / 108
        return JointEstimates(d, slope, self.slope_se(d, 2 * np.pi * whittle.level))

    def statistic_of(self, estimates: JointEstimates) -> Floats:
        z_slope = (estimates.slope - self.slope0) / estimates.slope_se
        return quadratic_form((estimates.d - self.d0) / self.d_se, z_slope, self.alternative)

    def statistics(self, y: Floats) -> Floats:
        return self.statistic_of(self.estimates(y))

    def pvalues(self, statistics: ArrayLike) -> Floats:
        return joint_pvalue(statistics, self.alternative)

    def critical_value(self, alpha: float) -> float:
        return joint_critical_value(alpha, self.alternative)

    def slope_se(self, d: ArrayLike, long_run_variance: float | Floats = 1.0) -> Floats:
        """The limiting standard error of the slope, given the long-run variance of Δ^d u."""
        order = np.asarray(d, dtype=float)
        variance = slope_variance_factor(order) * long_run_variance / (2 * np.pi)
        return np.asarray(np.sqrt(variance) * (self.length - 1) ** (order - 1.5))

    def limit(self, ar: ArrayLike = (), ma: ArrayLike = ()) -> JointLimit:
        """Short-run dynamics leave it unchanged: the test reads only the lowest frequencies."""
        return JointLimit(math.sqrt(self.bandwidth))

    def limiting_power(
        self, d: ArrayLike, slope: ArrayLike, alpha: float = 0.05, long_run_variance: float = 1.0
    ) -> Floats:
        limit = self.limit()
        c = (np.asarray(d, dtype=float) - self.d0) * limit.rate
        shift = (np.asarray(slope, dtype=float) - self.slope0) / self.slope_se(d, long_run_variance)
        return limit.power(c, alpha, self.alternative, shift)


def joint_procedure(
    n: int,
    d0: float = 1.0,
    slope0: float = 0.0,
    *,
    bandwidth: Bandwidth = DEFAULT_EXPONENT,
    alternative: str = "two-sided",
) -> JointProcedure:
    """Check the options of a joint test on series of n observations."""
    n = check_count(n, "n", MIN_OBSERVATIONS)
    return JointProcedure(
        n,
        check_number(d0, "d0", *D_RANGE, strict=True),
        check_number(slope0, "slope0", -_LARGEST_SLOPE, _LARGEST_SLOPE),
        resolve_bandwidth(DEFAULT_EXPONENT if is_automatic(bandwidth) else bandwidth, n - 1),
        check_alternative(alternative),
    )


def linear_trend(y: Floats) -> tuple[Floats, Floats]:
    """The least-squares slope of y_1..y_n, and the residuals u_0..u_n of that line."""
    n = y.shape[-1] - 1
    time = np.arange(n + 1) - (n + 1) / 2
    centred = y - y[..., 1:].mean(axis=-1, keepdims=True)
    slope = np.asarray(centred[..., 1:] @ time[1:] / (time[1:] @ time[1:]))
    return slope, centred - slope[..., None] * time


def slope_variance_factor(d: Floats) -> Floats:
    """The paper's p · σ², with the zero of one cancelled against the pole of the other at 0.5."""
    lowest, highest = SLOPE_VARIANCE_RANGE
    low, high = np.clip(d, lowest, 0.5), np.clip(d, 0.5, highest)
    below = 2 * gamma(2 - 2 * low) * np.sinc(low) / ((2 * low + 1) * (2 * low + 3))
    above = gamma(3 - 2 * high) * np.sinc(high - 1) / (high * (2 * high + 1) * (2 * high + 3))
    return np.asarray(36 * np.pi * np.where(d <= 0.5, below, above))
