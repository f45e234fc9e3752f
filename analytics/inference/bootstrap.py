"""Series drawn under a null value of d, and the p-values that they calibrate."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytics.core.arma import arma_filter
from analytics.core.arma_fit import yule_walker
from analytics.core.arrays import Floats
from analytics.core.checks import check_count
from analytics.core.errors import InputError
from analytics.core.fractional import fractional_difference
from analytics.core.results import HypothesisResult
from analytics.core.studies import Study, Tally
from analytics.core.tails import counted_pvalue, tail_counts
from analytics.core.words import counted

Test = TypeVar("Test", bound=HypothesisResult)

MAX_DRAWS = 1_000_000


def check_draws(bootstrap: object) -> int:
    return check_count(bootstrap, "bootstrap", 0, MAX_DRAWS)


@dataclass(frozen=True, eq=False)
class Resampler:
    """A wild sieve bootstrap: random signs keep any change or clustering in the variance."""

    shocks: Floats
    ar: Floats
    d: float
    trend: Floats

    @property
    def sd(self) -> float:
        return float(np.sqrt(np.mean(self.shocks**2)))

    def draw(self, rng: np.random.Generator, count: int, reach: int = 0) -> Floats:
        """`count` series in levels, even for a test that will difference them.

        Each draw slides the shocks along by up to `reach` periods.
        """
        n = len(self.trend)
        lost = n - len(self.shocks)
        shocks = rng.integers(0, 2, (count, n), dtype=np.int8) * 2.0 - 1.0
        shocks[:, lost:] *= self._slid(rng, count, reach) if reach else self.shocks
        # Differencing loses the first shock but not its echo, which distorts tests just above
        # d = 0.5. The draws need that echo too, so they borrow a shock from elsewhere.
        shocks[:, :lost] *= rng.choice(self.shocks, (count, lost))
        return self.trend + fractional_difference(arma_filter(shocks, self.ar), -self.d)

    def _slid(self, rng: np.random.Generator, count: int, reach: int) -> Floats:
        windows = sliding_window_view(np.pad(self.shocks, reach, mode="reflect"), len(self.shocks))
        return windows[rng.integers(0, len(windows), count)]


def fit_resampler(eta: Floats, d: float, trend: Floats) -> Resampler:
    """`eta` is the short-memory part under the null. It may start later than `trend`."""
    fit = yule_walker(eta)
    return Resampler(fit.residuals, fit.ar, d, trend)


@dataclass(frozen=True, eq=False, kw_only=True)
class BootstrapStudy(Study[Test], Generic[Test]):
    """Adds a calibrated p-value to a test's result."""

    observed: Test
    resampler: Resampler
    statistics: Callable[[Floats], Floats]
    alternative: str
    statistic: float | None = None  # what the draws are compared with, if not the result's own

    def draw(self, rng: np.random.Generator, count: int) -> Tally:
        drawn = self.statistics(self.resampler.draw(rng, count))
        statistic = self.observed.statistic if self.statistic is None else self.statistic
        return Tally(count, {"tails": tail_counts(statistic, drawn)})

    def result(self, tally: Tally) -> Test:
        if not tally.draws:
            return self.observed
        pvalue = counted_pvalue(tally.sums["tails"], tally.draws, self.alternative)
        return replace(self.observed, bootstrap_pvalue=float(pvalue), bootstrap=tally.draws)


def draws_needed(alpha: float, alternative: str) -> int:
    """The fewest draws whose smallest possible p-value is at most `alpha`."""
    return math.ceil((2 if alternative == "two-sided" else 1) / alpha - 1 - 1e-9)


def check_enough_draws(bootstrap: object, alpha: float, alternative: str) -> int:
    """No draws, or enough to reject: with fewer, "not rejected" would say nothing of the data."""
    draws, needed = check_draws(bootstrap), draws_needed(alpha, alternative)
    if 0 < draws < needed:
        raise InputError(
            f"With {counted(draws, 'draw')} the calibrated p-value can never fall to {alpha:.4g}, "
            f"so nothing could be rejected. Use at least {needed:,} draws, or 0 for the "
            "asymptotic answer.",
            "bootstrap",
        )
    return draws
