"""The baseline for the level test: a self-normalised CUSUM, in the manner of Shao (2011)."""

from functools import cache

import numpy as np

from analytics.breaks.batch import remove_breaks
from analytics.breaks.plan import plan_breaks
from analytics.core.arrays import Floats, demean
from analytics.core.bandwidth import power_bandwidth
from analytics.core.fractional import fractional_difference
from analytics.estimators.local_whittle import local_whittle

_D = np.linspace(0, 1, 6)
_LAW_DRAWS = 2000


def statistics(x: Floats) -> Floats:
    """The largest squared CUSUM, over the squared CUSUMs within the two sides of its date."""
    n, plan = x.shape[-1], plan_breaks(x.shape[-1], "level", 1)
    k, x = np.arange(plan.first, plan.last + 1), demean(x)
    within = _bridge_squares(x)[:, k - 1] + _bridge_squares(x[:, ::-1])[:, n - k - 1]
    peaks: Floats = (n * np.cumsum(x, axis=-1)[:, k - 1] ** 2 / within).max(axis=-1)
    return peaks


def rejections(x: Floats) -> Floats:
    """At 5%, by row: with d estimated on the series, and on the residuals of the best step."""
    n = x.shape[-1]
    both = np.stack([x, remove_breaks(x, plan_breaks(n, "level", 1)).residuals])
    d = local_whittle(both, power_bandwidth(n, 0.65)).d
    return np.asarray(np.log(statistics(x)) > np.interp(d, _D, _log_critical_values(n)), float).T


@cache
def _log_critical_values(n: int) -> Floats:
    noise = np.random.default_rng(2011).standard_normal((_LAW_DRAWS, n))
    return np.log([np.quantile(statistics(fractional_difference(noise, -d)), 0.95) for d in _D])


def _bridge_squares(x: Floats) -> Floats:
    """For each k, Σ_{t ≤ k} (S_t − t·S_k/k)², where S is the running sum."""
    sums, t = np.cumsum(x, axis=-1), np.arange(1.0, x.shape[-1] + 1)
    slope = sums / t
    cross = np.cumsum(t * sums, axis=-1)
    squares: Floats = np.cumsum(sums**2, axis=-1) - 2 * slope * cross + slope**2 * np.cumsum(t**2)
    return squares
