"""The regression test for a change in d, in the manner of Hassler and Meller (2014).

With x the series differenced by d0, and x* its harmonic lag,

    x_t = ψ·x*_t·1{t > k} + φ·x*_t + a_1·x_{t−1} + … + a_p·x_{t−p} + e_t.

ψ is about the rise in d after position k.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from analytics.breaks.plan import BreakPlan, plan_breaks
from analytics.core.arrays import Floats, Integers, demean
from analytics.core.bandwidth import power_bandwidth, safe_floor
from analytics.core.fractional import causal_filter, fractional_weights
from analytics.estimators.local_whittle import local_whittle
from analytics.inference.changes.calibration import FittedProcess, wild_processes
from analytics.inference.changes.steps import (
    Flags,
    choose_steps,
    fit_at,
    project,
    regressors,
    trend_flags,
)

# Above this, the local Whittle estimate is drawn towards 1, and the differences serve better.
_WANDERING = 0.9
# White's form takes a pass over the series for each date. It is all but a multiple of the score
# form, which running sums give at every date, so its peak nearly always lies among that form's
# best few. The bootstrap takes the peak over those, in the sample and in every draw alike.
_SHORTLIST = 12
_STEP_TRIM, _SHORTEST_END = 0.01, 3


def default_lags(n: int) -> int:
    """The rule of Demetrescu, Kuzin and Hassler (2008)."""
    return safe_floor(4 * (n / 100) ** 0.25)


def plan_steps(
    n: int, n_breaks: int | str, max_breaks: int = 5, spacing: float = 0.10
) -> BreakPlan:
    """Steps may lie close to an end, since one that is missed there passes for a change in d."""
    trim = max(_STEP_TRIM, (_SHORTEST_END + 0.5) / n)
    return plan_breaks(n, "level", n_breaks, max_breaks=max_breaks, trim=trim, spacing=spacing)


def harmonic_lag(x: Floats) -> Floats:
    """x*_t = Σ x_{t−j}/j."""
    return causal_filter(x, np.append(0.0, 1 / np.arange(1, x.shape[-1])))


def filtered(y: Floats, d0: Floats, trending: Flags, positions: Integers) -> Floats:
    """Δ^d0 y, less its regression on Δ^d0 of the constant, any trend and the steps."""
    response = fractional_weights(d0 - 1, y.shape[-1])
    differenced = causal_filter(np.diff(demean(y), prepend=0.0), response)
    return project(regressors(response, trending, positions), differenced)[1]


@dataclass(frozen=True, eq=False)
class ShiftRegression:
    """The regression at every date, for each row. Dates count from the regression's first row."""

    lost: int  # observations before that row
    harmonic: Floats
    basis: Floats  # orthonormal rows that span x* and the lags
    residuals: Floats  # with ψ = 0
    overlap: Floats  # by row, basis vector and date: the product with x*·1{t > k}
    score: Floats  # Σ z·x, where z is x*·1{t > k} less its projection on the basis
    length: Floats  # Σ z²

    @classmethod
    def of(cls, x: Floats, lags: int) -> "ShiftRegression":
        lost, n = max(lags, 1), x.shape[-1]
        harmonic = harmonic_lag(x)[:, lost:]
        columns = np.stack([harmonic, *(x[:, lost - j : n - j] for j in range(1, lags + 1))], 1)
        gram = columns @ columns.mT
        ridge = 1e-14 * np.vecdot(x, x)[:, None, None] * np.eye(lags + 1)
        basis = np.linalg.inv(np.linalg.cholesky(gram + ridge)) @ columns
        residuals = x[:, lost:] - (np.vecdot(basis, x[:, None, lost:])[:, None] @ basis)[:, 0]
        overlap = _later_sums(basis * harmonic[:, None])
        length = np.maximum(_later_sums(harmonic**2) - (overlap**2).sum(axis=1), 1e-300)
        return cls(
            lost, harmonic, basis, residuals, overlap, _later_sums(harmonic * residuals), length
        )

    def psi(self, positions: Integers) -> Floats:
        dates = positions - self.lost
        ratios: Floats = self.score[:, dates] / self.length[:, dates]
        return ratios

    def f_statistics(self, positions: Integers) -> Floats:
        gain = self.psi(positions) * self.score[:, positions - self.lost]
        rss = np.vecdot(self.residuals, self.residuals)[:, None]
        freedom = self.residuals.shape[-1] - self.basis.shape[1] - 1
        statistics: Floats = freedom * gain / np.maximum(rss - gain, 1e-300)
        return statistics

    def white_statistics(self, positions: Integers) -> Floats:
        """At each row's own positions."""
        dates, rows = positions - self.lost, np.arange(len(self.score))[:, None]
        z = self.harmonic[:, None] * (np.arange(self.harmonic.shape[-1]) >= dates[..., None])
        z -= self.overlap[rows, :, dates] @ self.basis
        score = self.score[rows, dates]
        z *= self.residuals[:, None] - (score / self.length[rows, dates])[..., None] * z
        statistics: Floats = score**2 / np.maximum(np.vecdot(z, z), 1e-300)
        return statistics

    def shortlist(self, positions: Integers) -> Integers:
        """For each row, the positions at which White's form is worth computing."""
        weighted = self.basis * self.residuals[:, None] ** 2
        cross = 2 * _later_sums(weighted * self.harmonic[:, None])
        cross -= weighted @ self.basis.mT @ self.overlap
        variance = _later_sums((self.harmonic * self.residuals) ** 2)
        variance -= (cross * self.overlap).sum(axis=1)
        dates = positions - self.lost
        scores = self.score[:, dates] ** 2 / np.maximum(variance[:, dates], 1e-300)
        count = min(_SHORTLIST, len(positions))
        return positions[np.argpartition(scores, -count, axis=-1)[:, -count:]]


@dataclass(frozen=True, eq=False)
class RegressionTest:
    """Every choice of the test, so that each bootstrap draw can repeat them."""

    first: int  # the earliest position of a change in d, and as far from the end is the latest
    steps: BreakPlan
    trend: bool | str
    lags: int
    d0: float | None

    @property
    def positions(self) -> Integers:
        return np.arange(self.first, self.steps.n - self.first + 1)

    def fit(self, y: Floats) -> tuple[Integers, Floats, ShiftRegression]:
        """Each row's steps in the mean, its d0, and its regression."""
        trending = trend_flags(y, self.trend)
        steps, mean = choose_steps(y, self.steps, trending)
        d0 = _memory(y - mean) if self.d0 is None else np.full(len(y), self.d0)
        used = steps[:, (steps < self.steps.n).any(axis=0)]
        return used, d0, ShiftRegression.of(filtered(y, d0, trending, used), self.lags)

    def __call__(self, y: Floats) -> Floats:
        return self.peaks(self.fit(y)[-1])

    def with_nulls(self, y: Floats) -> tuple[Floats, list[FittedProcess]]:
        """Each row's statistic, and the process that its bootstrap draws from."""
        steps, _, regression = self.fit(y)
        return self.peaks(regression), wild_processes(fit_at(y, steps, trend_flags(y, self.trend)))

    def peaks(self, regression: ShiftRegression) -> Floats:
        peaks: Floats = regression.white_statistics(regression.shortlist(self.positions)).max(-1)
        return peaks


def limit_pvalue(statistic: float, trim: float) -> float:
    """The tail of sup (B(s) − s·B(1))²/(s(1 − s)), the limit of Andrews (1993), approximately.

    In logit time the standardised bridge is an Ornstein-Uhlenbeck process. It exceeds a high level
    either at the start, or at the first of a Poisson stream of excursions.
    """
    level = np.sqrt(statistic)
    rate = np.exp(-statistic / 2) / np.sqrt(2 * np.pi) * level
    return float(1 - (2 * ndtr(level) - 1) * np.exp(-rate * 2 * np.log((1 - trim) / trim)))


def _memory(u: Floats) -> Floats:
    m = power_bandwidth(u.shape[-1], 0.65)
    d = local_whittle(u, m).d
    if (wandering := d > _WANDERING).any():
        d[wandering] = 1 + local_whittle(np.diff(u[wandering]), m).d
    return d


def _later_sums(x: Floats) -> Floats:
    """At each place, the sum from there to the end."""
    return np.cumsum(x[..., ::-1], axis=-1)[..., ::-1]
