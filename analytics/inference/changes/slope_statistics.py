"""The statistics for a change in a trend's slope, on rows of series.

Each `*_paths` function gives a value at every position 0..n, and zero where no break may fall.
"""

import math

import numpy as np
from scipy import fft

from analytics.breaks.batch import remove_breaks
from analytics.breaks.plan import plan_breaks
from analytics.breaks.regression import as_rows, detrend
from analytics.core.arrays import Floats, Integers, kernel
from analytics.core.bandwidth import power_bandwidth
from analytics.core.fractional import causal_filter, fractional_weights
from analytics.estimators.local_whittle import fully_extended
from analytics.inference.changes.null_laws import (
    LAW_DRAWS,
    LONGEST_SIMULATION,
    NullLaw,
    simulated_law,
)
from analytics.inference.long_run_variance import long_run_variance

_D_STEP = 0.25


def peak(paths: Floats) -> Floats:
    """The value of largest size in each row."""
    at = np.abs(paths).argmax(axis=-1)
    return np.take_along_axis(paths, at[..., None], axis=-1)[..., 0]


def t_paths(
    x: Floats, trim: float, starts: Integers | None = None, ends: Integers | None = None
) -> Floats:
    """The kink's t-ratio on x[start:end], with the long-run variance at the best date."""
    rows = as_rows(x)
    starts = np.zeros(len(rows), np.int64) if starts is None else np.array(starts, np.int64)
    ends = np.full(len(rows), x.shape[-1], np.int64) if ends is None else np.array(ends, np.int64)
    scores, residuals = np.zeros((len(rows), x.shape[-1] + 1)), np.zeros_like(rows)
    _fit_kinks(rows, starts, ends, float(trim), scores, residuals)
    sizes = ends - starts
    paths: Floats = scores / np.sqrt(long_run_variance(residuals[:, : sizes.max()], sizes))[:, None]
    return paths


def short_statistics(x: Floats, trim: float) -> Floats:
    return np.abs(peak(t_paths(x, trim)))


def variance_positions(x: Floats, trim: float) -> Integers:
    """Where the variance about a trend with one kink changes."""
    squares = kink_residuals(x, trim) ** 2
    plan = plan_breaks(x.shape[-1], "level", 1, trim=trim)
    return remove_breaks(squares, plan).positions[:, 0]


def split_paths(x: Floats, trim: float, splits: Integers) -> Floats:
    """t² at each date within its variance regime, plus the largest t² in the other regime."""
    early, late = t_paths(x, trim, ends=splits) ** 2, t_paths(x, trim, starts=splits) ** 2
    paths: Floats = np.where(early > 0, early + late.max(axis=-1, keepdims=True), 0.0)
    return np.where(late > 0, late + early.max(axis=-1, keepdims=True), paths)


def split_statistics(x: Floats, trim: float) -> Floats:
    return peak(split_paths(x, trim, variance_positions(x, trim)))


def memory_estimates(x: Floats, trim: float) -> Floats:
    """d after fitting the kink: about a straight line, a large kink would pass for d = 1.5."""
    return fully_extended(kink_residuals(x, trim), power_bandwidth(x.shape[-1] - 1, 0.65)).d


def wald_paths(x: Floats, trim: float, d: Floats) -> Floats:
    """The kink's Wald statistic once each row and its regressors are differenced by its own d."""
    n = x.shape[-1]
    plan = plan_breaks(n, "slope", 1, trim=trim)
    dates = np.arange(plan.first, plan.last + 1)
    weights = fractional_weights(d, n)
    constant = weights.cumsum(axis=-1)
    # The filtered trend. The filtered kink at b is the same curve, delayed by b.
    ramp = constant.cumsum(axis=-1)
    first = _unit(constant)
    basis = (first, _unit(_without(ramp, first)))
    filtered = _without(causal_filter(detrend(x), weights), *basis)

    length = fft.next_fast_len(n + plan.last, real=True)
    delays = fft.rfft(ramp, length).conj()
    score, along_first, along_second = (
        fft.irfft(fft.rfft(v, length) * delays, length)[:, plan.first : plan.last + 1]
        for v in (filtered, *basis)
    )
    whole = (ramp**2).cumsum(axis=-1)[:, n - 1 - dates]
    gains = score**2 / np.maximum(whole - along_first**2 - along_second**2, 1e-12 * whole)

    lags = np.arange(n) - dates[gains.argmax(axis=-1), None]
    kink = np.take_along_axis(ramp, np.maximum(lags, 0), axis=-1) * (lags >= 0)
    residuals = _without(filtered, _unit(_without(kink, *basis)))
    paths = np.zeros((len(x), n + 1))
    paths[:, plan.first : plan.last + 1] = gains / long_run_variance(residuals)[:, None]
    return paths


def wald_statistics(x: Floats, trim: float) -> Floats:
    return peak(wald_paths(x, trim, memory_estimates(x, trim)))


def wald_laws(n: int, trim: float, d: float) -> list[tuple[float, NullLaw]]:
    """The laws at the grid points on either side of d, with the weights that interpolate."""
    below = math.floor(d / _D_STEP)
    share, n = d / _D_STEP - below, min(n, LONGEST_SIMULATION)
    return [
        (weight, NullLaw(wald_statistics, n, (trim,), point * _D_STEP))
        for weight, point in ((1 - share, below), (share, below + 1))
        if weight > 0
    ]


def wald_draws(n: int) -> int:
    """A draw costs several times the other tests', so a long series gets fewer."""
    return LAW_DRAWS if n <= 1000 else 2000


def fractional_slope_pvalues(x: Floats, trim: float = 0.15) -> Floats:
    """The fractional test's p-value for each row, to serve as a pre-test in other simulations.

    The rows may need the law at every d, so it is simulated with a quarter of the draws.
    """
    d = memory_estimates(x, trim)
    pvalues, draws = np.zeros(len(x)), wald_draws(x.shape[-1]) // 4
    for row, statistic in enumerate(peak(wald_paths(x, trim, d))):
        for weight, law in wald_laws(x.shape[-1], trim, d[row]):
            pvalues[row] += weight * simulated_law(law, draws).pvalue(statistic)
    return pvalues


def kink_residuals(x: Floats, trim: float) -> Floats:
    return remove_breaks(x, plan_breaks(x.shape[-1], "slope", 1, trim=trim)).residuals


def _unit(v: Floats) -> Floats:
    unit: Floats = v / np.sqrt(np.vecdot(v, v))[:, None]
    return unit


def _without(v: Floats, *units: Floats) -> Floats:
    for unit in units:
        v = v - np.vecdot(v, unit)[:, None] * unit
    return v


@kernel
def _fit_kinks(
    x: Floats, starts: Integers, ends: Integers, trim: float, scores: Floats, residuals: Floats
) -> None:
    """A kink's t-ratio for unit variance at each date, and the residuals at the best date.

    The spans differ from row to row, which the batched search for breaks does not allow.
    """
    for row in range(len(x)):
        values, score, u = (
            x[row, starts[row] : ends[row]],
            scores[row, starts[row] :],
            residuals[row],
        )
        n = len(values)
        for t in range(n):
            u[t] = values[t] - values[0]
        _detrend(u[:n])
        first, last = max(int(trim * n * (1 + 1e-12)), 2), int((1 - trim) * n * (1 + 1e-12))
        once, twice, best, date, change = 0.0, 0.0, -1.0, first, 0.0
        for b in range(2, min(last, n - 1) + 1):
            once += u[b - 2]
            twice += once
            if b >= first:
                # The sum of squares of the detrended kink.
                ends_apart = b * (n - b + 1.0)
                square = ends_apart * (b - 1) * (n - b) * (2 * ends_apart - n + 1)
                square /= 6.0 * n * (n * n - 1.0)
                score[b] = twice / np.sqrt(square)
                if abs(score[b]) > best:
                    best, date, change = abs(score[b]), b, twice / square
        for t in range(date, n):
            u[t] -= change * (t + 1 - date)
        _detrend(u[:n])


@kernel
def _detrend(u: Floats) -> None:
    n, total, moment = len(u), 0.0, 0.0
    for t in range(n):
        total += u[t]
        moment += u[t] * (t - (n - 1) / 2)
    mean, slope = total / n, 12 * moment / (n * (n * n - 1.0))
    for t in range(n):
        u[t] -= mean + slope * (t - (n - 1) / 2)
