"""The power of a bootstrap test, from a few bootstrap draws a replication instead of hundreds.

Replications differ mostly in where their bootstrap law is centred, which follows the short-run
terms fitted to each. A few draws locate that centre, and all replications together give the shape
around it. Pooling the draws without centring them understates the power badly.
"""

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.tails import counted_pvalue


def centred(statistics: Floats, bootstrap: Floats) -> tuple[Floats, Floats]:
    """Each statistic less its bootstrap mean, and one draw from the shape around that mean."""
    inner, centre = bootstrap.shape[-1], bootstrap.mean(axis=-1)
    return statistics - centre, (bootstrap[..., 0] - centre) * np.sqrt(inner / (inner - 1))


def calibrated_rate(
    excess: Floats, spread: Floats, inner: int, alpha: float, alternative: str
) -> float:
    """The rejection rate from `centred` values, less the variance that so few draws add."""
    added = np.mean(spread**2) / inner
    shrinkage = np.sqrt(1 - added / max(excess.var(), 2 * added))
    steadied = excess.mean() + shrinkage * (excess - excess.mean())
    return rate_against(steadied, spread, alpha, alternative)


def rate_against(statistics: Floats, null: Floats, alpha: float, alternative: str) -> float:
    """The share of `statistics` whose p-value among the `null` draws is at most `alpha`."""
    ranked = np.sort(null)
    upper = len(null) - np.searchsorted(ranked, statistics, "left")
    tails = np.array([upper, np.searchsorted(ranked, statistics, "right")])
    return float((counted_pvalue(tails, len(null), alternative) <= alpha).mean())
